"""No page and no report names an option by its flag, in any language."""

import re
from pathlib import Path

import pytest

import phyg
from phyg.methods.core.catalogue import glossary
from phyg.report.audiences import Page, Report
from phyg.report.language import _catalogue, addressing, languages, say, speaking
from phyg.simulation.examples import OPTIONS
from scripts.catalogue import sentences

FLAG = re.compile(r"(?<![\w-])--[a-z][\w-]*")


def as_shown(template):
    """With its options and commands spelt out, and 1 for each of its other figures."""
    return say(re.sub(r"{(?!option\.|command\.)[^{}]*}", "1", template))


@pytest.fixture(scope="module")
def beyond_the_terminal():
    package = Path(phyg.__file__).parent
    found = sentences([part for part in package.iterdir() if part.name != "cli" and _is_code(part)])
    assert len(found) > 1000
    return found


def _is_code(path):
    return path.is_dir() or path.suffix == ".py"


@pytest.mark.parametrize("language", languages())
@pytest.mark.parametrize("audience", [Page, Report])
def test_no_message_holds_a_flag(beyond_the_terminal, language, audience):
    translations, _ = _catalogue(language)
    with speaking(language), addressing(audience(glossary())):
        shown = [as_shown(translations.get(one, one)) for one in beyond_the_terminal]
    assert [text for text in shown if FLAG.search(text)] == []


@pytest.mark.parametrize("example", OPTIONS)
def test_a_flag_stands_only_in_the_command(http, app, example):
    page = {"X-Phyg-Page": "1"}
    shown = http.post(f"{app}/items", data={"example": example}, headers=page).json()
    assert FLAG.search(shown["result"].pop("command"))
    assert FLAG.findall(str(shown)) == []
    report = http.get(f"{app}/items/1/report.html").text
    assert FLAG.findall(re.sub(r"<style.*?</style>|<[^>]*>", " ", report, flags=re.S)) == []


def test_a_message_about_a_line_names_the_field_of_the_line(http, app):
    form = {"data": {"method": "fit"}, "files": {"file": ("a.csv", "a,b\n1,2\n2,4.1\n3,5.9\n")}}
    refusal = http.post(f"{app}/items", **form).json()["refusal"]
    assert refusal["message"].startswith('"X: a column or a formula" is missing')
