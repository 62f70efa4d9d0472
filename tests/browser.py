"""A dashboard served by the real command, and a Chromium to look at it."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from urllib.parse import urlsplit

from playwright.sync_api import expect, sync_playwright

from tests.postgres import free_port

expect.set_options(timeout=60_000)

DASHBOARD = (sys.executable, "-m", "spcaccept", "dashboard")
MARKUP = "![x](/fetched.png) <img src=/fetched.png>"


def settled(page):
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
    expect(page.locator("[data-stale=true]")).to_have_count(0)


def fill(page, **texts):
    """Of each label, the box that is in view."""
    for label, text in texts.items():
        page.get_by_role("textbox", name=label.replace("_", " ")).first.fill(text)


def name_it(page, label, text):
    settled(page)
    page.get_by_role("combobox", name=label, exact=True).fill(text)
    page.get_by_role("option", name=text).first.click()


def plot(page, count=1):
    """Once the page has finished: until then the last run's plot may stand beside the new one."""
    settled(page)
    expect(page.locator(".js-plotly-plot")).to_have_count(count)
    return page.locator(".js-plotly-plot")


@contextmanager
def fetching_nothing(page, address):
    """Nothing from another host, and nothing that a name asks for."""
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    yield
    assert [url for url in requests if not url.startswith(address) or urlsplit(url).path == "/fetched.png"] == []


@contextmanager
def serving(*command, port=None, **popen):
    port = port or free_port()
    server = subprocess.Popen([*map(str, command), "--port", str(port), "--no-browser"], **popen)
    try:
        for _ in range(600):
            assert server.poll() is None, "the dashboard stopped"
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.1)
        yield f"http://127.0.0.1:{port}"
    finally:
        server.terminate()
        server.wait(30)


@contextmanager
def chromium():
    installed = filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome")))
    path = os.environ.get("SPCACCEPT_CHROMIUM") or next(installed, None)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=["--disable-quic"])
        yield browser.new_page(viewport={"width": 1500, "height": 1000})
        browser.close()
