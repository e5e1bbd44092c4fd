"""`phyg app` in real Chromium: files, and a live phone."""

import shlex
from pathlib import Path

import pytest
from playwright.sync_api import expect

DATA = Path(__file__).parents[2] / "data"
DROP = """([name, content]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([content], name));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


def saved(page):
    expect(page.locator("#saving")).to_have_text("saved")


def drop(page, name, content):
    saved(page)
    page.evaluate(DROP, [name, content])


def g_on(page):
    saved(page)
    expect(page.locator("#full")).to_be_visible()
    return float(page.inner_text("#full").split("(")[1].split()[0])


def same_as_the_command(page, run, folder):
    _, *words = shlex.split(page.text_content("#command"))
    done = run(words[0], next(folder.rglob(words[1])), *words[2:])
    for answer in ("#full", "#textbook"):
        assert page.inner_text(answer).removeprefix("g = ") in " ".join(done.out.split())


@pytest.mark.parametrize(
    "file, question, answer",
    [
        ("simulated-rest.csv", None, None),
        ("simulated-poses.csv", None, None),
        ("simulated-pendulum.csv", "Length, from the pivot", "100 cm"),
        ("simulated-drop.csv", "Height, from the underside", "1,2"),
        ("tables/simulated-swings.csv", "Full swings", "10"),
    ],
)
def test_from_a_dropped_file_to_a_report(app, visit, run, file, question, answer):
    page = visit(app, 360)
    drop(page, Path(file).name, (DATA / file).read_text())
    if question:
        expect(page.locator("#work").get_by_label(question)).to_be_focused()
        page.keyboard.type(answer)
        page.keyboard.press("Enter")
    expect(page.locator("#main-panels .main-svg").first).to_be_visible()
    expect(page.locator("#textbook")).to_be_visible()
    same_as_the_command(page, run, DATA)
    page.locator("#tabs").get_by_text("Report").click()
    expect(page.locator("#report")).to_be_in_viewport()
    page.get_by_label("Author").fill("<Ada>")
    with page.expect_download() as download:  # at once, before the text has been saved
        page.get_by_role("link", name="HTML").click()
    report = download.value.path().read_text("utf-8")
    assert page.inner_text("#full") in report and "&lt;Ada&gt;" in report
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_dragging_chooses_the_window_and_the_place_is_remembered(app, visit, run):
    page = visit(app, 1400)
    drop(page, "simulated-rest.csv", (DATA / "simulated-rest.csv").read_text())
    plot = page.locator("[data-panel=series] .nsewdrag")
    plot.scroll_into_view_if_needed()
    saved(page)
    box = plot.bounding_box()
    low, high = page.locator("[data-panel=series] .chart").evaluate("e => e.layout.xaxis.range")
    x = {time: box["x"] + box["width"] * (time - low) / (high - low) for time in (3, 12)}
    page.mouse.move(x[3], box["y"] + 50)
    page.mouse.down()
    page.mouse.move(x[12], box["y"] + 50, steps=5)
    page.mouse.up()
    expect(page.locator("#command")).to_contain_text("--from")
    window = [float(page.locator(f"[name={name}]").input_value()) for name in ("start", "end")]
    assert window == pytest.approx([3, 12], abs=0.3)
    same_as_the_command(page, run, DATA)
    page.locator("#facts button", has_text="uA").click()
    expect(page.locator("#meaning")).to_contain_text("uncertainty of the mean")
    page.locator("#place").get_by_label("Latitude").fill("45°00′ N")
    page.keyboard.press("Tab")
    expect(page.locator("#verdict")).to_contain_text("9.8062")
    page.reload()
    expect(page.locator("#command")).to_contain_text("--from")
    drop(page, "again.csv", (DATA / "simulated-poses.csv").read_text())
    expect(page.locator("#overview g.ytick")).to_have_text(["2.", "1."])
    expect(page.locator("#verdict")).to_contain_text("9.8062")


def test_a_refused_file_loses_nothing_and_its_name_stays_text(app, visit):
    page, name = visit(app, 1400), "<img src=x onerror=alert(1)>.csv"
    page.get_by_role("button", name="pendulum").click()
    expect(page.locator("#full-agrees")).to_contain_text("agrees")
    drop(page, name, "nothing")
    expect(page.locator("#refusal")).to_contain_text("no table of numbers")
    expect(page.locator("#names")).to_have_text(name)
    page.locator("#list button").last.click()
    expect(page.locator("#full")).to_be_visible()
    assert g_on(page) == pytest.approx(9.806, abs=0.05)


def test_an_offer_an_edit_and_a_removal_can_each_be_taken_back(app, visit):
    page = visit(app, 1400)
    drop(page, "swing.csv", (DATA / "simulated-pendulum.csv").read_text())
    page.locator("#work").get_by_label("Length, from the pivot").fill("100")
    page.keyboard.press("Enter")
    page.get_by_role("button", name="100 m? Use 100 cm").click()
    assert g_on(page) == pytest.approx(9.806, abs=0.05)
    page.keyboard.press("Control+z")
    expect(page.locator("#refusal")).to_contain_text("out of range")
    page.locator("#redo").click()
    page.locator("#remove").click()
    expect(page.locator("#list li")).to_have_count(0)
    page.locator("#bring-back").click()
    assert g_on(page) == pytest.approx(9.806, abs=0.05)


def connect(page, address, method):
    page.locator(f"[data-method={method}]").get_by_role("button", name="Live phone").click()
    page.get_by_label("The address").fill(address)


def test_guided_poses(app, visit, phone, run, tmp_path):
    page = visit(app, 1400)
    connect(page, phone(0.2, motion="poses", speed=2).address, "poses")
    page.keyboard.press("Enter")
    expect(page.locator("#phone-instruction")).to_contain_text("face up")
    expect(page.locator("#phone-full")).to_contain_text("± 0.38")
    expect(page.locator("#phone-instruction")).to_contain_text("face down")
    expect(page.locator("#full")).to_have_text("g = (9.81 ± 0.14) m/s²")
    same_as_the_command(page, run, tmp_path)


def test_a_kill_in_a_live_series_loses_no_length(start_app, visit, phone):
    def swing(length, speed=15):
        address = phone(
            motion="pendulum", experiment="gyroscope", length=length, speed=speed
        ).address
        if length == 0.5:
            connect(page, address, "pendulum")
        else:
            page.get_by_role("button", name="Measure another length").click()
            page.get_by_label("The address").fill(address)
        page.locator("#connecting [name=length]").fill(str(length))
        page.keyboard.press("Enter")
        expect(page.locator("#phone-trace .js-line").first).to_be_attached()

    process, app = start_app("--port", "0")
    page = visit(app, 360)
    for length in (0.5, 1.2):
        swing(length)
        expect(page.locator("#command")).to_contain_text(f"--length {length}")
    expect(page.locator("#warnings")).to_contain_text("nothing has been checked")
    swing(0.8, speed=4)
    expect(page.locator("#phone-instruction")).to_contain_text("of 30 swings")
    expect(page.locator("#phone-instruction")).to_be_in_viewport()
    page.close()
    process.kill()
    process.wait()

    page = visit(f"{start_app()[1]}#1", 1400)
    expect(page.locator("#command")).to_contain_text("--length 0.5 --length 1.2")
    assert g_on(page) == pytest.approx(9.806, abs=0.03)
    page.locator("#list button").first.click()  # the capture that was cut off
    expect(page.locator("#data [name=length]")).to_have_count(1)
    expect(page.locator("#data [name=length]")).to_have_value("0.8")
    page.locator("#list button").last.click()
    expect(page.locator("#data [name=length]")).to_have_count(2)
    swing(0.9)
    expect(page.locator("#command")).to_contain_text("--length 0.5 --length 1.2 --length 0.9")
    assert g_on(page) == pytest.approx(9.806, abs=0.03)
    page.close()
