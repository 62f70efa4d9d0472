import pypdfium2
from playwright.sync_api import expect

from spcaccept import Database
from tests.browser import DASHBOARD, MARKUP, chromium, fetching_nothing, fill, plot, serving, settled

SHEET = f"Part,Lot,Piece,Bore,Visual,{MARKUP}\nPIN,L1,1,10.01,OK,OK\nPIN,L1,2,10.00,NG,{MARKUP}\nPIN,L1,3,9.99,OK,OK\n"


def test_from_a_sheet_with_a_failed_check_to_a_certificate_that_shows_it(write):
    db = Database()
    db.set_spec("PIN", "Bore", "10 ±0.05")
    with serving(*DASHBOARD) as address, chromium() as page, fetching_nothing(page, address):
        page.goto(f"{address}/receive")
        expect(page.get_by_text("CSV, workbooks")).to_be_visible()
        page.locator("input[type=file]").set_input_files(write(SHEET, "lot 7 --copy.csv"))
        expect(page.get_by_text("Not stored yet")).to_contain_text("Undecided")
        expect(page.get_by_text("Visual failed on 1 piece")).to_contain_text("(lot 7 --copy.csv, line 3)")
        settled(page)
        fill(page, Your_name="Ana")
        page.get_by_role("button", name="Store", exact=True).click()
        page.get_by_role("link", name="lot L1 of PIN").click()

        expect(page.get_by_text("On hold.")).to_be_visible()
        settled(page)
        expect(page.get_by_text("Release by concession")).to_be_visible()
        expect(page.get_by_text("Release", exact=True)).to_have_count(0)
        with page.expect_download() as download:
            page.get_by_role("button", name="Download the certificate").click()
        text = " ".join(one.get_textpage().get_text_range() for one in pypdfium2.PdfDocument(download.value.path()))
        assert all(words in text for words in ("UNDECIDED", "On hold", "Visual failed on 1 piece (serial 2)", "fail *"))

        page.get_by_text("Clear a hold").click()
        # A list that is opened while its form still unfolds or scrolls closes again. Hovering waits for stillness.
        settled(page)
        page.get_by_role("button", name="Clear the hold").hover()
        page.get_by_role("combobox", name="Holds").hover()
        page.get_by_role("combobox", name="Holds").click()
        page.get_by_role("option", name="Hold 1").click()
        page.keyboard.press("Escape")
        fill(page, Your_name="Eve", Why="A remark")
        page.get_by_role("button", name="Clear the hold").click()
        expect(page.get_by_text("Cleared by Eve")).to_be_visible()
        expect(page.get_by_test_id("stAlert")).to_contain_text("Undecided")

        page.goto(f"{address}/drift?characteristic=Visual")
        expect(plot(page)).to_contain_text("Share of pieces that failed")
    assert [hold.code for hold in db.show("L1").lots[0].open_holds] == ["failed-check"]


def test_a_check_is_typed_by_hand():
    db = Database()
    db.set_spec("PIN", "Thread", "pass")
    with serving(*DASHBOARD) as address, chromium() as page:
        page.goto(f"{address}/receive")
        page.get_by_role("tab", name="Type readings in").click()
        fill(page, Lot_number="L1", Your_name="Ana", Readings_of_box_1="ok\nmaybe\np")
        page.keyboard.press("Tab")
        expect(page.get_by_text("Thread, piece 2: 'maybe' is neither OK nor NG.")).to_be_visible()
        fill(page, Readings_of_box_1="ok\nng\np")
        page.keyboard.press("Tab")
        expect(page.get_by_text("Look at these again.")).to_have_count(0)
        settled(page)
        page.get_by_role("button", name="Store and judge").click()
        page.get_by_role("link", name="lot L1 of PIN").click()
        expect(page.get_by_text("3 pieces checked, and 1 failed.")).to_be_visible()
    assert db.show("L1").verdict == "reject"
