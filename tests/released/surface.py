"""Lists what a program can rely on: names, parameters, options, JSON keys and codes.

At a release, add its surface to the record with: python -m tests.released.surface
"""

import ast
import contextlib
import dataclasses
import inspect
import io
import json
import re
import shlex
from pathlib import Path

import phyg
from phyg.cli.app import main

HERE = Path(__file__).parent
RECORD = HERE / "surface.json"
PLACES = {"data": HERE.parents[1] / "data", "stored": HERE / "stored"}
EXAMPLES = [
    "analyze {data}/simulated-rest.csv --latitude 45",
    "analyze {data}/simulated-rest.csv --calibration {stored}/calibration-1.json",
    "poses {data}/simulated-poses.csv --latitude 45",
    "calibrate {data}/simulated-poses.csv --latitude 45",
    "pendulum {data}/simulated-pendulum.csv {data}/simulated-pendulum.csv --length 1",
    "drop {data}/simulated-drop.csv --height 1.2 --latitude 45",
    "drop --time 0.32 --time 0.45 --time 0.64 --height 0.5 --height 1 --height 2",
    "compare {data}/simulated-class {data}/README.md --latitude 45",
    "compare {stored}/class-2 --latitude 45",
    "pendulum {data}/tables/simulated-swings.csv --swings 10",
    "calc y=2*x x=1+-0.1 --reference 2",
    "stats 1 2 3 2 2 2 2 30 --division 1",
    "fit {data}/tables/simulated-spring.csv --x 1 --y 2 --uy 0.3 --at 1e9",
    "budget {stored}/model-1.toml --trials 10000",
    "budget {data}/models/gum-h2.toml",
    "simulate --port 0 --duration 0",
]


def printed(*arguments):
    out = io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.suppress(SystemExit):
        main(list(arguments))
    return out.getvalue()


def parameters(name, function):
    """Each parameter by its name, by its position if it has one, and as optional if it is."""
    try:
        signature = inspect.signature(function)
    except ValueError:  # a built-in
        return
    for position, parameter in enumerate(signature.parameters.values()):
        yield f"{name}({parameter.name})"
        if parameter.kind not in (parameter.KEYWORD_ONLY, parameter.VAR_KEYWORD):
            yield f"{name}({parameter.name} at {position})"
        if parameter.default is not parameter.empty:
            yield f"{name}({parameter.name} is optional)"


def names_in(module):
    for short in module.__all__:
        name, thing = f"{module.__name__}.{short}", getattr(module, short)
        yield name
        if inspect.ismodule(thing):
            yield from names_in(thing)
        elif not is_internal(getattr(thing, "__init__", None)):
            yield from parameters(name, thing)
        if inspect.isclass(thing):
            yield from members_of(name, thing)


def is_internal(thing):
    return (getattr(thing, "__doc__", None) or "").startswith("Internal")


def members_of(name, cls):
    if dataclasses.is_dataclass(cls):
        yield from (f"{name}.{field.name}" for field in dataclasses.fields(cls))
    for member, thing in inspect.getmembers(cls):
        if member.startswith("_") or hasattr(Exception, member) or is_internal(thing):
            continue
        yield f"{name}.{member}"
        if inspect.isfunction(thing):
            yield from parameters(f"{name}.{member}", thing)


def options():
    listing = printed("--help").partition("Commands:")[2]
    for command in ["", *re.findall(r"^  (\w+)", listing, re.MULTILINE)]:
        text = printed(*command.split(), "--help").partition("Options:")[2]
        for line in re.findall(r"^  (-[\w-]+(?:, -[\w-]+)?)", text, re.MULTILINE):
            yield from (f"{command} {option}".strip() for option in line.split(", "))


def keys_in(value, path):
    if isinstance(value, list):
        for item in value:
            yield from keys_in(item, path)
    elif isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}.{key}"
            yield from keys_in(item, f"{path}.{key}")


def json_keys():
    for example in EXAMPLES:
        arguments = [word.format(**PLACES) for word in shlex.split(example)]
        yield from keys_in(json.loads(printed(*arguments, "--json")), arguments[0])


def syntax():
    for file in Path(phyg.__file__).parent.rglob("*.py"):
        yield from ast.walk(ast.parse(file.read_text(encoding="utf-8")))


def warning_codes():
    """The keys of the tables that give each warning its sentence."""
    for node in syntax():
        if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]).endswith("NOTICES"):
            yield from (key.value for key in getattr(node.value, "keys", ()) if key)


def refusal_codes():
    for node in syntax():
        if isinstance(node, ast.Call) and ast.unparse(node.func) in ("InputError", "UsageError"):
            choices = [node.args[0], *ast.iter_child_nodes(node.args[0])]
            yield from (choice.value for choice in choices if isinstance(choice, ast.Constant))


PARTS = {
    "python": lambda: names_in(phyg),
    "options": options,
    "json": json_keys,
    "warnings": warning_codes,
    "refusals": refusal_codes,
}

if __name__ == "__main__":
    before = json.loads(RECORD.read_text()) if RECORD.exists() else {}
    record = {part: sorted({*before.get(part, ()), *found()}) for part, found in PARTS.items()}
    RECORD.write_text(json.dumps(record, indent=0) + "\n")
