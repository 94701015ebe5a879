"""The rule editor's page."""

import asyncio
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from importlib.resources import files
from pathlib import Path
from typing import Any

import polars as pl
from htmltools import TagChild, tags
from shiny import Inputs, Session, reactive, render, ui

import fragrules
from fragrules import Explanation
from fragrules.app.editor import RULE_FILE, Draft, Findings, examine, first_example
from fragrules.app.editor_learning import learning_server, learning_ui
from fragrules.app.widgets import PRESETS, alert, hint, table

_CHECKER = ThreadPoolExecutor(1)


def _starter() -> str:
    return (files("fragrules.app") / "static" / "starter.yaml").read_text(encoding="utf-8")


def editor_ui() -> TagChild:
    start = first_example(_starter())
    source = ui.card(
        ui.div(
            ui.input_select("template", "Start from", {"": "a new class"}, width="260px"),
            ui.download_button("save_rule", "Download the class file", class_="btn-sm mb-3"),
            class_="d-flex justify-content-between align-items-end",
        ),
        ui.div(
            tags.div(id="gutter", aria_hidden="true"),
            tags.textarea(
                start.rules, id="yaml", wrap="off", spellcheck="false", aria_label="YAML"
            ),
            class_="editor",
        ),
    )
    spectrum = ui.layout_columns(
        ui.input_text_area(
            "peaks", "Peaks, or a whole MGF or MSP record", start.peaks, rows=7, width="100%"
        ),
        ui.div(
            ui.input_text("precursor", "Precursor m/z", start.precursor),
            ui.input_radio_buttons(
                "sign", None, ["positive", "negative"], selected=start.polarity, inline=True
            ),
            ui.input_select("editor_preset", "Instrument", PRESETS),
            ui.input_checkbox("with_standard", "Rank it against the standard classes"),
        ),
    )
    findings = ui.div(
        learning_ui(),
        ui.card(ui.card_header("Validation"), ui.output_ui("problems")),
        ui.card(
            ui.card_header("Expected fragments"),
            ui.input_text("lipid", "Lipid", start.lipid),
            ui.output_ui("expected"),
        ),
        ui.card(ui.card_header("Verdict on a spectrum"), spectrum, ui.output_ui("verdict")),
    )
    return ui.layout_columns(source, findings, class_="align-items-start")


def _verdict_view(found: Explanation) -> TagChild:
    is_decisive = pl.col("demand").is_in(["required", "excluding"]) | (pl.col("role") == "position")
    outcome = (
        pl.when(pl.col("depth") > 0)
        .then(pl.when("holds").then(pl.lit("found")).otherwise(pl.lit("not found")))
        .when("passed")
        .then(pl.lit("✓ passed"))
        .when(is_decisive)
        .then(pl.lit("✗ failed"))
        .otherwise(pl.lit("not found"))
    )
    parts: list[TagChild] = []
    for row, case in enumerate(found.verdicts.iter_rows(named=True)):
        text = f"{found.lipid} {case['adduct']}: {case['verdict']}"
        parts.append(alert(text, "success" if case["called"] else "secondary"))
        if found.rules.height and (own := found.rules.filter(row=row)).height:
            columns: dict[str, Any] = {
                "Outcome": outcome, "Shows": "role", "Chain": "chain", "Rule": "rule",
                "Expected m/z": "expected_mz", "Nearest peak": "mz", "Error (ppm)": "ppm",
                "Intensity (%)": "percent",
            }  # fmt: skip
            parts.append(table(own.select(**columns), "Expected m/z", "Nearest peak"))
    return parts


def editor_server(input: Inputs, session: Session) -> None:
    latest: reactive.Value[Findings] = reactive.Value()

    @reactive.calc
    def templates() -> dict[str, str]:
        return dict(fragrules.classes(rules="standard").select("class", "file").rows())

    @reactive.effect
    def _offer_templates() -> None:
        ui.update_select("template", choices={"": "a new class"} | {c: c for c in templates()})

    @reactive.effect
    @reactive.event(input.template, ignore_init=True)
    def _open_template() -> None:
        path = templates().get(input.template())
        open_rules(Path(path).read_text(encoding="utf-8") if path else _starter())

    def open_rules(text: str) -> None:
        draft = first_example(text)
        for name in ("lipid", "precursor", "peaks"):
            ui.update_text(name, value=getattr(draft, name))
        ui.update_text("yaml", value=draft.rules)
        ui.update_radio_buttons("sign", selected=draft.polarity)
        if draft.preset in PRESETS and draft.preset:
            ui.update_select("editor_preset", selected=draft.preset)

    learning_server(input, _CHECKER, open_rules)

    @reactive.extended_task
    async def check(draft: Draft) -> Findings:
        return await asyncio.get_running_loop().run_in_executor(_CHECKER, examine, draft)

    @reactive.effect
    def _check_when_changed() -> None:
        if input.page() == "editor":
            fields = (
                "yaml",
                "lipid",
                "precursor",
                "sign",
                "peaks",
                "editor_preset",
                "with_standard",
            )
            check.cancel()
            check.invoke(Draft(*(input[name]() for name in fields)))

    @reactive.effect
    async def _keep_findings() -> None:
        if check.status() == "error":
            fault = f"A fault of the program: {check.error()!r}"
            latest.set(Findings(None, fault, fault))
        elif check.status() == "success":
            found = check.result()
            latest.set(found)
            marks: dict[str, Any] = {
                str(p.line): p.severity
                for p in sorted(found.problems or (), key=lambda p: p.severity == "error")
                if p.file == RULE_FILE
            }
            await session.send_custom_message("marked-lines", marks)

    @render.ui
    def problems() -> TagChild:
        found = latest().problems
        if found is None:
            return alert(str(latest().verdict))
        if not found:
            return alert("Valid: no errors and no warnings.", "success")
        return [tags.pre(str(p), class_=f"problem {p.severity}", data_line=p.line) for p in found]

    @render.ui
    def expected() -> TagChild:
        found = latest().fragments
        if isinstance(found, str):
            return hint(found)
        titles = {
            "adduct": "Adduct", "mz": "m/z", "formula": "Ion", "rule": "Rule", "chain": "Chain",
            "role": "Role",
        }  # fmt: skip
        return table(found.select(*titles).rename(titles), "m/z")

    @render.ui
    def verdict() -> TagChild:
        found = latest().verdict
        return hint(found) if isinstance(found, str) else _verdict_view(found)

    @render.download_button(filename=RULE_FILE, media_type="application/yaml")
    def save_rule() -> Iterator[str]:
        yield input.yaml()
