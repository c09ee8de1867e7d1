"""Searching, editing and importing on the library's page."""

from urllib.parse import quote

import pytest
from playwright.sync_api import expect

from tests.browser.loading import serious_faults
from tests.browser.page_actions import MARKUP, button, choose

UNITS = {"length": "cm", "weight": "kg"}
BOX = {"length": 60, "width": 40, "height": 30, "units": UNITS}
HEADER = "Item,Length (cm),Width (cm),Height (cm),Weight (kg)\n"


def path_of(kind, name):
    return f"/v1/library/{kind}/{quote(name, safe='')}"


@pytest.fixture(autouse=True)
def _empty_library_afterwards(api):
    yield
    for kind in ("items", "containers", "pallets"):
        for entry in api.get(f"/v1/library/{kind}").json()["entries"]:
            api.delete(path_of(kind, entry["id"]))


def field(page, label):
    return page.get_by_role("dialog").get_by_label(label, exact=True)


def save(page):
    button(page, "Save").click()
    expect(page.get_by_role("dialog")).to_have_count(0)


def test_an_import_says_what_it_did_and_the_address_keeps_a_search(page, site, refusals):
    refusals.add(422)
    lines = HEADER + "".join(f"A-{number:02},60,40,30,5\n" for number in range(30))
    rows, report = page.locator(".entries tbody tr"), page.locator(".import")
    page.goto(f"{site.address('Page')}library")
    choose(page, "master.csv", f"{lines}B-1,wide,40,30,5\n", "Import an item master")
    expect(report).to_contain_text("wide")
    expect(page.get_by_text("No articles yet.")).to_be_visible()
    choose(page, "master.csv", lines, "Import an item master")
    expect(report).to_contain_text("30 articles added, 0 changed")
    choose(page, "master.csv", f"{HEADER}A-07,65,40,30,5\n", "Import an item master")
    expect(report.locator("tbody tr").first.locator("td")).to_have_text(
        ["A-07", "Length", "60", "65"]
    )

    button(page, "Next page").click()
    expect(rows).to_have_count(5)
    page.reload()
    button(page, "Previous page").click()
    expect(rows).to_have_count(25)
    page.get_by_role("searchbox").fill("a-07")
    expect(rows).to_have_count(1)
    page.reload()
    expect(rows).to_contain_text(["65 × 40 × 30 cm"])


def test_an_article_is_added_renamed_and_deleted_and_its_name_stays_text(page, site, api):
    name = f"{MARKUP}?#%"
    page.set_viewport_size({"width": 360, "height": 700})
    page.goto(f"{site.address('Page')}library")
    button(page, "Add an article").click()
    typed = {"Article number": "pump", "Length": "0.6 m", "Width": "40", "Height": "30"}
    for label, text in typed.items():
        field(page, label).fill(text)
    field(page, "Stackable").uncheck()
    assert serious_faults(page) == []
    save(page)
    button(page, "Edit pump").click()
    field(page, "Article number").fill(name)
    save(page)

    expect(page.locator(".entries strong")).to_have_text([name])
    assert api.get(path_of("items", name)).json() == BOX | {"id": name, "stackable": False}
    assert serious_faults(page) == []
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.once("dialog", lambda dialog: dialog.accept())
    button(page, f"Delete {name}").click()
    expect(page.get_by_text("No articles yet.")).to_be_visible()


def test_editing_a_container_keeps_all_else_and_a_refusal_keeps_what_was_typed(
    page, site, api, refusals
):
    refusals.add(422)
    arch = {"x": 100, "y": 0, "z": 0, "dx": 80, "dy": 20, "dz": 30}
    van = {"length": 420, "width": 180, "height": 190, "units": UNITS, "description": "Ours"}
    van = api.put(path_of("containers", "van"), json=van | {"obstacles": [arch]}).json()
    page.goto(f"{site.address('Page')}library?tab=containers")
    button(page, "Edit van").click()
    field(page, "Payload").fill("950")
    field(page, "Length").fill("150")
    button(page, "Save").click()
    expect(page.get_by_role("dialog").get_by_role("alert")).to_contain_text("Not saved")
    field(page, "Length").fill("420")
    save(page)

    assert api.get(path_of("containers", "van")).json() == van | {"max_weight": 950}
