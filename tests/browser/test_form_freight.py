"""Cylinders, rates, gauges, contours and cages on the form, and figures in the wrong unit."""

from playwright.sync_api import expect

from loadplan.model.request import Request
from tests.browser.page_actions import button, cell, planned_request, totals

SLOPED = [[0, 0], [150, 0], [200, 50], [200, 160], [0, 160]]
DRUM = {"id": "drum", "shape": "cylinder", "diameter": 60, "height": 90, "quantity": 4}
FREIGHT = {
    "units": {"length": "cm", "weight": "kg"},
    "containers": [
        {"preset": "40ft", "rate": {"per_m3": 85, "per_tonne": 60}},
        {"preset": "40fr", "cost": 9, "out_of_gauge": {"width": 30}},
        {"preset": "20ot", "cost": 9, "body": "flat", "out_of_gauge": {"height": 80}},
        {"id": "air", "length": 150, "width": 200, "height": 160, "cost": 9, "contour": SLOPED},
    ],
    "pallets": [{"preset": "roll-cage"}],
    "items": [DRUM | {"rotation": "lying", "loose": True}],
    "options": {"time_limit": 0.1},
}


def test_planning_again_keeps_the_freight_and_takes_a_typed_cylinder(page, site, api):
    job_id = api.post("/v1/jobs", json=FREIGHT).json()["id"]
    page.goto(f"{site.address('Page')}?from={job_id}")
    expect(totals(page)).to_contain_text("1.018 m³")
    expect(totals(page)).to_contain_text("4 pieces")
    expect(cell(page, "Pieces", 1)).to_have_value("4")
    expect(page.get_by_label("Minimum charge")).to_have_count(1)
    expect(page.get_by_label("Rate per m³").first).to_be_visible()
    page.get_by_label("Make a separate job").check()
    for column, text in {"Item": "pipe", "Length": "9", "Diameter": "0.5 m", "Height": "3"}.items():
        cell(page, column, 2).fill(text)
    expect(page.get_by_role("button", name="Line 2: Length must be empty")).to_be_visible()
    cell(page, "Length", 2).fill("")

    pipe = {"id": "pipe", "shape": "cylinder", "diameter": 50, "height": 3}
    expected = Request.parse(FREIGHT | {"items": [*FREIGHT["items"], pipe]})
    assert planned_request(page, api) == expected.to_dict()


def test_sizes_and_a_payload_in_the_wrong_unit_are_questioned(home):
    home.get_by_role("combobox", name="Container").select_option("own")
    for label, text in {
        "Length": "7200",
        "Width": "2450",
        "Height": "2400",
        "Payload": "5.5",
    }.items():
        home.get_by_label(label, exact=True).fill(text)
    expect(home.get_by_text("7200 cm is 72 m")).to_be_visible()
    button(home, "The sizes are in mm").click()
    button(home, "Make it 5.5 t").click()
    expect(home.get_by_label("Payload")).to_have_value("5500")
    expect(home.get_by_label("Sizes in").last).to_have_value("mm")
    expect(home.get_by_text("Is the unit right?")).to_have_count(0)
