"""The pages in real Chromium. Every test also fails on a console error or a foreign request."""

import re

from playwright.sync_api import expect

from phyg.live.job import CaptureJob, CaptureRequest
from phyg.methods.core.catalogue import default_method
from phyg.options import Given
from phyg.report.language import speaking
from phyg.web import limits
from phyg.web.live_page import serve_capture

HOSTILE = ["<img src=x onerror=alert(1)>", '<a href="/x">%{x}</a>', "</script>{{7*7}}"]


def choose_file(page, content):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Upload an export").click()
    chooser.value.set_files({"name": "Raw Data.csv", "mimeType": "text/csv", "buffer": content})


def type_table(page, *rows, swings="10"):
    """Under the grid's header, and send it."""
    page.get_by_label("Full swings").fill(swings)
    for line, row in enumerate(rows, start=2):
        for column, cell in enumerate(row, start=1):
            page.get_by_label(f"row {line}, column {column}", exact=True).fill(cell)
    page.get_by_role("button", name="Send the table").click()


def fits(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_a_student_joins_is_refused_and_tries_again(lesson, visit, monkeypatch):
    monkeypatch.setattr(limits, "MAX_UPLOAD", 100_000)
    board, page = visit(lesson.teacher, 1600), visit(lesson.join)
    expect(board.locator("#empty")).to_be_visible()
    expect(board.locator("#join-url")).to_have_text(lesson.join.removeprefix("http://"))
    board.wait_for_function("() => document.getElementById('qr').naturalWidth > 0")

    page.get_by_label("Your name").fill("Ada")
    choose_file(page, b"0" * 100_001)
    expect(page.locator("#refusal")).to_contain_text("The file is larger than")
    choose_file(page, b"no numbers here")
    expect(page.locator("#refusal")).to_contain_text("Raw Data.csv is not a recording")
    expect(board.locator("#roster button")).to_have_text("Adarefused")

    choose_file(page, lesson.export(0.094))
    expect(page.locator("#phone-full")).to_have_text("(9.90 ± 0.38) m/s²")
    expect(page.locator("#phone-message")).to_be_hidden()
    expect(page.locator("#refusal")).to_be_hidden()
    expect(board.locator("#consensus")).to_contain_text("(9.90 ±")
    page.reload()
    expect(page.locator("#histogram .bars .point").first).to_be_attached()
    assert fits(page) and fits(board) and list(lesson.values()) == ["Ada"]


def test_a_live_phone_reaches_both_pages(lesson, visit, phone):
    simulated = phone(0.094).phone
    simulated.online = False
    board, page = visit(lesson.teacher, 1600), visit(lesson.join)
    page.get_by_label("Your name").fill("Ada")
    page.get_by_role("button", name="Use this phone").click()
    expect(page.get_by_text("Allow remote access")).to_be_visible()
    expect(board.locator("#roster button")).to_have_text("Adawaiting")

    simulated.online = True
    board.locator("#roster button").click()
    expect(board.locator("#falling .point").first).to_be_attached()
    expect(board.locator("#phone-facts")).not_to_have_text(board.inner_text("#phone-facts"))
    page.get_by_role("button", name="Finish measuring").click()
    expect(board.locator("#phone-state")).to_have_text("done")
    expect(page.locator("#phone-full")).to_have_text("(9.90 ± 0.38) m/s²")


def test_the_teachers_controls(lesson, visit, phone):
    lesson.upload("Ada", lesson.export(0.1))
    board = visit(lesson.teacher, 1600)
    expect(board).not_to_have_url(re.compile(re.escape(lesson.room.folder.secret)))
    board.reload()
    names, ticks = board.locator("#roster .name"), board.locator("#forest g.ytick")

    def press(name, within="body"):
        board.locator(within).get_by_role("button", name=name, exact=True).first.click()

    press("Add a phone")
    board.get_by_label("The address").fill("not an address")
    board.locator("#adding").get_by_label("Name").fill("Bruno")
    press("Add")
    expect(board.locator("#adding .message")).to_contain_text("is not an address")
    board.get_by_label("The address").fill(phone(-0.1).address)
    press("Add")
    expect(ticks).to_have_text(["Ada", "Bruno", "class"])
    expect(board.locator("#verdict")).to_contain_text("✓ agrees")

    bruno = board.locator("#entry-2 button")
    for button, state in (("Stop all", "done"), ("Start all", "measuring"), ("Stop all", "done")):
        press(button)
        expect(bruno).to_have_attribute("data-state", state)

    press("Textbook's answer")
    expect(board.locator("#together-label")).to_contain_text("weighted")
    board.wait_for_function(
        "() => document.getElementById('forest').data[1].error_x.array[0] < 0.01"
    )
    press("Hide names")
    expect(names).to_have_text(["Phone 1", "Phone 2"])
    expect(ticks).to_have_text(["Phone 1", "Phone 2", "class"])
    assert "Bruno" not in board.content()
    press("Hide names")
    expect(ticks).to_have_text(["Ada", "Bruno", "class"])

    board.locator("#forest .point").first.click(force=True)
    expect(board.locator("#phone-name")).to_have_text("Ada")
    press("Rename")
    board.locator("#renaming").get_by_label("Name").fill("Ada L.")
    press("Rename", "#renaming")
    expect(names).to_have_text(["Ada L.", "Bruno"])
    press("Close")
    bruno.click()
    press("Remove")
    press("Remove", "#removing")
    expect(ticks).to_have_text(["Ada L.", "class"])
    with board.expect_download() as download:
        board.get_by_text("Table (CSV)").click()
    assert '"Ada L."' in download.value.path().read_text("utf-8")


def test_hostile_names_stay_text(lesson, visit):
    page = visit(lesson.join)
    page.get_by_label("Your name").fill(HOSTILE[0])
    choose_file(page, lesson.export(1.5))
    expect(page.locator("#phone-name")).to_have_text(HOSTILE[0])
    for seed, name in enumerate([*HOSTILE[1:], "<b>&lt;</b>"], start=1):
        lesson.upload(name, lesson.export(seed / 20, seed))
    board = visit(lesson.teacher, 1600)
    expect(board.locator("#roster .name")).to_have_text([*HOSTILE, "<b>&lt;</b>"])
    lesson.http.post(f"{lesson.teacher}/entries/1/name", data={"name": HOSTILE[0] + "."})
    lesson.http.post(f"{lesson.teacher}/undo")
    lesson.http.post(f"{lesson.teacher}/entries/1/rounds/1/use")
    expect(board.locator("#undo")).to_contain_text(HOSTILE[0])
    lesson.http.post(f"{lesson.teacher}/undo")
    expect(board.locator("#remarks")).to_contain_text(f"{HOSTILE[0]} is set aside")
    expect(board.locator("#forest g.ytick").nth(3)).to_have_text("<b>&lt;</b>")
    board.locator("#forest .point").first.hover(force=True)
    expect(board.locator("#forest .hovertext")).to_contain_text(HOSTILE[1])
    assert board.locator("img[src=x], #forest a").count() == page.locator("img[src=x]").count() == 0


def test_charts_take_the_decimal_comma_of_the_students_browser(italian, lesson, visit):
    page = visit(lesson.join, locale="it-IT")
    page.get_by_label("Il tuo nome").fill("Ada")
    choose_file(page, lesson.export())
    expect(page.locator("#histogram g.xtick").first).to_have_text(re.compile(r"^9,\d\d$"))
    expect(page.locator("#falling g.ytick").first).to_have_text(re.compile(r"^0,0"))


def test_the_page_of_one_live_phone(italian, visit, phone, tmp_path):
    address, file = phone(0.094).address, tmp_path / "a.csv"
    job = CaptureJob(CaptureRequest(address, default_method(), Given(k=1), lambda: file, "it", {}))
    job.thread.start()
    try:
        with speaking("it"), serve_capture(job, "phone", open_browser=False) as url:
            page = visit(url, 1600)
            expect(page.locator("#phone-full")).to_have_text("(9,90 ± 0,15) m/s²")
            expect(page.locator("#falling .point").first).to_be_attached()
            expect(page.locator("#phone-facts")).not_to_have_text(page.inner_text("#phone-facts"))
            page.close()
    finally:
        job.stop()
        job.thread.join()
