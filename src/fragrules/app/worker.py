"""Runs one analysis of the app: `python -m fragrules.app.worker FOLDER`."""

import json
import multiprocessing
import os
import sys
import threading
import time
import traceback
from pathlib import Path

from fragrules import FragrulesError
from fragrules.app.analyses import ANALYSES
from fragrules.app.jobs import CANCEL, EVENTS, INPUTS, LOG, REQUEST, RESULTS, Status
from fragrules.base.errors import explained

_GRACE_SECONDS = 2.0


class _CancelledError(BaseException):
    """Not an Exception, so that a batch does not take it for the fault of one run."""


def _end_when_cancelled(folder: Path) -> None:
    """For steps that report no progress, such as reading a large file."""
    while not (folder / CANCEL).exists():
        time.sleep(0.1)
    time.sleep(_GRACE_SECONDS)
    for child in multiprocessing.active_children():
        child.kill()
    os._exit(1)


def work(folder: Path) -> None:
    request = json.loads((folder / REQUEST).read_bytes())
    last = None

    def tell(status: Status) -> None:
        nonlocal last
        if status != last:
            last = status
            # People know an upload by its name, not by where the app put it.
            message = status.message.replace(f"{folder / INPUTS}{os.sep}", "")
            with (folder / EVENTS).open("a", encoding="utf-8", newline="\n") as events:
                print(json.dumps(status._replace(message=message)), file=events)

    def progress(step: str, share: float | None) -> None:
        if (folder / CANCEL).exists():
            raise _CancelledError
        tell(Status("running", step, share and round(share, 2)))

    try:
        remark = ANALYSES[request["kind"]](folder / RESULTS, progress, **request["arguments"])
    except _CancelledError:
        tell(Status("cancelled", ""))
    except FragrulesError as error:
        tell(Status("failed", explained(error, str(error))))
    except Exception as error:
        traceback.print_exc()
        fault = f"A fault of the program: {error!r}. See {folder / LOG}."
        tell(Status("failed", explained(error, fault)))
    else:
        tell(Status("done", remark))


if __name__ == "__main__":
    threading.Thread(target=_end_when_cancelled, args=[Path(sys.argv[1])], daemon=True).start()
    work(Path(sys.argv[1]))
