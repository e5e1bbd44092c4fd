"""phyg in a fresh Jupyter kernel."""

import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

DOCS = Path(__file__).parents[2] / "docs"

pytestmark = pytest.mark.filterwarnings("ignore:Proactor event loop")  # from zmq, on Windows


def outputs_of(notebook):
    """A list for each cell of code."""
    where = {"metadata": {"path": str(DOCS)}}
    NotebookClient(notebook, timeout=300, startup_timeout=300, resources=where).execute()
    return [cell.outputs for cell in notebook.cells if cell.cell_type == "code"]


def count(kind, outputs):
    return sum(kind in output.get("data", {}) for output in outputs)


def test_the_example_runs_shows_its_pictures_and_gets_the_same_g_by_hand():
    notebook = nbformat.read(DOCS / "example.ipynb", as_version=4)
    assert not any(re.search("^%", cell.source, re.MULTILINE) for cell in notebook.cells)
    outputs = [output for cell in outputs_of(notebook) for output in cell]
    assert (count("image/png", outputs), count("text/html", outputs)) == (2, 2)
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
    printed = "".join(output.get("text", "") for output in outputs)
    by_hand, by_phyg = re.findall(r"^g = .*", printed, re.MULTILINE)
    assert by_hand == by_phyg
    assert "each other: True" in printed and "local g: True True" in printed


def test_each_plot_shows_once_with_no_magic():
    pictures = {
        "import phyg; result = phyg.stats([1, 2, 4])": 0,
        "result.plot()": 1,
        "figure = result.plot(); print('more')": 1,
        "figure": 1,
        "for _ in range(2): result.plot()": 2,
        "import sys; assert 'matplotlib.pyplot' not in sys.modules": 0,
        "import matplotlib.pyplot as plt; result.plot(ax=plt.subplots()[1])": 1,
        "result.plot()  # now that pyplot has its own way to show figures": 1,
        "result.plot();": 1,
    }
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, pictures)))
    shown = [count("image/png", outputs) for outputs in outputs_of(notebook)]
    assert dict(zip(pictures, shown, strict=True)) == pictures
