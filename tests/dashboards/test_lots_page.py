import pandas as pd
from playwright.sync_api import expect

from spcaccept import Database
from tests.browser import DASHBOARD, MARKUP, chromium, fetching_nothing, fill, serving, settled
from tests.helpers import CALLOUT, lot


def click_point(page, trace):
    settled(page)
    domain = page.locator(".js-plotly-plot", has_text="Accepted inside")
    domain.scroll_into_view_if_needed()
    box = domain.locator(".scatterlayer .trace").nth(trace).locator(".point").first.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=4)
    expect(page.locator(".hovertext")).to_be_visible()
    page.mouse.down()
    page.mouse.up()


def test_names_stay_text_on_every_page_and_a_lot_has_its_address():
    db = Database(by=MARKUP)
    db.set_spec(MARKUP, "bore", CALLOUT, reason=MARKUP)
    db.set_spec(MARKUP, MARKUP, "5 ±1")
    names = {"part": MARKUP, "supplier": MARKUP}
    serials = [f"{MARKUP}{piece}" for piece in range(30)]
    bores = [lot(mean=10.012, lot=MARKUP, unit=MARKUP, serial=serials, **names), lot(mean=9.999, lot="good", **names)]
    db.import_data(pd.concat([*bores, lot(mean=5, lot="good", characteristic=MARKUP, **names)]))
    db.dispose(MARKUP, "sort", reason=MARKUP)
    with serving(*DASHBOARD) as address, chromium() as page, fetching_nothing(page, address):
        page.goto(address)
        expect(page.locator(".tile").first).to_contain_text(MARKUP)
        page.locator(".tile", has_text="bore").get_by_role("link", name="ACCEPT").click()
        verdict = page.get_by_test_id("stAlert")
        expect(verdict).to_contain_text("Accept")
        expect(page.get_by_text("Inertia is at most")).to_be_visible()

        click_point(page, trace=-1)
        expect(page.get_by_text("main cause is a mean 0.012 above target").first).to_be_visible()
        page.reload()
        expect(verdict).to_contain_text("Reject")
        expect(page.locator(".xtitle", has_text=MARKUP).first).to_be_visible()

        # A decision about a lot that has changed since it was shown is not stored.
        settled(page)
        page.get_by_text("Release by concession").click()
        fill(page, Your_name="Ana", Why="harmless")
        db.amend(MARKUP, 10.5, reading=1, reason="measured again")
        page.get_by_role("button", name="Record the disposition").click()
        expect(page.get_by_text("Nothing was stored: the record had changed")).to_be_visible()
        assert [one.kind for one in db.show(MARKUP).lots[0].dispositions] == ["sort"]

        db.import_data(lot(lot="good2", part="Q"))
        fill(page, Search="good")
        expect(page.locator(".names")).to_contain_text("Lot good of")

        for name, words in {
            "Receive": "Drop files",
            "Specifications": "In force",
            "Suppliers": "Rejected at first presentation",
            "Audit": "Download an audit pack",
        }.items():
            page.get_by_role("link", name=name, exact=True).click()
            expect(page.get_by_text(words)).to_be_visible()
            settled(page)
        fill(page, Lot=MARKUP)
        page.keyboard.press("Enter")
        expect(page.get_by_role("link", name=f"Lot {MARKUP}")).to_be_visible()
        page.get_by_role("button", name="Verify the record").click()
        expect(page.get_by_text("The record is as it was written")).to_be_visible()
