"""Position rules, from standards that hold their chains in both orders."""

from collections.abc import Sequence

import numpy as np

from fragrules.authoring.learning.draft import Rule
from fragrules.authoring.learning.specimens import Specimen
from fragrules.authoring.learning.survey import Recurring, Site
from fragrules.chem.chain import Kind

FEWEST_STANDARDS = 3
LEAST_RATIO = 1.2


def _shows_positions(standards: Sequence[Specimen]) -> bool:
    """Were the longer or the more unsaturated chain always second, the ion might follow that."""
    pairs = {spectrum.chains for spectrum in standards}
    orders = [
        {np.sign(second[field] - first[field]) for first, second in pairs} for field in range(3)
    ]
    return len(pairs) >= FEWEST_STANDARDS and all((1 in own) == (-1 in own) for own in orders)


def _ratio_rule(ion: Recurring, spectra: Sequence[Specimen]) -> Rule | None:
    heights = dict(zip(ion.sites, ion.heights, strict=True))
    standards = {
        index: spectra[index]
        for index in sorted({site.spectrum for site in ion.sites})
        if spectra[index].label.placed and len(set(spectra[index].chains)) == 2
    }
    if not _shows_positions(list(standards.values())):
        return None
    pairs = np.array([[heights[Site(i, c)] for c in s.chains] for i, s in standards.items()])
    for tall, low in ((0, 1), (1, 0)):
        ratios = pairs[:, tall] / np.maximum(pairs[:, low], pairs[:, tall] / 10 + 1e-12)
        if ratios.min() >= LEAST_RATIO:
            factor = max(np.floor(10 * np.sqrt(ratios.min())) / 10, LEAST_RATIO)
            text = f"{ion.text}@sn{tall + 1} >= {factor:g} * {ion.text}@sn{low + 1}"
            comment = f"at least {ratios.min():.1f} times in all {len(ratios)} spectra of standards"
            return Rule((text,), ("required: true",), comment)
    return None


def position_rules(
    ions: Sequence[Recurring], spectra: Sequence[Specimen], kinds: Sequence[Kind]
) -> tuple[Rule, ...]:
    if kinds[0] in ("base", "alkenyl") and len(kinds) == 2:
        return ()  # chemistry fixes these positions
    if len(kinds) == 2 and kinds[0] == kinds[1]:
        rules = (_ratio_rule(ion, spectra) for ion in ions if ion.kind)
        if found := [rule for rule in rules if rule][:2]:
            return tuple(found)
    return (Rule(("Unknown",)),)
