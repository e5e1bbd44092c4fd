"""The inputs of a model that are columns of a file."""

from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path

from phyg.acquisition.tables.choices import Choices
from phyg.lab.budget.section import Section, at
from phyg.lab.columns import Request, variables_in
from phyg.lab.variable import LabData, Variable


def read_columns(
    sections: Mapping[str, Section], folder: Path, *, in_rows: bool
) -> tuple[dict[str, Variable], list[LabData]]:
    """Each such input's readings, and each reading of a file.

    Files are named from the model's `folder`. If the readings belong together `in_rows`, a row
    that lacks one of them is left out whole.
    """
    groups: dict[tuple[str, str, str], list[str]] = defaultdict(list)
    for name, section in sections.items():
        if "file" in section:
            file, sheet = section.text("file", "readings.csv"), section.text("sheet", "Sheet1", "")
            groups[file, sheet, "" if in_rows else name].append(name)
    columns: dict[str, Variable] = {}
    read = []
    for (file, sheet, _), names in groups.items():
        requests = [Request(sections[name].text("column", "T", name)) for name in names]
        with at(sections[names[0]].key("file")):
            data = variables_in(folder / file, requests, Choices(sheet=sheet or None))
        columns |= dict(zip(names, data.variables, strict=True))
        read.append(data)
    return columns, read
