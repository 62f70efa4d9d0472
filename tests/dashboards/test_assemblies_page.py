import json
from pathlib import Path

import pandas as pd
from playwright.sync_api import expect

from spcaccept import Database, read_chain
from tests.browser import DASHBOARD, MARKUP, chromium, fetching_nothing, plot, serving
from tests.helpers import lot

NAME = json.dumps(MARKUP)
CHAIN = f"""
[dimensions]
{NAME} = {{ nominal = 10, part = {NAME}, characteristic = "bore" }}
shaft = {{ nominal = 10, part = "S", characteristic = "bore" }}
[requirements]
{NAME} = {{ terms = {{ {NAME} = 1, shaft = -1 }}, limits = [-0.03, 0.03] }}
"""


def test_from_a_dropped_chain_to_saved_callouts_and_matched_lots(write):
    db = Database()
    db.import_data(pd.concat([lot(mean=10.015, part=MARKUP, lot=MARKUP), lot(mean=10.012, part="S")]))
    with serving(*DASHBOARD) as address, chromium() as page, fetching_nothing(page, address):
        page.goto(f"{address}/assemblies")
        expect(page.get_by_text("BUSH-10 has no lot to match")).to_be_visible()
        page.locator("input[type=file]").set_input_files(write(CHAIN, "c.toml"))
        expect(page.get_by_text("These lots go together")).to_be_visible()
        expect(plot(page, 3).first.locator(".legend")).to_contain_text("quadratic (guarantees no Cpk)")

        # The requirement's upper limit is the third cell of the second table's first row.
        grid = page.get_by_test_id("stDataFrame").nth(1)
        grid.click(position={"x": 80, "y": 52})
        for _ in range(2):
            page.wait_for_timeout(200)
            page.keyboard.press("ArrowRight")
        page.wait_for_timeout(200)
        page.keyboard.press("Enter")
        page.locator("#portal input").fill("0.02")
        page.keyboard.press("Enter")
        expect(page.get_by_text("-0.03..0.02, Cpk 1")).to_be_visible()
        plot(page, 3)
        with page.expect_download() as download:
            page.get_by_role("button", name="Download this chain").click()
        assert float(read_chain(Path(download.value.path())).requirements[MARKUP].upper) == 0.02

        page.get_by_role("textbox", name="Your name").fill("Ana")
        page.get_by_role("textbox", name="Why").fill("new chain")
        page.get_by_role("button", name="Save the callouts").click()
        expect(page.get_by_text("S bore, revision 1")).to_be_visible()
        # 0.02 / (√(9 + 2/w) · √2), with w = 4/27.
        assert {str(r.specification.callout) for r in db.specs()} == {"10 ±0.0116 <ST> I(w=0.149)<=0.00298"}
