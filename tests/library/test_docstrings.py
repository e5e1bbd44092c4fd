"""Each public function says what it returns and raises, and its example is true."""

import doctest
import inspect
import shutil
from pathlib import Path

import pytest

import phyg
from phyg import gum
from phyg.simulation.phone import SimulatedPhone
from phyg.simulation.server import PhoneServer

PHONE = "192.168.1.23:8080"  # as the examples write it; a simulator takes its place


def public_in(module):
    """Functions, classes and their methods, by their full names."""
    for short in module.__all__:
        name, thing = f"{module.__name__}.{short}", getattr(module, short)
        if inspect.ismodule(thing):
            yield from public_in(thing)
            continue
        yield name, thing
        methods = inspect.getmembers(thing, inspect.isfunction) if inspect.isclass(thing) else ()
        yield from ((f"{name}.{key}", one) for key, one in methods if not key.startswith("_"))


PUBLIC = dict(public_in(phyg))
FUNCTIONS = [name for name, x in PUBLIC.items() if getattr(x, "__qualname__", ".") == x.__name__]
WITH_EXAMPLES = {thing: name for name, thing in PUBLIC.items() if ">>>" in (thing.__doc__ or "")}


@pytest.mark.parametrize("name", [name for name in FUNCTIONS if inspect.isfunction(PUBLIC[name])])
def test_a_function_says_what_it_returns_and_raises_and_has_an_example(name):
    text = inspect.getdoc(PUBLIC[name])
    assert [part for part in ("Returns", "Raises", ">>>") if part not in text] == []


def test_every_class_and_method_says_what_it_is():
    assert [name for name, thing in PUBLIC.items() if not inspect.getdoc(thing)] == []


@pytest.mark.parametrize("name", WITH_EXAMPLES.values())
def test_the_example_is_true(name, tmp_path, monkeypatch):
    shutil.copytree(Path(__file__).parents[2] / "data", tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    names = {**vars(inspect.getmodule(PUBLIC[name])), "phyg": phyg, "gum": gum}
    failures = []
    with PhoneServer(SimulatedPhone(speed=5)) as server:
        text = inspect.getdoc(PUBLIC[name]).replace(PHONE, server.address)
        examples = doctest.DocTestParser().get_doctest(text, names, name, None, 0)
        tried = doctest.DocTestRunner().run(examples, out=failures.append).attempted
    assert tried and not failures, "".join(failures)
