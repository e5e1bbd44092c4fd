"""Known numbers, written in every way that people write them, come back the same or are refused.

Only the command line is used, so that any release can be put to this test. For a long run, set
PHYG_LAYOUTS to the number of examples, and give pytest -s to see the share refused.
"""

import json
import math
import os
import shlex
from collections import Counter

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

EXAMPLES = int(os.environ.get("PHYG_LAYOUTS", "150"))
OFTEN = settings(max_examples=EXAMPLES, suppress_health_check=list(HealthCheck))
EXTRAS = {
    "note": lambda i: ["ok", "ok", "bene"][i % 3],
    "remark": lambda i: ["molto bene", "ok", "prova 2"][i % 3],
    "group": lambda i: f"Run {i % 2 + 1}",
    "day": lambda i: "12/03/2026",
    "date": lambda i: f"2026-03-12 10:{i // 60:02}:{i % 60:02}",
    "n": lambda i: str(i + 1),
    "battery": lambda i: "87",
}


@st.composite
def layouts(draw):
    return {
        "delimiter": draw(st.sampled_from([",", ";", "\t", " ", "|", ", ", "; ", "   "])),
        "mark": draw(st.sampled_from(".,")),
        "quoting": draw(st.sampled_from(["none", "none", "text", "all"])),
        "header": draw(st.sampled_from(["units", "bare", "hash", "hash ", "two rows", "none"])),
        "title": draw(st.sampled_from(["", "", "Laboratorio 1", "# group 3, desk 2"])),
        "extras": draw(st.lists(st.sampled_from(sorted(EXTRAS)), unique=True, max_size=3)),
        "decimals": draw(st.integers(1, 4)),
        "seed": draw(st.integers(0, 10**6)),
    }


def written(columns, layout):
    """The text of a table, and the order of its columns. `columns` maps (name, unit) to numbers."""
    count = len(next(iter(columns.values())))
    cells = {
        key: [f"{x:.{layout['decimals']}f}".replace(".", layout["mark"]) for x in values]
        for key, values in columns.items()
    }
    cells |= {(name, ""): [EXTRAS[name](i) for i in range(count)] for name in layout["extras"]}
    order = list(cells)
    np.random.default_rng(layout["seed"]).shuffle(order)
    style, delimiter = layout["header"], layout["delimiter"]

    def line(row):
        def quoted(cell):
            is_text = not cell[-1:].isdigit() or " " in cell
            return layout["quoting"] == "all" or (layout["quoting"] == "text" and is_text)

        return delimiter.join(f'"{cell}"' if quoted(cell) else cell for cell in row)

    with_units = line([f"{name} ({unit})" if unit else name for name, unit in order])
    bare = line([name for name, _ in order])
    head = {
        "units": [with_units],
        "bare": [bare],
        "hash": [f"#{with_units}"],
        "hash ": [f"# {bare}"],
        "two rows": [bare, line([f"[{unit}]" for _, unit in order])],
        "none": [],
    }[style]
    title = [layout["title"]] if layout["title"] and head else []
    rows = [line(row) for row in zip(*(cells[key] for key in order), strict=True)]
    return "\n".join([*title, *head, *rows, ""]), order


def is_no_table(layout):
    """Bare commas for decimals and for columns, and no header: 1,5,2,5 is four whole numbers."""
    both = layout["delimiter"] == layout["mark"] == "," and layout["quoting"] != "all"
    return both and layout["header"] == "none"


@pytest.fixture
def outcomes(request):
    counts = Counter()
    yield counts
    print(f"\n{request.node.name}: {counts['refused']} of {counts.total()} refused")
    assert counts["refused"] < 0.05 * counts.total()


def tally(run, outcomes, done):
    """Count an outcome. Each command that a refusal offers must run."""
    outcomes["refused" if done.status else "read"] += 1
    offered = [line for line in done.err.splitlines() if line.startswith("  phyg ")]
    for line in offered if os.name == "posix" else ():
        assert run(*shlex.split(line)[1:]).status == 0, line


@OFTEN
@given(layout=layouts(), count=st.integers(3, 12), size=st.sampled_from([0.5, 2, 40, 300]))
def test_a_typed_table(run, tmp_path, outcomes, layout, count, size):
    rng = np.random.default_rng(layout["seed"])
    columns = {
        key: (size * rng.uniform(0.9, 1.4, count)).round(layout["decimals"])
        for key in [("T", "s"), ("L", "cm")][: 1 + layout["seed"] % 2]
    }
    text, order = written(columns, layout)
    unnamed = layout["header"] == "none"
    words_shift_the_count = layout["delimiter"].isspace() and layout["extras"]
    if is_no_table(layout) or (unnamed and words_shift_the_count):
        return
    (tmp_path / "a.txt").write_text(text)
    name = f"#{order.index(('T', 's')) + 1}" if unnamed else "T"
    done = run("stats", tmp_path / "a.txt", "--column", name, "--json")
    tally(run, outcomes, done)
    if not done.status:
        found = done.json[0]
        assert (found["n"], found["mean"]) == (count, pytest.approx(columns["T", "s"].mean())), text


@OFTEN
@given(
    layout=layouts(),
    tilt=st.sampled_from([0.002, 0.02, 0.1, 1.0]),
    up=st.sampled_from([(0, 0, 1), (0, 0, -1), (0, 1, 0), (-1, 0, 0)]),
    with_magnitude=st.booleans(),
)
def test_a_recording(run, tmp_path, outcomes, layout, tilt, up, with_magnitude):
    if is_no_table(layout):
        return
    layout["decimals"] += 2
    rng = np.random.default_rng(layout["seed"])
    down = np.add(up, tilt * rng.normal(size=3))
    axes = (9.74 * down / np.linalg.norm(down) + rng.normal(0, 0.02, (40, 3))).round(6)
    columns = {("t", "s"): np.arange(40) / 50}
    columns |= {(f"a{name}", "m/s^2"): axis for name, axis in zip("xyz", axes.T, strict=True)}
    if with_magnitude:
        columns["a", "m/s^2"] = np.linalg.norm(axes, axis=1)
    text, _ = written(columns, layout)
    (tmp_path / "a.txt").write_text(text)
    done = run("analyze", tmp_path / "a.txt", "--keep-all", "--json")
    tally(run, outcomes, done)
    if not done.status:
        found, truth = json.loads(done.out)["readings"], np.linalg.norm(axes, axis=1).mean()
        rounding = 10.0 ** -layout["decimals"]
        assert (found["n"], found["mean"]) == (40, pytest.approx(truth, abs=rounding)), text
        assert found["rate_hz"] == pytest.approx(50), text


CELLS = {
    "bare": "{number}",
    "unit": "{number} {unit}",
    "close unit": "{number}{unit}",
    "spread": "({number} ± {u}) {unit}",
}
NAMES = [("L", "t"), ("length", "time"), ("Lunghezza", "Tempo"), ("pituus", "aika"), ("", "")]


@st.composite
def sheets(draw):
    """How a student lays out the times at several distances."""
    return {
        "method": draw(st.sampled_from(["pendulum", "pendulum", "drop"])),
        "dialect": draw(st.sampled_from([",.", ";,", "\t,", "\t.", "|."])),
        "names": draw(st.sampled_from(NAMES)),
        "unit": draw(st.sampled_from(["m", "cm", "mm"])),
        "units in": draw(st.sampled_from(["header", "header ±", "nowhere", *list(CELLS)[1:]])),
        "repeats": draw(st.integers(1, 4)),
        "order": draw(st.sampled_from(["wide", "merged header", "long", "merged", "across"])),
        "swings": draw(st.sampled_from([1, 10, 20])),
        "count in": draw(st.sampled_from(["option", "header"])),
        "beside": draw(st.lists(st.sampled_from(["n", "mean", "square", "g"]), unique=True)),
        "title": draw(st.booleans()),
        "seed": draw(st.integers(0, 10**6)),
    }


def sheet_of(form):
    """The rows of such a table, its options, and each distance with each period in it."""
    rng = np.random.default_rng(form["seed"])
    distances = rng.choice(np.arange(25, 200, 15), rng.integers(4, 8), replace=False) / 100
    is_fall = form["method"] == "drop"
    swings, law = (1, 2) if is_fall else (form["swings"], 4 * math.pi**2)
    exact = swings * np.sqrt(law * distances / 9.8)[:, None]
    times = (exact * rng.normal(1, 0.006, (distances.size, form["repeats"]))).round(4)
    truth = [(d, t / swings) for d, row in zip(distances, times, strict=True) for t in row]
    is_long = form["order"] in ("long", "merged")
    if is_long:
        distances, times = np.repeat(distances, form["repeats"]), times.reshape(-1, 1)
    per_metre = {"m": 1, "cm": 100, "mm": 1000}[form["unit"]]

    def column(name, unit, values):
        cell = CELLS.get(form["units in"], "{number}")
        header = {"header": "{} ({})", "header ±": "{} (±0.01 {})"}.get(form["units in"], "{}")
        texts = [
            cell.format(number=f"{x:.4f}".rstrip("0") + "0", unit=unit, u=0.01) for x in values
        ]
        return [header.format(name, unit) if name else "", *texts]

    distance, time = form["names"]
    in_header = form["count in"] == "header" and time and swings > 1
    time = f"{time} {swings}T" if in_header else time
    columns = [column(distance, form["unit"], per_metre * distances)]
    columns += [column(time, "s", repeat) for repeat in times.T]
    if form["order"] == "merged":
        columns[0][1:] = [
            c if i % form["repeats"] == 0 else "" for i, c in enumerate(columns[0][1:])
        ]
    if form["order"] in ("merged header", "across"):
        columns[2:] = [["", *cells[1:]] for cells in columns[2:]]
    period = times.mean(axis=1) / swings
    beside = {"mean": times.mean(axis=1), "square": period**2, "g": law * distances / period**2}
    for name in form["beside"]:
        if name == "n":
            columns.insert(0, ["n" * bool(time), *map(str, range(1, len(distances) + 1))])
        elif name != "mean" or times.shape[1] > 1:
            header = {"square": "T^2"}.get(name, name) * bool(time)
            columns.append([header, *(f"{x:.4f}" for x in beside[name])])
    rows = columns if form["order"] == "across" else list(zip(*columns, strict=True))
    rows = [row[1:] if form["order"] == "across" and not time else row for row in rows]
    rows = [["Laboratory 2"]] * (form["title"] and bool(time)) + [row for row in rows if any(row)]
    return rows, [] if in_header or swings == 1 else ["--swings", swings], truth


@OFTEN
@given(form=sheets())
def test_a_table_of_times(run, tmp_path, outcomes, form):
    rows, options, truth = sheet_of(form)
    delimiter, mark = form["dialect"]
    text = "".join(delimiter.join(row).replace(".", mark) + "\n" for row in rows)
    (tmp_path / "a.csv").write_text(text, encoding="utf-8")
    done = run(form["method"], tmp_path / "a.csv", *options, "--json")
    tally(run, outcomes, done)
    if not done.status:
        trials, *keys = {"pendulum": ("swings", "length", "period")}.get(
            form["method"], ("falls", "height", "time")
        )
        found = sorted([trial[key] for key in keys] for trial in done.json[0][trials])
        assert np.array(found) == pytest.approx(np.array(sorted(truth))), text
