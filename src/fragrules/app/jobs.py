"""Analyses in the work folder. Each runs in a process of its own, so none can take the app down."""

import json
import re
import subprocess
import sys
import time
from pathlib import Path
from typing import Any, Literal, NamedTuple

from fragrules.io.input_files import input_files

REQUEST, EVENTS, CANCEL, LOG = "request.json", "events.jsonl", "cancel", "log.txt"
INPUTS, RESULTS, STORE = "inputs", "results", "store"
_JOB_NAME = re.compile(r"\d{4}-\d\d-\d\d_\d{6}(_\d+)?")
_EXIT_SECONDS = 10


class Status(NamedTuple):
    state: Literal["running", "done", "failed", "cancelled"]
    message: str
    share: float | None = None


class Job:
    def __init__(self, folder: Path) -> None:
        self.folder, self.name = folder, folder.name
        self.inputs, self.results = folder / INPUTS, folder / RESULTS
        self.process: subprocess.Popen[bytes] | None = None

    def start(self, title: str, kind: str, arguments: dict[str, Any]) -> None:
        if kind == "batch":  # an edited study resumes from the store of its first analysis
            arguments = {STORE: str(self.folder / STORE)} | arguments
        request = {"title": title, "kind": kind, "arguments": arguments}
        (self.folder / REQUEST).write_text(json.dumps(request, indent=2), encoding="utf-8")
        # -P: nothing is imported from the folder in which the process starts.
        command = [sys.executable, "-P", "-m", "fragrules.app.worker", str(self.folder)]
        with (self.folder / LOG).open("wb") as log:
            self.process = subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=log, stderr=log
            )

    @property
    def request(self) -> dict[str, Any]:
        return dict(json.loads((self.folder / REQUEST).read_bytes()))

    @property
    def title(self) -> str:
        try:
            return str(self.request["title"])
        except (OSError, ValueError, KeyError):
            return "unknown"

    @property
    def is_running(self) -> bool:
        return self.process is not None and self.process.poll() is None

    def cancel(self) -> None:
        if self.is_running:
            (self.folder / CANCEL).touch()

    def status(self) -> Status:
        is_running = self.is_running  # asked first: the last event is written before the exit
        try:
            *_, line, _ = (self.folder / EVENTS).read_bytes().split(b"\n")
            last = Status(*json.loads(line))
        except (OSError, ValueError, TypeError):
            last = Status("running", "Starting")
        if last.state != "running":
            return last
        if (self.folder / CANCEL).exists():
            return Status("running", "Cancelling") if is_running else Status("cancelled", "")
        if is_running:
            return last
        return Status("failed", f"The analysis ended unexpectedly. See {self.folder / LOG}.")

    def files(self) -> list[Path]:
        found = self.results.iterdir() if self.results.is_dir() else ()
        return sorted(path for path in found if path.is_file() and path.name[0] != ".")


class Workspace:
    """The work folder. It outlives the app, so that a run.json finds its inputs again."""

    def __init__(self, folder: Path, data: Path | None = None) -> None:
        self.folder, self.data = folder.resolve(), data and data.resolve()
        self.analyses = self.folder / "analyses"
        self.analyses.mkdir(parents=True, exist_ok=True)
        earlier = sorted(path.parent for path in self.analyses.glob(f"*/{REQUEST}"))
        self.jobs = {path.name: Job(path) for path in earlier if _JOB_NAME.fullmatch(path.name)}

    def new_job(self) -> Job:
        """Not listed in `jobs` until the caller has started it."""
        stamp, count = time.strftime("%Y-%m-%d_%H%M%S"), 1
        while True:
            job = Job(self.analyses / (stamp if count == 1 else f"{stamp}_{count}"))
            try:
                job.folder.mkdir(parents=True)
            except FileExistsError:
                count += 1
            else:
                return job

    def data_files(self) -> list[str]:
        """The files that may be chosen without an upload, relative to the data folder."""
        return input_files(self.data, self.folder) if self.data else []

    def close(self) -> None:
        for job in self.jobs.values():
            job.cancel()
        for job in self.jobs.values():
            if job.process is not None:
                try:
                    job.process.wait(_EXIT_SECONDS)
                except subprocess.TimeoutExpired:
                    job.process.kill()
