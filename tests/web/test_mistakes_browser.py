"""A lesson full of mistakes, in real Chromium, with a kill in the middle of it."""

from contextlib import ExitStack

import httpx
from playwright.sync_api import expect

from phyg import compare
from phyg.simulation.examples import example
from tests.web.test_browser import choose_file, fits, type_table
from tests.web.test_command import running
from tests.web.test_mistakes import ten_swings

PHONE = {"width": 360, "height": 640}


def press(page, name, within="body"):
    page.locator(within).get_by_role("button", name=name).first.click()


def test_nothing_is_lost(visit, lesson, tmp_path):
    def start():
        return stack.enter_context(running(folder, "--reference=9.806", "--lang=en"))

    def join(name):
        page = visit(urls["join_url"])
        page.set_viewport_size(PHONE)
        page.get_by_label("Your name").fill(name)
        return page

    def begin(method):
        press(board, "New round")
        board.locator("#beginning").get_by_label(method).check()
        press(board, "Start", "#beginning")
        expect(ada.locator("#round")).to_contain_text(method)

    def on_entry(name, button):
        press(board, name, "#roster")
        press(board, button, "#details")

    folder = tmp_path / "4B"
    with ExitStack() as stack:
        process, urls = start()
        board = visit(urls["teacher_url"])
        board.set_viewport_size({"width": 1024, "height": 768})
        names = board.locator("#roster .name")

        # She mistypes her name, sends the wrong file, and corrects both.
        ada = join("Aad")
        expect(ada.locator("#steps li").first).to_contain_text("to join")
        expect(ada.get_by_role("button", name="Use this phone")).to_be_in_viewport(ratio=1)
        choose_file(ada, b"no numbers here")
        expect(ada.locator("#refusal")).to_be_in_viewport(ratio=1)
        choose_file(ada, example("still").encode())
        expect(board.locator("#count")).to_contain_text("results: 1")
        ada.get_by_label("Your name").fill("Ada")
        press(ada, "Correct my name")
        expect(names).to_have_text(["Ada"])

        # The teacher starts the wrong round. Then one group of five counts nine swings as ten.
        begin("turned over")
        press(board, "Undo: new round")
        expect(ada.locator("#round")).to_contain_text("Round 1")
        begin("pendulum")
        expect(board.locator("#roster")).to_contain_text("not started")
        for name, length in {"Cleo": 0.7, "Dan": 1.0, "Eve": 1.0}.items():
            sent = {"name": name, "length": length, "swings": 10, "times": ten_swings(length)}
            httpx.post(f"{urls['join_url']}/upload", data=sent, trust_env=False, timeout=60)
        type_table(ada, ["1.0", ten_swings(1.0, timed=9)])
        bruno = join("Bruno")
        bruno.get_by_label("Length, from").fill("100")
        choose_file(bruno, example("pendulum").encode())
        press(bruno, "Use 100 cm")
        expect(board.locator("#roster")).to_contain_text("Adaset aside")
        expect(board.locator("#consensus")).to_contain_text("(9.8")
        expect(ada.locator("#remark")).to_be_in_viewport()
        expect(ada.locator("#remark")).to_contain_text("swing")

        # The teacher removes her, and the class is killed.
        on_entry("Ada", "Remove")
        press(board, "Remove", "#removing")
        expect(names).to_have_count(4)
        process.kill()
        expect(board.locator("#offline")).to_be_visible()
        start()
        expect(board.locator("#offline")).to_be_hidden()
        press(board, "Undo: remove Ada")
        expect(board.locator("#roster")).to_contain_text("Adaset aside")

        # In another browser she takes up her entry, corrects it, and adds a length.
        ada.close()
        ada = join("Ada")
        press(ada, "I have joined before")
        expect(ada.locator("#asking")).to_be_visible()
        expect(ada.locator("#phone-result")).to_be_hidden()
        press(board, "Yes, merge them")
        press(ada, "Correct it")
        expect(ada.get_by_label("row 2, column 2", exact=True)).to_have_value("18.06")
        type_table(ada, ["1.0", ten_swings(1.0)], ["0.5", ten_swings(0.5)])
        expect(board.locator("#entry-1")).to_contain_text("×2")
        expect(ada.locator("#remark")).to_be_hidden()
        on_entry("Eve", "Leave out of this round")
        press(board, "Close", "#details")
        press(board, "T²–L")
        expect(board.locator("#forest .annotation")).to_contain_text("slope = (4.0")

        # Bruno came late, and has no result at rest.
        press(board, "Round 1")
        press(board, "Reopen")
        bruno.get_by_label("Round", exact=True).select_option("1")
        expect(bruno.get_by_label("Length, from")).to_have_count(0)
        choose_file(bruno, lesson.export(0.1))
        expect(board.locator("#count")).to_contain_text("results: 2")
        assert all(map(fits, (board, ada, bruno)))
        for page in (board, ada, bruno):
            page.close()
    visit.faults[:] = [fault for fault in visit.faults if "net::ERR_" not in str(fault)]  # the kill

    weighed = [
        {result["name"]: result["weight"] > 0 for result in one["results"]}
        for one in compare(folder).to_dict()["rounds"]
    ]
    assert weighed == [
        {"Ada": True, "Bruno": True},
        {"Ada": True, "Cleo": True, "Dan": True, "Eve": False, "Bruno": True},
    ]
