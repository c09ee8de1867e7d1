"""The form is completed from the library, and takes nothing from it over what was typed."""

import json
from urllib.parse import quote

import pytest
from playwright.sync_api import expect

from tests.browser.page_actions import MARKUP, button, cell, paste, planned_request, totals

METRIC = {"length": "cm", "weight": "kg"}
SIZES = {"units": METRIC, "length": 420, "width": 200, "height": 210}


@pytest.fixture
def saved(api):
    """Saves entries for one test, since the server is shared."""

    def save(kind, name, fields):
        api.put(f"/v1/library/{kind}/{quote(name, safe='')}", json=fields).raise_for_status()

    yield save
    for kind in ("items", "containers"):
        for entry in api.get(f"/v1/library/{kind}").json()["entries"]:
            api.delete(f"/v1/library/{kind}/{quote(entry['id'], safe='')}")


def test_articles_are_suggested_and_fill_only_the_empty_cells(home, api, saved):
    sizes = {"units": {"length": "mm", "weight": "g"}, "width": 300, "height": 200, "weight": 8600}
    saved("items", "P/1", sizes | {"description": MARKUP, "length": 400, "rotation": "upright"})
    for name in ("P/2", "P/3", "P/4"):
        saved("items", name, sizes | {"description": "Hose", "length": 500})
    cell(home, "Height", 1).fill("25")
    for text, shown in (("hose", "P/2 Hose"), ("PUMP", f"P/1 {MARKUP} 40 × 30 × 20 cm, 8.6 kg")):
        cell(home, "Description", 1).fill(text)
        expect(home.get_by_role("listbox").get_by_role("option").first).to_contain_text(shown)
        home.keyboard.press("ArrowDown")
        home.keyboard.press("Enter")
    expect(home.get_by_text("where the library differs: Height")).to_be_visible()
    cell(home, "Item", 2).fill("P/2")
    home.keyboard.press("Enter")
    expect(cell(home, "Length", 2)).to_have_value("50")
    paste(home, "P/3\t12\nP/4\t7")
    expect(totals(home)).to_contain_text("21 boxes on 4 lines")

    keys = ("id", "description", "length", "height", "weight", "rotation")
    assert [[item[key] for key in keys] for item in planned_request(home, api)["items"][:3]] == [
        ["P/1", MARKUP, 40, 25, 8.6, "upright"],
        ["P/2", "Hose", 50, 20, 8.6, "any"],
        ["P/3", "Hose", 50, 20, 8.6, "any"],
    ]


def test_a_browsers_own_trucks_move_to_the_library_and_replace_none(home, api, saved, refusals):
    refusals.add(422)
    saved("containers", MARKUP, SIZES)
    saved("containers", "Semi", {"preset": "trailer-13.6m", "vehicle": {"preset": "eu-semi"}})
    stored = [SIZES | {"id": MARKUP, "length": 720}, SIZES, SIZES | {"id": "Bad", "cost": "?"}]
    expect(totals(home)).to_be_visible()
    home.evaluate("(text) => localStorage.setItem('loadplan-containers', text)", json.dumps(stored))
    home.reload()
    choice = home.get_by_role("combobox", name="Container")
    choice.select_option(label="Yours: Semi")
    expect(home.get_by_text("Vehicle: tractor and semi-trailer")).to_be_visible()
    expect(choice).to_contain_text("Yours: Bad")
    choice.select_option(label=f"Yours: {MARKUP} (2)")
    home.get_by_label("Name", exact=True).fill(MARKUP)
    button(home, "Save in the library").click()
    expect(home.get_by_text(f"The library has another {MARKUP}")).to_be_visible()

    entries = api.get("/v1/library/containers").json()["entries"]
    assert {entry["id"]: entry.get("length") for entry in entries} == {
        MARKUP: 420,
        f"{MARKUP} (2)": 720,
        "420 × 200 × 210 cm": 420,
        "Semi": None,
    }
