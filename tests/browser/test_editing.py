"""Editing a plan by mouse and by keyboard, planning the rest, and saving."""

import json
import re

import httpx
import pytest
from playwright.sync_api import expect

from tests.browser.loading import AXE
from tests.browser.page_actions import MARKUP, button

LENGTH, WIDTH = 3000, 1200
CRATE = {"length": 600, "width": 400, "height": 300, "weight": 10}
KEPT = "Every rule is kept."


def crate(x, y, z=0, item="crate"):
    return {"item": item, "x": x, "y": y, "z": z, "dx": 600, "dy": 400, "dz": 300}


# A stack of two in the front corner, a crate beside it, and glass that bears nothing.
LOAD = [crate(0, 0), crate(0, 400), crate(0, 0, 300), crate(0, 800, item=MARKUP)]
REQUEST = {
    "containers": [{"id": "van", "length": LENGTH, "width": WIDTH, "height": 700}],
    "items": [
        CRATE | {"id": "crate", "quantity": 3, "rotation": "upright"},
        CRATE | {"id": MARKUP, "stackable": False},
    ],
    "options": {"time_limit": 0.2},
    "start": {"containers": [{"id": "van", "placements": LOAD}]},
}


def solved(api, request):
    job_id = api.post("/v1/jobs", json=request).json()["id"]
    while not (job := api.get(f"/v1/jobs/{job_id}?wait=4").json())["finished_at"]:
        pass
    assert job["status"] == "succeeded"
    return job_id


def verdict(page):
    return page.locator(".verdict[aria-busy=false]")


def edit(page, site, job_id):
    page.goto(f"{site.address('Page')}jobs/{job_id}/edit")
    expect(verdict(page)).to_contain_text(KEPT)
    look_from_the_top(page)


def look_from_the_top(page):
    button(page, "Top").click()
    page.evaluate("new Promise(requestAnimationFrame)")


@pytest.fixture
def job(page, site, api):
    job_id = solved(api, REQUEST)
    edit(page, site, job_id)
    return job_id


def point(page, x, y):
    # In one call, since each drawing replaces the floor.
    floor = page.evaluate("document.querySelector('.pv-floor').getBoundingClientRect().toJSON()")
    return floor["x"] + floor["width"] * x / LENGTH, floor["y"] + floor["height"] * (1 - y / WIDTH)


def drag(page, start, end):
    page.mouse.move(*point(page, *start))
    page.mouse.down()
    if isinstance(end, tuple):
        page.mouse.move(*point(page, *end), steps=3)
    else:
        end.hover()
    page.mouse.up()


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def saved(page, api):
    """Saves, and gives the places in each container of the revision."""
    button(page, "Save as a revision").click()
    page.wait_for_url(re.compile(r"/jobs/\w+$"))
    plan = api.get(f"/v1/jobs/{page.url.split('/')[-1]}/plan").json()
    return [sorted(map(corner, each["placements"])) for each in plan["containers"]]


def corner(box):
    return box["x"], box["y"], box["z"]


def test_a_dragged_box_snaps_rests_and_says_what_it_breaks_until_that_is_undone(page, api, job):
    drag(page, (300, 200), (310, 990))
    words = f'Box "crate" rests on unstackable box "{MARKUP}".'
    expect(page.locator(".callout")).to_have_text(words)
    expect(verdict(page)).to_contain_text(f"{words} Move the upper one elsewhere.")
    if AXE.exists():
        page.evaluate(f"{AXE.read_text()}; null")
        found = page.evaluate("axe.run({ resultTypes: ['violations'] })")["violations"]
        assert [each["id"] for each in found if each["impact"] in ("serious", "critical")] == []

    press(page, "Control+z")
    expect(verdict(page)).to_contain_text(KEPT)
    press(page, "Control+y")
    expect(verdict(page)).to_contain_text("1 problem")
    drag(page, (300, 1000), (915, 210))
    assert saved(page, api) == [[(0, 0, 0), (0, 400, 0), (0, 800, 0), (600, 0, 0)]]
    assert api.get(f"/v1/jobs/{job}").json()["replaced_by"] == page.url.split("/")[-1]


def test_the_keyboard_alone_moves_turns_sets_aside_and_puts_back(page, api, job):
    caption = page.locator(".caption")
    page.locator(".pv-scene").focus()
    press(page, "Enter", "Shift+ArrowDown", "Shift+ArrowDown", "Shift+PageDown", "t")
    expect(caption).to_contain_text(re.compile(r"0.mm from the left, 0.mm up.*no other face"))
    press(page, "ArrowRight", "ArrowRight", "Escape")
    expect(button(page, "Save as a revision")).to_be_disabled()

    press(page, "ArrowRight", "r", "Enter")
    expect(caption).to_contain_text("1 box above came down")
    press(page, "Shift+ArrowLeft", "Delete")
    page.get_by_role("button", name=re.compile(r"1 \W crate")).press("Enter")
    press(page, "m")
    button(page, "New van").press("Enter")
    first, second = saved(page, api)
    assert (len(first), (600, 0, 0) in first, second) == (3, True, [(0, 0, 0)])


def test_a_stack_goes_to_a_new_container_and_unsaved_work_survives_a_reload(page, api, job):
    button(page, "Stack").click()
    drag(page, (300, 200), button(page, "+ New van"))
    expect(page.locator(".caption")).to_contain_text(re.compile(r"Selected: 2 boxes .2 \W crate"))
    press(page, "p")
    expect(verdict(page)).to_contain_text(KEPT)
    page.wait_for_function("Object.keys(sessionStorage).some((key) => key.includes('edits'))")
    page.reload()
    expect(page.locator(".caption")).to_have_text("Your unsaved changes are back.")
    press(page, "Control+z")
    expect(page.locator(".pv-marks")).to_contain_text(re.compile(r"Pinned \W.2"))
    expect(page.locator(".workbench")).to_contain_text("Centre of gravity")
    assert saved(page, api) == [[(0, 400, 0), (0, 800, 0)], [(0, 0, 0), (0, 0, 300)]]
    assert page.evaluate("Object.keys(sessionStorage).filter((key) => key.includes('edits'))") == []


def test_the_rest_is_planned_around_a_pinned_box_and_leaves_no_job_behind(page, api, job):
    jobs = [each["id"] for each in api.get("/v1/jobs").json()["jobs"]]
    drag(page, (300, 1000), (300, 600))
    press(page, "PageDown")
    expect(verdict(page)).to_contain_text("overlap")
    button(page, "Plan the rest").click()
    expect(verdict(page)).to_contain_text(KEPT)
    assert [each["id"] for each in api.get("/v1/jobs").json()["jobs"]] == jobs
    button(page, "Undo").click()
    expect(verdict(page)).to_contain_text("overlap")
    button(page, "Redo").click()

    assert [len(each) for each in saved(page, api)] == [4]
    plan = api.get(f"/v1/jobs/{page.url.split('/')[-1]}/plan").json()
    assert crate(0, 400, item=MARKUP) in plan["containers"][0]["placements"]


def test_rebuilding_keeps_the_pinned_box_and_lays_the_others_out_anew(page, site, api, job):
    edit(page, site, job)
    drag(page, (300, 600), (1500, 600))
    expect(verdict(page)).to_contain_text(KEPT)
    with page.expect_response("**/editor/rest?anew=true"):
        button(page, "Rebuild around the pins").click()
    expect(page.locator(".pv-marks")).to_contain_text(re.compile(r"Pinned\W+1"))
    expect(verdict(page)).to_contain_text(KEPT)

    assert [len(each) for each in saved(page, api)] == [4]
    plan = api.get(f"/v1/jobs/{page.url.split('/')[-1]}/plan").json()
    assert 1200 in [box["x"] for box in plan["containers"][0]["placements"]]


def test_what_is_on_board_stays_and_a_refused_save_loses_nothing(page, site, api, job, refusals):
    refusals.update((409, 422))
    api.put(f"/v1/jobs/{job}/on_board", json={"containers": [2]}).raise_for_status()
    edit(page, site, job)
    drag(page, (300, 600), (1500, 600))
    expect(page.locator(".caption")).to_contain_text("on board already")

    drag(page, (300, 200), (300, 1000))
    for name, words in ("Save as a revision", "breaks a rule"), ("Plan the rest", "unstackable"):
        button(page, name).click()
        expect(page.locator("main [role=alert]")).to_contain_text(words)
    drag(page, (300, 1000), (900, 200))
    theirs = api.post(f"/v1/jobs/{job}/revisions", json={"plan": REQUEST["start"]}).json()["id"]
    button(page, "Save as a revision").click()
    button(page, "Save mine in its place").click()
    page.wait_for_url(re.compile(r"/jobs/\w+$"))
    mine = api.get(f"/v1/jobs/{theirs}").json()["replaced_by"]
    assert crate(600, 0) in api.get(f"/v1/jobs/{mine}/plan").json()["containers"][0]["placements"]


@pytest.mark.own_context
def test_the_open_editor_follows_the_crew_and_names_loaded_cargo_that_it_moves(page, site, api):
    page.clock.install()
    edit(page, site, job := solved(api, REQUEST))
    drag(page, (300, 600), (1500, 600))
    for loaded, words in (4, 'that this plan moves: box "crate" (0 mm from the front'), (0, KEPT):
        api.put(f"/v1/jobs/{job}/on_board", json={"containers": [loaded]}).raise_for_status()
        page.clock.fast_forward(5000)
        expect(verdict(page)).to_contain_text(words)
        marks = page.locator(".pv-marks").inner_text()
        assert (
            re.findall(r"(On board|Moved)\W+(\d)", marks)
            == [("On board", "3"), ("Moved", "1")][not loaded :]
        )


def test_a_line_keeps_its_colour_whichever_is_loaded_first(page, site, api):
    colours = []
    for load in LOAD, [crate(0, 0, item=MARKUP), *(crate(600, y) for y in (0, 400, 800))]:
        edit(
            page,
            site,
            solved(api, REQUEST | {"start": {"containers": [{"id": "van", "placements": load}]}}),
        )
        swatches = page.locator("[aria-label=Legend] .pv-swatch")
        colours.append(swatches.evaluate_all("(all) => all.map(({ style }) => style.background)"))
    assert colours[0] == colours[1]
    assert len(set(colours[0])) == 2


def test_a_pallet_that_is_set_aside_comes_back_with_the_rest(page, site, api):
    deck = {"length": 1200, "width": 800, "deck_height": 100, "height": 700}
    request = {key: REQUEST[key] for key in ("containers", "options")}
    items = [CRATE | {"id": "crate", "quantity": 16}]
    edit(page, site, solved(api, request | {"pallets": [deck], "items": items}))
    drag(page, (300, 600), page.locator(".tray"))
    expect(page.locator(".tray")).to_contain_text(re.compile(r"1 \W pallet"))
    expect(page.locator(".job-head")).to_contain_text("Boxes loaded 8")
    button(page, "Plan the rest").click()
    expect(page.locator(".job-head")).to_contain_text("Boxes loaded 16")
    expect(page.locator(".tray")).to_contain_text("Everything is loaded")


def test_forgetting_the_key_forgets_unsaved_work(page, site, job):
    page.route("**/v1/server", lambda route: route.fulfill(json={"needs_key": True}))
    page.reload()
    page.get_by_label("Key").fill("any")
    button(page, "Continue").click()
    expect(verdict(page)).to_contain_text(KEPT)
    press(page, "Enter", "Delete")
    page.wait_for_function("Object.keys(sessionStorage).some((name) => name.includes('edits'))")
    page.once("dialog", lambda dialog: dialog.accept())
    button(page, "Forget key").click()
    expect(page.get_by_role("heading", name="Enter your key")).to_be_visible()
    assert page.evaluate("sessionStorage.length") == 0


def test_an_edit_that_is_not_well_formed_is_refused_with_its_place(api):
    path = f"/v1/jobs/{solved(api, REQUEST)}/editor/review"
    box = [0, 0, 0, 0, 1, 1, 1]
    for fields in (
        {"same": 1},
        {"items": ["crate"], "boxes": box[:6]},
        {"items": [], "boxes": box},
        {"items": ["crate"], "boxes": box, "pinned": [1]},
        {"items": ["anvil"], "boxes": box},
        {"id": "barge", "items": ["crate"], "boxes": box},
    ):
        answer = api.post(path, content=json.dumps({"containers": [{"id": "van"} | fields]}))
        assert answer.status_code == httpx.codes.UNPROCESSABLE_ENTITY
        assert answer.json()["errors"][0]["field"].startswith("containers")


def test_the_axle_loads_follow_a_move_and_an_overload_is_explained(page, site, api):
    axles = [
        {"x": 0, "empty": 1000, "max_total": 2000},
        {"x": LENGTH, "empty": 1000, "max_total": 1008},
    ]
    request = REQUEST | {
        "containers": [REQUEST["containers"][0] | {"vehicle": {"axles": axles}, "body": "curtain"}]
    }
    edit(page, site, solved(api, request))
    expect(page.locator(".axle-chart")).to_contain_text("Within the limits at departure.")

    drag(page, (300, 600), (2700, 600))

    expect(verdict(page)).to_contain_text("rear axle bears 1,012 kg, over its limit of 1,008 kg.")
    expect(page.locator(".axle-chart td b")).to_have_text("1,012 over")


def test_a_drum_goes_back_between_staggered_ones_that_are_out_of_gauge(page, site, api):
    drum = {"item": "drum", "z": 0, "dx": 800, "dy": 800, "dz": 600}
    places = [(0, -200), (0, 600), (692.8204, 200)]
    flat = REQUEST["containers"][0] | {"length": 1500, "body": "flat"}
    request = REQUEST | {
        "containers": [flat | {"out_of_gauge": {"width": 200}}],
        "items": [
            {"id": "drum", "shape": "cylinder", "diameter": 800, "height": 600, "quantity": 3}
        ],
        "start": None,
    }
    placements = [drum | {"x": x, "y": y} for x, y in places]
    revised = {
        "request": request,
        "plan": {"containers": [{"id": "van", "placements": placements}]},
    }
    revision = api.post(f"/v1/jobs/{solved(api, REQUEST)}/revisions", json=revised)
    edit(page, site, revision.raise_for_status().json()["id"])
    page.locator(".pv-scene").focus()
    press(page, "Enter", "t")
    expect(page.locator(".caption")).to_contain_text("no other face")
    press(page, "Delete")
    page.get_by_role("button", name=re.compile(r"1 \W drum")).press("Enter")
    expect(page.locator(".caption")).to_contain_text("Placed")
    [found] = saved(page, api)
    assert found == [pytest.approx((x, y, 0), abs=0.001) for x, y in places]
