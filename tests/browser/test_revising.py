"""A planner changes an order while it is being loaded."""

import io
import json
import shutil
import subprocess
import zipfile

import numpy as np
import pytest
import zxingcpp
from playwright.sync_api import expect

from tests.browser.loading import (
    HOSES,
    ORDER,
    PUMPS,
    VALVES,
    load,
    page_of,
    placements,
    planned,
    revised,
    serious_faults,
)
from tests.browser.page_actions import MARKUP, button, cell, planned_request


def printed(page, selector):
    page.pdf()
    return [" ".join(text.split()) for text in page.locator(selector).all_text_contents()]


def test_a_late_change_keeps_what_is_on_board_and_the_batch_hands_out_the_new_plan(page, site, api):
    batch = api.post("/v1/batches", json={"jobs": [ORDER, ORDER | {"name": "Other"}]}).json()
    assert api.get(f"/v1/batches/{batch['id']}", params={"wait": 60}, timeout=70).json()["done"]
    first = f"/v1/jobs/{batch['jobs'][0]}"
    page.goto(page_of(site, first))
    page.get_by_label("Or the first so many boxes").fill("21")
    button(page, "Set on board").click()
    expect(page.locator("#on-board")).to_contain_text("21 of 66 boxes on board")

    button(page, "Change and plan again").click()
    expect(page.get_by_text("21 boxes are on board, and will stay in place.")).to_be_visible()
    assert serious_faults(page) == []
    cell(page, "Boxes", 2).fill("9")
    planned_request(page, api)
    expect(page.locator("#changes")).to_contain_text("Added: 3 × hose.")
    expect(page.get_by_label("Marks")).to_contain_text("On board ×\u00a021")
    expect(page.get_by_label("Marks")).to_contain_text("Added ×\u00a03")
    assert serious_faults(page) == []
    second = f"/v1/jobs/{page.url.rpartition('/')[2]}"
    assert placements(api, second)[:21] == placements(api, first)[:21]

    page.get_by_role("link", name="a batch").click()
    page.get_by_label("Sort by").select_option("As submitted")
    expect(page.locator("tbody td:first-child")).to_have_text([ORDER["name"], "Other"])
    page.get_by_label("Format of the plans").select_option("JSON")
    with page.expect_download() as started:
        button(page, "Download all").click()
    with zipfile.ZipFile(started.value.path()) as plans:
        name = min(name for name in plans.namelist() if name.endswith(".json"))
        assert json.loads(plans.read(name))["summary"]["items_loaded"] == 69

    page.goto(page_of(site, first))
    expect(page.get_by_text("This plan has been replaced.")).to_be_visible()
    expect(page.locator("#history tbody .badge")).to_have_text(["current", "replaced"])
    expect(page.locator("#iterations *").first).to_be_attached()
    expect(page.get_by_role("button", name="Download")).to_have_count(0)
    assert set(printed(page, ".page .stamp")) == {"Replaced"}


def test_a_second_change_starts_from_the_first_and_a_fault_is_in_plain_words(
    page, site, api, refusals
):
    second = revised(api, planned(api), items=[PUMPS, HOSES, VALVES])
    load(api, second, 70)
    page.goto(f"{site.address('Page')}?from={second.rpartition('/')[2]}")
    refusals.add(422)
    for column, text, words in [
        ("Item", "tap", 'Boxes of "valve" are on board in container 1, but the cargo no longer'),
        ("Boxes", "1", 'Of "valve", more boxes are on board (4) than the cargo now has (1).'),
        ("Height", "150", 'does not suit the change: a box of "valve" has a size or rotation'),
    ]:
        typed = cell(page, column, 3).input_value()
        cell(page, column, 3).fill(text)
        button(page, "Plan the load").click()
        expect(page.locator("[role=alert] tbody td:last-child")).to_contain_text(words)
        cell(page, column, 3).fill(typed)

    start = planned_request(page, api)["start"]["containers"][0]
    assert (start["placements"], start["on_board"]) == (placements(api, second), 70)


@pytest.mark.parametrize(
    ("way", "replaces", "name"),
    [("Plan afresh", True, "Order"), ("Make a separate job", False, "Order (changed)")],
)
def test_planning_afresh_and_a_separate_job_are_choices(page, site, api, way, replaces, name):
    first = planned(api, name="Order")
    page.goto(f"{site.address('Page')}?from={first.rpartition('/')[2]}")
    page.get_by_role("radio", name=way).check()
    request = planned_request(page, api)
    job = api.get(f"/v1/jobs/{page.url.rpartition('/')[2]}").json()
    assert (request.get("start"), bool(job["replaces"]), job["name"]) == (None, replaces, name)


def test_only_the_steps_that_changed_are_printed_and_dropped_boxes_are_drawn(page, site, api):
    first = planned(api, items=[PUMPS | {"quantity": 204}, HOSES])
    counts = [len(each["placements"]) for each in api.get(f"{first}/plan").json()["containers"]]
    load(api, first, counts[0], 0)
    second = revised(api, first, items=[PUMPS | {"quantity": 202}, HOSES])
    page.goto(page_of(site, second))
    expect(page.locator("#changes")).to_contain_text(f"Dropped: 2 × {MARKUP}.")
    button(page, "Show where dropped and moved boxes stood").click()
    moved = api.get(second).json()["summary"]["moved"]
    expect(page.locator("#changes .pv-scene")).to_have_attribute("data-chosen", str(2 + moved))

    page.evaluate("globalThis.print = () => { document.body.dataset.asked = 'yes' }; null")
    button(page, "Print only what changed").click()
    expect(page.locator("body")).to_have_attribute("data-asked", "yes")
    first, second = ({f"Container {n}: van"} for n in (1, 2))
    assert set(printed(page, ".running-head h2")) == second
    assert set(printed(page, ".running-head h2")) == first | second


def test_a_print_of_what_changed_picks_only_what_is_not_on_board(page, site, api):
    first = planned(api)
    load(api, first, 30)
    page.goto(page_of(site, revised(api, first, items=[PUMPS, HOSES, VALVES])))
    expect(page.locator("#on-board")).to_contain_text("30 of 70 boxes on board")
    page.evaluate("globalThis.print = () => { document.body.dataset.asked = 'yes' }; null")
    button(page, "Print only what changed").click()
    expect(page.locator("body")).to_have_attribute("data-asked", "yes")

    assert sum(map(int, printed(page, ".picks td:nth-child(3)"))) == 40
    assert sum(map(int, printed(page, ".picks td:nth-child(3)"))) == 70


def test_going_back_is_a_revision_unless_what_is_on_board_forbids_it(page, site, api, refusals):
    first = planned(api)
    second = revised(api, first, items=[PUMPS, HOSES, VALVES])
    load(api, second, 70)
    refusals.add(422)
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto(page_of(site, first))
    button(page, "Go back to this plan").click()
    expect(page.get_by_text("what is on board does not suit this plan")).to_be_visible()

    load(api, second, 0)
    button(page, "Go back to this plan").click()
    expect(page.locator("#history tbody td:nth-child(3)")).to_contain_text(
        ["By hand. Dropped: 4 × valve.", "Planned again. Added: 4 × valve."]
    )
    third = f"/v1/jobs/{api.get(second).json()['replaced_by']}"
    assert sorted(map(str, placements(api, third))) == sorted(map(str, placements(api, first)))


@pytest.mark.skipif(not shutil.which("pdftoppm"), reason="needs `pdftoppm` on the PATH")
def test_the_code_on_the_paper_decodes_to_the_link_until_that_is_withdrawn(page, site, api):
    def codes():
        command = ["pdftoppm", "-gray", "-r", "150", "-singlefile"]
        image = io.BytesIO(subprocess.check_output(command, input=page.pdf()))
        _, size, _ = (image.readline() for _ in range(3))
        pixels = np.frombuffer(image.read(), np.uint8).reshape(-1, int(size.split()[0]))
        return [each.text for each in zxingcpp.read_barcodes(pixels)]

    path = planned(api)
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.goto(page_of(site, path))
    button(page, "Make the crew's link").click()
    button(page, "Copy link").click()
    expect(page.get_by_text("Copied.")).to_be_visible()
    url = api.get(f"{path}/link").json()["url"]
    assert codes() == [url] == [page.evaluate("navigator.clipboard.readText()")]
    assert serious_faults(page) == []

    page.once("dialog", lambda dialog: dialog.accept())
    button(page, "Withdraw link").click()
    expect(button(page, "Make the crew's link")).to_be_visible()
    assert (codes(), api.get(f"{path}/link").status_code) == ([], 404)
