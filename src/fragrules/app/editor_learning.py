"""The editor's panel that learns a class from labelled spectra, or improves the edited one."""

import asyncio
import tempfile
from collections.abc import Callable
from concurrent.futures import Executor
from pathlib import Path
from typing import NamedTuple

import yaml
from htmltools import TagChild, tags
from shiny import Inputs, reactive, render, ui

import fragrules
from fragrules import FragrulesError, Learned
from fragrules.app.editor import RULE_FILE
from fragrules.app.uploads import Uploads, store
from fragrules.app.widgets import PRESETS, alert, hint, table


class Task(NamedTuple):
    spectra: Uploads
    labels: Uploads
    name: str = ""
    formula: str = ""
    chains: str = ""
    preset: str = ""
    rules: str | None = None
    """The class file to improve."""


def _learn(task: Task, folder: Path) -> Learned:
    (spectra,), (labels,) = store(task.spectra, folder), store(task.labels, folder)
    preset = task.preset or None
    if task.rules is None:
        name, formula = task.name.strip(), task.formula.strip() or None
        return fragrules.learn(
            spectra, labels, name, formula=formula, chains=task.chains, preset=preset
        )
    file = folder / "rules" / RULE_FILE
    file.parent.mkdir()
    file.write_text(task.rules, encoding="utf-8", errors="replace")
    if any(problem.severity == "error" for problem in fragrules.validate(file)):
        raise FragrulesError("Mend the errors of the class in the editor first.")
    name = yaml.load(task.rules, yaml.BaseLoader).get("class", "")
    rules = ["standard", file]
    return fragrules.learn(spectra, labels, name, improve=True, rules=rules, preset=preset)


def learned_from(task: Task) -> Learned | str:
    """Text says why nothing was learned."""
    if len(task.spectra or ()) != 1 or len(task.labels or ()) != 1:
        return "Choose a file of spectra and its table of labels."
    if task.rules is None and not task.name.strip():
        return "Name the class, as its labels start."
    with tempfile.TemporaryDirectory() as folder:
        try:
            return _learn(task, Path(folder))
        except FragrulesError as error:
            return str(error).replace(str(Path(folder, "x"))[:-1], "")


def learning_ui() -> TagChild:
    fields = ui.layout_columns(
        ui.input_file("learn_spectra", "Spectra (MGF or MSP)"),
        ui.input_file("learn_labels", "Labels (feature_id, name, adduct)"),
        ui.input_text("learn_class", "New class"),
        ui.input_select("learn_preset", "Instrument", PRESETS),
        ui.input_text("learn_formula", "Formula without chains", placeholder="inferred"),
        ui.input_text("learn_chains", "Chains", placeholder="inferred, such as acyl,acyl"),
        col_widths=6,
    )
    buttons = ui.div(
        ui.input_action_button("learn", "Learn a new class", class_="btn-sm"),
        ui.input_action_button("improve", "Improve the class in the editor", class_="btn-sm"),
        class_="d-flex gap-2 mb-3",
    )
    panel = ui.accordion_panel("Learn from spectra", fields, buttons, ui.output_ui("learned"))
    return ui.accordion(panel, open=False, class_="mb-3")


def _view(found: Learned) -> list[TagChild]:
    parts: list[TagChild] = [alert(text, "warning") for text in found.warnings]
    parts += map(hint, found.notes)
    if found.diff == "":
        return [*parts, alert("No change gains enough on these spectra.", "secondary")]
    if found.diff is None:
        parts += [tags.h6("Spectra named with their species left out"), table(found.accuracy)]
    else:
        parts += [tags.h6("Changes, with the spectra gained and lost"), table(found.proposals)]
    if found.taken.height:
        parts += [tags.h6("Spectra whose first name changes"), table(found.taken)]
    else:
        parts.append(hint("No spectrum or example of another class changes its name."))
    return [
        *parts,
        tags.pre(found.diff or found.text, class_="listing small"),
        ui.input_action_button("take_learned", "Replace the editor's text", class_="btn-sm"),
    ]


def learning_server(input: Inputs, worker: Executor, open_rules: Callable[[str], None]) -> None:
    """The editor's text is replaced only when the user asks for that."""

    @reactive.extended_task
    async def work(task: Task) -> Learned | str:
        return await asyncio.get_running_loop().run_in_executor(worker, learned_from, task)

    def start(rules: str | None) -> None:
        fields = ("spectra", "labels", "class", "formula", "chains", "preset")
        work.invoke(Task(*(input[f"learn_{name}"]() for name in fields))._replace(rules=rules))

    @reactive.effect
    @reactive.event(input.learn)
    def _learn_a_class() -> None:
        start(None)

    @reactive.effect
    @reactive.event(input.improve)
    def _improve_the_class() -> None:
        start(input.yaml())

    @reactive.effect
    @reactive.event(input.take_learned)
    def _take() -> None:
        if work.status() == "success" and isinstance(found := work.result(), Learned):
            open_rules(found.text)

    @render.ui
    def learned() -> TagChild:
        if work.status() == "error":
            return alert(f"A fault of the program: {work.error()!r}")
        if work.status() != "success":
            return hint("Learning…" if work.status() == "running" else "")
        found = work.result()
        return alert(found) if isinstance(found, str) else _view(found)
