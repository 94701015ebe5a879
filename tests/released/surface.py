"""The public names, arguments and flags of the fragrules that is installed.

`python -m tests.released.surface > tests/released/VERSION/surface.json` pins a release.
"""

import dataclasses
import inspect
import json
from importlib import import_module

import typer

import fragrules
from fragrules.cli.main import app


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
    return {n: a for n, a in found.items() if n[0] != "_" or (n == "__init__" and is_made_by_users)}


def names(packages):
    found = {}
    for package in packages:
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


if __name__ == "__main__":
    inner = (f"fragrules.{name}" for name in vars(fragrules)["_PACKAGES"])
    parts = {"names": names(["fragrules", *inner]), "commands": commands()}
    lines = (
        f'"{part}": {{\n'
        + ",\n".join(f"{json.dumps(key)}: {json.dumps(own)}" for key, own in sorted(found.items()))
        + "\n}"
        for part, found in parts.items()
    )
    print("{" + ",\n".join(lines) + "}")
