import http.client
import socket
import sys
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from spcaccept import Database, InputError
from spcaccept.formats.plant.access_file import read_access
from spcaccept.roles import Role
from tests.browser import DASHBOARD, chromium, fill, serving, settled
from tests.dashboards.provider import providing
from tests.helpers import CALLOUT, dump, lot
from tests.postgres import free_port

SIGN_IN = """
[auth]
redirect_uri = "http://127.0.0.1:{port}/oauth2callback"
cookie_secret = "0123456789abcdef0123456789abcdef"
client_id = "plant"
client_secret = "s3cret"
server_metadata_url = "{issuer}/metadata"
[access]
viewers = ["vera@plant.example"]
inspectors = ["Ike@plant.example"]
engineers = ["eve@plant.example"]
"""


def rejected_lot():
    db = Database()
    db.set_spec("P", "bore", CALLOUT)
    db.import_data(lot(mean=10.01))
    return db


def test_people_sign_in_and_do_what_their_role_allows(write):
    db, port, claims = rejected_lot(), free_port(), {}
    with providing(claims) as issuer:
        file = write(SIGN_IN.format(port=port, issuer=issuer), "people.toml")
        with serving(*DASHBOARD, "--sign-in", file, port=port) as address, chromium() as page:

            def sign_in(name):
                claims.update(name=name.title(), email=f"{name}@plant.example")
                page.context.clear_cookies()
                page.goto(f"{address}/lots")
                settled(page)
                expect(page.get_by_role("button", name="Sign in")).to_be_visible()
                expect(page.get_by_text("L1")).to_have_count(0)
                page.get_by_role("button", name="Sign in").click()
                expect(page.get_by_role("button", name="Sign out")).to_be_visible()
                page.goto(f"{address}/lots")

            sign_in("stranger")
            expect(page.get_by_text("not on this dashboard's list")).to_be_visible()
            expect(page.get_by_text("L1")).to_have_count(0)

            sign_in("vera")
            expect(page.get_by_role("button", name="Download the certificate")).to_be_visible()
            expect(page.get_by_role("button", name="Record the disposition")).to_have_count(0)

            sign_in("ike")
            page.get_by_text("Return", exact=True).click()
            expect(page.get_by_text("Release by concession")).to_have_count(0)
            expect(page.get_by_role("textbox", name="Your name")).to_have_count(0)
            fill(page, Why="too large")
            page.get_by_role("button", name="Record the disposition").click()
            expect(page.get_by_text("Disposition: return")).to_be_visible()
            assert [one.by for one in db.show("L1").lots[0].dispositions] == ["Ike (ike@plant.example)"]

            # The list is read again at once.
            Path(file).write_text(Path(file).read_text().replace("eve@", "ike@"))
            page.reload()
            expect(page.get_by_text("Release by concession")).to_be_visible()


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('client_id = "plant"', "", "lacks client_id"),
        ("0123456789abcdef0", "", "32 or more"),
        ("/oauth2callback", "/", "redirect_uri"),
        ("viewers", "readers", "access.readers"),
        ('["eve@plant.example"]', '"eve@plant.example"', "access.engineers"),
        ("[access]", "[acess]", "lets nobody in"),
    ],
)
def test_a_faulty_list_is_refused_without_its_secrets(write, old, new, words):
    with pytest.raises(InputError, match=words) as refusal:
        read_access(Path(write(SIGN_IN.format(port=1, issuer="x").replace(old, new), "people.toml")))
    assert "s3cret" not in str(refusal.value)


def test_only_a_checked_address_has_a_role(write):
    access = read_access(Path(write(SIGN_IN.format(port=1, issuer="x"), "people.toml")))
    people = [
        {"email": "IKE@plant.example"},
        {"email": "ike@plant.example", "email_verified": False},
        {"email": "i\N{KELVIN SIGN}e@plant.example"},
        {"name": "ike@plant.example"},
    ]
    assert [access.role_of(claims) for claims in people] == [Role.INSPECTOR, None, None, None]


def test_a_read_only_dashboard_offers_no_write():
    rejected_lot()
    before = dump("spcaccept.db")
    with serving(*DASHBOARD, "--read-only", "--allow-host", "plant.example") as address, chromium() as page:
        page.goto(f"{address}/lots")
        expect(page.get_by_role("button", name="Download the certificate")).to_be_visible()
        expect(page.get_by_role("textbox", name="Your name")).to_have_count(0)
        page.goto(f"{address}/receive")
        expect(page.get_by_text("An inspector can receive lots")).to_be_visible()
    assert dump("spcaccept.db") == before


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
