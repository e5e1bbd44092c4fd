"""Known numbers, written in every way that people write them, come back the same or are refused.

Only the command line is used, so that any release can be put to this test. For a long run, set
PHYG_LAYOUTS to the number of examples, and give pytest -s to see the share refused.
"""

import json
import os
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
    assert counts["read"] > 2 * counts["refused"]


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
    outcomes["refused" if done.status else "read"] += 1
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
    outcomes["refused" if done.status else "read"] += 1
    if not done.status:
        found, truth = json.loads(done.out)["readings"], np.linalg.norm(axes, axis=1).mean()
        rounding = 10.0 ** -layout["decimals"]
        assert (found["n"], found["mean"]) == (40, pytest.approx(truth, abs=rounding)), text
        assert found["rate_hz"] == pytest.approx(50), text
