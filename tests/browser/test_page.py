"""Following jobs on the page at `/`, against real servers."""

import re

import pytest
from playwright.sync_api import expect

from harness import servers
from loadplan.formats.html.assets import STATIC
from loadplan.formats.presentation.browser_json import write_presentation
from loadplan.migrations.main import upgrade
from tests.advised import stored, vans, without_advice
from tests.browser.page_actions import CRATES, button, cell, download
from tests.palletised import palletised

# No plan reaches the bound, so the search goes on until it is cancelled.
ENDLESS = {
    "containers": [{"length": 2000, "width": 1200, "height": 1100, "quantity": 1}],
    "items": [
        {"length": 301 + 17 * line, "width": 203 + 13 * line, "height": 157, "quantity": 20}
        for line in range(20)
    ],
    "options": {"algorithm": "blocks", "time_limit": 3600, "parallelism": 1},
}
LATER = {"not_before": "2999-01-01T12:00:00Z"}
KEY = "a-key-for-the-page"
OTHER_KEY = "a-key-of-another-owner"


@pytest.fixture(scope="module")
def keyed(tmp_path_factory):
    """A stack with a key."""
    folder = tmp_path_factory.mktemp("keyed")
    database_url = f"sqlite:///{folder / 'loadplan.db'}"
    upgrade(database_url)
    with servers.broker_server(folder) as broker_url:
        settings = {"database_url": database_url, "broker_url": broker_url}
        with (
            servers.api_server(folder, api_keys=f"planner:{KEY},b:{OTHER_KEY}", **settings) as api,
            servers.worker_server(folder, 1, **settings),
        ):
            api.headers["Authorization"] = f"Bearer {KEY}"
            yield api


def present(page, request, plan):
    """Every job's page then shows this plan."""
    body = write_presentation(request, stored(plan))
    page.route("**/presentation", lambda route: route.fulfill(body=body))


def waiting_batch(api, name, job_names):
    jobs = [CRATES | {"name": each} for each in job_names]
    return api.post("/v1/batches", json=LATER | {"name": name, "jobs": jobs}).json()


@pytest.mark.parametrize("is_old", [False, True])
def test_a_job_shows_the_advice_that_its_plan_has(page, site, api, is_old):
    request, plan = vans()
    job = api.post("/v1/jobs", json=CRATES).json()
    served = without_advice(plan) if is_old else plan
    present(page, request, served)
    page.goto(f"{site.address('Page')}jobs/{job['id']}")

    expect(page.locator(".pv-scene")).to_have_attribute("data-places", "0" if is_old else "2")
    for header in ("Floor metres", "To secure", "What to do"):
        expect(page.locator("th", has_text=header)).to_have_count(0 if is_old else 1)


def test_a_job_of_pallets_alone_shows_and_counts_them(page, site, api):
    request, plan = palletised(0)
    job = api.post("/v1/jobs", json=CRATES).json()
    present(page, request, plan)
    page.goto(f"{site.address('Page')}jobs/{job['id']}")

    expect(page.locator(".pv-scene")).to_have_attribute("data-boxes", "60")
    expect(page.locator(".pv-totals")).to_contain_text("Pallets5")
    in_a_list = """async (summary) => {
        const words = new URL("lib/words.js", document.querySelector("[type=module]").src);
        return (await import(words)).outcome(summary);
    }"""
    assert page.evaluate(in_a_list, plan["summary"]) == "5 pallets, 78.8% full"


def test_the_views_files_are_compressed_and_revalidated(api):
    path = "/view/plan-view.css"

    packed = api.get(path)
    plain = api.get(path, headers={"Accept-Encoding": "identity"})

    assert packed.content == plain.content == (STATIC / "plan-view.css").read_bytes()
    assert [each.headers.get("Content-Encoding") for each in (packed, plain)] == ["gzip", None]
    assert packed.headers["Content-Type"] == "text/css; charset=utf-8"
    assert api.get(path, headers={"If-None-Match": packed.headers["ETag"]}).status_code == 304
    assert api.get("/view/paper/pages.js").status_code == 200
    assert api.get("/view/plan.html").status_code == 404
    assert api.get("/web/lib/api.js").status_code == 200
    for outside in ("/web/lib", "/web/api.js", "/web/%2e%2e/app.py"):
        assert api.get(outside).status_code == 404
    assert '="../web/' in api.get("/compare/1").text


def test_the_chart_compares_whole_plans(page, site, api):
    # Every algorithm fills one container with 16 crates, and a quarter of another with the rest.
    crates = CRATES["items"][0] | {"quantity": 20, "rotation": "fixed"}
    job = api.post("/v1/jobs", json=CRATES | {"items": [crates]}).json()
    page.goto(f"{site.address('Page')}jobs/{job['id']}")
    folded = page.get_by_text("How the algorithms compared")
    expect(folded).to_be_visible()
    expect(page.locator("#iterations svg")).to_have_count(0)
    folded.click()
    expect(page.locator("#iterations").get_by_role("row", name="HI-BHA")).to_contain_text("62.5%")
    expect(page.locator(".chart .mark").first).to_contain_text("Whole plan: 62.5%")


def test_a_running_job_shows_its_progress_and_keeps_its_plan_when_cancelled(page, site, api):
    job = api.post("/v1/jobs", json=ENDLESS).json()
    try:
        page.goto(f"{site.address('Page')}jobs/{job['id']}")
        expect(page.get_by_role("status").get_by_role("progressbar")).to_be_visible()
        expect(page.get_by_role("status")).to_contain_text("Best so far: 1 × 1")
        button(page, "Cancel").click()
        expect(page.get_by_role("status")).to_contain_text("This is its best plan so far")
    finally:
        api.post(f"/v1/jobs/{job['id']}/cancel")


def test_jobs_and_batches_are_listed_and_can_be_cancelled(home, api, site):
    waiting_batch(api, "Night", "XYZ")
    expect(home.get_by_role("link", name="Flower")).to_have_attribute(
        "href", site.address("Flower")
    )
    home.get_by_role("link", name="Jobs").click()
    job = home.get_by_role("row").filter(has=home.get_by_role("link", name="X", exact=True))
    button(job, "Cancel").click()
    expect(job).to_contain_text("cancelled")
    expect(home.get_by_role("row", name=re.compile("^Night"))).to_contain_text(
        "2 queued, 1 cancelled"
    )
    home.get_by_role("link", name="Night", exact=True).click()
    expect(home.get_by_role("heading", level=1)).to_have_text("Night")
    home.once("dialog", lambda dialog: dialog.accept())
    button(home, "Cancel all").click()
    expect(home.locator(".badge")).to_have_text(["cancelled"] * 3)


def test_a_cancelled_job_can_be_retried(page, site, api):
    job = api.post("/v1/jobs", json=CRATES | LATER).json()
    page.goto(f"{site.address('Page')}jobs/{job['id']}")
    expect(page.get_by_role("status")).to_contain_text("Waiting until")
    button(page, "Cancel").click()
    expect(page.get_by_text("There is no plan.")).to_be_visible()
    button(page, "Retry").click()
    expect(page.locator(".badge")).not_to_have_text("cancelled")
    assert api.get(f"/v1/jobs/{job['id']}").json()["status"] != "cancelled"


def test_a_long_list_is_read_a_page_at_a_time(page, site, api):
    names = [f"order {number}" for number in range(23)]
    waiting_batch(api, "Long", names)
    page.goto(f"{site.address('Page')}jobs")
    links = page.locator(".jobs tbody a")
    expect(links).to_have_text(newest := names[:2:-1])
    page.locator("#Older-jobs").click()
    expect(links).to_contain_text(names[2::-1])
    page.locator("#Newer-jobs").click()
    expect(links).to_have_text(newest)


def test_a_click_is_not_lost_when_the_list_changes_under_it(page, site, api):
    batch = waiting_batch(api, "Busy", ["mine", "other"])
    page.goto(f"{site.address('Page')}batches/{batch['id']}")
    button(page.get_by_role("row", name="mine"), "Cancel").hover()
    page.mouse.down()
    api.post(f"/v1/jobs/{batch['jobs'][1]}/cancel")
    # The list asks again only after it has dealt with the answer before.
    for _ in range(2):
        page.wait_for_event("request", lambda request: "/v1/jobs?" in request.url)
    page.mouse.up()
    expect(page.locator(".badge")).to_have_text(["cancelled"] * 2)


@pytest.mark.own_context
def test_an_outage_is_announced_and_outlasted(page, site, api, refusals):
    refusals.add(503)
    job = api.post("/v1/jobs", json=CRATES | LATER).json()
    page.clock.install()
    page.goto(f"{site.address('Page')}jobs/{job['id']}")
    expect(page.locator(".badge")).to_have_text("queued")
    page.route("**/v1/**", lambda route: route.fulfill(status=503))
    expect(page.get_by_role("alert")).to_contain_text("This page keeps trying")
    api.post(f"/v1/jobs/{job['id']}/cancel")
    page.unroute("**/v1/**")
    page.clock.fast_forward("01:00")
    expect(page.locator(".badge")).to_have_text("cancelled")
    expect(page.get_by_role("alert")).to_be_hidden()


def test_a_job_that_does_not_exist_says_so(page, site, refusals):
    refusals.add(404)
    page.goto(f"{site.address('Page')}jobs/{'0' * 32}")
    expect(page.get_by_role("heading", level=1)).to_have_text("Not found")


def test_the_page_and_the_reference_work_under_a_policy_without_inline_scripts(page, site):
    for path, text in {"": "Plan a load", "docs": "Submit a batch"}.items():
        policy = page.goto(site.address("Page") + path).headers["content-security-policy"]
        assert {"default-src 'none'", "script-src 'self'"} <= set(policy.split("; "))
        expect(page.get_by_text(text, exact=True)).to_be_visible()


def test_a_key_is_asked_for_and_carries_the_downloads(page, keyed, refusals):
    refusals.add(401)
    keyed.post("/v1/jobs", json=CRATES | {"name": "Crates"}).raise_for_status()
    page.goto(str(keyed.base_url.join("/jobs")))
    expect(page.get_by_label("Key")).to_be_focused()
    page.keyboard.type("wrong\n")
    expect(page.get_by_text("does not know this key")).to_be_visible()
    page.keyboard.type(f"{KEY}\n")
    name, text = download(page, "Instructions")
    assert name == "Crates.plan.html"
    assert text.lower().startswith("<!doctype html>")
    page.once("dialog", lambda dialog: dialog.accept())
    button(page, "Forget key").click()
    expect(page.get_by_label("Key")).to_be_visible()


def enter_key(page, key):
    page.get_by_label("Key").fill(key)
    button(page, "Continue").click()


def answer_next_question(page, is_yes):
    """Gives a list that then holds the question."""
    asked = []

    def answer(dialog):
        asked.append(dialog.message)
        return dialog.accept() if is_yes else dialog.dismiss()

    page.once("dialog", answer)
    return asked


def test_forgetting_the_key_asks_and_then_leaves_nothing_in_any_tab(page, keyed):
    other = page.context.new_page()
    for tab in (other, page):
        tab.goto(str(keyed.base_url))
        enter_key(tab, KEY)
        cell(tab, "Item", 1).fill("secret part")
    page.evaluate("localStorage.setItem('loadplan-vehicles', '[]')")
    asked = answer_next_question(page, False)
    button(page, "Forget key").click()
    expect(cell(page, "Item", 1)).to_have_value("secret part")
    assert "drafts" in asked[0]

    answer_next_question(page, True)
    button(page, "Forget key").click()

    for tab in (page, other):
        expect(tab.get_by_label("Key")).to_be_visible()
        assert tab.evaluate("({ ...sessionStorage, ...localStorage })") == {}


@pytest.mark.thorough
def test_another_key_asks_before_it_clears_what_was_kept_under_the_last(page, keyed):
    page.goto(str(keyed.base_url))
    enter_key(page, KEY)
    cell(page, "Item", 1).fill("secret part")
    page.evaluate("sessionStorage.removeItem('loadplan-key')")  # As when the key is withdrawn.
    page.reload()
    answer_next_question(page, False)
    enter_key(page, OTHER_KEY)
    expect(page.get_by_text("Nothing was cleared")).to_be_visible()
    assert "secret part" in page.evaluate("JSON.stringify(sessionStorage)")

    answer_next_question(page, True)
    enter_key(page, OTHER_KEY)

    expect(cell(page, "Item", 1)).to_have_value("")


def test_a_job_is_accepted_and_deleted_on_its_own_page(page, site, api):
    pole = {"id": "pole", "length": 9000, "width": 10, "height": 10}
    job = api.post("/v1/jobs", json=CRATES | {"items": [*CRATES["items"], pole]}).json()
    page.goto(f"{site.address('Page')}jobs/{job['id']}")
    expect(page.locator(".review")).to_contain_text("1 box left behind")
    button(page, "Accept").click()
    expect(button(page, "Undo accept")).to_be_focused()
    assert not api.get(f"/v1/jobs/{job['id']}").json()["needs_review"]

    answer_next_question(page, True)
    button(page, "Delete").click()

    page.wait_for_url("**/jobs")
    assert api.get(f"/v1/jobs/{job['id']}").status_code == 404
