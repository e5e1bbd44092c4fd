"""Build the wheel, install it in a new environment, and use it far from the checkout."""

import json
import os
import re
import subprocess
import sys
import tempfile
import threading
import time
import urllib.request
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urljoin

from environment import ROOT

_PATIENCE = 120  # seconds
_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def check_installed(phyg: Path, folder: Path) -> None:
    """Run the demo, an Italian report, the app and a class with an installed `phyg` command."""
    subprocess.run([phyg, "demo", "--lang", "it", "--report", "g.html"], cwd=folder, check=True)
    if "incertezza" not in (folder / "g.html").read_text(encoding="utf-8"):
        sys.exit("The report is not in Italian.")

    with _serving([phyg, "app"], folder) as urls:
        _check_app(urls["url"])
    with _serving([phyg, "class", "--demo", "3", "--host", "127.0.0.1"], folder) as urls:
        _check_class(urls)


@contextmanager
def _serving(command: Sequence[str | Path], folder: Path) -> Iterator[dict[str, str]]:
    """Yields the addresses that the command prints."""
    command = [*command, "--json", "--port", "0"]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE) as server:
        watchdog = threading.Timer(_PATIENCE, server.kill)
        watchdog.start()
        try:
            assert server.stdout
            yield json.loads(server.stdout.readline())
        finally:
            watchdog.cancel()
            server.terminate()


def _check_app(url: str) -> None:
    page = _DIRECT.open(url, timeout=30).read().decode()
    for file in re.findall(r'(?:src|href)="(/static/[^"]+)"', page):
        _DIRECT.open(urljoin(url, file), timeout=30).close()
    head = b'--x\r\nContent-Disposition: form-data; name="file"; filename="rest.csv"\r\n\r\n'
    form = head + (ROOT / "data" / "simulated-rest.csv").read_bytes() + b"\r\n--x--\r\n"
    headers = {"Content-Type": "multipart/form-data; boundary=x"}
    request = urllib.request.Request(f"{url}/measure", form, headers)
    if json.load(_DIRECT.open(request, timeout=60))["method"] != "still":
        sys.exit("The app did not measure the sample.")


def _check_class(urls: dict[str, str]) -> None:
    for page in (urls["join_url"], urls["teacher_url"]):
        if b"<html" not in _DIRECT.open(page, timeout=30).read():
            sys.exit("A class page is missing.")
    for _ in range(_PATIENCE):
        reply = json.load(_DIRECT.open(f"{urls['teacher_url']}/results.json", timeout=30))
        if len(reply["results"]) == 3:
            return
        time.sleep(1)
    sys.exit("The simulated phones gave no results.")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        tools = folder / "env" / ("Scripts" if os.name == "nt" else "bin")
        pip = [str(tools / "python"), "-m", "pip", "--quiet", "--disable-pip-version-check"]
        subprocess.run([sys.executable, "-m", "venv", folder / "env"], check=True)
        subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", folder, ROOT], check=True)
        subprocess.run([*pip, "install", *folder.glob("phyg-*.whl")], check=True)
        check_installed(tools / "phyg", folder)
    print("The wheel works.")


if __name__ == "__main__":
    main()
