"""`batch` on a feature table: its peaks are already aligned, so they are named and quantified."""

from pathlib import Path
from typing import Any, NamedTuple

from fragrules.cli.destination import check_output
from fragrules.cli.study_options import exporter, show_amounts
from fragrules.cli.terminal import show_notes, show_result, showing_progress


class TableStudy(NamedTuple):
    tables: list[Path]
    """Empty if a record names them."""
    spectra: list[Path]
    sheet: Path | None


def table_study(given: list[Path], spectra: list[Path], config: Path | None) -> TableStudy | None:
    """Sorts the arguments. None for a study of runs."""
    from fragrules.base.errors import FragrulesError, InputError
    from fragrules.io.feature_table import is_feature_table
    from fragrules.io.formats import is_named_as_table
    from fragrules.model.record import read_record

    tabular = [path for path in given if is_named_as_table(path) and path.is_file()]
    tables = [*filter(is_feature_table, tabular)]
    if not tables and (given or not read_record(config).get("feature_table")):
        if spectra:
            raise FragrulesError("--spectra goes with a feature table; runs hold their own")
        return None
    sheets = [path for path in tabular if path not in tables]
    if len(sheets) > 1:
        raise InputError(sheets[1], "give one sample sheet beside a feature table")
    others = [path for path in given if path not in tabular]
    return TableStudy(tables, [*others, *spectra], next(iter(sheets), None))


def run_table_study(
    study: TableStudy, output: Path, options: dict[str, Any], export: list[str] | None,
    no_report: bool,
) -> None:  # fmt: skip
    import fragrules
    from fragrules import quantify
    from fragrules.annotation.table_result import TableResult, redesigned
    from fragrules.batch.options import BatchOptions
    from fragrules.quantify.options import QuantifyOptions
    from fragrules.quantify.result import WORKBOOK

    write_exports = exporter(export)
    check_output(TableResult, output, no_report, study, options, exports=export)
    check_output(quantify.QuantifyResult, output, True, study, options, also=[WORKBOOK])
    settings = dict(options)
    of_amounts = {
        name: settings.pop(name) for name in options if name in QuantifyOptions.model_fields
    }
    of_runs = [name for name in BatchOptions.model_fields if settings.pop(name, None) is not None]
    earlier = options.get("config") and Path(options["config"]).with_name("quantify.json")
    with showing_progress() as progress:
        result = fragrules.annotate(
            study.tables, spectra=study.spectra, progress=progress, **settings
        )
        if of_runs:
            flags = ", ".join(f"--{name.replace('_', '-')}" for name in of_runs)
            result.warnings.append(f"a feature table is already aligned, so {flags} had no effect")
        progress("Quantifying", None)
        amounts = None
        if result.tables()["lipids"].height:  # else the result says why there are none
            repeated = earlier if not study.tables and earlier and earlier.is_file() else None
            amounts = quantify.process(result, samples=study.sheet, config=repeated, **of_amounts)
            if isinstance(result, TableResult):  # the sheet also counts for the exports
                result = redesigned(result, amounts.injections)
        progress("Writing results", None)
        result.write(output, report=not no_report)
        if amounts:
            amounts.write(output, report=False)
        write_exports(output, output)
    if amounts:
        show_notes(amounts.notes, amounts.warnings)
        show_amounts(amounts)
    show_result(result, output)
