from pathlib import Path

import pypdfium2
from playwright.sync_api import expect

from spcaccept import Database
from tests.browser import DASHBOARD, chromium, fetching_nothing, fill, name_it, plot, serving, settled
from tests.helpers import CALLOUT, lot, only
from tests.postgres import PASSWORD, Cluster


def test_from_an_empty_database_to_a_certificate(write):
    with serving(*DASHBOARD) as address, chromium() as page, fetching_nothing(page, address):
        page.goto(address)
        page.get_by_role("link", name="1. Add a specification").click()
        expect(page.get_by_text("The domain is drawn here")).to_be_visible()
        name_it(page, "Part", "PIN")
        name_it(page, "Characteristic", "bore")
        fill(page, Callout=CALLOUT)
        expect(page.get_by_text(f"Read as: {CALLOUT}")).to_be_visible()
        expect(plot(page).locator(".legend")).to_contain_text("Domain")
        fill(page, Your_name="Ana")
        page.get_by_role("button", name="Store the specification").click()
        expect(page.get_by_text("Its revisions")).to_be_visible()

        page.get_by_role("link", name="Receive").click()
        expect(page.get_by_text("CSV, workbooks")).to_be_visible()
        page.locator("input[type=file]").set_input_files(write(lot(mean=10.01).drop(columns="part")))
        expect(page.get_by_text("a stored lot needs a part")).to_be_visible()
        name_it(page, "Part", "PIN")
        expect(page.get_by_text("Not stored yet")).to_contain_text("Reject")
        settled(page)
        assert Database().lots().lots == ()
        page.get_by_role("button", name="Store", exact=True).dblclick()
        page.get_by_role("link", name="lot L1 of PIN").click()

        expect(page.get_by_test_id("stAlert")).to_contain_text("Reject")
        settled(page)
        page.get_by_text("Return", exact=True).click()
        fill(page, Your_name="Ana", Why="too large")
        page.get_by_role("button", name="Record the disposition").dblclick()
        expect(page.get_by_text("Disposition: return, by Ana")).to_be_visible()
        settled(page)
        expect(page.get_by_text("Nothing was stored")).to_have_count(0)
        with page.expect_download() as download:
            page.get_by_role("button", name="Download the certificate").click()
        text = pypdfium2.PdfDocument(download.value.path())[0].get_textpage().get_text_range()
    assert all(words in text for words in ("REJECT", "return, by Ana", CALLOUT))
    assert [entry.kind for entry in Database().log(by="Ana")] == ["specify", "import", "dispose"]


def test_the_shop_floor_follows_the_record_and_typed_readings_reach_it(run, write):
    run("spec", "set", "P", "bore", CALLOUT)
    run("spec", "set", "P", "depth", "5 ±1")
    with serving(*DASHBOARD) as address, chromium() as page:
        page.goto(address)
        expect(page.get_by_text("There are no lots yet")).to_be_visible()
        run("import", write(lot(mean=10.01)), write(lot(mean=5, characteristic="depth"), "depth.csv"))
        expect(page.locator(".tile").first).to_contain_text("REJECT")
        expect(page.locator(".tile", has_text="depth")).to_contain_text("Whole lot: reject")
        expect(page.locator(".queue")).to_contain_text("1 lot to decide")

        Path("spcaccept.db").rename("away.db")
        expect(page.get_by_role("alert")).to_contain_text("The database is away")
        Path("away.db").rename("spcaccept.db")
        expect(page.get_by_role("alert")).to_have_count(0)

        page.get_by_role("link", name="Receive").click()
        page.get_by_role("tab", name="Type readings in").click()
        page.get_by_role("textbox", name="Lot number").focus()
        for box in ("T1", "Ana", "10,001\n10.002\n9,999\n100.03\n10.000", "5,1"):
            page.keyboard.type(box, delay=20)
            page.keyboard.press("Tab")
        expect(page.get_by_text("is 100.03 right? It may be 10.003")).to_be_visible()
        settled(page)
        page.get_by_role("button", name="Store and judge").press("Enter")
        expect(page.get_by_text("Correct what is named above")).to_be_visible()
        page.get_by_role("textbox", name="Readings of box 1").fill("10,001\n10.002\n9,999\n10.003\n10.000")
        page.keyboard.press("Tab")
        expect(page.get_by_text("Look at these again")).to_have_count(0)
        settled(page)
        page.get_by_role("button", name="Store and judge").dblclick()
        expect(page.get_by_role("link", name="lot T1 of P")).to_be_visible()
        settled(page)
        assert Database().readings(lot="T1")["value"].tolist() == [10.001, 10.002, 9.999, 10.003, 10, 5.1]
        assert only(Database().lots(lot="T1", characteristic="bore")).looks == 1
        fill(page, Lot_number="L1", Readings_of_box_1="10.001")
        page.keyboard.press("Tab")
        expect(page.get_by_text("Lot L1 from no supplier is stored already, as reject")).to_be_visible()
        expect(page.get_by_text("Stored.")).to_have_count(0)
        run("spec", "set", "P", "bore", "10 ±0.5")
        page.get_by_role("button", name="Store and judge").click()
        expect(page.get_by_text("10 ±0.5")).to_be_visible()
        expect(page.get_by_role("textbox", name="Readings of box 1")).to_have_value("10.001")

        Path("spcaccept.db").write_bytes(b"no longer a database, as after a bad restore")
        page.reload()
        expect(page.get_by_text("not an spcaccept database")).to_be_visible()


def test_the_shop_floor_carries_on_when_postgres_restarts():
    cluster = Cluster()
    try:
        url = cluster.url("postgres")
        with serving(*DASHBOARD, "--db", url) as address, chromium() as page:
            page.goto(address)
            expect(page.get_by_text("There are no lots yet")).to_be_visible()
            cluster.stop()
            expect(page.get_by_role("alert")).to_contain_text("The database is away")
            assert PASSWORD not in page.content()
            cluster.start()
            Database(url).import_data(lot())
            expect(page.locator(".queue")).to_contain_text("1 lot to decide")
    finally:
        cluster.remove()
