"""`app`."""

import threading
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

import typer

from fragrules.base.errors import missing_extra

app = typer.Typer()


@app.command("app")
def open_app(
    work_folder: Annotated[
        Path, typer.Option(metavar="DIR", help="Where uploads and results are kept.")
    ] = Path("fragrules-app"),
    data: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Offer this folder's files without an upload."),
    ] = None,
    port: Annotated[
        int, typer.Option(min=0, max=65535, metavar="N", help="0 takes any free port.")
    ] = 0,
    max_upload: Annotated[
        int, typer.Option(min=1, metavar="MB", help="The largest file that may be uploaded.")
    ] = 4096,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the address.")
    ] = False,
) -> None:
    """Analyse data and edit rules in the browser, on this computer only."""
    if find_spec("shiny") is None:
        raise missing_extra("app", "The app")
    import webbrowser

    from fragrules.app.server import serve

    def ready(address: str) -> None:
        print(f"fragrules is at {address}\nPress Ctrl+C here to stop it.", flush=True)
        if not no_browser:  # some browsers return only when they are closed
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()

    serve(work_folder, data, port, max_upload, ready)
