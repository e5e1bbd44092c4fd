"""Written reports: complete, repeatable, and with the user's text left as text."""

import hashlib
import os
import shutil
import subprocess
from html.parser import HTMLParser
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

import phyg
from phyg.report.document import ByHand, Paragraph, Table, View
from phyg.report.terminal import printable, to_text
from phyg.report.writers import html, markdown, write_report
from phyg.report.writers.contents import Contents, contents_of
from tests.exports import resting, write_csv

DATA = Path(__file__).parents[2] / "data"
HOSTILE = r"<script>x</script> [a](b) *c* _d_ `e` | $\frac{ \input{f} ^^5c % # & ~ é 日本 x̄ 😀"
COMMANDS = [
    "analyze simulated-rest.csv --latitude 45",
    "poses simulated-poses.csv --latitude 45",
    "pendulum simulated-pendulum.csv --length 1",
    "drop simulated-drop.csv --height 1.2",
    "calibrate simulated-poses.csv --latitude 45",
    "compare simulated-class --latitude 45",
    "budget models/gum-h2.toml --monte-carlo --trials 20000",
    "fit tables/simulated-spring.csv --x F --y L --ux u(F) --uy 0.8 --at 2",
    "stats 124 136 142 117 --unit mA --division 1",
]


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.links, self.text = set(), [], ""
        self.feed(source)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]
        self.text += "_" * (tag == "sub")

    def handle_data(self, data):
        self.text += data


def view_with(*blocks):
    drawn = ByHand(lambda figure: figure.suptitle(HOSTILE), dict)
    return View(HOSTILE, list, lambda: blocks, dict, drawn)


@pytest.fixture
def pdflatex():
    if not shutil.which("pdflatex"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("pdflatex is not installed")

    def compile_(path):
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", path.name]
        done = subprocess.run(command, cwd=path.parent, capture_output=True, timeout=120)
        assert done.returncode == 0, done.stdout.decode(errors="replace")[-1500:]

    return compile_


def test_the_working_and_the_record(tmp_path):
    recording = resting(60, rate_hz=200, noise=0.08)
    source = write_csv(tmp_path / "run.csv", recording)
    phyg.analyze(source, latitude=45).report(tmp_path / "g.html")
    page = Page((tmp_path / "g.html").read_text(encoding="utf-8"))
    s = recording.magnitude.std(ddof=1)
    assert f"u_A = s/√N = {s:.4f}/√12000 = {s / 12000**0.5:.5f} m/s²" in page.text
    assert hashlib.sha256(source.read_bytes()).hexdigest() in page.text
    for words in ("run.csv", "latitude = 45", phyg.__version__, "measurand", "ν_eff", "U = k·u_c"):
        assert words in page.text
    assert [link[:5] for link in page.links] == ["data:"]


@pytest.mark.parametrize("suffix", [".html", ".md", ".tex"])
def test_the_same_input_gives_the_same_files(tmp_path, suffix):
    written = []
    for folder in (tmp_path / "a", tmp_path / "b"):
        folder.mkdir()
        phyg.analyze(resting()).report(folder / f"my report{suffix}")
        written.append({path.name: path.read_bytes() for path in folder.iterdir()})
    assert written[0] == written[1]
    assert len(written[0]) == (1 if suffix == ".html" else 2)


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command.split()[0])
def test_each_command_writes_latex_that_compiles(run, tmp_path, monkeypatch, pdflatex, command):
    monkeypatch.chdir(DATA)
    path = tmp_path / "la mia relazione è.tex"
    assert run(*command.split(), "--lang", "it", "--report", path).status == 0
    assert "[}U+" not in path.read_text(encoding="utf-8")  # every symbol of ours has a glyph
    pdflatex(path)


def test_any_text_compiles(tmp_path, pdflatex):
    every = "".join(map(chr, [*range(1, 0x500), *range(0x1D00, 0x2300)]))
    pieces = [Paragraph(every[i : i + 40]) for i in range(0, len(every), 40)]
    table = Table(["[a]", "*b"], [["[1pt]", HOSTILE], ["*", r"\\"]])
    write_report(view_with(Paragraph(HOSTILE, "formula"), table, *pieces), tmp_path / "a.tex")
    assert r"\input" not in (tmp_path / "a.tex").read_text(encoding="utf-8")
    pdflatex(tmp_path / "a.tex")


@given(st.one_of(st.just(HOSTILE), st.text("<>&*_`[]()|#\\!-+=1. ab\n", min_size=1)))
def test_text_stays_text_in_html_and_markdown(text):
    blocks = [Paragraph(text), Table(["h"], [[text]])]
    rendered = MarkdownIt("js-default", {"html": True}).render(
        markdown.page(Contents("title", blocks, []), "figure.png")
    )
    for page in (Page(html.fragment(blocks)), Page(rendered)):
        assert page.tags <= {
            "h1",
            "h2",
            "p",
            "img",
            "sub",
            "table",
            "thead",
            "tbody",
            "tr",
            "th",
            "td",
        }
        assert page.text.count(printable(text).strip()) >= 2
        assert set(page.links) <= {"figure.png"}


@pytest.mark.parametrize("encoding", ["utf-8", "ascii"])
@pytest.mark.parametrize("before", range(20, 41))
def test_no_line_ends_between_a_number_and_its_unit(before, encoding):
    text = f"{'x' * before} g = (9.81 ± 0.14) m/s² and 0.5 s"
    lines = to_text([Paragraph(text)], 40, encoding).splitlines()
    assert any("g = (9.81" in line and "0.14) m/s" in line for line in lines)
    assert any("0.5 s" in line for line in lines) and max(map(len, lines)) <= 40


def test_text_cannot_drive_the_terminal():
    assert "\x1b" not in to_text([Paragraph("\x1b[2J"), Table(["\x1b]0;"], [["\x1b"]])])


def test_a_column_of_identical_values_is_said_once():
    table = Table(["name", "type", "u"], [["a", "B", "1"], ["b", "B", "2"]], labels=2)
    rest, note = contents_of(view_with(table)).body
    assert rest == Table(["name", "u"], [["a", "1"], ["b", "2"]], labels=1)
    assert "type = B" in note.text


def test_a_failed_write_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def half_written(descriptor):
        os.ftruncate(descriptor, 100)
        raise OSError(28, "No space left on device")

    (tmp_path / "g.md").write_text("old")
    monkeypatch.setattr(os, "fsync", half_written)
    with pytest.raises(phyg.InputError, match="No space"):
        phyg.analyze(resting()).report(tmp_path / "g.md")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"g.md": "old"}
