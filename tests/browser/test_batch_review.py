"""The morning after a batch, and whether every page can be used without sight or a mouse."""

import re
import zipfile

import pytest
from playwright.sync_api import expect

from harness.servers import http_client
from tests.browser.loading import AXE, serious_faults
from tests.browser.page_actions import CRATES, MARKUP, button

QUICK = CRATES | {"items": [CRATES["items"][0] | {"quantity": 8}], "options": {"algorithm": "laff"}}
TOO_LONG = {"id": "beam", "length": 9000, "width": 100, "height": 100}
SHORT = {17: 1, 101: 373, 188: 20}


def ended_batch(site, size, short):
    """`short` says which jobs leave how many boxes behind."""
    jobs = [QUICK | {"name": f"order {number}"} for number in range(size)]
    for number, left in short.items():
        jobs[number]["items"] = [*QUICK["items"], TOO_LONG | {"quantity": left}]
    jobs[0]["name"] = MARKUP
    with http_client(site.address("API")) as api:
        batch_id = api.post("/v1/batches", json={"name": MARKUP, "jobs": jobs}).json()["id"]
        while not (state := api.get(f"/v1/batches/{batch_id}", params={"wait": 30}).json())["done"]:
            pass
    return state


@pytest.fixture(scope="module")
def batch(site):
    return ended_batch(site, 200, SHORT)


def test_of_two_hundred_jobs_those_that_need_review_come_first_and_one_click_fetches_all(
    page, site, batch
):
    page.set_viewport_size({"width": 1366, "height": 800})
    page.goto(f"{site.address('Page')}batches/{batch['id']}")
    rows = page.locator("tbody tr")
    expect(rows.locator("a")).to_contain_text(["order 101", "order 188", "order 17", MARKUP])
    expect(rows.first).to_contain_text("373 boxes left behind")
    expect(rows.first).to_contain_text("1 × 1")
    expect(rows.nth(2)).to_be_in_viewport(ratio=1)
    assert rows.evaluate_all("(rows) => rows.filter((row) => row.dataset.urgency > 0).length") == 3

    with page.expect_download() as started:
        button(page, "Download all").click()
    assert zipfile.ZipFile(started.value.path()).namelist()[200:] == ["needs-review.txt"]

    page.get_by_label("Show").select_option("Need review")
    page.get_by_label("Sort by").select_option("Name")
    expect(rows.locator("a")).to_have_text(["order 17", "order 101", "order 188"])
    page.get_by_label("Find").fill("188")
    expect(rows).to_have_count(1)


def test_a_job_links_to_its_own_tasks_in_flower(page, site, batch):
    job_id = batch["jobs"][-1]
    page.goto(f"{site.address('Page')}jobs/{job_id}")
    link = page.get_by_role("link", name="Its tasks in Flower").get_attribute("href")

    with page.context.browser.new_context() as context:
        flower = context.new_page()
        flower.goto(link)
        expect(flower.locator("#tasks-table tbody tr")).to_have_text([re.compile(job_id)])


@pytest.mark.skipif(not AXE.exists(), reason="needs axe-core, which `make test` fetches")
@pytest.mark.thorough
def test_axe_finds_nothing_serious_on_any_page(page, site):
    def faults():
        page.evaluate(
            "document.querySelectorAll('details').forEach((each) => { each.open = true })"
        )
        return serious_faults(page)

    batch = ended_batch(site, 3, {1: 1})
    job_id = batch["jobs"][1]
    signs = {
        f"?from={job_id}": ".notice.wary",
        "jobs": "tbody",
        f"batches/{batch['id']}": "tbody",
        f"compare/{batch['id']}": ".compared",
        "docs": ".opblock",
        f"v1/jobs/{job_id}/plan.html": ".pv-scene[data-boxes]",
        f"jobs/{job_id}": ".pv-scene[data-boxes]",
    }
    for path, sign in signs.items():
        page.goto(site.address("Page") + path)
        page.wait_for_selector(sign)
        assert faults() == [], path
    button(page, "Compare containers").click()
    page.wait_for_selector("dialog[open]")
    assert faults() == []
