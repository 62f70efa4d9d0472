import numpy as np
import pandas as pd
from playwright.sync_api import expect

from spcaccept import Database
from tests.browser import DASHBOARD, MARKUP, chromium, fetching_nothing, plot, serving
from tests.helpers import lots_at, wobble


def test_from_the_most_urgent_series_to_a_signed_alarm_and_a_tool_change():
    db = Database()
    db.set_spec("P", "bore", "10 ±0.03 <ST> I<=0.0064")
    worn = lots_at(np.r_[wobble(25, 0.0005), 0.0004 * np.arange(1, 9)], supplier=MARKUP, unit="<img src=/fetched.png>")
    db.import_data(pd.concat([lots_at(wobble(5), part="A"), worn.assign(lot=MARKUP + worn["lot"])]))
    with serving(*DASHBOARD) as address, chromium() as page, fetching_nothing(page, address):
        page.goto(address)
        page.get_by_role("link", name="Drift").click()
        page.wait_for_url("**/drift*")
        page.goto(f"{address}/drift")
        expect(page.get_by_test_id("stAlert")).to_contain_text("Leaving")
        expect(page.get_by_text("It leaves the domain in about")).to_be_visible()
        for words in ("Domain", "Forecast", "Aim"):
            expect(plot(page, 2).first.locator(".legend")).to_contain_text(words)
        expect(plot(page, 2).last.locator(".legend")).to_contain_text("Piece limit")
        page.get_by_text("CUSUM", exact=True).click()
        expect(page.locator(".ytitle").last).to_contain_text("Cumulative sum")

        page.get_by_role("button", name="Acknowledge").click()
        expect(page.get_by_text("Give your name")).to_be_visible()
        page.get_by_role("textbox", name="Your name").fill("Ana")
        page.get_by_role("textbox", name="Why").fill(MARKUP)
        page.get_by_role("button", name="Acknowledge").click()
        expect(page.get_by_text("Acknowledged by Ana")).to_contain_text(MARKUP)

        plot(page, 2)
        page.get_by_role("tab", name="Record a tool change").click()
        page.get_by_role("textbox", name="Your name").fill("Ben")
        page.get_by_role("textbox", name="Why").fill("worn")
        page.get_by_role("button", name="Record").dblclick()
        expect(page.get_by_text("the forecast waits for the next")).to_be_visible()
        plot(page, 2)
        assert [(reset.kind, reset.signed.by) for reset in db.drift("P").series[0].resets] == [("tool-change", "Ben")]
