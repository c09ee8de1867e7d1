"""The form neither misreads nor loses what a user gave it, in English or German figures."""

import pytest
from playwright.sync_api import expect

from tests.browser.page_actions import (
    CRATES,
    MARKUP,
    button,
    cell,
    choose,
    paste,
    planned_request,
    totals,
)

LIST = "Item;L cm;W cm;H cm;Qty\nA;60;40;30;2\nB;50;40;30;1\n"
MASTER = "Item;Size cm;Stackable;Weight kg\nA;10x10x10;no;1\nC;20x20x20;no;2\nD;30x30x30;no;3\n"

in_both_notations = pytest.mark.parametrize("locale", ["en-GB", "de-DE"])


@pytest.fixture
def local(locale):
    """Writes an English text's figures as this browser's user does."""
    swapped = str.maketrans(".,", ",.") if locale == "de-DE" else {}
    return lambda text: text.translate(swapped)


@pytest.fixture
def form(home):
    expect(totals(home)).to_have_text("No cargo yet")
    return home


def field(page, label):
    return page.get_by_label(label, exact=True)


def kind(page, label):
    return page.get_by_role("combobox", name=label, exact=True)


def fill_line(page, line, **cells):
    for column, text in cells.items():
        cell(page, column, line).fill(text)


@in_both_notations
def test_thousands_are_read_as_the_browser_writes_them_and_outlast_reload_and_upload(
    form, api, local
):
    field(form, "Payload").fill(local("10,000"))
    expect(form.get_by_text(local("up to 10,000 kg"))).to_be_visible()
    form.reload()
    choose(form, "list.csv", LIST.replace("cm", "mm"))
    expect(totals(form)).to_contain_text("3 boxes")
    fill_line(form, 1, Length=local("1,200"), Boxes=local("3,000"), Width=local("40.5"))
    expect(form.get_by_text(local("1,200 = 1200"))).to_be_visible()
    expect(totals(form)).to_contain_text(local("3,001 boxes"))
    form.reload()
    expect(field(form, "Payload")).to_have_value(local("10,000"))

    request = planned_request(form, api)
    assert [request["items"][0][key] for key in ("length", "width", "quantity")] == [
        1200,
        40.5,
        3000,
    ]
    assert request["containers"][0]["max_weight"] == 10_000


@in_both_notations
def test_thousands_in_another_notation_are_asked_about(form, api, local):
    paste(form, local("A\t1.200\t80\t50\nB\t1.100\t80\t50"))
    field(form, "Payload").fill(local("24.000"))
    button(form, "Plan the load").click()
    expect(cell(form, "Length", 1)).to_be_focused()
    button(form, "Read as 1200 cm").click()
    button(form, "Plan the load").click()
    expect(field(form, "Payload")).to_be_focused()
    button(form, "Read as 24000 kg").click()

    request = planned_request(form, api)
    assert [item["length"] for item in request["items"]] == [1200, 1100]
    assert request["containers"][0]["max_weight"] == 24_000


@in_both_notations
def test_what_is_typed_in_an_outage_is_kept_and_read_afterwards(form, local, refusals):
    refusals.add(503)
    form.route("**/v1/form/*", lambda route: route.fulfill(status=503))
    fill_line(form, 1, Length=local("0.5 m"), Width="100", Height="100")
    expect(totals(form)).to_contain_text("What you type is kept")
    form.unroute("**/v1/form/*")
    form.reload()
    expect(totals(form)).to_contain_text(local("0.5 m³"))


def test_an_item_master_fills_only_what_the_lines_lack(form, api):
    choose(form, "list.csv", LIST)
    expect(totals(form)).to_contain_text("3 boxes")
    cell(form, "Boxes", 1).fill("9")
    choose(form, "master.csv", MASTER, "Choose an item master")
    for line, article in enumerate(("C", "D", "unknown"), 3):
        cell(form, "Item", line).fill(article)
    cell(form, "Stackable", 3).uncheck()
    cell(form, "Stackable", 3).check()
    cell(form, "Turning", 4).select_option("upright")
    button(form, "Complete the lines").click()
    expect(totals(form)).to_contain_text("12 boxes on 4 lines")
    button(form, "Remove line 5").click()

    keys = ("length", "quantity", "stackable", "rotation", "stop")
    assert [[item[key] for key in keys] for item in planned_request(form, api)["items"]] == [
        [60, 9, True, "any", 1],
        [50, 1, True, "any", 1],
        [20, 1, True, "any", 1],
        [30, 1, False, "upright", 1],
    ]


def test_undo_leaves_later_changes_to_containers_and_options(form):
    choose(form, "list.csv", LIST)
    expect(totals(form)).to_contain_text("3 boxes")
    kind(form, "Container").select_option("20ft")
    field(form, "Job's name").fill("Monday")
    form.get_by_label("Time limit").fill("3")
    button(form, "Undo").click()
    button(form, "Start afresh").click()
    expect(kind(form, "Container")).to_have_value("40hc")
    button(form, "Undo").click()

    expect(totals(form)).to_have_text("No cargo yet")
    expect(kind(form, "Container")).to_have_value("20ft")
    expect(field(form, "Job's name")).to_have_value("Monday")
    expect(form.get_by_label("Time limit")).to_have_value("3")


def test_limits_outlast_another_pallet_and_a_van_keeps_its_arches_beside_an_obstacle(form, api):
    paste(form, "A\t60\t40\t30")
    button(form, "Add a kind of pallet").click()
    field(form, "Load height").fill("110")
    field(form, "Max load").fill("400")
    kind(form, "Pallet").select_option("eur2-pallet")
    kind(form, "Container").select_option("van-3.5t")
    form.get_by_text("Door, room to keep free").click()
    button(form, "Add an obstacle").click()
    for label in ("From the front", "From the left", "Above the floor"):
        field(form, label).first.fill("0")
    for side in ("length", "width", "height"):
        field(form, f"Obstacle {side}").first.fill("10")
    for preset in ("20ft", "van-3.5t"):
        kind(form, "Container").select_option(preset)

    request = planned_request(form, api)
    assert [(each["height"], each["max_weight"]) for each in request["pallets"]] == [(110, 400)]
    assert [each["dx"] for each in request["containers"][0]["obstacles"]] == [10, 95, 95]


def test_pasted_orders_keep_their_quantities_and_descriptions_stay_in_their_column(form):
    paste(form, "A-1\t12\nA-2\t7")
    expect(cell(form, "Boxes", 2)).to_have_value("7")
    fill_line(form, 1, Length="63", Width="63", Height="21")
    cell(form, "Description", 1).focus()
    paste(form, "Tyre 205 55 16\nTyre 195 65 15")
    expect(cell(form, "Description", 2)).to_have_value("Tyre 195 65 15")
    cell(form, "Description", 3).focus()
    paste(form, "Tyre 225 45 17")

    expect(cell(form, "Description", 3)).to_have_value("Tyre 225 45 17")
    expect(cell(form, "Length", 1)).to_have_value("63")
    expect(cell(form, "Length", 3)).to_have_value("")


def test_after_a_file_has_failed_the_earlier_cargo_is_planned_only_on_request(form, api, refusals):
    refusals.add(422)
    choose(form, "list.csv", LIST)
    expect(totals(form)).to_contain_text("3 boxes")
    choose(form, "vague.csv", "Item;Length;Width;Height\nZ;1;2;3\n")
    button(form, "Plan the load").click()
    expect(form.locator(":focus")).to_contain_text("Nothing of vague.csv is in the table")
    button(form, "Go on without vague.csv").click()

    assert len(planned_request(form, api)["items"]) == 2


@in_both_notations
def test_equipment_follows_the_cargos_units_and_a_preset_outlasts_a_change_of_them(
    form, api, local
):
    kind(form, "Cargo sizes in").select_option("in")
    kind(form, "Cargo weights in").select_option("lb")
    kind(form, "Container").select_option("van-3.5t")
    expect(form.get_by_text(local("145.87 × 73.62 × 76.06 in"))).to_be_visible()
    paste(form, "A\t10\t10\t10")
    first = planned_request(form, api)
    button(form, "Change and plan again").click()
    kind(form, "Sizes in").select_option("cm")
    expect(form.get_by_text(local("370.5 × 187 × 193.2 cm"))).to_be_visible()
    assert planned_request(form, api)["containers"] == first["containers"]


def test_a_figure_is_converted_to_a_new_unit_on_request(form):
    field(form, "Payload").fill("24000")
    kind(form, "Weights in").select_option("t")
    button(form, "Convert them from kg").click()
    expect(field(form, "Payload")).to_have_value("24")


def test_a_refusal_names_labels_and_a_second_click_makes_no_second_job(form, api, refusals):
    refusals.add(422)
    paste(form, "A\t60\t40\t30")
    form.get_by_text("Door, room to keep free").click()
    for end, position in (("Front", "500"), ("Rear", "100")):
        field(form, f"{end} axle, from the front wall").fill(position)
        field(form, f"Cargo on the {end.lower()} axle").fill("9000")
    form.get_by_label("Time limit").fill("99999")
    button(form, "Plan the load").click()
    faults = form.locator("[role=alert] tbody")
    expect(faults).to_contain_text("“Rear axle, from the front wall” must be greater than “Front")
    expect(faults).to_contain_text("Time limit (seconds)")

    field(form, "Rear axle, from the front wall").fill("900")
    form.get_by_label("Time limit").fill("0.1")
    field(form, "Job's name").fill(name := "Twice")
    # The second click comes when the job is stored and its page is not yet there.
    form.evaluate(
        """() => navigation.addEventListener("navigate", (event) => {
            event.preventDefault();
            setTimeout(() => document.querySelector(".primary").click() ?? (window.clicked = true));
        })"""
    )
    button(form, "Plan the load").click()
    form.wait_for_function("() => window.clicked")
    expect(button(form, "Plan the load")).to_have_attribute("aria-busy", "true")
    assert [job["name"] for job in api.get("/v1/jobs").json()["jobs"]].count(name) == 1


def test_planning_a_job_again_keeps_ones_own_draft_and_the_edited_copy(form, api, site):
    job = api.post("/v1/jobs", json=CRATES).json()["id"]
    fill_line(form, 1, Item="Mine")
    field(form, "Job's name").fill(MARKUP)
    for _ in range(2):
        form.goto(f"{site.address('Page')}?from={job}")
        expect(cell(form, "Item", 1)).to_have_value("crate")
    cell(form, "Boxes", 1).fill("5")
    form.reload()
    expect(form.get_by_text(f"Your draft ({MARKUP}, 1 line) is kept")).to_be_visible()
    button(form, "Back to my own draft").click()
    expect(cell(form, "Item", 1)).to_have_value("Mine")
    button(form, "Back to my own draft").click()
    form.get_by_label("Make a separate job").check()

    assert planned_request(form, api)["items"][0]["quantity"] == 5
    form.goto(site.address("Page"))
    expect(cell(form, "Item", 1)).to_have_value("Mine")
    expect(button(form, "Back to my own draft")).to_have_count(0)
