"""The lists of jobs and batches: reviewing, searching, deleting, and what the address keeps."""

import pytest
from playwright.sync_api import expect

from tests.browser.page_actions import CRATES, MARKUP, button

LATER = {"not_before": "2999-01-01T12:00:00Z"}
QUICK = CRATES | {"options": {"algorithm": "laff"}}
BEAM = {"id": "beam", "length": 9000, "width": 100, "height": 100}


def ended(api, **batch):
    path = f"/v1/batches/{api.post('/v1/batches', json=batch).json()['id']}"
    while not (state := api.get(path, params={"wait": 30}).json())["done"]:
        pass
    return state


def answer(page, control, agrees):
    """Presses the control, and gives the question that it asks."""
    questions = []

    def reply(dialog):
        questions.append(dialog.message)
        (dialog.accept if agrees else dialog.dismiss)()

    page.once("dialog", reply)
    control.click()
    (question,) = questions
    return question


def test_an_accepted_job_keeps_its_row_for_an_undo_and_comparisons_stand_apart(page, site, api):
    short = QUICK | {"items": [*QUICK["items"], BEAM]}
    names = [f"dawn {MARKUP}", "dawn =1+1"]
    batch = ended(api, name=names[0], jobs=[short | {"name": name} for name in names])
    ended(api, name="dawn trial", comparison=True, jobs=[short | {"name": "dawn in a van"}])
    page.goto(f"{site.address('Page')}jobs?q=DAWN")
    rows, titles = page.locator(".jobs tbody tr"), page.locator("tbody td:first-child a")
    expect(titles).to_have_text([names[0], *names[::-1]])
    page.get_by_label("Show").select_option("Comparisons")
    expect(titles).to_have_text(["dawn trial", "dawn in a van"])

    for path in ("jobs?q=dawn&show=review", f"batches/{batch['id']}?show=review"):
        page.goto(site.address("Page") + path)
        button(rows.first, "Accept").click()
        expect(page.get_by_role("link", name="1 needs review")).to_be_visible()
        expect(rows.first).to_contain_text("accepted1 box left behind")
        button(rows.first, "Undo accept").click()
        expect(page.get_by_role("link", name="2 need review")).to_be_visible()
        assert page.locator("main img, main b").count() == 0

    button(rows.first, "Accept").click()
    expect(button(page, "Undo accept")).to_be_visible()
    page.reload()
    expect(titles).to_have_text([names[1]])


def test_the_address_keeps_the_search_and_the_page_and_nothing_goes_unasked(page, site, api):
    names = [f"dusk {number}" for number in range(22)]
    jobs = [CRATES | {"name": name} for name in names]
    batch = api.post("/v1/batches", json=LATER | {"name": "Dusk", "jobs": jobs}).json()
    page.goto(f"{site.address('Page')}jobs?q=dusk")
    links, night = page.locator(".jobs tbody a"), page.locator(".batches tbody tr")
    expect(night).to_contain_text("22 queued Starts 1 Jan 2999")
    expect(night).to_contain_text("No finished plan")
    page.locator("#Older-jobs").click()
    page.reload()
    expect(links).to_have_text(names[1::-1])
    page.get_by_label("Find").fill("K 21")
    expect(links).to_have_text([names[21]])
    page.go_back()
    expect(links).to_have_text(names[1::-1])
    expect(page.get_by_label("Find")).to_have_value("dusk")

    first_job = page.locator(".jobs tbody tr").first
    assert "22 unfinished jobs" in answer(page, button(night, "Cancel all"), agrees=False)
    assert "its 22 jobs" in answer(page, button(night, "Delete"), agrees=False)
    assert names[1] in answer(page, button(first_job, "Delete"), agrees=True)
    expect(links).to_have_text(names[:1])
    expect(night).to_contain_text("21 queued")
    page.goto(f"{site.address('Page')}batches/{batch['id']}")
    answer(page, button(page.locator("header"), "Delete"), agrees=True)
    page.wait_for_url("**/jobs")
    assert api.get(f"/v1/batches/{batch['id']}").status_code == 404


@pytest.mark.thorough
def test_each_mark_of_a_comparison_is_true_of_its_own_figure(page, site, api):
    def room(height, **others):
        container = CRATES["containers"][0] | {"height": height, **others}
        return QUICK | {"containers": [container]}

    def marks(*jobs):
        batch = ended(api, comparison=True, jobs=jobs)
        page.goto(f"{site.address('Page')}compare/{batch['id']}")
        cards = page.locator(".compared")
        expect(cards).to_have_count(len(jobs))
        return [card.locator(".badge.succeeded").all_inner_texts() for card in cards.all()]

    # The crates fill a height of 750.
    fewest = ["Fewest containers"]
    assert marks(room(1000), room(1500), room(250)) == [fewest, fewest, ["Fullest"]]
    assert marks(room(1000), room(1500), room(500, quantity=1)) == [
        ["Fullest of the complete plans"],
        [],
        [],
    ]
    assert marks(room(1000, cost=5), room(1000, cost=5)) == [[], []]
