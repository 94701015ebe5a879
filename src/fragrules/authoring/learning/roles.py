"""Decides which recurring ions are required, which are enough, and which only support."""

from collections.abc import Sequence

import numpy as np

from fragrules.authoring.learning.draft import IonDraft, Rule
from fragrules.authoring.learning.neighbours import Neighbours
from fragrules.authoring.learning.positions import position_rules
from fragrules.authoring.learning.specimens import Specimen, count_species
from fragrules.authoring.learning.survey import Recurring, Survey
from fragrules.base.arrays import Bools
from fragrules.chem.chain import Kind

LISTED_SHARE = 0.3
"""An ion that is seen less often is left out of the file."""
USUAL_SHARE = 0.6
"""An ion that is seen less often is `occasional`."""
NEARLY_ALL = 0.95
TALL, WEAK, FAINT = 0.3, 0.05, 0.015
SPECIES_TO_REQUIRE = 5
MOST_RULES = 6
SUPPORTING = "supporting: true"
_SUBSETS = {"oxygens: 1+": ("oxygens", 1), "double_bonds: 4+": ("double_bonds", 4)}


def _percent(share: float) -> str:
    return f"{100 * share:.0f}%" if share >= 0.01 else "under 1%"


def how_often(ion: Recurring, among: Bools | None = None) -> str:
    seen = ion.seen if among is None else ion.seen[among]
    return f"{seen.sum()} of {len(seen)}, at {_percent(ion.height)}"


def _covered(ions: Sequence[Recurring]) -> float:
    return float(ions[0].weights[np.any([i.seen for i in ions], axis=0)].sum()) if ions else 0.0


def _enough(ions: Sequence[Recurring]) -> list[Recurring]:
    """The first ion, those as tall and steady, and those that are seen where the others are not."""
    chosen: list[Recurring] = []
    for ion in ions:
        is_peer = chosen and ion.share >= 0.8 and ion.height >= chosen[0].height / 3
        if len(chosen) < 3 and (is_peer or _covered([*chosen, ion]) >= _covered(chosen) + 0.05):
            chosen.append(ion)
    return chosen


def supporting_rule(ion: Recurring) -> Rule | None:
    """An ion of only some chains says so with `when`. None if it is too seldom to list."""
    weight = ("weight: 0.5",) * (ion.height < WEAK or ion.is_commonplace)
    for when, (field, least) in _SUBSETS.items() if ion.kind not in (None, "base") else ():
        inside = np.array([getattr(site.chain, field) >= least for site in ion.sites])
        if min(inside.sum(), (~inside).sum()) < 2:
            continue
        if ion.seen[inside].mean() >= USUAL_SHARE and ion.seen[~inside].mean() <= 0.15:
            keys = (SUPPORTING, *weight, f"when: {{{when}}}")
            return Rule((ion.text,), keys, how_often(ion, inside))
    if ion.share < (LISTED_SHARE if ion.height >= FAINT else 0.8):
        return None
    if not ion.is_plain and ion.share < 0.9 and (ion.species < 4 or ion.share < USUAL_SHARE):
        return None  # noisy spectra give some odd formula this often
    occasional = ("occasional: true",) * (ion.share < USUAL_SHARE)
    return Rule((ion.text,), (SUPPORTING, *occasional, *weight), how_often(ion))


def _supporting(ions: Sequence[Recurring], deciding: Sequence[Recurring]) -> list[Rule]:
    rules = (supporting_rule(ion) for ion in ions if ion not in deciding and not ion.is_debris)
    return [rule for rule in rules if rule][: MOST_RULES - len(deciding)]


def _debris(ions: Sequence[Recurring]) -> list[Rule]:
    found = [ion for ion in ions if ion.is_debris and ion.share >= LISTED_SHARE][:4]
    if not any(ion.height >= FAINT for ion in found):
        return []
    seen = np.any([ion.seen for ion in found], axis=0)
    tallest = _percent(max(ion.height for ion in found))
    comment = f"small hydrocarbons: {seen.sum()} of {len(seen)}, the tallest at {tallest}"
    texts = tuple(ion.text for ion in sorted(found, key=lambda ion: ion.atoms.mass))
    return [Rule(texts, (SUPPORTING, "occasional: true", "weight: 0.3"), comment)]


def deciding_rule(ion: Recurring, is_required: bool = False, elsewhere: str = "") -> Rule:
    """A tall ion of the class must have some height, or noise and neighbours would pass for it."""
    keys = ["required: true"] * is_required
    if ion.kind is None and ion.height >= TALL:
        floor = min(5, int(100 * np.quantile(ion.heights[ion.seen], 0.05) / 4))
        keys += [f"min_fragment_percent: {floor}"] * (floor > 0) + ["weight: 1.5"]
    keys += ["occasional: true"] * (ion.share < USUAL_SHARE)
    return Rule((ion.text,), tuple(keys), how_often(ion) + elsewhere)


def _chain_rules(
    ions: Sequence[Recurring], kinds: Sequence[Kind], may_infer: bool
) -> tuple[dict[str, tuple[Rule, ...]], float]:
    """The rules by position, and the share of the least shown chains that have an ion."""
    rules: dict[Kind, tuple[Rule, ...]] = {}
    shown: dict[Kind, float] = {}
    tallest: dict[Kind, float] = {}
    for kind in dict.fromkeys(kinds):
        own = [ion for ion in ions if ion.kind == kind]
        deciding = _enough([ion for ion in own if ion.share >= LISTED_SHARE])
        rules[kind] = (*map(deciding_rule, deciding), *_supporting(own, deciding))
        shown[kind] = _covered(deciding)
        tallest[kind] = max((ion.height for ion in deciding), default=0)
        if tallest[kind] < FAINT:
            shown[kind] = min(shown[kind], 0.5)  # a weaker spectrum will not show them
    unshown = [kind for kind in kinds if not shown[kind]]
    if len(unshown) > 1 or len(kinds) == 1:
        return {}, 0.0
    weakest = min(reversed(kinds), key=shown.__getitem__)
    # The ion of a base is so much its own that it names a lipid with the remainder.
    by_base = kinds[0] == "base" != weakest and len(kinds) == 2 and tallest["base"] >= TALL
    if by_base and (shown[weakest] < 0.8 or tallest[weakest] < WEAK):
        rules[weakest] += (Rule(("remainder",)),)
        weakest = "base"
    elif unshown or (may_infer and shown[weakest] < 0.8):
        rules[weakest] += (Rule(("remainder",)),)
    if len(rules) == 1:
        return {"each": rules[kinds[0]]}, shown[weakest]
    return {f"sn{p}": rules[kind] for p, kind in enumerate(kinds, 1)}, shown[weakest]


def _needs(telling: Sequence[Recurring], chains_shown: float) -> str:
    if not telling:
        return "chains"
    is_sure = _covered(telling) >= NEARLY_ALL and telling[0].height >= TALL
    return "either" if chains_shown >= USUAL_SHARE and not is_sure else "class"


def _by_precursor(spectra: Sequence[Specimen]) -> list[Rule]:
    """For molecules that hardly break."""
    whole = sum(spectrum.survival >= 0.5 for spectrum in spectra)
    comment = f"{whole} of {len(spectra)}; little else tells this class"
    rule = Rule(("precursor",), ("min_percent: 50",), comment)
    return [rule] if whole >= USUAL_SHARE * len(spectra) else []


def draft_ion(survey: Survey, used: Bools, neighbours: Neighbours) -> IonDraft | None:
    """The rules for one adduct, from the spectra that are `used`. None if no ion can decide."""
    spectra = [s for s, is_used in zip(survey.spectra, used, strict=True) if is_used]
    kinds, species = survey.wording.outline.kinds, count_species(spectra)
    ions = survey.recurring(used)
    of_class = [ion for ion in ions if ion.kind is None]
    frequent = [ion for ion in of_class if ion.share >= LISTED_SHARE and not ion.is_debris]
    elsewhere = {ion: neighbours.showing(ion, survey.wording) for ion in frequent}
    own = [ion for ion in frequent if not ion.is_commonplace]
    telling = _enough([ion for ion in own if ion.share >= 2 * elsewhere[ion].share])
    chain_rules, chains_shown = _chain_rules(ions, kinds, _covered(telling) >= USUAL_SHARE)
    if chains_shown >= 0.8:  # a weak ion that comes and goes need not name the class then
        telling = [i for i in telling if i.height >= WEAK or (i.height >= FAINT and i.share >= 0.8)]
    last_resort = []
    if max(_covered(telling), chains_shown) < 0.8:
        telling = _enough([*telling, *own, *frequent])
        if max(_covered(telling), chains_shown) < 0.8 and not chain_rules:
            last_resort = _by_precursor(spectra)
    if not last_resort and max(_covered(telling), chains_shown) < 0.5:
        return None
    first = telling[0] if telling else None
    is_required = first and first.seen.all() and first.height >= TALL and not first.is_commonplace
    is_required = bool(is_required and species >= SPECIES_TO_REQUIRE and len(telling) == 1)
    class_rules = (
        *(deciding_rule(ion, is_required, str(elsewhere[ion])) for ion in telling),
        *last_resort,
        *_supporting(of_class, telling),
        *_debris(of_class),
    )
    return IonDraft(
        survey.wording.adduct,
        f"{len(spectra)} spectra of {species} species",
        "class" if last_resort else _needs(telling, chains_shown),
        class_rules,
        chain_rules,
        position_rules(ions, survey.spectra, kinds) if chain_rules else (),
    )
