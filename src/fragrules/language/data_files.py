"""Recognises and checks the YAML files that are neither classes nor set files."""

from pathlib import Path

from fragrules.base.binding import Model, bind
from fragrules.base.diagnostics import Diagnostic
from fragrules.base.located import read_yaml
from fragrules.language.fragmentation import Parameters
from fragrules.language.in_source import InSourceFile
from fragrules.language.lipid_maps import Subclasses
from fragrules.language.ruleset import ClassSynonyms, MobilePhases
from fragrules.language.srm_artifacts import SrmArtifactFile
from fragrules.language.standards import StandardsFile
from fragrules.model.settings import Settings

# The key that marks a file, and its model.
_MODELS: dict[str, type[Model]] = {
    "additives": MobilePhases,
    "bond_energies": Parameters,
    "in_source": InSourceFile,
    "mixes": StandardsFile,
    "sites": StandardsFile,
    "synonyms": ClassSynonyms,
    "subclasses": Subclasses,
    "srm_artifacts": SrmArtifactFile,
}
_SETTINGS_KEYS = set(Settings.model_fields) - {"format", "adducts"}


def check_data_file(path: Path) -> list[Diagnostic] | None:
    """The file's problems, or None if it is not of these kinds."""
    problems: list[Diagnostic] = []
    root = read_yaml(path, problems)
    if root is None or "class" in root or "ions" in root:
        return None
    model: type[Model] = Settings
    if key := next((key for key in _MODELS if key in root), None):
        model = _MODELS[key]
    elif not _SETTINGS_KEYS & set(root):
        return None
    bind(model, root, problems)
    return problems
