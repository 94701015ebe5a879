"""Names spectra that a program holds, with rules that stay compiled between calls."""

import copy
import os
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from fragrules.annotation.annotator import Annotator
from fragrules.annotation.polarity import check_polarity, with_polarity
from fragrules.annotation.records import run_record, used_tolerances
from fragrules.annotation.result import Result, collect
from fragrules.base.arguments import public
from fragrules.base.digests import file_digest
from fragrules.base.paths import Paths
from fragrules.base.progress import Progress, silent
from fragrules.base.resources import RULES
from fragrules.base.textfile import noting_reads
from fragrules.io.spectra import spectra_evidence
from fragrules.io.spectrum_objects import SOURCE, read_objects
from fragrules.language.loader import SHIPPED, digest, replacement_notes
from fragrules.model.record import Record, read_record
from fragrules.model.settings import Settings, make_settings
from fragrules.signal.isotope_spectra import without_isotope_spectra

KEPT_RULE_SETS = 4


@dataclass
class _Compiled:
    annotator: Annotator
    record: Record
    digests: dict[Path, str]
    """Of the user's files that it was made from."""

    def is_current(self) -> bool:
        return all(p.is_file() and file_digest(p) == then for p, then in self.digests.items())


@lru_cache(KEPT_RULE_SETS)
def _compile(settings: Settings, _sources: tuple[str, ...]) -> _Compiled:
    """`_sources` tells apart what equal settings mean in another folder, or after an edit."""
    with noting_reads() as opened:
        annotator = Annotator(settings)
    own = [path for path in opened if not path.is_relative_to(RULES)]
    record = run_record(settings, ())
    record.add_loaded(own, Record())
    return _Compiled(annotator, record, {path: file_digest(path) for path in own})


def _compiled(settings: Settings) -> _Compiled:
    own = [Path(os.path.abspath(name)) for name in settings.rules if name not in SHIPPED]
    sources = tuple(f"{path} {digest(path)}" for path in own)
    if not _compile(settings, sources).is_current():
        _compile.cache_clear()
    return _compile(settings, sources)


@public
def annotate_spectra(
    spectra: Any,
    *,
    rules: Paths | None = None,
    preset: str | None = None,
    config: str | Path | None = None,
    progress: Progress | None = None,
    **settings: Any,
) -> Result:
    """Name MS2 spectra: dictionaries, or those of matchms, pyteomics or pyopenms.

    A dictionary has `precursor_mz`, `polarity`, `mz` and `intensity`. The other arguments are
    those of `annotate`. Rules are compiled once, and again only if their files or the settings
    change.
    """
    chosen = make_settings(config, rules=rules, preset=preset, **settings)
    listed = read_objects(spectra, chosen.rt_unit)
    evidence = without_isotope_spectra(spectra_evidence(listed, SOURCE, chosen.sign, try_both=True))
    compiled = _compiled(chosen)
    annotator = compiled.annotator
    run = annotator.annotate(with_polarity(evidence, annotator), progress or silent)
    check_polarity(run, annotator)
    record = copy.deepcopy(compiled.record)
    record["tolerances"] = used_tolerances([run.search.evidence])
    result = collect([run], record)
    result.notes[:0] = replacement_notes(chosen.rules)
    result.warnings += record.changes_since(read_record(config))
    return result
