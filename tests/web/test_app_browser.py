"""`phyg app` in real Chromium."""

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


def drop(page, name, content):
    expect(page.locator("#nothing")).to_be_attached()
    page.evaluate(DROP, [name, content])


def same_as_the_command(page, run, folder):
    _, *words = shlex.split(page.inner_text("#command"))
    done = run(words[0], folder / words[1], *words[2:])
    assert page.inner_text("#full") in " ".join(done.out.split())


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
    expect(page.locator("#each-panel a").first).to_be_visible()
    same_as_the_command(page, run, (DATA / file).parent)
    page.get_by_label("Author").fill("<Ada>")
    with page.expect_download() as download:
        page.get_by_text("Save the report").click()
    report = download.value.path().read_text("utf-8")
    assert page.inner_text("#full") in report and "&lt;Ada&gt;" in report
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_dragging_chooses_the_window_and_the_place_is_remembered(app, visit, run):
    page = visit(app, 1400)
    drop(page, "simulated-rest.csv", (DATA / "simulated-rest.csv").read_text())
    expect(page.locator("#each-panel a").first).to_be_visible()
    box = page.locator("#series .nsewdrag").bounding_box()
    page.mouse.move(box["x"] + 0.1 * box["width"], box["y"] + 50)
    page.mouse.down()
    page.mouse.move(box["x"] + 0.4 * box["width"], box["y"] + 50, steps=5)
    page.mouse.up()
    expect(page.locator("#command")).to_contain_text("--from")
    window = [float(page.locator(f"[name={name}]").input_value()) for name in ("start", "end")]
    assert window == pytest.approx([3, 12], abs=0.3)
    same_as_the_command(page, run, DATA)
    page.locator("#facts button", has_text="uA").click()
    expect(page.locator("#meaning")).to_contain_text("uncertainty of the mean")
    page.get_by_label("Latitude").fill("45")
    page.keyboard.press("Tab")
    expect(page.locator("#verdict")).to_contain_text("9.8062")
    page.reload()
    drop(page, "again.csv", (DATA / "simulated-poses.csv").read_text())
    expect(page.locator("#verdict")).to_contain_text("9.8062")
    expect(page.locator("#overview g.ytick")).to_have_text(["1. at rest", "2. turned over"])


def test_a_refused_file_loses_nothing_and_its_name_stays_text(app, visit):
    page, name = visit(app, 1400), "<img src=x onerror=alert(1)>.csv"
    page.get_by_role("button", name="pendulum").click()
    expect(page.locator("#verdict")).to_contain_text("agrees")
    drop(page, name, "nothing")
    expect(page.locator("#refusal")).to_contain_text("no table of numbers")
    expect(page.locator("#names")).to_have_text(name)
    page.locator("#list button").first.click()
    expect(page.locator("#full")).to_contain_text("9.8")


def connect(page, address, method):
    page.get_by_role("button", name="Live phone").click()
    page.locator("#connecting select").select_option(method)
    page.get_by_label("The address").fill(address)


def test_guided_poses(app, visit, phone, run, tmp_path):
    page = visit(app, 1400)
    connect(page, phone(0.2, motion="poses", speed=3).address, "poses")
    page.keyboard.press("Enter")
    expect(page.locator("#phone-instruction")).to_contain_text("face up")
    expect(page.locator("#phone-full")).to_contain_text("± 0.38")
    expect(page.locator("#phone-instruction")).to_contain_text("face down")
    expect(page.locator("#full")).to_have_text("g = (9.81 ± 0.14) m/s²")
    same_as_the_command(page, run, tmp_path)


def test_a_guided_pendulum_asks_for_the_next_length(app, visit, phone):
    page = visit(app, 1400)
    for length in (0.5, 1.2):
        address = phone(motion="pendulum", experiment="gyroscope", length=length, speed=15).address
        if length == 0.5:
            connect(page, address, "pendulum")
        else:
            page.get_by_role("button", name="Measure another length").click()
            page.get_by_label("The address").fill(address)
        page.locator("#connecting [name=length]").fill(str(length))
        page.keyboard.press("Enter")
        expect(page.locator("#phone-instruction")).to_contain_text("of 30 swings")
        expect(page.locator("#command")).to_contain_text(f"--length {length}")
    expect(page.locator("#warnings")).to_contain_text("nothing has been checked")
    assert float(page.inner_text("#full")[5:9]) == pytest.approx(9.806, abs=0.03)
