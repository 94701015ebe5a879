"""Keeps infusions and chromatographic runs out of one study: heights and areas do not compare."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from fragrules.batch.runs import Run
from fragrules.io.sample_sheet import Sample

READ_AS_THE_REST = "nothing elutes in it, as in an infusion; it is read like the other runs"
LEFT_OUT = {
    True: "it is a chromatographic run among infusions; if it is one of them, give its mode",
    False: "it is an infusion among chromatographic runs; process it in a study of its own",
}


def of_one_kind(
    runs: list[Run],
    as_chromatographic: Callable[[Sequence[Sample]], list[Run]],
    failed: dict[str, str],
) -> list[Run]:
    """The runs of the commoner kind, in order. Samples that are left out go into `failed`.

    A blank looks like an infusion, so among chromatographic runs it is read again as one of them.
    """
    are_infusions = 2 * sum(run.is_infusion for run in runs) > len(runs)
    odd = {run.sample.name: run.sample for run in runs if run.is_infusion != are_infusions}
    detected = [s for s in odd.values() if not are_infusions and s.mode in (None, "auto")]
    failed |= {name: LEFT_OUT[are_infusions] for name, s in odd.items() if s not in detected}
    again = (
        {(r.sample.name, r.polarity): r for r in as_chromatographic(detected)} if detected else {}
    )
    kept = []
    for run in runs:
        if run.sample.name not in odd:
            kept.append(run)
        elif own := again.get((run.sample.name, run.polarity)):
            kept.append(replace(own, warnings=[READ_AS_THE_REST, *own.warnings]))
    return kept
