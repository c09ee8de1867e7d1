"""The crew ticks what is on board on a phone, whose connection comes and goes."""

import re
from itertools import accumulate

import pytest
from playwright.sync_api import expect

from harness.servers import wait_until
from tests.browser.loading import (
    HOSES,
    PUMPS,
    VALVES,
    load,
    page_of,
    planned,
    revised,
    serious_faults,
)
from tests.browser.page_actions import MARKUP, button

pytestmark = pytest.mark.own_context


class Phone:
    def __init__(self, page, api):
        self.page, self.api, self.path = page, api, planned(api)
        self.link = api.post(f"{self.path}/link").json()
        self.ends = list(accumulate(api.get(f"{self.path}/steps").json()["containers"][0]))
        self.requests = []
        page.context.on("request", lambda request: self.requests.append(request))
        page.set_viewport_size({"width": 390, "height": 760})
        page.goto(self.link["url"])
        self.is_up_to_date()

    def tick(self):
        self.page.locator("#tick").click()

    def shows(self, count):
        expect(self.page.locator(".crew-progress")).to_contain_text(re.compile(f"^{count} of "))

    def is_up_to_date(self):
        expect(self.page.locator(".crew-connection")).to_have_text("Up to date")

    def go_offline(self):
        self.page.evaluate(
            """navigator.serviceWorker.getRegistration().then(async function whenActive(found) {
              if (found?.active) return;
              await new Promise(requestAnimationFrame);
              return whenActive(await navigator.serviceWorker.getRegistration());
            })"""
        )
        self.page.context.set_offline(True)

    def go_online(self):
        self.page.context.set_offline(False)

    def recorded(self, path=None):
        return self.api.get(f"{path or self.path}/on_board").json()


@pytest.fixture
def phone(page, api, refusals):
    refusals.add("offline")
    return Phone(page, api)


def test_a_tick_is_recorded_outlasts_a_reload_and_can_be_taken_back(phone, page, site):
    expect(page.locator(".pv-scene")).to_have_attribute("data-chosen", str(phone.ends[0]))
    assert serious_faults(page) == []
    phone.tick()
    phone.tick()
    page.reload()
    phone.is_up_to_date()
    phone.shows(phone.ends[1])
    assert phone.recorded() == {"containers": [phone.ends[1]]}

    button(page, "Take back").click()
    phone.is_up_to_date()
    assert phone.recorded() == {"containers": [phone.ends[0]]}
    expect(page.locator("h1")).to_contain_text(MARKUP)

    secret = phone.link["secret"]
    sent = [(each.url.partition("#")[0], each.headers.get("referer")) for each in phone.requests]
    assert secret not in f"{sent} {site.log.read_text()}"
    assert all("/v1/crew/" in url for url, _ in sent if "/v1/" in url)  # Others need a key.
    answer = phone.api.get("/v1/crew/presentation", headers={"Authorization": f"Bearer {secret}"})
    assert answer.json()["presentation"]["cost"] is None
    assert "7,654" not in answer.text
    assert phone.api.get("/v1/crew/presentation").status_code == 401


def test_ticks_outlast_a_reload_without_a_connection_and_are_sent_when_it_is_back(phone, page):
    phone.go_offline()
    phone.tick()
    page.reload()
    phone.tick()
    expect(page.get_by_text("Your ticks are kept here")).to_be_visible()
    phone.shows(phone.ends[1])
    assert phone.recorded() == {"containers": [0]}

    phone.go_online()
    phone.is_up_to_date()
    assert phone.recorded() == {"containers": [phone.ends[1]]}


def test_a_tick_that_waited_does_not_undo_what_was_loaded_since(phone):
    phone.go_offline()
    phone.tick()
    load(phone.api, phone.path, 60)
    phone.go_online()
    phone.shows(60)
    assert phone.recorded() == {"containers": [60]}


def test_a_revision_is_announced_and_may_leave_a_step_part_done(phone, page):
    load(phone.api, phone.path, 3)
    current = revised(phone.api, phone.path, items=[PUMPS, HOSES, VALVES])
    page.reload()
    expect(page.get_by_role("alert")).to_contain_text("Added: 4 × valve.")
    assert serious_faults(page) == []
    button(page, "Understood").click()
    expect(page.get_by_text("Part done: 3 of ")).to_be_visible()

    phone.tick()
    button(page, "Take back").click()
    phone.is_up_to_date()
    assert phone.recorded(current) == {"containers": [3]}


def test_boxes_ticked_offline_that_a_revision_moved_must_come_off_first(phone, page):
    phone.go_offline()
    phone.tick()
    current = revised(phone.api, phone.path, items=[VALVES])
    phone.go_online()
    expect(page.get_by_role("alert")).to_contain_text(f"60 × {MARKUP}")
    button(page, "Understood").click()
    page.reload()
    expect(page.get_by_role("alert")).to_contain_text(f"Take {phone.ends[0]} pieces off")
    expect(page.locator("#tick")).to_have_count(0)
    assert serious_faults(page) == []

    button(page, "They are off").click()
    expect(page.locator("#tick")).to_be_visible()
    wait_until(lambda: phone.recorded(current) == {"containers": [0]}, 30)


def test_a_withdrawn_link_says_so_and_names_the_ticks_that_were_not_sent(phone, page, refusals):
    refusals.add(401)
    phone.go_offline()
    phone.tick()
    phone.api.delete(f"{phone.path}/link")
    phone.go_online()
    expect(page.get_by_text("It has been withdrawn")).to_be_visible()
    expect(page.get_by_text(f"{phone.ends[0]} in container 1")).to_be_visible()
    assert "hose" not in page.evaluate("JSON.stringify(localStorage)")


def test_a_link_to_pallets_alone_gives_their_steps_without_ticks(page, site, api):
    deck = {"length": 1200, "width": 800, "height": 1800}
    page.goto(page_of(site, planned(api, containers=[], pallets=[deck])))
    button(page, "Make the crew's link").click()
    page.goto(page.get_by_label("Anyone who has this link").input_value())
    button(page, "Next step").click()
    expect(page.get_by_role("heading", level=2)).to_contain_text("Step 2 of")
    expect(page.locator("#tick")).to_have_count(0)
