"""The page that starts an analysis, follows it and shows its results."""

import json
import shutil
from collections.abc import Callable
from pathlib import Path
from typing import Any
from urllib.parse import quote

from htmltools import TagAttrs, TagChild, tags
from shiny import Inputs, reactive, render, ui

from fragrules import FragrulesError
from fragrules.app.form import form_server, form_ui, request_of
from fragrules.app.jobs import Job, Status, Workspace
from fragrules.app.study_edits import REVIEW, TABLES, edited_request, keep, kept
from fragrules.app.study_view import study_view
from fragrules.app.widgets import alert, hint

ARCHIVE = "results.zip"
_WORKBOOK, _AMOUNTS = "amounts.xlsx", "amounts.html"
_PENDING = "The downloads lack your changes until you apply them."
_RECORDS = ("run.json", "targeted.json")
_POLL_SECONDS = 0.25
_WELCOME = (
    "Choose files on the left and press Run. Nothing leaves this computer: uploads and results "
    "are kept in {folder}."
)


def analysis_ui(space: Workspace) -> TagChild:
    return ui.layout_sidebar(
        ui.sidebar(form_ui(space), width=340),
        ui.div(
            ui.input_select("job", None, {}, width="100%").add_class("mb-0 flex-grow-1"),
            ui.input_action_button("cancel", "Cancel", disabled=True, class_="btn-sm"),
            class_="d-flex gap-2",
        ),
        ui.output_ui("status"),
        ui.output_ui("results"),
        gap="0.5rem",
        fillable=False,
        border=False,
    )


def _progress_view(status: Status) -> TagChild:
    is_known = status.share is not None
    bar = tags.div(
        class_="progress-bar" + ("" if is_known else " progress-bar-striped progress-bar-animated"),
        style=f"width: {100 * (status.share or 0) if is_known else 100:.0f}%",
    )
    return [
        tags.p(status.message, id="step", class_="message mt-2", role="status"),
        tags.div(bar, class_="progress", role="progressbar"),
        hint("The first analysis on a computer takes up to a minute longer."),
    ]


def _results_view(job: Job) -> TagChild:
    names = [path.name for path in job.files()]

    def link(name: str, text: str, look: str = "outline-secondary") -> TagChild:
        address = f"results/{job.name}/{quote(name)}"
        return tags.a(text, href=address, download=name, class_=f"btn btn-sm btn-{look}")

    def tab(name: str, text: str) -> TagChild:
        return tags.a(text, href=f"results/{job.name}/{name}", target="_blank", class_="small mx-1")

    kind, decisions = job.request["kind"], kept(job, REVIEW).get("decisions")
    main = [link(_WORKBOOK, "Download the workbook", "primary")] if _WORKBOOK in names else []
    main += [
        link(ARCHIVE, "Download all", "primary"),
        tab("report.html", "Open the report in a tab"),
    ]
    main += [tab(_AMOUNTS, "Amounts and quality")] if _AMOUNTS in names else []
    if kind != "targeted":
        is_idle, look = decisions is None and not kept(job, TABLES), "btn btn-sm btn-warning"
        main += [
            tags.span(_PENDING, id="pending", class_="small", role="status", hidden=is_idle),
            tags.button("Apply changes", id="apply", class_=f"{look} ms-auto", disabled=is_idle),
        ]
    links = [link(n, f"{n} (settings)" if n in _RECORDS else n, "link py-0 px-1") for n in names]
    review: TagAttrs = {
        "data-job": job.name,
        "data-decisions": None if decisions is None else json.dumps(decisions),
    }
    return [
        tags.div(main, class_="d-flex flex-wrap align-items-center gap-1 mt-2"),
        tags.div(links, id="downloads", class_="my-1"),
        study_view(job) if kind == "batch" else None,
        tags.iframe(
            review, src=f"results/{job.name}/report.html", id="report", title="Report",
            sandbox="allow-scripts allow-downloads",
        ),
    ]  # fmt: skip


def analysis_server(input: Inputs, space: Workspace, max_upload: int) -> None:
    form_server(input, space)
    refusal = reactive.Value("")
    finished: reactive.Value[Job | None] = reactive.Value(None)
    current: reactive.Value[Status | None] = reactive.Value(None)

    def list_jobs(selected: str | None) -> None:
        titles = {name: f"{name}: {job.title}" for name, job in reversed(space.jobs.items())}
        ui.update_select("job", choices=titles or {"": "No analysis yet"}, selected=selected)

    @reactive.effect
    def _list_at_start() -> None:
        list_jobs(next(reversed(space.jobs), ""))

    def start(request: Callable[[Path], tuple[str, str, dict[str, Any]]]) -> None:
        if any(job.is_running and job.status().state == "running" for job in space.jobs.values()):
            refusal.set("An analysis is running. Wait for it, or cancel it.")
            return
        job = None
        try:
            job = space.new_job()
            job.start(*request(job.inputs))
        except (FragrulesError, OSError) as error:
            if job is not None:
                shutil.rmtree(job.folder, ignore_errors=True)
            refusal.set(str(error))
            return
        refusal.set("")
        space.jobs[job.name] = job
        list_jobs(job.name)

    @reactive.effect
    @reactive.event(input.run)
    def _run() -> None:
        start(lambda folder: request_of(input, space, folder))

    def save(name: str, message: str) -> None:
        changes = json.loads(message)
        if job := space.jobs.get(changes.pop("job")):
            try:
                keep(job, name, kept(job, name) | changes)
            except OSError as error:
                refusal.set(f"Your changes cannot be saved: {error}")

    @reactive.effect(priority=1)
    @reactive.event(input.review)
    def _keep_decisions() -> None:
        save(REVIEW, input.review())

    @reactive.effect(priority=1)
    @reactive.event(input.edited)
    def _keep_table() -> None:
        save(TABLES, input.edited())

    @reactive.effect
    @reactive.event(input.apply_edits)
    def _apply() -> None:
        if job := finished():
            start(lambda folder: edited_request(job, folder))

    @reactive.effect
    @reactive.event(input.too_large)
    def _explain_limit() -> None:
        refusal.set(
            f"{input.too_large()} is larger than the limit of {max_upload} MB. Start the app with "
            "a higher --max-upload, or with --data FOLDER to read files where they are."
        )

    @reactive.effect
    @reactive.event(input.cancel)
    def _cancel() -> None:
        if job := space.jobs.get(input.job()):
            job.cancel()

    @reactive.effect
    def _follow() -> None:
        job = space.jobs.get(input.job())
        now = job.status() if job else None
        is_running = now is not None and now.state == "running"
        if is_running:
            reactive.invalidate_later(_POLL_SECONDS)
        with reactive.isolate():
            if now != current():
                current.set(now)
                ui.update_action_button("cancel", disabled=not is_running)
        finished.set(job if now and now.state == "done" else None)

    @render.ui
    def status() -> TagChild:
        now, parts = current(), list[TagChild]([alert(refusal())] if refusal() else [])
        if now is None:
            parts.append(hint(_WELCOME.format(folder=space.folder)))
        elif now.state == "running":
            parts.append(_progress_view(now))
        elif now.state == "cancelled":
            parts.append(alert("The analysis was cancelled.", "secondary"))
        elif now.message:
            parts.append(alert(now.message, "danger" if now.state == "failed" else "warning"))
        return tags.div(parts, class_="mt-2")

    @render.ui
    def results() -> TagChild:
        job = finished()
        return None if job is None else _results_view(job)
