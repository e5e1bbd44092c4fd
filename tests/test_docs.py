"""The manual is true: its commands and examples run, and its links lead somewhere."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest

import phyg
from phyg.cli.app import build
from phyg.methods.core.catalogue import glossary
from phyg.simulation.phone import SimulatedPhone
from phyg.simulation.server import PhoneServer

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "data" / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
LAB = ("stats", "fit", "calc", "budget")  # their --reference is a formula, not local g
PHONE = "192.168.1.23:8080"  # as the pages write it; the tests put a simulator in its place

every_page = pytest.mark.parametrize("page", PAGES, ids=lambda p: p.relative_to(ROOT).as_posix())


def blocks(text, kind):
    return re.findall(rf"^```{kind}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


def commands(block):
    lines = re.findall(r"^(?:phyg|python scripts/run\.py) (.*)", block.replace("\\\n", ""), re.M)
    return [shlex.split(line, comments=True) for line in lines]


def parse(arguments):
    """Read a command's arguments and the values of its options, and stop before it runs."""
    command = build().commands[arguments[0]]
    values = command.make_context(arguments[0], arguments[1:]).params
    for option in glossary().options.values():
        if isinstance(value := values.get(option.name), str | tuple) and arguments[0] not in LAB:
            option.read(value)


@pytest.mark.parametrize("wrong", ["--lenght 1", "--length long", "--length 97", "--duration"])
def test_a_wrong_command_in_the_manual_would_be_noticed(wrong):
    with pytest.raises(phyg.UsageError):
        parse(["live", "127.0.0.1", *wrong.split()])


@every_page
def test_commands_and_examples_run(page, run, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "data", tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    with PhoneServer(SimulatedPhone(speed=5)) as server:
        text = page.read_text(encoding="utf-8").replace(PHONE, server.address)
        shell, python = blocks(text, "sh"), blocks(text, "pycon")
        assert set(re.findall(r"\d+(?:\.\d+){3}", "".join(shell + python))) <= {"127.0.0.1"}
        for arguments in commands("".join(shell)):
            done = run(*arguments)
            assert done.status == 0, (arguments, done.err)
        examples = doctest.DocTestParser().get_doctest("\n".join(python), {}, page.name, None, 0)
        runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
        failures = []
        runner.run(examples, out=failures.append)
        assert not failures, "".join(failures)
    for arguments in commands("".join(blocks(text, "text"))):  # these need a person: parse only
        parse(arguments)


@every_page
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
        file = page.parent / target if target else page
        assert file.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", file.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_every_option_and_public_name_is_in_the_reference():
    pages = [ROOT / "docs" / "reference" / name for name in ("commands.md", "python.md")]
    reference = "".join(page.read_text(encoding="utf-8") for page in pages)
    options = {
        option
        for command in build().commands.values()
        for parameter in command.params
        for option in parameter.opts
        if option.startswith("--")
    }
    assert options - set(re.findall(r"--[a-z-]+", reference)) == set()
    assert set(phyg.__all__) - set(re.findall(r"`(?:phyg\.)?(\w+)", reference)) == set()


def test_the_readme_shows_todays_output(run):
    (shown,) = blocks(PAGES[0].read_text(encoding="utf-8"), "console")
    done = run("analyze", ROOT / "data" / "simulated-rest.csv", "--latitude", 45)
    assert done.out.startswith(f"{shown}\n")


def test_the_pages_that_the_code_names_exist():
    sources = "".join(file.read_text(encoding="utf-8") for file in (ROOT / "phyg").rglob("*.py"))
    named = set(re.findall(r"docs/[\w/-]+\.md", sources))
    assert named and [page for page in named if not (ROOT / page).exists()] == []
