"""Typing and pasting cargo, and what a planner does with the plan."""

import pytest
from playwright.sync_api import expect

from tests.browser.page_actions import (
    CRATES,
    MARKUP,
    button,
    cell,
    download,
    paste,
    planned_request,
    totals,
)

FIVE_ROWS = (
    f"{MARKUP}\t120\t80\t100\t12\t210\nB\t60\t40\t40\t60\t12,5\nC\t80\t60\t50\t20\t31\n"
    "D\t50\t30\t30\t40\t8\nE\t100\t50\t40\t10\t22\n"
)


@pytest.fixture
def form(home):
    expect(totals(home)).to_have_text("No cargo yet")
    return home


def test_five_pasted_rows_are_planned_changed_planned_again_and_compared(form, api):
    page = form
    paste(page, FIVE_ROWS)
    page.get_by_role("combobox", name="Container").select_option("40hc")
    first = planned_request(page, api)
    assert [item["weight"] for item in first["items"]] == [210, 12.5, 31, 8, 22]
    expect(page.locator(".pv-scene")).to_have_attribute("data-boxes", "142")
    page.go_back()
    expect(cell(page, "Item", 1)).to_have_value(MARKUP)
    page.go_forward()

    button(page, "Change and plan again").click()
    cell(page, "Boxes", 2).click()
    page.keyboard.type("300")
    planned_request(page, api)
    expect(page.locator(".pv-scene")).to_have_attribute("data-boxes", "382")
    assert download(page, "CSV")[1].count(MARKUP) == 12
    page.get_by_role("combobox", name="Line", exact=True).select_option(label=MARKUP)
    button(page, "How many more fit?").click()
    expect(page.get_by_text(f"more boxes of {MARKUP} fit").first).to_be_visible()
    assert page.locator("main img[src=x], main b:text-is('pump')").count() == 0

    button(page, "Compare containers").click()
    page.get_by_role("checkbox", name="20 ft container").check()
    page.get_by_label("Cost of each 20 ft container").fill("900")
    page.get_by_label("Cost of each 40 ft high cube", exact=True).fill("2000")
    button(page, "Compare").click()
    expect(page.locator(".compared h2")).to_have_text(["1 × 40hc", "2 × 20ft"])
    expect(page.locator(".compared.best")).to_contain_text("Cheapest")
    expect(page.locator(".compared.best")).to_contain_text("Cost1,800")


def test_lines_are_typed_by_keyboard_alone_and_a_box_that_fits_nothing_is_told_at_once(form, api):
    cell(form, "Item", 1).focus()
    for text in ("A", "Pump", "60", "40", "0,3 m", "4", "9.5", "T", " \nB", "", "1300", "20", "20"):
        form.keyboard.type(text)
        form.keyboard.press("Tab")
    expect(form.locator(".notice.wary")).to_contain_text(
        "Line 2: Too large for any chosen container"
    )
    form.get_by_role("combobox", name="Container").select_option("45hc")
    expect(form.locator(".notice.wary")).to_be_hidden()
    cell(form, "Item", 3).fill("A")
    button(form, "Plan the load").click()
    expect(cell(form, "Length", 3)).to_be_focused()
    button(form, "Remove line 3").press("Enter")
    form.reload()

    first, second = planned_request(form, api)["items"]
    keys = ("description", "height", "quantity", "weight", "rotation", "stackable")
    assert [first[key] for key in keys] == ["Pump", 30, 4, 9.5, "upright", False]
    assert second["length"] == 1300


@pytest.mark.parametrize(
    "text",
    [
        'A\t"Two\nlines"\t1.200\t80\t50\t2\t7,5\r\n',
        "1200\t80\t50\t2\t7.5",
        "A;1200x80x50;2;7,5",
        "Kartons\tArtikel\tLänge m\tBreite m\tHöhe m\tGewicht kg\n2\tA\t12\t0,8\t0,5\t7,5",
    ],
)
def test_pasted_cells_find_their_columns_and_their_decimal_mark(form, text):
    paste(form, text)

    expect(totals(form)).to_have_text("2 boxes on 1 line · 9.6 m³ · 15 kg")


def test_pasted_columns_can_be_put_right_and_the_paste_undone(form):
    paste(form, "4711\t40\t60\t50\t90")
    form.get_by_label("Pasted column 1").select_option("Item")
    form.get_by_label("Pasted column 2").select_option("Boxes")
    expect(totals(form)).to_have_text("40 boxes on 1 line · 10.8 m³ · 0 kg")
    button(form, "Undo").click()
    expect(totals(form)).to_have_text("No cargo yet")
    button(form, "Redo").click()
    expect(cell(form, "Item", 1)).to_have_value("4711")


def test_a_job_short_of_containers_is_planned_again_and_links_to_its_new_plan(form, site, api):
    limited = CRATES | {"name": "Crates", "containers": [CRATES["containers"][0] | {"quantity": 1}]}
    limited["items"] = [CRATES["items"][0] | {"quantity": 20}]
    job = api.post("/v1/jobs", json=limited).json()
    form.goto(address := f"{site.address('Page')}jobs/{job['id']}")
    form.get_by_role("link", name="Plan again with as many as needed").click()
    request = planned_request(form, api)
    assert (request["name"], "quantity" in request["containers"][0]) == ("Crates", False)

    newer = form.url
    form.goto(address)
    form.get_by_role("link", name="Open the current plan").click()
    expect(form).to_have_url(newer)


def test_a_slow_paste_leaves_the_keyboard_where_it_has_gone_since(form):
    held = []
    form.route("**/v1/form/paste", lambda route: held.append(route))
    with form.expect_request("**/v1/form/paste"):
        paste(form, "A\t60\t40\t30")
    cell(form, "Item", 3).press_sequentially("Pu")
    held[0].continue_()
    expect(cell(form, "Item", 1)).to_have_value("A")
    form.keyboard.type("mp")
    expect(cell(form, "Item", 3)).to_have_value("Pump")


def test_a_table_of_ten_thousand_lines_draws_few_and_edits_any(form):
    paste(form, "".join(f"item {number}\t60\t40\t30\t2\n" for number in range(1, 10_001)))
    expect(totals(form)).to_contain_text("20,000 boxes on 10,000 lines")
    form.get_by_label("Find a line").fill("item 9876")
    form.keyboard.type("\n5")
    form.keyboard.press("ArrowDown")
    expect(cell(form, "Boxes", 9877)).to_be_focused()
    assert form.locator(".cargo-row").count() < 30
    form.reload()
    expect(totals(form)).to_contain_text("20,003 boxes")
