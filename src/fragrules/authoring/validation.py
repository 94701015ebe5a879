"""Checks rule files."""

from itertools import groupby
from pathlib import Path

from fragrules.base.arguments import public
from fragrules.base.diagnostics import Diagnostic
from fragrules.base.paths import Paths, as_paths
from fragrules.engine.checked import failed_examples
from fragrules.language.data_files import check_data_file
from fragrules.language.lint import lint_together
from fragrules.language.loader import locate, read_sources, yaml_files
from fragrules.language.ruleset import check_classes


def _with_subfolders(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    inner = (p for p in path.rglob("*") if not any(s[0] == "." for s in p.relative_to(path).parts))
    return [
        folder for folder in (path, *sorted(inner)) if folder.is_dir() and yaml_files(folder)
    ] or [path]


@public
def validate(paths: Paths) -> list[Diagnostic]:
    """All errors and warnings of rule files, folders or shipped sets. Examples are run."""
    sources: list[str | Path] = []
    found: list[Diagnostic] = []
    for path in (inner for given in as_paths(paths) for inner in _with_subfolders(locate(given))):
        files = yaml_files(path) if path.is_dir() else [path]
        checked = [check_data_file(file) if file.is_file() else None for file in files]
        found += [problem for problems in checked for problem in problems or ()]
        rules = [file for file, problems in zip(files, checked, strict=True) if problems is None]
        sources += [path] if len(rules) == len(files) else rules
    loaded = read_sources(sources)
    problems, sound = check_classes(loaded, loaded.classes)
    by_folder = groupby(sound, lambda lipid: Path(lipid.source.place.file).parent)
    found += [problem for _, classes in by_folder for problem in lint_together(list(classes))]
    return sorted({*found, *problems, *failed_examples(sound)})
