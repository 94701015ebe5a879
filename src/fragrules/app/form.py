"""The form of an analysis, and the library arguments that it stands for."""

import tempfile
from pathlib import Path
from typing import Any

from htmltools import TagChild
from shiny import Inputs, reactive, ui

import fragrules
from fragrules import FragrulesError
from fragrules.app.editor import RULE_FILE
from fragrules.app.jobs import Workspace
from fragrules.app.uploads import store
from fragrules.app.widgets import PRESETS, hint

KINDS = {
    "runs": "Runs or spectra, each alone",
    "batch": "A study of many runs",
    "targeted": "Targeted: name SRM peaks",
}
_RULE_SETS = {"": "default", "standard": "standard", "lipidms": "lipidms"}
_TEXTS = {
    "precursor_tolerance": ("Precursor tolerance", "measured, or such as 5ppm"),
    "fragment_tolerance": ("Fragment tolerance", "measured, or such as 0.01Da"),
    "rt_tolerance": ("Coelution window (s)", "from the peak width"),
    "coelution": ("Least correlation of a DIA fragment", "0.8"),
    "rt_range": ("Retention range (s)", "such as 60-1200"),
    "max_q": ("Largest q-value", "such as 0.05"),
}
_LISTS = {
    "adducts": ("Adducts", "such as M+H, M+NH4"),
    "mobile_phase": ("Mobile phase additives", "such as ammonium, formate"),
}
_CHOICES = {
    "polarity": ("Polarity", ["positive", "negative"]),
    "mode": ("Acquisition", ["dda", "dia", "ms1", "infusion"]),
    "rt_unit": ("Unit of times in tables", ["seconds", "minutes"]),
}
_STUDY_TEXTS = {
    "min_share": ("Least share of samples with a peak", "0.25"),
    "max_shift": ("Largest retention drift (s)", "60 or more"),
    "group_rt": ("Grouping window (s)", "a peak's width"),
}
_AMOUNT_TEXTS = {
    "sample_amount": ("Amount of each sample", "such as 20mg"),
    "standard_volume": ("Volume of the standards' solution", "such as 10uL"),
    "unit": ("Unit of the amounts", "from the inputs"),
    "min_blank_ratio": ("Least ratio to the blanks", "3"),
    "max_qc_cv": ("Largest CV in the QCs (%)", "30"),
    "max_missing": ("Most missing values (%)", "50"),
    "reference": ("Group to compare with", "the control"),
}
_METHODS = {"robust": "robust", "batl": "BATL as published"}
_DECISIONS = {
    "mwbm": "best matching of all peaks",
    "constrained-map": "constrained MAP",
    "map": "MAP",
}
_SHEET_ENDINGS = (".csv", ".tsv", ".txt", ".xlsx")
_STUDY_STEPS = {"align": "Align retention times", "fill": "Fill gaps"}


def _only_for(*kinds: str) -> str:
    return " || ".join(f"input.kind === '{kind}'" for kind in kinds)


def _text_fields(fields: dict[str, tuple[str, str]]) -> list[TagChild]:
    return [ui.input_text(key, title, placeholder=blank) for key, (title, blank) in fields.items()]


def _settings_ui() -> TagChild:
    return ui.accordion(
        ui.accordion_panel(
            "Settings",
            hint("What is left empty is measured in the data, or comes from the settings file."),
            _text_fields(_TEXTS | _LISTS),
            ui.input_select("preset", "Start from an instrument's preset", PRESETS | {"": "none"}),
            [
                ui.input_select(key, title, {"": "from the file"} | {c: c for c in choices})
                for key, (title, choices) in _CHOICES.items()
            ],
            ui.panel_conditional(
                _only_for("runs"),
                ui.input_file("fragments", "Fragment tables, for a peak table", multiple=True),
            ),
            ui.panel_conditional(
                _only_for("batch"),
                _text_fields(_STUDY_TEXTS),
                [ui.input_checkbox(key, title, True) for key, title in _STUDY_STEPS.items()],
                ui.input_numeric("jobs", "Runs processed at once", 1, min=1, step=1),
                ui.input_file("standards", "A table of internal standards"),
                ui.input_file("pairs", "Pairs of lipids and standards"),
                _text_fields(_AMOUNT_TEXTS),
            ),
            ui.input_file("config", "Settings file, or a run.json to repeat"),
        ),
        ui.accordion_panel(
            "Rules",
            ui.input_select("rules", "Rule set", _RULE_SETS),
            ui.input_file("own_rules", "Your own class files", multiple=True),
            ui.input_checkbox("use_editor", "Add the class from the rule editor"),
        ),
        open=False,
    )


def _targeted_ui() -> TagChild:
    return [
        ui.input_file("known", "A model, or labelled tables to train one", multiple=True),
        ui.input_select("method", "Training method", _METHODS),
        ui.input_text("standard", "Internal standard, for training", placeholder="automatic"),
        ui.input_select("rule", "Decision rule", _DECISIONS),
        ui.input_text("min_posterior", "Least posterior", placeholder="the model's"),
        ui.input_checkbox("exclude_artifacts", "Give no name to artifacts"),
    ]


def form_ui(space: Workspace) -> TagChild:
    on_disk = ui.input_select("on_disk", "Or files of the data folder", [], multiple=True, size="6")
    return [
        ui.input_radio_buttons("kind", None, KINDS),
        ui.input_file("files", "Files", multiple=True, placeholder="mzML, MGF, tables, ..."),
        on_disk if space.data else None,
        ui.panel_conditional(
            _only_for("batch"), ui.input_file("sheet", "Sample sheet, or edit the groups later")
        ),
        ui.panel_conditional(
            _only_for("runs", "batch"),
            ui.input_selectize(
                "classes", "Classes", [], multiple=True, options={"placeholder": "all"}
            ),
            ui.input_file("decisions", "Earlier decisions, or your list of names"),
            _settings_ui(),
        ),
        ui.panel_conditional(_only_for("targeted"), _targeted_ui()),
        ui.input_action_button("run", "Run", class_="btn-primary mt-2"),
    ]


def _rules(input: Inputs, folder: Path) -> list[str] | None:
    own = store(input.own_rules(), folder / "rules")
    if input.use_editor():
        edited = folder / "editor" / RULE_FILE
        edited.parent.mkdir(parents=True)
        edited.write_text(input.yaml(), encoding="utf-8", errors="replace")
        own.append(str(edited))
    chosen = input.rules() if input.rules() in _RULE_SETS else ""
    return [chosen or "standard", *own] if chosen or own else None


def form_server(input: Inputs, space: Workspace) -> None:
    @reactive.effect
    def _offer_classes() -> None:
        with tempfile.TemporaryDirectory() as folder:
            try:
                classes = fragrules.classes(rules=_rules(input, Path(folder)))
            except FragrulesError:
                return  # Run shows what is wrong with the rules
        titles = {
            c: f"{c}: {title}" if title else c for c, title in classes["class", "title"].rows()
        }
        with reactive.isolate():
            kept = [name for name in input.classes() or () if name in titles]
        ui.update_selectize("classes", choices=titles, selected=kept)

    @reactive.effect
    def _offer_files() -> None:
        if space.data:
            ui.update_select("on_disk", choices=space.data_files())


def _chosen_files(input: Inputs, space: Workspace, folder: Path) -> list[str]:
    files = store(input.files(), folder)
    if space.data and input.on_disk():
        offered = set(space.data_files())
        for name in input.on_disk():
            if name not in offered:
                raise FragrulesError(f"{name}: the data folder has no such file")
            files.append(str(space.data / name))
    return files


def _one(paths: list[str]) -> str | None:
    return paths[0] if paths else None


def _settings(input: Inputs, folder: Path) -> dict[str, Any]:
    lists = {key: input[key]().replace(",", " ").split() for key in _LISTS}
    return {key: input[key]().strip() for key in (*_TEXTS, *_CHOICES, "preset")} | lists | {
        "classes": list(input.classes() or ()),
        "rules": _rules(input, folder),
        "decisions": _one(store(input.decisions(), folder / "decisions")),
        "config": _one(store(input.config(), folder / "settings")),
    }  # fmt: skip


def _study(input: Inputs, files: list[str], folder: Path) -> dict[str, Any]:
    sheets = [file for file in files if file.lower().endswith(_SHEET_ENDINGS)]
    return {
        "samples": store(input.sheet(), folder) or sheets or files,
        "jobs": max(int(input.jobs() or 1), 1),
        "standards": _one(store(input.standards(), folder / "standards")),
        "pairs": _one(store(input.pairs(), folder / "pairs")),
        **{key: input[key]().strip() for key in _STUDY_TEXTS | _AMOUNT_TEXTS},
        **{key: False for key in _STUDY_STEPS if not input[key]()},
    }


def _targeted(input: Inputs, files: list[str], folder: Path) -> dict[str, Any]:
    known = store(input.known(), folder / "known")
    if not known:
        raise FragrulesError("Choose a model, or a labelled table to train one.")
    if len(known) > 1 and any(file.lower().endswith(".json") for file in known):
        raise FragrulesError("Choose either one model or labelled tables.")
    try:
        least = float(input.min_posterior()) if input.min_posterior().strip() else None
    except ValueError:
        raise FragrulesError("The least posterior must be a number, such as 0.9.") from None
    options = ("method", "rule", "exclude_artifacts")
    chosen = {"tables": files, "known": known, "standard": input.standard().strip()}
    return chosen | {"min_posterior": least} | {key: input[key]() for key in options}


def request_of(input: Inputs, space: Workspace, folder: Path) -> tuple[str, str, dict[str, Any]]:
    """The title, kind and arguments of an analysis. The uploads are stored in `folder`."""
    kind, files = input.kind(), _chosen_files(input, space, folder)
    if kind == "batch":
        arguments = _settings(input, folder) | _study(input, files, folder)
        files = arguments["samples"]
    elif kind == "targeted":
        arguments = _targeted(input, files, folder)
    else:
        fragments = store(input.fragments(), folder)
        arguments = _settings(input, folder) | {"inputs": files, "fragments": fragments}
    named = files or [arguments.get("config") or ""]
    if not named[0]:
        raise FragrulesError("Choose at least one file first.")
    title = Path(named[0]).name + (f" and {len(named) - 1} more" if len(named) > 1 else "")
    return title, kind, {k: value for k, value in arguments.items() if value not in (None, "", [])}
