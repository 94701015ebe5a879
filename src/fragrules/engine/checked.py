"""Loads rules only if they pass their examples."""

from collections.abc import Sequence

from fragrules.base.diagnostics import Diagnostic, RuleError
from fragrules.language.lipid_class import LipidClass
from fragrules.language.loader import is_standard_set
from fragrules.language.ruleset import RuleSet, is_shipped, load_rules
from fragrules.model.settings import Settings


def failed_examples(classes: Sequence[LipidClass]) -> list[Diagnostic]:
    with_examples = [lipid for lipid in classes if lipid.spec.examples]
    if not with_examples:
        return []
    from fragrules.engine.examples import check_examples  # loads numba

    return check_examples(with_examples)


def checked_rules(settings: Settings, standards: bool = False) -> RuleSet:
    """The rules that the settings choose. A user's class must pass its own examples.

    `standards` adds the entries for internal standards.
    """
    rules = load_rules(settings.rules)
    if failures := failed_examples([lipid for lipid in rules.classes if not is_shipped(lipid)]):
        raise RuleError(failures)
    if standards:
        shipped = settings.shipped_standards and any(map(is_standard_set, settings.rules))
        rules = rules.with_standards(settings.internal_standards, shipped)
    return rules.narrowed(settings.classes, settings.adducts, settings.mobile_phase)
