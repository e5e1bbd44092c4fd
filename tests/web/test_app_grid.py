"""The app's grid, in real Chromium."""

import io
import math
import zipfile

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.web.conftest import G
from tests.web.test_app_browser import drop, g_on, saved

PASTE = """(input, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
}"""
CENTIMETRES = (40, 60, 80, 100, 120)
TYPED = "<b>x</b> =1+1 $x_1$"


def ten_swings(centimetres, error=0.0):
    return f"{20 * math.pi * math.sqrt(centimetres / 100 / G) + error:.2f}"


def cell(page, line, column):
    return page.get_by_label(f"row {line}, column {column}", exact=True)


def choose(page, label, value):
    saved(page)
    page.get_by_label(label, exact=True).select_option(value)
    saved(page)


def count_swings(page):
    page.get_by_label("Full swings").fill("10")
    page.keyboard.press("Enter")


def download(page, name):
    with page.expect_download() as started:
        page.get_by_role("link", name=name, exact=True).click()
    content = started.value.path().read_bytes()
    if name == "HTML":
        return content.decode()
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return archive.read(f"report.{'tex' if name == 'LaTeX' else 'md'}").decode()


def test_a_headerless_table_in_centimetres_goes_to_a_report_by_the_grid_alone(app, visit):
    """Two columns could be the time, so phyg cannot settle it."""
    rows = [f"{ten_swings(cm)} {cm} {ten_swings(1.5 * cm)}\n" for cm in CENTIMETRES]
    page = visit(app, 360)
    drop(page, "mine.txt", "".join(rows))
    expect(cell(page, 1, 2)).to_have_value("40")
    expect(page.locator("#refusal")).not_to_have_class("message refused")
    page.locator("#method").select_option("pendulum")
    for column, role in ((3, ""), (2, "length"), (1, "time")):
        choose(page, f"column {column}", role)
    choose(page, "unit of column 2", "cm")
    count_swings(page)
    assert g_on(page) == pytest.approx(G, abs=0.03)
    assert page.inner_text("#full") in download(page, "HTML")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    choose(page, "unit of column 2", "mm")  # the choice is obeyed, and not merely guessed again
    expect(page.locator("#offers")).to_have_text("Length in mm? Use cm")


def test_an_empty_grid_asks_for_the_swings_first_and_survives_a_reload(app, visit):
    page = visit(app, 1400)
    page.locator("[data-method=pendulum]").get_by_text("Type a table").click()
    expect(page.get_by_label("Full swings")).to_be_focused()
    expect(page.locator("#refusal")).to_be_hidden()
    count_swings(page)
    expect(cell(page, 2, 1)).to_be_focused()
    for cm in CENTIMETRES[:3]:
        page.keyboard.type(f"{cm}\n")
    saved(page)
    expect(page.locator("#refusal")).to_be_hidden()  # half a table is not a wrong one
    cell(page, 2, 2).evaluate(PASTE, "\n".join(map(ten_swings, CENTIMETRES[:3])).replace(".", ","))
    page.get_by_role("button", name="Length in m? Use cm").click()
    assert g_on(page) == pytest.approx(G, abs=0.05)
    page.reload()
    expect(cell(page, 4, 1)).to_have_value("80")
    expect(cell(page, 1, 1)).to_have_value("L (cm)")
    choose(page, "column 4", "time_u")  # while it is empty
    assert g_on(page) == pytest.approx(G, abs=0.05)
    cell(page, 2, 4).evaluate(PASTE, "0.1\n0.1\n0.1")
    expect(page.locator("#command")).to_contain_text("length=1:cm,time=2:s,time_u=4:s")


def tap(page, point):
    point.scroll_into_view_if_needed()
    saved(page)
    box = point.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    expect(page.locator("#main-panels .hovertext")).to_be_visible()
    page.mouse.down()
    page.mouse.up()


@pytest.mark.parametrize("repeats", [1, 3])
def test_a_point_is_left_out_and_taken_back(app, visit, repeats):
    rows = [[cm, *(ten_swings(cm, e) for e in (0, 0.02, -0.02)[:repeats])] for cm in CENTIMETRES]
    rows[-1][-1] = blunder = ten_swings(CENTIMETRES[-1], 1.5)
    header = ["L (cm)", *(f"t{n + 1} (s)" for n in range(repeats))]
    page = visit(app, 1400)
    drop(page, "a.csv", "".join(",".join(map(str, row)) + "\n" for row in [header, *rows]))
    count_swings(page)
    spoilt, points = g_on(page), page.locator("#main-panels .scatterlayer .point")
    assert abs(spoilt - G) > 0.1

    def highest():
        return min(points.all(), key=lambda point: point.bounding_box()["y"])

    tap(page, highest())
    expect(page.locator("#reasons")).to_contain_text(blunder)
    assert g_on(page) == pytest.approx(G, abs=0.03)
    expect(page.locator("#grid .out input")).to_have_count(1 if repeats > 1 else 2)
    page.locator("#reasons input").fill("I sneezed")
    report = download(page, "HTML")
    assert "I sneezed" in report and blunder in report
    page.reload()
    expect(page.locator("#reasons input")).to_have_value("I sneezed")
    saved(page)
    tap(page, highest())
    expect(page.locator("#leaving")).to_be_hidden()
    assert g_on(page) == spoilt
    assert "I sneezed" not in download(page, "HTML")
    page.get_by_label("Leave out: row 6").click()
    assert g_on(page) == pytest.approx(G, abs=0.03)


def test_typed_text_stays_text_in_every_format(app, visit):
    page = visit(app, 1400)
    page.get_by_role("button", name="table", exact=True).click()
    page.get_by_label("Leave out: row 4").click()
    fields = page.locator("[data-text]")
    expect(fields).to_have_count(7)
    for field in fields.all():
        field.fill(TYPED)
    expect(page.locator("#names")).to_have_text(TYPED)
    expect(page.locator("#list")).to_contain_text(TYPED)
    html, markdown, latex = (download(page, name) for name in ("HTML", "Markdown", "LaTeX"))
    printed = visit(page.locator("#report").evaluate("link => link.href"))
    assert printed.inner_text("body").count(TYPED) == 7 and "<b>x" not in html
    assert markdown.count(r"&lt;b&gt;x&lt;/b&gt; =1+1 \$x_1\$") == 7
    assert latex.count(r"\$x\_1\$") >= 7 and "$x_1$" not in latex


def test_any_table_gets_a_line_or_a_mean(app, visit):
    loads, stretches = np.array([1, 2, 3, 4, 5]), np.array([1.02, 3.9, 9.1, 16.2, 24.8])
    rows = "".join(f"{x}\t{y}\n" for x, y in zip(loads, stretches, strict=True))
    page = visit(app, 1400)
    page.locator("[data-method=fit]").get_by_text("Type a table").click()
    cell(page, 2, 1).evaluate(PASTE, f"F (N)\td (mm)\n{rows}")
    choose(page, "column 2", "y")
    page.get_by_label("X: a column or a formula").fill("F^2")
    page.keyboard.press("Enter")
    slope = np.polyfit(loads**2, stretches, 1)[0]
    expect(page.locator("#summary")).to_contain_text(f"{slope:.3f}"[:4])
    expect(cell(page, 4, 3)).to_have_value("9")
    expect(page.locator("#main-panels .point")).to_have_count(5)
    assert f"{slope:.3f}"[:4] in download(page, "HTML")

    page.locator("#method").select_option("stats")
    choose(page, "column 2", "column")
    expect(page.locator("#summary")).to_contain_text(f"{stretches.mean():.1f}")


def test_what_is_pasted_is_split_into_its_cells(app, visit):
    cases = {
        "50\t14,2\r\n75\t\r\n": [["50", "14,2"], ["75", ""]],
        "L;t\n0,5;14,2": [["L", "t"], ["0,5", "14,2"]],
        "0.5,14.2\n0.75,17.4": [["0.5", "14.2"], ["0.75", "17.4"]],
        "14,2\n17,4": [["14,2"], ["17,4"]],
        "L (cm)  t (s)\n50 cm  14,2 ± 0,1": [["L (cm)", "t (s)"], ["50 cm", "14,2 ± 0,1"]],
    }
    split = "async (texts) => texts.map((await import('/static/pasting.js')).cellsIn)"
    assert visit(app).evaluate(split, list(cases)) == list(cases.values())
