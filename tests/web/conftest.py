import json
import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import ExitStack
from urllib.parse import urlsplit

import httpx
import pytest
from playwright.sync_api import expect, sync_playwright

from phyg.acquisition.live import address
from phyg.methods.core.catalogue import method_named
from phyg.options import Given
from phyg.report import language
from phyg.simulation.export import to_csv
from phyg.simulation.phone import SimulatedPhone
from phyg.simulation.sensor import SimulatedSensor, simulate_rest
from phyg.simulation.server import PhoneServer
from phyg.web.app.serving import open_app
from phyg.web.classroom.lesson import open_class

G = 9.806
QUIET = [
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
]
PATIENCE = 60_000  # ms, for a loaded machine
expect.set_options(timeout=PATIENCE)


class Lesson:
    """A class on a loopback port, and the means to take part in it."""

    G = G

    def __init__(self, folder, stack, method=None, demo=0, **options):
        self.folder, self.stack = folder, stack
        opened = open_class(
            folder,
            "127.0.0.1",
            0,
            Given(reference=G, **options),
            demo,
            method and method_named(method),
        )
        self.room, invitation = stack.enter_context(opened)
        self.join, self.teacher = invitation.join_url, invitation.teacher_url
        self.http = stack.enter_context(httpx.Client(trust_env=False, timeout=120))

    @staticmethod
    def export(offset=0.0, seed=0, seconds=6):
        sensor = SimulatedSensor(offset=(0, 0, offset))
        return to_csv(simulate_rest(sensor, seconds, G, seed=seed)).encode()

    @staticmethod
    def until(condition):
        for _ in range(1200):
            if outcome := condition():
                return outcome
            time.sleep(0.05)
        raise AssertionError("it never happened")

    def upload(self, name, content, token=None, file_name="Raw Data.csv", **fields):
        return self.http.post(
            f"{self.join}/upload",
            data={"name": name, **fields},
            files={"file": (file_name, content)},
            headers={"X-Phyg-Token": token} if token else {},
        )

    def begin(self, method):
        return self.http.post(f"{self.teacher}/rounds", data={"method": method})

    def results(self):
        return self.http.get(f"{self.teacher}/results.json").json()

    def values(self):
        """Each result's distance from the true g."""
        return {r["name"]: r["full"]["value"] - G for r in self.results()["results"]}

    def states(self):
        return [row["state"] for row in self.http.get(f"{self.teacher}/state").json()["entries"]]


@pytest.fixture
def open_lesson(tmp_path):
    with ExitStack() as stack:
        yield lambda **options: Lesson(
            tmp_path / "class", stack.enter_context(ExitStack()), **options
        )


@pytest.fixture
def lesson(phone, open_lesson):
    return open_lesson()


@pytest.fixture(autouse=True)
def own_ports_only(monkeypatch):
    """No test may poll whatever runs on this machine's real 8080 or 80."""
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        monkeypatch.setattr(address, "USUAL_PORTS", (ours.getsockname()[1],))
        yield


@pytest.fixture
def phone(monkeypatch, own_ports_only):
    """Starts a simulated phone, whose port then stands for phyphox's own."""
    with ExitStack() as stack:

        def start(offset=0.0, host="127.0.0.1", **options):
            simulated = SimulatedPhone(
                SimulatedSensor(offset=(0, 0, offset)), g=G, **{"speed": 4, **options}
            )
            server = stack.enter_context(PhoneServer(simulated, host))
            monkeypatch.setattr(address, "USUAL_PORTS", (server.port,))
            return server

        yield start


@pytest.fixture
def italian(monkeypatch, tmp_path):
    """A catalogue of two sentences, so that these tests do not depend on the real one."""
    locales = tmp_path / "locales"
    locales.mkdir()
    (locales / "it.po").write_text(
        'msgid ""\nmsgstr "X-Decimal-Mark: ,\\n"\n\n'
        'msgid "Your name"\nmsgstr "Il tuo nome"\n\n'
        'msgid "Stop all"\nmsgstr "Ferma tutti"\n'
    )
    monkeypatch.setattr(language, "LOCALES", locales)
    language._catalogue.cache_clear()
    yield
    language._catalogue.cache_clear()


@pytest.fixture
def app(tmp_path):
    """The address of `phyg app`, which keeps its work in `tmp_path / "work"`."""
    with open_app(tmp_path / "work", 0, "127.0.0.1") as url:
        yield url


@pytest.fixture
def http():
    with httpx.Client(trust_env=False, timeout=120) as client:
        yield client


@pytest.fixture
def start_app(tmp_path):
    """Starts `phyg app` as a process that a test may kill. Gives the process and its address."""
    with ExitStack() as stack:

        def start(*more):
            command = [sys.executable, "-m", "phyg", "app", "--json", "--host", "127.0.0.1"]
            command += ["--folder", tmp_path / "own", *more]
            process = stack.enter_context(subprocess.Popen(command, stdout=subprocess.PIPE))
            stack.callback(process.kill)
            return process, json.loads(process.stdout.readline())["url"]

        yield start


@pytest.fixture(scope="module")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome", "chrome")
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("there is no Chromium on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture
def visit(browser, lesson, app):
    """Opens a page, and fails on a console error or a foreign request.

    The pages close before their servers do, so that they never see them gone.
    """
    faults, pages = [], []

    def visit(url, width=390, **options):
        page = browser.new_page(viewport={"width": width, "height": 900}, **options)
        page.set_default_timeout(PATIENCE)
        page.on("console", lambda m: m.type in ("error", "warning") and faults.append(m.text))
        page.on("pageerror", lambda error: faults.append(error))
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        home = urlsplit(url).netloc
        page.on("request", lambda r: urlsplit(r.url).netloc != home and faults.append(r.url))
        pages.append(page)
        page.goto(url)
        return page

    visit.faults = faults
    yield visit
    for page in pages:
        page.close()
    assert faults == []
