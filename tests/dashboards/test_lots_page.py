import http.client
import socket
import sys
from pathlib import Path
from urllib.parse import urlsplit

import pandas as pd
from playwright.sync_api import expect

from spcaccept import Database
from tests.browser import DASHBOARD, MARKUP, chromium, plot, serving
from tests.helpers import CALLOUT, lot


def click_point(page, trace):
    box = plot(page).locator(".scatterlayer .trace").nth(trace).locator(".point").first.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=4)
    expect(page.locator(".hovertext")).to_be_visible()
    page.mouse.down()
    page.mouse.up()


def test_from_an_empty_database_to_a_clicked_lots_reason():
    with serving(*DASHBOARD) as address, chromium() as page:
        requests = []
        page.on("request", lambda request: requests.append(request.url))
        page.goto(address)
        expect(page.get_by_text("There are no lots yet")).to_be_visible()

        db = Database()
        db.set_spec("P", "bore", CALLOUT)
        db.set_spec("P", MARKUP, "5 ±1")
        bores = [lot(mean=10.012, lot=MARKUP, supplier=MARKUP, unit=MARKUP), lot(mean=9.999, lot="good")]
        db.import_data(pd.concat([*bores, lot(mean=5, lot="good", characteristic=MARKUP)]))
        page.reload()
        expect(page.get_by_text("All 30 readings are inside the limits")).to_be_visible()
        expect(plot(page).locator(".legend")).to_contain_text("accept (1)")
        page.get_by_role("combobox", name="Characteristic").click()
        page.get_by_role("option", name="bore").click()
        expect(page.get_by_text("Inertia is at most")).to_be_visible()
        expect(plot(page).locator(".legend")).to_contain_text("Accepted inside (n = 30)")
        expect(plot(page).locator(".legend")).to_contain_text("reject (1)")

        click_point(page, trace=-1)
        expect(page.get_by_text("main cause is a mean 0.012 above target")).to_be_visible()
        expect(page.get_by_test_id("stAlert")).to_contain_text("Reject")
        expect(page.get_by_role("gridcell", name="I<=0.0071", include_hidden=True)).to_be_attached()
        click_point(page, trace=-2)
        expect(page.get_by_test_id("stAlert")).to_contain_text("Accept")
        click_point(page, trace=-1)
        expect(page.get_by_test_id("stAlert")).to_contain_text("Reject")

        # The URL names the lot.
        page.reload()
        expect(page.get_by_test_id("stAlert")).to_contain_text("Reject")
        expect(plot(page).locator(".xtitle")).to_contain_text(MARKUP)
        assert [url for url in requests if not url.startswith(address) or urlsplit(url).path == "/fetched.png"] == []

        Path("spcaccept.db").write_bytes(b"no longer a database, as after a bad restore")
        page.reload()
        expect(page.get_by_text("not an spcaccept database")).to_be_visible()


def test_the_server_is_on_loopback_only_and_checks_the_host_header(run):
    def handshake(port, host):
        connection = http.client.HTTPConnection("127.0.0.1", port, timeout=30)
        headers = {"Upgrade": "websocket", "Connection": "Upgrade", "Sec-WebSocket-Version": "13"}
        connection.request(
            "GET", "/_stcore/stream", headers={**headers, "Sec-WebSocket-Key": "A" * 22 + "==", "Host": host}
        )
        return connection.getresponse().status

    with serving(*DASHBOARD) as address:
        port = urlsplit(address).port
        assert (handshake(port, f"localhost:{port}"), handshake(port, f"rebound.example:{port}")) == (101, 403)
        if sys.platform == "linux":
            # A server on every interface would answer here too.
            with socket.socket() as probe:
                assert probe.connect_ex(("127.0.0.2", port)) != 0
        assert "another --port" in run("dashboard", "--port", port, code=2).stderr
