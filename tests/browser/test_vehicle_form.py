"""Entering a vehicle on the form."""

import pytest
from playwright.sync_api import expect

from tests.browser.page_actions import button, choose, planned_request, totals

PALLETS = "Item,Pallets,L cm,W cm,H cm,Weight kg,IMDG class\nacid,4,120,80,110,600,8\n"


def axle(page, name, label):
    return page.get_by_role("group", name=f"{name} axle").get_by_label(label)


@pytest.mark.parametrize("refusals", [{422}])
def test_a_weighbridge_ticket_is_checked_converted_planned_and_kept(home, api, site):
    choose(home, "pallets.csv", PALLETS)
    expect(totals(home)).to_contain_text("4 boxes")
    expect(home.get_by_text("A road may allow much less")).to_be_visible()
    home.get_by_role("combobox", name="Container").select_option("trailer-13.6m-curtain")
    expect(home.get_by_text("A typical vehicle is assumed")).to_be_visible()
    home.get_by_text("Vehicle: axle weights").click()
    vehicle = home.get_by_role("combobox", name="Vehicle")
    vehicle.select_option("eu-semi")
    axle(home, "Drive", "Empty weight").fill("12 t")
    button(home, "Plan the load").click()
    expect(axle(home, "Drive", "Empty weight")).to_be_focused()
    expect(home.locator(".refusal")).to_contain_text("at most “Loaded limit”, which is 11500")

    axle(home, "Drive", "Empty weight").fill("3600")
    vehicle.select_option("eu-rigid-18t")
    vehicle.select_option(label="Own tractor and semi-trailer")
    home.get_by_label("Sizes in").last.select_option("m")
    button(home, "Convert them from cm").click()
    home.reload()
    expect(axle(home, "Steer", "Position")).to_have_value("-1.4")
    request = planned_request(home, api)

    (container,), (item,) = request["containers"], request["items"]
    drive = {"id": "drive", "x": 220, "empty": 3600, "max_total": 11_500, "min_share": 0.25}
    assert (container["body"], container["vehicle"]["axles"][1]) == ("curtain", drive)
    assert (item["forklift"], item["rotation"], item["hazard_class"]) == (True, "upright", "8")
    home.get_by_text("Change and plan again").click()
    expect(axle(home, "Drive", "Empty weight")).to_have_value("3600")

    other_tab = home.context.new_page()
    other_tab.goto(site.address("Page"))
    other_tab.get_by_text("Vehicle: axle weights").click()
    own = "Yours: tractor and semi-trailer, 14,235 kg empty"
    other_tab.get_by_role("combobox", name="Vehicle").select_option(label=own)
    expect(other_tab.get_by_label("Kingpin")).to_have_value("160")
