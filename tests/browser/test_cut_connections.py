"""The pages behind a proxy that closes, resets and stalls connections."""

import zipfile

import pytest
from playwright.sync_api import expect

from harness.cutting_proxy import PIECES, cutting_proxy
from harness.servers import wait_until
from tests.browser.page_actions import CRATES, button

pytestmark = pytest.mark.own_context  # Each has its own clock.

LATER = CRATES | {"not_before": "2999-01-01T12:00:00Z"}
CUTS = [("close", "half"), ("reset", "half"), ("stall", "headers"), ("stall", "half")]


@pytest.fixture
def proxy(site, page, refusals):
    refusals.add("offline")
    page.clock.install()
    with cutting_proxy(site.stack.api.base_url.port) as proxy:
        yield proxy


@pytest.fixture(scope="module")
def batch(site):
    api = site.stack.api
    path = f"/v1/batches/{api.post('/v1/batches', json={'jobs': [CRATES]}).json()['id']}"
    wait_until(lambda: api.get(path, params={"wait": 5}).json()["done"])
    return api.get(path).json()


def pass_time_until(page, condition, seconds=5):
    def is_met():
        if not (result := condition()):
            page.clock.fast_forward(seconds * 1000)
        return result

    wait_until(is_met)


def banner(page):
    return page.locator("#trouble")


def test_a_page_tells_of_every_kind_of_cut_and_goes_on_after_it(page, proxy, api):
    job = api.post("/v1/jobs", json=LATER).json()
    page.goto(f"{proxy.url}/jobs/{job['id']}")
    expect(page.locator(".badge")).to_have_text("queued")

    for cut in [*CUTS, ("stall", "nothing")]:
        proxy.cut("/revisions", *cut)
        pass_time_until(page, lambda: "keeps trying" in banner(page).text_content())
        proxy.mend()
        pass_time_until(page, banner(page).is_hidden)
    api.post(f"/v1/jobs/{job['id']}/cancel")

    expect(page.locator(".badge")).to_have_text("cancelled")


@pytest.mark.thorough
@pytest.mark.parametrize(
    ("request_line", "how"), [("/presentation", "close"), ("plan-view.js", "stall")]
)
def test_a_page_that_is_cut_as_it_opens_comes_by_itself(page, proxy, batch, request_line, how):
    proxy.cut(request_line, how)
    page.goto(f"{proxy.url}/jobs/{batch['jobs'][0]}", wait_until="commit")
    assert proxy.has_cut.wait(30)
    pass_time_until(page, page.get_by_text("This page keeps trying").is_visible)
    proxy.mend()

    pass_time_until(page, page.locator(".pv-scene[data-boxes]").is_visible, 1)


def test_a_cut_download_saves_nothing_and_a_slow_one_is_saved_whole(page, proxy, batch):
    saved = []
    page.on("download", lambda file: saved.append(file))
    page.goto(f"{proxy.url}/batches/{batch['id']}")
    for name, request_line in {"Download all": "plans.zip", "Download Excel": "plan.xlsx"}.items():
        for cut in CUTS:
            proxy.cut(request_line, *cut)
            button(page, name).click()
            assert proxy.has_cut.wait(30)
            pass_time_until(page, lambda: "Nothing was saved" in banner(page).text_content(), 120)
    assert saved == []

    proxy.cut("summary.xlsx", "drip")
    with page.expect_download() as started:
        button(page, "Download Summary").click()
        assert proxy.has_cut.wait(30)
        for _ in range(PIECES):  # Twice as long in all as any one silence may be.
            page.clock.fast_forward(10_000)
            proxy.pieces.release()
            page.wait_for_timeout(100)
    with zipfile.ZipFile(started.value.path()) as workbook:
        assert workbook.testzip() is None


def test_a_long_poll_may_be_silent_for_as_long_as_it_asks(page, proxy, api):
    path = f"/v1/jobs/{api.post('/v1/jobs', json=LATER).json()['id']}"
    page.goto(f"{proxy.url}/jobs")
    with page.expect_request("**/*wait=60"):
        page.evaluate(
            "(path) => { window.poll = import('/web/lib/api.js').then((api) => api.get(path)) }",
            f"{path}?wait=60",
        )
    page.clock.fast_forward(60_000)
    api.post(f"{path}/cancel")

    assert page.evaluate("poll")["status"] == "cancelled"


def test_a_cancel_in_an_outage_is_shown_as_pending_and_sent_even_from_another_page(
    page, proxy, api
):
    job = api.post("/v1/jobs", json=LATER).json()
    page.goto(f"{proxy.url}/jobs/{job['id']}")
    expect(page.locator(".badge")).to_have_text("queued")
    proxy.cut("/v1/", "reset", "nothing")
    button(page, "Cancel").click()
    expect(banner(page)).to_contain_text("Your cancel is pending")
    page.get_by_role("link", name="Jobs", exact=True).click()
    expect(page.get_by_role("heading", name="could not be shown")).to_be_visible()
    expect(banner(page)).to_contain_text("Your cancel is pending")
    assert api.get(f"/v1/jobs/{job['id']}").json()["status"] == "queued"

    proxy.mend()

    path = f"/v1/jobs/{job['id']}"
    pass_time_until(page, lambda: api.get(path).json()["status"] == "cancelled", 1)
    expect(banner(page)).to_be_hidden()


def test_the_crew_is_told_of_a_plan_that_stalls_and_gets_it_later(page, proxy, api, batch):
    link = api.post(f"/v1/jobs/{batch['jobs'][0]}/link").json()
    proxy.cut("/v1/crew/presentation", "stall")
    page.goto(f"{proxy.url}/crew#{link['url'].partition('#')[2]}")
    assert proxy.has_cut.wait(30)
    pass_time_until(page, page.get_by_text("No connection").is_visible)
    proxy.mend()

    pass_time_until(page, page.get_by_text("0 of 12").is_visible)
