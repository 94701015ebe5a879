"""The public names, arguments and flags of the fragrules that is installed."""

import dataclasses
import inspect
import json
from importlib import import_module

import typer

import fragrules
from fragrules.authoring.written_out import block_table, part_table
from fragrules.cli.main import app

PACKAGES = ("fragrules", *(f"fragrules.{name}" for name in fragrules._PACKAGES))
INNER = {
    "Results": {"drafting", "outcome", "page", "quantified", "record", "tables", "write_into"},
    "Result": {"runs"},
    "Learned": {"inputs"},
    "Study": {"failures", "for_each_run", "gather_notes", "record"},
    "QuantifyResult": {"explained", "recoveries", "settings", "uncorrected", "write_amounts"},
    "Classification": {"scored"},
    "Evaluation": {"scored"},
}
"""By class, what has no underscore only because our other packages use it. It is no promise."""


def arguments(function):
    return [
        {"name": p.name, "kind": p.kind.name, "required": p.default is p.empty}
        for p in inspect.signature(function).parameters.values()
    ]


def members(kind):
    """Fields and properties are None; methods have their arguments."""
    fields = [f.name for f in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    fields += [*getattr(kind, "model_fields", ()), *getattr(kind, "_fields", ())]
    found = dict.fromkeys(fields)
    for base in reversed(kind.__mro__):
        if base.__module__.startswith("fragrules"):
            found |= {
                name: arguments(value) if inspect.isfunction(value) else None
                for name, value in vars(base).items()
                if inspect.isfunction(value) or isinstance(value, property)
            }
    # Results are made by the library, so how one is made is no promise.
    is_made_by_users = kind.__name__ in ("Study", "FragrulesError")
    for base in kind.__mro__:
        found = {n: a for n, a in found.items() if n not in INNER.get(base.__name__, ())}
    return {n: a for n, a in found.items() if n[0] != "_" or (n == "__init__" and is_made_by_users)}


def names():
    found = {}
    for package in PACKAGES:
        module = import_module(package)
        for name in module.__all__:
            value = getattr(module, name)
            if inspect.isclass(value):
                found |= {f"{package}.{name}.{n}": own for n, own in members(value).items()}
            found[f"{package}.{name}"] = arguments(value) if inspect.isfunction(value) else None
    return found


def commands(command=None, path="fragrules"):
    command = command or typer.main.get_command(app)
    options = [p for p in command.params if p.param_type_name == "option"]
    found = {
        path: {
            "flags": sorted(flag for p in options for flag in (*p.opts, *p.secondary_opts)),
            "required": sorted(p.opts[0] for p in options if p.required),
            "arguments": [p.nargs for p in command.params if p not in options],
        }
    }
    for name, inner in getattr(command, "commands", {}).items():
        found |= commands(inner, f"{path} {name}")
    return found


def shared_by_rules():
    """What a user's class file may name from the standard set."""
    return {
        "parts": sorted(set(part_table()["part"])),
        "blocks": sorted(set(block_table()["block"])),
    }


def as_json():
    """A line for each name, so that a change is easy to read."""
    parts = {"names": names(), "commands": commands(), "rules": shared_by_rules()}
    lines = (
        f'"{part}": {{\n'
        + ",\n".join(f"{json.dumps(key)}: {json.dumps(own)}" for key, own in sorted(found.items()))
        + "\n}"
        for part, found in parts.items()
    )
    return "{" + ",\n".join(lines) + "}\n"
