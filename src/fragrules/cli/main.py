"""The `fragrules` command. Each command's module imports the library only when it runs."""

import atexit
import contextlib
import gc
import io
import os
import pkgutil
import sys
from importlib import import_module
from typing import Annotated, NoReturn

import typer

from fragrules.base.errors import OUT_OF_MEMORY, FragrulesError, is_out_of_memory
from fragrules.base.threads import thread_count, thread_limits
from fragrules.base.version import __version__
from fragrules.cli import commands
from fragrules.cli.help_pages import WithExamples

app = typer.Typer(
    cls=WithExamples,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="fragrules COMMAND -h shows a command's options and an example.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for module in pkgutil.iter_modules(commands.__path__):
    app.add_typer(import_module(f"{commands.__name__}.{module.name}").app)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"fragrules {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Names the lipids in LC-MS/MS data from declarative YAML rules."""


def _leave(status: list[int]) -> None:
    """Skip taking numba and the other libraries apart, which is an eighth of a run's time."""
    if status:
        with contextlib.suppress(OSError, AttributeError):
            sys.stdout.flush()
            sys.stderr.flush()
            os._exit(status[0])


def _set_up_streams() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a legacy console cannot show every name


def _fail(message: str, status: list[int]) -> NoReturn:
    print(message, file=sys.stderr)
    status.append(1)
    sys.exit(1)


def main() -> None:
    gc.set_threshold(1_000_000)  # imports make a million lasting objects, and few cycles
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our matrices are small; idle threads spin
    if "FRAGRULES_THREADS" in os.environ:
        os.environ.update(thread_limits(thread_count()))
    status: list[int] = []
    atexit.register(_leave, status)  # registered first, so it runs after the other handlers
    _set_up_streams()
    try:
        app()
    except FragrulesError as error:
        prefix = "" if error.code == "bad-rules" else "error: "
        _fail(f"error: {OUT_OF_MEMORY}" if is_out_of_memory(error) else f"{prefix}{error}", status)
    except SystemExit as ending:
        status += [ending.code] if isinstance(ending.code, int) else []
        raise
    except Exception as error:
        if is_out_of_memory(error):
            _fail(f"error: {OUT_OF_MEMORY}", status)
        raise
