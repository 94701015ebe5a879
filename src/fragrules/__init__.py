"""Names the lipids in LC-MS/MS data from declarative YAML rules."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from fragrules.base.errors import FragrulesError
from fragrules.base.version import __version__

if TYPE_CHECKING:
    from fragrules.annotation.in_memory import annotate_spectra
    from fragrules.annotation.pipeline import annotate
    from fragrules.annotation.result import Result
    from fragrules.authoring.catalogue import classes, fragments, mass_table
    from fragrules.authoring.evaluation import Evaluation, evaluate
    from fragrules.authoring.explanation import Explanation, explain
    from fragrules.authoring.learning.result import Learned
    from fragrules.authoring.learning.workflow import learn
    from fragrules.authoring.validation import validate
    from fragrules.base.diagnostics import Diagnostic
    from fragrules.stored.loading import load

__all__ = [
    "Diagnostic",
    "Evaluation",
    "Explanation",
    "FragrulesError",
    "Learned",
    "Result",
    "__version__",
    "annotate",
    "annotate_spectra",
    "classes",
    "evaluate",
    "explain",
    "fragments",
    "learn",
    "load",
    "mass_table",
    "validate",
]

# Imported on first use, so that `import fragrules` loads neither numba nor pyopenms.
_HOMES = {
    "Diagnostic": "base.diagnostics",
    "Evaluation": "authoring.evaluation",
    "Explanation": "authoring.explanation",
    "Learned": "authoring.learning.result",
    "Result": "annotation.result",
    "annotate": "annotation.pipeline",
    "annotate_spectra": "annotation.in_memory",
    "classes": "authoring.catalogue",
    "evaluate": "authoring.evaluation",
    "explain": "authoring.explanation",
    "fragments": "authoring.catalogue",
    "learn": "authoring.learning.workflow",
    "load": "stored.loading",
    "mass_table": "authoring.catalogue",
    "validate": "authoring.validation",
}


_PACKAGES = ("batch", "insilico", "library", "plots", "quantify", "targeted")


def __getattr__(name: str) -> Any:
    if name in _PACKAGES:
        return import_module(f"fragrules.{name}")
    if name not in _HOMES:
        raise AttributeError(f"module 'fragrules' has no attribute '{name}'")
    return getattr(import_module(f"fragrules.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
