"""Puts the app together and serves it on 127.0.0.1."""

import contextlib
import os
import socket
import tempfile
import zipfile
from collections.abc import AsyncIterator, Callable, Iterator
from pathlib import Path

import uvicorn
from htmltools import Tag, tags
from shiny import App, Inputs, Outputs, Session, ui
from starlette.applications import Starlette
from starlette.background import BackgroundTask
from starlette.requests import Request
from starlette.responses import FileResponse, PlainTextResponse, Response
from starlette.routing import Mount, Route

from fragrules import FragrulesError, __version__
from fragrules.app.analysis_page import ARCHIVE, analysis_server, analysis_ui
from fragrules.app.editor_page import editor_server, editor_ui
from fragrules.app.guard import MEGABYTE, Guard
from fragrules.app.jobs import Workspace

HOST = "127.0.0.1"
_STATIC = Path(__file__).with_name("static")


def _pages(space: Workspace, max_upload: int) -> Tag:
    head = ui.head_content(
        tags.meta(name="max-upload", content=max_upload),
        tags.link(rel="icon", href="data:,"),
        tags.link(rel="stylesheet", href="app.css"),
        tags.script(src="app.js"),
        tags.script(src="edits.js"),
    )
    return ui.page_navbar(
        ui.nav_panel("Analyse", analysis_ui(space), value="analyse"),
        ui.nav_panel("Rule editor", editor_ui(), value="editor"),
        title=f"fragrules {__version__}",
        id="page",
        header=[head, ui.busy_indicators.use(spinners=False, pulse=False)],
        lang="en",
    )


def _result_file(space: Workspace, request: Request) -> Response:
    """Names are looked up among the results, and never joined into a path."""
    job, name = space.jobs.get(request.path_params["job"]), request.path_params["name"]
    found = {path.name: path for path in job.files()} if job else {}
    if name == ARCHIVE and found:
        with (
            tempfile.NamedTemporaryFile(delete=False) as file,
            zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive,
        ):
            for path in found.values():
                archive.write(path, path.name)
        return FileResponse(
            file.name, filename=name, background=BackgroundTask(os.unlink, file.name)
        )
    if name not in found:
        return PlainTextResponse("There is no such result.", 404)
    return FileResponse(found[name], filename=None if name.endswith(".html") else name)


@contextlib.contextmanager
def _scratch_within(folder: Path) -> Iterator[None]:
    """Shiny and the libraries put uploads and unpacked runs wherever `tempfile` says."""
    with tempfile.TemporaryDirectory(prefix="tmp-", dir=folder, ignore_cleanup_errors=True) as own:
        tempfile.tempdir = own
        os.environ.update(TMPDIR=own, TEMP=own, TMP=own)
        yield


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server((HOST, port))
    except OSError as error:
        cause = os.strerror(error.errno or 0)
        raise FragrulesError(f"port {port} cannot be used: {cause}; choose another") from None


def serve(
    folder: Path, data: Path | None, port: int, max_upload: int, ready: Callable[[str], None]
) -> None:
    """Runs until it is interrupted. `ready` is called with the address."""
    if data is not None and not data.is_dir():
        raise FragrulesError(f"{data}: no such folder", "missing-file")
    with _listen(port) as listener, contextlib.ExitStack() as scratch:
        try:
            space = Workspace(folder, data)
            scratch.enter_context(_scratch_within(space.folder))
        except OSError as error:
            cause = f"{folder}: cannot be written: {error.strerror}"
            raise FragrulesError(cause, "cannot-write") from None
        port = listener.getsockname()[1]

        def session(input: Inputs, output: Outputs, session: Session) -> None:
            analysis_server(input, space, max_upload)
            editor_server(input, session)

        @contextlib.asynccontextmanager
        async def lifespan(_: Starlette) -> AsyncIterator[None]:
            ready(f"http://{HOST}:{port}/")
            yield
            space.close()
            scratch.close()  # uvicorn passes a signal on, which ends the process before the `with`

        routes = [
            Route("/results/{job}/{name}", lambda request: _result_file(space, request)),
            Mount("/", App(lambda _: _pages(space, max_upload), session, static_assets=_STATIC)),
        ]
        config = uvicorn.Config(
            Guard(Starlette(routes=routes, lifespan=lifespan), port, max_upload),
            log_level="warning",
            proxy_headers=False,
            ws_max_size=4 * MEGABYTE,
            timeout_graceful_shutdown=3,
        )
        with contextlib.suppress(KeyboardInterrupt):
            uvicorn.Server(config).run([listener])
