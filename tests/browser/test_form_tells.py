"""The form says what it did with a user's figures and files, and offers the other way."""

import pytest
from playwright.sync_api import expect

from tests.browser.page_actions import button, cell, choose, planned_request, totals
from tests.browser.test_form_keeps_work import MASTER, field, fill_line, kind

HEADER = "Item;L cm;W cm;H cm;Qty;Weight kg"
FRAGILE = f"{HEADER};Fragile\nF1;60;40;30;10;5;yes\nF2;60;40;80;4;12;no\nF3;9;9;9;1;1;yes\n"


def says(page, text):
    expect(page.get_by_text(text).first).to_be_visible()


def test_a_new_reading_keeps_edited_added_removed_and_converted_lines(home, api):
    choose(home, "fra.csv", FRAGILE)
    says(home, "Lines 1, 3: fragile")
    fill_line(home, 1, Item="Vase", Boxes="99")
    fill_line(home, 4, Item="Own", Length="1", Width="2", Height="3")
    button(home, "Remove line 2").click()
    says(home, "Lines 1, 2: fragile")
    kind(home, "Cargo sizes in").select_option("mm")
    button(home, "Convert them from cm").click()
    button(home, "Boxes may still go on top").click()
    says(home, "Your edits are kept")
    choose(home, "fra.csv", FRAGILE.replace("F1;60", "F0;5;5;5;1;1;no\nF1;70"))
    expect(cell(home, "Item", 4)).to_have_value("F0")

    keys = ("id", "length", "quantity", "stackable")
    assert [[item[key] for key in keys] for item in planned_request(home, api)["items"]] == [
        ["Vase", 700, 99, True],
        ["F3", 90, 1, True],
        ["Own", 10, 1, True],
        ["F0", 50, 1, True],
    ]


def test_fragile_can_be_confirmed_to_bear_nothing(home):
    choose(home, "fra.csv", FRAGILE)
    button(home, "Nothing goes on top").click()
    expect(home.get_by_text("What does fragile mean here?")).to_be_hidden()
    expect(cell(home, "Stackable", 1)).not_to_be_checked()
    expect(cell(home, "Stackable", 2)).to_be_checked()


def test_a_change_of_units_is_told_and_converts_on_request(home):
    kind(home, "Cargo sizes in").select_option("in")
    kind(home, "Cargo weights in").select_option("lb")
    fill_line(home, 1, Length="48", Width="40", Height="50", **{"Weight each": "1,200"})
    field(home, "Payload").fill("10,000")
    kind(home, "Cargo sizes in").select_option("cm")
    kind(home, "Cargo weights in").select_option("kg")
    says(home, "they now mean cm and kg. What was typed for containers and pallets stays in lb")
    expect(totals(home)).to_contain_text("1,200 kg")
    button(home, "Convert them from in and lb").click()
    expect(cell(home, "Length", 1)).to_have_value("121.92")
    expect(cell(home, "Weight each", 1)).to_have_value("544.32")
    expect(field(home, "Payload")).to_have_value("4535.9")
    button(home, "Keep them as typed").click()
    expect(totals(home)).to_contain_text("0.096 m³ · 1,200 kg")


def test_a_figure_converted_back_is_as_typed_and_the_notice_follows_the_vehicle(home):
    field(home, "Payload").fill("19051")
    fill_line(home, 1, Length="1")
    kind(home, "Cargo weights in").select_option("lb")
    says(home, "stays in kg")
    for unit, earlier, payload in (("lb", "kg", "42000"), ("kg", "lb", "19051")):
        kind(home, "Weights in").select_option(unit)
        expect(home.get_by_text("stays in kg")).to_have_count(int(unit == "kg"))
        button(home.locator(".equipment"), f"Convert them from {earlier}").click()
        expect(field(home, "Payload")).to_have_value(payload)


def test_a_payload_looser_than_the_next_presets_own_is_only_offered(home):
    kind(home, "Container").select_option("trailer-53ft")
    kind(home, "Weights in").select_option("lb")
    field(home, "Payload").fill("42,000")
    for preset, payload in (("van-3.5t", ""), ("trailer-53ft", "42,000"), ("van-3.5t", "")):
        kind(home, "Container").select_option(preset)
        expect(field(home, "Payload")).to_have_value(payload)
    says(home, "since this preset allows less: Payload 42,000 lb")
    button(home, "Use it all the same").click()
    expect(field(home, "Payload")).to_have_value("42,000")


def test_an_article_that_the_master_lacks_is_named_and_a_lost_master_too(home, refusals):
    refusals.add(422)
    choose(home, "master.csv", MASTER, "Choose an item master")
    for line, article in enumerate(("A400", "C"), 1):
        cell(home, "Item", line).fill(article)
        button(home, "Complete the lines").click()
        says(home, "Line 1: A400 is not in the item master")
    expect(cell(home, "Length", 2)).to_have_value("20")
    report = home.locator("details", has_text="How the item master was read")
    expect(report).to_contain_text("Size cm")
    expect(report).not_to_contain_text("UOM")
    home.reload()
    says(home, "The item master master.csv is gone")


def test_limits_that_follow_to_another_vehicle_or_stay_behind_are_told(home):
    field(home, "Payload").fill("1000")
    home.get_by_text("Door, room to keep free").click()
    field(home, "Door height").fill("200")
    kind(home, "Container").select_option("van-3.5t")
    says(home, "Left with 40 ft high cube: Door height 200 cm")
    expect(home.locator("fieldset.plain", has_text="Obstacles")).to_contain_text("One is 95 ×")
    kind(home, "Container").select_option("20ft")
    says(home, "Payload 1000 kg")
    button(home, "Use the preset's own").click()
    expect(field(home, "Payload")).to_have_value("")


def test_a_file_is_refused_and_asked_about_in_plain_words_and_can_be_undone(home, refusals):
    refusals.add(422)
    fill_line(home, 1, Item="Typed")
    choose(home, "letter.txt", "Dear Sir,\nthanks for lunch.\nRegards\n")
    says(home, "This is not a packing list")
    button(home, "Plan the load").click()
    expect(home.locator(".plan-bar")).to_contain_text("letter.txt could not be read")
    choose(home, "ori.csv", f"{HEADER};Orientation\nO1;60;40;30;10;5;yes\n")
    says(home, "What does yes mean here?")
    expect(home.get_by_text("must say")).to_be_hidden()
    button(home, "This side up").click()
    says(home, "in place of the 1 line that it had")
    fill_line(home, 1, Boxes="3")
    button(home, "Undo (drops my later edits)").click()
    expect(cell(home, "Item", 1)).to_have_value("Typed")


@pytest.mark.parametrize("locale", ["de-DE"])
def test_a_truck_in_german_figures_is_saved_without_a_remark(home, api):
    kind(home, "Container").select_option("own")
    kind(home, "Sizes in").select_option("mm")
    truck = {"Payload": "24.000", "Length": "13.600", "Width": "2.480", "Height": "2.700"}
    for label, text in truck.items():
        field(home, label).fill(text)
    field(home, "Name").fill("Sattelzug")
    button(home, "Save in the library").click()
    says(home, "Sattelzug is saved")
    saved = api.get("/v1/library/containers/Sattelzug").json()
    assert (saved["length"], saved["max_weight"]) == (13_600, 24_000)
    expect(home.locator(".reading")).to_have_count(0)
