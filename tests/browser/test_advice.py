"""Floor metres, securing and warnings in plan.html, on screen and on paper."""

import re

import pytest
from playwright.sync_api import expect

from loadplan.formats.html.document import write_html
from tests.advised import FACE, GAP, MARKUP, WALLS, stored, vans, warning, without_advice


@pytest.fixture
def show(page, tmp_path):
    def opened(request, plan):
        file = tmp_path / "plan.html"
        file.write_bytes(write_html(request, stored(plan)))
        page.goto(file.as_uri())

    return opened


@pytest.fixture
def on_paper(page, show):
    def printed(request, plan):
        page.emulate_media(media="print")  # Spares drawing the 3D view.
        show(request, plan)
        page.pdf()

    return printed


def test_places_are_listed_and_drawn_once_due_unless_switched_off(page, show):
    request, plan = vans(2)
    plan["containers"][1]["securing"] = []
    show(request, plan)
    scene, listed = page.locator(".pv-scene"), page.locator(".pv-securing")

    expect(page.get_by_role("row", name="1 · van")).to_contain_text(re.compile(r"0\.8.*1\sgap"))
    listed.get_by_text("To secure in container 1").click()
    expect(listed.locator("tbody tr").first.locator("td")).to_have_text(
        [
            "S1",
            "Fill the gap with airbags or dunnage",
            "0 to 1,200 mm from the front, 800 to 1,200 mm from the left, 0 to 1,200 mm up",
            "After step 1",
        ]
    )
    expect(page.get_by_text("not a lashing calculation")).to_have_count(1)
    expect(scene).to_have_attribute("data-places", "2")

    page.get_by_label("Show gaps and faces").uncheck()
    expect(scene).to_have_attribute("data-places", "0")
    expect(scene.locator(".pv-label")).to_have_text(["A"])

    page.get_by_role("button", name="After step 1").click()
    expect(scene).to_have_attribute("data-places", "1")
    expect(page.locator(".pv-details")).to_contain_text("S1: Fill the gap")
    scene.locator(".pv-label", has_text="S1").hover(force=True)
    expect(page.get_by_role("tooltip")).to_contain_text("800 to 1,200 mm from the left")

    page.get_by_role("button", name="2 · van").click()
    expect(page.get_by_role("row", name="2 · van")).to_contain_text("none")
    expect(listed).to_be_empty()
    expect(page.get_by_label("Show gaps and faces")).to_be_hidden()


def test_a_step_ends_where_a_place_falls_due_and_lists_and_draws_it(page, on_paper):
    # The third wall meets the gap only along an edge.
    on_paper(*vans())
    first, second = page.locator(".step").all()

    expect(first.locator(".lines")).to_have_text(
        re.compile(r"A 4 × crate.*S1 Fill the gap with airbags or dunnage: 0 to 1,200[^S]*$")
    )
    expect(second.locator(".secure")).to_have_text(
        "S2 Hold the open face with a net, straps or a bulkhead: "
        "2,400 mm from the front, 0 to 800 mm from the left, 0 to 1,200 mm up"
    )
    expect(first.locator(".from-the-door .label")).to_have_text(["S1", "A×2"])
    expect(first.locator(".place")).to_have_count(2)
    expect(page.locator(".sheet").first).to_contain_text("Floor metres: 0.8.")
    expect(page.locator(".sheet").get_by_text("not a lashing calculation")).to_have_count(1)


def test_a_place_that_no_box_touches_is_printed_last(page, on_paper):
    on_paper(*vans(securing=[GAP | {"y": 900, "dy": 300}, FACE | {"x": 600}]))

    expect(page.locator(".step").last.locator(".secure")).to_have_text(re.compile("^S1 "))


def test_a_load_built_in_layers_is_printed_so(page, on_paper):
    on_paper(*vans(placements=sorted(WALLS, key=lambda box: box["z"]), securing=[]))

    expect(page.locator(".step")).to_contain_text("layer by layer")


def test_a_warning_is_printed_with_the_containers_that_it_names(page, on_paper):
    messages = ["Two are open.", f"One has {MARKUP}.", "Container 9?", "Container 3 is of old."]
    places = [{"containers": [1, 2]}, {"containers": [3]}, {"containers": [9]}, {}]
    pairs = zip(messages, places, strict=True)
    request, plan = vans(3, [warning("needs_securing", words) | place for words, place in pairs])
    plan["containers"][2]["securing"] = []
    on_paper(request, plan)

    notes = [f"Note: {message}" for message in messages]
    expect(page.locator(".sheet").first.locator(".note")).to_have_text(notes[2:] + notes[:1])
    expect(page.locator(".sheet:has(.step)").last.locator(".note")).to_have_text(notes[1:2])
    expect(page.locator(".overview .note")).to_have_text(notes[2:])
    expect(page.locator("img[onerror]")).to_have_count(0)


def test_many_warnings_of_one_code_are_folded_away(page, show):
    warnings = [warning("needs_securing", f"Open {n}") for n in range(5)]
    show(*vans(warnings=[*warnings, warning("hard_to_reach", MARKUP)]))
    visible = page.locator(".pv-warning:visible")

    expect(visible).to_have_text(["Open 0", "Open 1", "Open 2", MARKUP])
    page.get_by_text("2 more like these").click()
    expect(visible).to_have_count(6)


@pytest.mark.parametrize(("length", "mentions"), [(2500, 2), (2499, 0)])
def test_floor_metres_are_given_for_vehicles_only(page, on_paper, length, mentions):
    on_paper(*vans(length=length))

    expect(page.locator(".step").first).to_be_visible()
    expect(page.get_by_text(re.compile("Floor metres(?! are)"))).to_have_count(mentions)


def test_an_old_plan_says_nothing_of_either(page, show):
    request, plan = vans()
    show(request, without_advice(plan))
    expect(page.locator(".pv-scene")).to_have_attribute("data-boxes", "8")
    page.pdf()

    expect(page.locator(".step")).to_have_count(1)
    expect(page.get_by_text(re.compile("secur|metres|lashing calc|none", re.I))).to_have_count(0)
    expect(page.get_by_label("Show gaps and faces")).to_be_hidden()
