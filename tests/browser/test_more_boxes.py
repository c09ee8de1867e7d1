"""Asking how many more boxes fit, on a job's page."""

from playwright.sync_api import expect

from harness.loads import await_success, submit
from tests.browser.page_actions import button

TRUCK = {"length": 2400, "width": 1600, "height": 1200}
CARTON = {"id": "carton", "length": 400, "width": 400, "height": 250, "rotation": "upright"}
PALLET = {"length": 1200, "width": 800, "height": 1000, "deck_height": 144}


def ask(page, api, request):
    path = submit(api, request | {"containers": [TRUCK], "options": {"time_limit": 0.5}})
    await_success(api, path)
    page.goto(str(api.base_url.join(path.removeprefix("/v1"))))
    button(page, "How many more fit?").click()
    return path


def test_more_pallets_are_counted_and_the_question_leaves_no_job(page, api):
    before = api.get("/v1/jobs?limit=1000").json()["jobs"]
    ask(page, api, {"items": [CARTON | {"quantity": 24}], "pallets": [PALLET]})

    expect(page.get_by_text("72 more boxes of carton fit, with")).to_be_visible()
    expect(page.get_by_text("Trying whether more fit")).to_be_hidden()
    assert len(api.get("/v1/jobs?limit=1000").json()["jobs"]) == len(before) + 1


def test_a_limit_on_stacks_is_shared_and_the_answer_can_be_asked_again(page, api):
    path = ask(page, api, {"items": [CARTON | {"quantity": 8, "max_stack": 2}]})

    expect(page.get_by_text("40 more boxes of carton fit, with nothing moved")).to_be_visible()
    expect(page.get_by_text("No box would move.")).to_be_visible()
    expect(page.get_by_text("on the crew's phones too").first).to_be_visible()
    button(page, "Add 40 boxes to the plan").click()
    page.wait_for_url(lambda url: not url.endswith(path.removeprefix("/v1")))
    button(page, "How many more fit?").click()

    expect(page.get_by_text("No way was found to add any of carton")).to_be_visible()
    revision = api.get(f"/v1/jobs/{api.get(path).json()['replaced_by']}").json()
    assert (revision["summary"]["items_loaded"], revision["summary"]["moved"]) == (48, 0)


def test_an_offer_that_moves_boxes_says_how_many_before_it_is_taken(page, api):
    slab = {"id": "slab", "length": 1200, "width": 1600, "height": 1200, "rotation": "fixed"}
    request = {"containers": [TRUCK], "items": [slab], "options": {"time_limit": 0.2}}
    path = submit(api, request)
    await_success(api, path)
    [loaded] = api.get(f"{path}/plan").json()["containers"]
    midway = {"id": loaded["id"], "placements": [loaded["placements"][0] | {"x": 600}]}
    edited = api.post(f"{path}/revisions", json={"plan": {"containers": [midway]}}).json()
    page.goto(str(api.base_url.join(f"/jobs/{edited['id']}")))
    button(page, "How many more fit?").click()

    expect(page.get_by_text("1 box of the current plan would move")).to_be_visible()
    assert api.get(f"/v1/jobs/{edited['id']}").json()["replaced_by"] is None
