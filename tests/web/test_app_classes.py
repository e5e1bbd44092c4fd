"""A class that is started from the app, and the end of the app."""

import socket
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from phyg.web.app.serving import open_app
from phyg.web.classroom import lesson as classroom
from tests.web.conftest import Lesson


@pytest.fixture(autouse=True)
def any_free_port(monkeypatch):
    monkeypatch.setattr(classroom, "USUAL_PORT", 0)


def test_a_class_resumes_with_its_results_and_its_place(http, tmp_path):
    with open_app(tmp_path, 0, "127.0.0.1") as app:
        start = {"name": "4/B <è>", "latitude": "45"}
        (row,) = http.post(f"{app}/classes", data=start).json()["classes"]
        assert urlsplit(row["url"]).hostname == "127.0.0.1"
        join = http.get(f"{row['url']}/state").json()["join_url"]
        http.post(f"{join}/upload", data={"name": "Ada"}, files={"file": Lesson.export()})
        for refused in (start, {"name": "5A", "latitude": "north"}, {"name": " "}):
            assert http.post(f"{app}/classes", data=refused).status_code == 422
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(("127.0.0.1", urlsplit(join).port), 5)

    with open_app(tmp_path, 0, "127.0.0.1") as app:
        (row,) = http.get(f"{app}/classes").json()["classes"]
        assert (row["name"], row["url"]) == ("4/B <è>", None)
        assert http.post(f"{app}/classes/other").status_code == 404
        (row,) = http.post(f"{app}/classes/{row['key']}").json()["classes"]
        results = http.get(f"{row['url']}/results.json").json()
        assert [one["name"] for one in results["results"]] == ["Ada"]
        assert results["reference"]["latitude"] == 45


def test_a_new_class_is_offered_the_place_of_the_teachers_measurements(app, http, visit):
    item = http.post(f"{app}/items", files={"file": Lesson.export()}).json()["item"]["id"]
    http.post(f"{app}/items/{item}", data={"latitude": "45,5"})
    page = visit(app, 1400)
    page.get_by_role("button", name="For a class").click()
    expect(page.locator("#teaching").get_by_label("Latitude")).to_have_value("45,5")


def test_quit_asks_first_while_a_class_runs(start_app, visit):
    process, app = start_app("--port", "0")
    page = visit(app, 360)
    page.get_by_role("button", name="For a class").click()
    page.get_by_label("Name of a new class").fill("4B")
    page.keyboard.press("Enter")
    expect(page.get_by_role("link", name="Open the board")).to_be_focused()
    page.keyboard.press("Escape")
    page.locator("#quit").click()
    expect(page.locator("#quitting")).to_be_visible()
    assert process.poll() is None
    page.locator("#quitting").get_by_role("button", name="Quit").click()
    expect(page.locator("#ended")).to_be_visible()
    assert process.wait(60) == 0
