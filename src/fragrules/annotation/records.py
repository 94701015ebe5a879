"""Makes the record of a workflow."""

import functools
import os
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

from fragrules.base.arguments import public
from fragrules.base.textfile import noting_reads
from fragrules.export.results import Results
from fragrules.language.loader import SHIPPED, digest, locate
from fragrules.model.evidence import POLARITIES, Evidence
from fragrules.model.record import Record, hashed, read_record
from fragrules.model.settings import Settings

_Arguments = ParamSpec("_Arguments")
_Results = TypeVar("_Results", bound=Results)


def run_record(
    settings: Settings, inputs: Sequence[Path], fragments: Sequence[Path] = (), **more: Any
) -> Record:
    """What run.json needs to repeat a run from any folder."""
    rules = [name if name in SHIPPED else os.path.abspath(name) for name in settings.rules]
    return Record.of(
        settings=settings.model_dump(mode="json") | {"rules": rules},
        inputs=hashed(inputs),
        fragments=hashed(fragments),
        rules=[{"path": name, "sha256": digest(locate(name))} for name in rules],
        **more,
    )


def used_tolerances(runs: Iterable[Evidence]) -> list[dict[str, str | None]]:
    """For the record: what each run was searched with. `polarity` is None for a mixed file."""
    listed = []
    for run in runs:
        signs = [sign for sign in run.features["polarity"].unique() if sign]
        polarity = POLARITIES[signs[0]] if len(signs) == 1 else None
        texts = {key: str(tolerance) for key, tolerance in run.tolerances.items()}
        listed.append({"source": run.source, "polarity": polarity, **texts})
    return listed


def recorded(workflow: Callable[_Arguments, _Results]) -> Callable[_Arguments, _Results]:
    """Lists all that a workflow loads, and warns of what changed since its `config` was written."""

    @functools.wraps(workflow)
    def run(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Results:
        config: Any = keywords.get("config")
        with noting_reads() as opened:
            result = workflow(*arguments, **keywords)
        earlier = read_record(config)
        result.record.add_loaded(opened, earlier)
        result.warnings += result.record.changes_since(earlier)
        return result

    return public(run)
