"""A method declares itself once, and an option means the same in every front end."""

import ast
import inspect
import re
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import phyg
from phyg.acquisition.tables.choices import Reading
from phyg.methods.core.catalogue import glossary, methods
from phyg.methods.core.record import Method
from phyg.report.audiences import Page, Report, Terminal
from phyg.report.language import addressing, say
from phyg.units import Dimension
from scripts import catalogue

PACKAGE = Path(phyg.__file__).parent
DATA = PACKAGE.parent / "data"
every_method = pytest.mark.parametrize("method", methods().values(), ids=list(methods()))
MEASURES = [
    option
    for method in methods().values()
    for option in method.options
    if isinstance(option.takes, Dimension) and option.takes.factors and option.limits
]


@every_method
def test_the_public_function_has_the_records_options_and_passes_each_on(method, monkeypatch):
    function = getattr(phyg, method.command)
    parameters = inspect.signature(function).parameters.values()
    names = [one.name for one in parameters if one.kind is one.KEYWORD_ONLY]
    names += Reading.__annotations__
    assert sorted(names) == sorted(option.name for option in method.options)

    def stop(self, values):
        raise LookupError(values)

    monkeypatch.setattr(Method, "read", stop)
    with pytest.raises(LookupError) as passed:
        function("a.csv", **{name: name for name in names})
    assert passed.value.args[0] == {name: name for name in names}


def test_the_records_load_no_numerical_library():
    code = "import sys, phyg.cli.app as a; a.build(); sys.exit('numpy' in sys.modules)"
    assert subprocess.call([sys.executable, "-c", code]) == 0


@given(st.sampled_from(MEASURES), st.floats(0.01, 0.99), st.data())
def test_a_number_with_any_of_its_units_is_the_same_quantity(option, fraction, data):
    unit, factor = data.draw(st.sampled_from(list(option.takes.factors.items())))
    mark, space = data.draw(st.sampled_from(".,")), data.draw(st.sampled_from(["", " "]))
    value = option.limits[0] + fraction * (option.limits[1] - option.limits[0])
    read = option.read(f"{value / factor:.12f}".replace(".", mark) + space + unit)
    assert (read[0] if option.many else read) == pytest.approx(value, rel=1e-6, abs=1e-8)


@pytest.mark.parametrize(
    "command, files, typed, meant",
    [
        (
            "drop",
            [],
            {"time": "449ms", "time_u": "0.001 s", "height": "100 cm", "coverage": 99},
            {"time": [0.449], "time_u": 0.001, "height": [1], "coverage": 0.99},
        ),
        (
            "analyze",
            [DATA / "simulated-rest.csv"],
            {"gain": "0.5%", "offset": "5 cm/s^2", "latitude": "45°", "altitude": "0.12km"},
            {"gain": 0.5, "offset": 0.05, "latitude": 45, "altitude": 120},
        ),
    ],
)
def test_python_and_the_terminal_take_the_same_units(run, command, files, typed, meant):
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in typed.items()]
    assert run(command, *files, *flags, "--json").json[0]["options"] == meant
    assert getattr(phyg, command)(*files, **typed).to_dict()["options"] == meant


def test_a_pendulum_takes_a_length_for_each_time_of_a_table(tmp_path):
    (tmp_path / "a.csv").write_text("t (s)\n14.185\n20.061\n24.569\n")  # at g = 9.81
    result = phyg.pendulum(tmp_path / "a.csv", length=[0.5, 1, 1.5], swings=10)
    assert result.full.value == pytest.approx(9.81, abs=0.01)


@pytest.mark.parametrize("options", [{"time_u": "0.1 kg"}, {"k": [2]}, {"keep_al": True}])
def test_a_wrong_argument_is_a_usage_error(options):
    with pytest.raises(phyg.UsageError):
        phyg.pendulum(time=2, length=1, **options)


def test_each_audience_reads_an_option_as_it_knows_it():
    template = "{option.length_u}, {option.start}, {option.header:False}, {command.poses}"
    assert say(template) == "`length_u`, `start`, `header=False`, phyg.poses"
    header, method = '"The first row names the columns" = no', 'the method "turned over"'
    for audience, expected in [
        (Terminal, "--length-u, --from, --no-header, phyg poses"),
        (Page, f'"u of the length", "From", {header}, {method}'),
        (
            Report,
            f'the uncertainty of the length, the option "From", the option {header}, {method}',
        ),
    ]:
        with addressing(audience(glossary())):
            assert say(template) == expected


def test_a_flag_reaches_only_the_terminal(run, tmp_path):
    arguments = ["--time=20.1", "--swings=10", "--length=1", "--report", tmp_path / "a.md"]
    assert "give --length-u" in " ".join(run("pendulum", *arguments).out.split())
    report = (tmp_path / "a.md").read_text(encoding="utf-8")
    assert "give the uncertainty of the length" in report
    assert not re.search(r"--[a-z]", report)
    assert "`length_u`" in str(phyg.pendulum(time=20.1, swings=10, length=1))


def test_no_sentence_of_the_library_spells_a_flag_or_a_method():
    commands = "|".join(method.command for method in methods().values())
    library = [path for path in PACKAGE.iterdir() if path.is_dir() or path.suffix == ".py"]
    sentences = catalogue.sentences(path for path in library if path.name != "cli")
    assert [s for s in sentences if re.search(rf"--[a-z]|phyg ({commands})\b", s)] == []


def test_every_option_that_a_sentence_names_exists():
    from phyg.cli.app import build

    known = {one.name for command in build().commands.values() for one in command.params}
    named = set(re.findall(r"\{option\.(\w+)", " ".join(catalogue.sentences())))
    assert "length_u" in named and named - known - {"help"} == set()


def test_no_front_end_names_a_method():
    """Three of the names are also English words, so only a whole string counts."""
    naming = [
        file.name
        for file in (PACKAGE / "web").rglob("*.py")
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        if (isinstance(node, ast.Constant) and node.value in list(methods()))
        or (isinstance(node, ast.ImportFrom) and set(node.module.split(".")) & set(methods()))
    ]
    for file in (*PACKAGE.glob("web/static/*.js"), *PACKAGE.glob("web/templates/*")):
        if re.search(r"""["'](still|poses|pendulum)["']""", file.read_text(encoding="utf-8")):
            naming.append(file.name)
    assert naming == []
