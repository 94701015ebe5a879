"""Finds rule files, reads them, and looks up what each class refers to."""

from collections import ChainMap
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from fragrules.base.binding import bind
from fragrules.base.diagnostics import Diagnostic, Place, problem
from fragrules.base.digests import files_digest
from fragrules.base.errors import TextError, suggest
from fragrules.base.kept import kept
from fragrules.base.located import Fields, is_yaml, place_of, read_yaml
from fragrules.base.resources import RULES
from fragrules.chem.chain import LINKAGE, ChainRange, Kind, linkage
from fragrules.language.lipid_class import Block, LipidClass, Pool, sums_of
from fragrules.language.model import BlockSpec, ChainList, ClassFile, SetFile
from fragrules.language.parts import expand_parts

SHIPPED = ("standard", "lipidms")
SET_FILE = "_set.yaml"
MAX_POOL = 3000
_SET_KEYS = {"format", "title", "chains", "adducts", "blocks", "parts", "isomers"}


def is_set_file(root: Fields) -> bool:
    return "class" not in root and len(set(root) - _SET_KEYS) <= 1 and "ions" not in root


def yaml_files(folder: Path) -> list[Path]:
    return sorted(
        (p for p in folder.iterdir() if is_yaml(p.name) and p.name[0] != "."),
        key=lambda path: path.name,
    )


def locate(source: str | Path) -> Path:
    return RULES / source if isinstance(source, str) and source in SHIPPED else Path(source)


def is_standard_set(source: str | Path) -> bool:
    return locate(source).resolve() == (RULES / "standard").resolve()


def replacement_notes(sources: Sequence[str]) -> list[str]:
    """Whoever gives only rules of their own may believe that they add to the standard set."""
    if any(locate(source).resolve().parent == RULES.resolve() for source in sources):
        return []
    given = " ".join(f"--rules {source}" for source in sources)
    return [
        f"{given} replaces the standard set, so no other class competes; "
        f"to add to it, give --rules standard {given}"
    ]


def digest(path: Path) -> str:
    """A hash of a rule file, or of all rule files of a folder."""
    files = yaml_files(path) if path.is_dir() else [path, path.with_name(SET_FILE)]
    return files_digest(filter(Path.is_file, files))


@lru_cache(maxsize=512)
def _pool(
    kind: Kind, allow: tuple[ChainRange, ...], rare: tuple[ChainRange, ...], fixed: int
) -> Pool:
    size = sum(len(r.carbons) * len(r.double_bonds) * len(r.oxygens) for r in allow + rare)
    if size > MAX_POOL:
        raise TextError(f"a list of {size} chains is too long", "limit", f"the limit is {MAX_POOL}")
    rarity = {
        chain.code: is_rare
        for is_rare, ranges in ((1, rare), (0, allow))
        for chains in ranges
        for chain in chains.chains()
    }
    codes = sorted(rarity)
    return Pool(
        kind, np.array(codes, np.int64), np.array([rarity[c] for c in codes], np.int64), fixed
    )


def _block(spec: BlockSpec) -> Block:
    return Block(spec.formula - spec.minus + linkage(spec.chains), spec.chains)


@dataclass
class Folder:
    """Class files and the set file that they share. What they lack comes from `fallback`."""

    fallback: "Folder | None"
    shared: SetFile | None = None
    paths: list[Path] = field(default_factory=list)
    problems: list[Diagnostic] = field(default_factory=list)
    """The set file's, and once `files` has been read, the class files'."""
    shipped_as: str = ""

    def inherited(self, key: str) -> dict[str, Any]:
        below = self.fallback.inherited(key) if self.fallback else {}
        return {**below, **getattr(self.shared, key, {})}

    def bind_class(self, root: Fields | None) -> tuple[ClassFile, Fields] | None:
        root = root and expand_parts(root, self.inherited("parts"), self.problems)
        spec = None if root is None else bind(ClassFile, root, self.problems)
        return None if spec is None or root is None else (spec, root)

    @cached_property
    def files(self) -> list[tuple[ClassFile, Fields]]:
        def read() -> tuple[list[tuple[ClassFile, Fields]], list[Diagnostic]]:
            bound = (self.bind_class(read_yaml(path, self.problems)) for path in self.paths)
            return [file for file in bound if file], self.problems

        files, self.problems[:] = kept(self.shipped_as, read) if self.shipped_as else read()
        return files

    @cached_property
    def blocks(self) -> dict[str, Block]:
        lists = self.inherited("chains")
        blocks = dict(self.fallback.blocks) if self.fallback else {}
        for spec, _ in self.files:
            blocks |= {name: _block(block) for name, block in spec.blocks.items()}
        for spec, _ in self.files:
            try:
                kinds = tuple(_chain_list(chains, lists)[0] for chains in spec.chains)
            except TextError:
                continue  # reported when the class itself is resolved
            blocks[spec.block_name] = Block(spec.formula - spec.minus + linkage(kinds), kinds)
        shared = self.shared.blocks if self.shared else {}
        return blocks | {name: _block(block) for name, block in shared.items()}


def _chain_list(
    chains: ChainList, lists: dict[str, ChainList]
) -> tuple[Kind, tuple[ChainRange, ...], tuple[ChainRange, ...]]:
    name = chains.list_name or chains.kind or ""
    kind, allow, rare = chains.kind, chains.allow, chains.rare
    for _ in range(len(lists) + 1):
        if name not in lists:
            break
        kind = kind or lists[name].kind or (name if name in LINKAGE else None)
        if not (allow or rare):
            allow, rare = lists[name].allow, lists[name].rare
        name = lists[name].list_name or kind or ""
    if kind is None or not (allow or rare):
        asked = chains.list_name or chains.kind
        if asked is None or asked in lists:
            hint = "write it like {kind: acyl, allow: [16:0, 18:0-3]}"
            raise TextError("these chains need a kind and ranges", "unknown-chains", hint)
        raise TextError(
            f'no list of chains is named "{asked}"', "unknown-chains", suggest(asked, lists)
        )
    return kind, allow, rare


def _open_folder(folder: Path, paths: list[Path], fallback: Folder | None) -> Folder:
    opened = Folder(fallback, paths=[path for path in paths if path.name != SET_FILE])
    if (folder / SET_FILE).is_file() and (root := read_yaml(folder / SET_FILE, opened.problems)):
        opened.shared = bind(SetFile, root, opened.problems)
    return opened


@cache
def shipped_folder(name: str) -> Folder:
    return replace(_open_folder(RULES / name, yaml_files(RULES / name), None), shipped_as=name)


def resolve_class(
    spec: ClassFile,
    root: Fields,
    folder: Folder,
    changes: Sequence[SetFile],
    problems: list[Diagnostic],
) -> LipidClass | None:
    lists, pinned = folder.inherited("chains"), folder.inherited("adducts")
    isomers = folder.shared.isomers if folder.shared else None
    changed_blocks: dict[str, Block] = {}
    for change in changes:
        for name, chains in change.chains.items():
            kind = chains.kind or (lists[name].kind if name in lists else None)
            lists[name] = chains.model_copy(update={"kind": kind})
        pinned |= change.adducts
        changed_blocks |= {name: _block(block) for name, block in change.blocks.items()}
        isomers = change.isomers or isomers
    pools: list[Pool] = []
    for position, chains in enumerate(spec.chains):
        try:
            is_fixed = spec.name_pattern is not None and position not in spec.name_pattern.open
            pool = _pool(*_chain_list(chains, lists), (position + 1) * is_fixed)
            sums_of((*pools, pool))
            pools.append(pool)
        except TextError as error:
            place = place_of(root, ("chains", position))
            problems.append(problem(place, error.code, error.message, error.hint))
            return None
    kinds = tuple(pool.kind for pool in pools)
    own = {name: _block(block) for name, block in spec.blocks.items()}
    own["self"] = own[spec.block_name] = Block(spec.formula - spec.minus + linkage(kinds), kinds)
    blocks = ChainMap(own, changed_blocks, folder.blocks)
    return LipidClass(spec, root, tuple(pools), blocks, pinned, isomers == "all")


@dataclass
class Loaded:
    classes: list[LipidClass] = field(default_factory=list)
    """In the order given; a later one may have the name of an earlier one."""
    problems: list[Diagnostic] = field(default_factory=list)


def read_sources(sources: Sequence[str | Path]) -> Loaded:
    """Read shipped sets, folders and files. A set file given alone changes all the classes."""
    loaded = Loaded()
    changes: list[SetFile] = []
    chosen: list[tuple[Folder, set[str]]] = []
    loose: dict[Path, list[Path]] = {}
    paths = [locate(source) for source in sources]
    for path in paths:
        if not path.exists():
            hint = f"give a file, a folder, or one of {', '.join(SHIPPED)}"
            loaded.problems.append(problem(Place(str(path)), "missing-file", "no such rules", hint))
        elif path.is_file():
            found: list[Diagnostic] = []
            if (root := read_yaml(path, found)) and is_set_file(root):
                changes += filter(None, [bind(SetFile, root, found)])
                loaded.problems += found
            else:
                loose.setdefault(path.parent, []).append(path)
    folders: dict[Path, Folder] = {}
    for path in paths:
        if path.is_dir():
            members = yaml_files(path)
            if not members:
                hint = "class files end in .yaml"
                loaded.problems.append(
                    problem(Place(str(path)), "missing-file", "no rule files", hint)
                )
            chosen.append((_folder_for(path, members), set()))
        elif path in loose.get(path.parent, ()):
            if path.parent not in folders:
                in_set = (path.parent / SET_FILE).is_file()
                members = yaml_files(path.parent) if in_set else []
                names = {member.name for member in members}
                members += [p for p in dict.fromkeys(loose[path.parent]) if p.name not in names]
                folders[path.parent] = _folder_for(path.parent, members)
            chosen.append((folders[path.parent], {path.name, SET_FILE}))
    for folder, only in chosen:
        for spec, root in folder.files:
            if not only or Path(root.place.file).name in only:
                lipid = resolve_class(spec, root, folder, changes, loaded.problems)
                loaded.classes += filter(None, [lipid])
        loaded.problems += [p for p in folder.problems if not only or Path(p.file).name in only]
    return loaded


def _folder_for(folder: Path, members: list[Path]) -> Folder:
    for name in SHIPPED:
        if folder.resolve() == (RULES / name).resolve():
            return shipped_folder(name)
    return _open_folder(folder, members, shipped_folder("standard"))
