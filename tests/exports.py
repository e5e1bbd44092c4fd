"""Simulated exports in each of the app's formats, built from its documented layout."""

import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import xlwt

from phyg.simulation.export import columns_of, headers_of, to_csv
from phyg.simulation.sensor import SimulatedSensor, simulate_rest

STORED = Path(__file__).parent / "released" / "stored"  # a file of each released format
G = 9.8062
DEVICE = [
    ["property", "value"],
    ["deviceModel", "Simulated 1"],
    ["deviceBrand", "acme"],
    ["accelerometer Name", "Simulated accelerometer"],
    ["accelerometer Resolution", "0.0024"],
]
EVENTS = [["START", 0.0], ["PAUSE", 2.5], ["START", 2.5], ["PAUSE", 1000.0]]
TIME = [["event", "experiment time"], *EVENTS]


def resting(seconds=5, seed=0, **sensor):
    return simulate_rest(SimulatedSensor(**sensor), seconds, G, up=(0.1, -0.2, 1), seed=seed)


def meta_files(delimiter=",", mark="."):
    def text(rows):
        cells = (
            [f'"{c}"' if isinstance(c, str) else f"{c:.9E}".replace(".", mark) for c in row]
            for row in rows
        )
        return "".join(delimiter.join(row) + "\n" for row in cells)

    return {"meta/device.csv": text(DEVICE), "meta/time.csv": text(TIME)}


def write_zip(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path


def write_folder(path, files):
    for name, content in files.items():
        (path / name).parent.mkdir(parents=True, exist_ok=True)
        (path / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def write_csv(path, recording):
    path.write_bytes(to_csv(recording).encode())
    return path


def sheets_of(recording):
    rows = [headers_of(recording), *columns_of(recording).tolist()]
    return {"Raw Data": rows, "Metadata Device": DEVICE, "Metadata Time": TIME}


def write_xlsx(path, sheets):
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def write_xls(path, sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for i, row in enumerate(rows):
            for j, cell in enumerate(row):
                sheet.write(i, j, cell)
    book.save(str(path))
    return path


def _buffers(recording):
    return dict(zip("txyz", [recording.time, *recording.values.T], strict=True))


def state_xml(recording, sensor="accelerometer", with_data=True):
    containers = "".join(
        f'<container size="0" init="{",".join(f"{v:.9E}" for v in values if with_data)}">'
        f"b{name}</container>"
        for name, values in _buffers(recording).items()
    )
    outputs = "".join(f'<output component="{name}">b{name}</output>' for name in "xyzt")
    events = "".join(f'<{event.lower()} experimentTime="{time}"/>' for event, time in EVENTS)
    return (
        '<?xml version="1.0" encoding="UTF-8"?><phyphox xmlns="http://phyphox.org/xml">'
        f"<data-containers>{containers}</data-containers>"
        f'<input><sensor type="{sensor}">{outputs}</sensor></input>'
        f"<events>{events}</events></phyphox>"
    )


def state_files(recording):
    buffers = _buffers(recording)
    index = "".join(f'"b{name}","{name}.bin",{len(recording)}\n' for name in buffers)
    return {
        "experiment.phyphox": state_xml(recording, with_data=False),
        "meta/state.csv": '"property","value"\n',
        "data/index.csv": '"container","file","count"\n' + index,
        **{f"data/{name}.bin": np.asarray(v, "<f8").tobytes() for name, v in buffers.items()},
        **meta_files(),
    }
