"""Plans with pallets in the 3D view and on paper."""

import json
import re

import pytest
from playwright.sync_api import expect

from loadplan.formats.html.document import write_html
from loadplan.formats.presentation.browser_json import write_presentation
from tests.advised import MARKUP, stored, warning
from tests.palletised import DECK, palletised, parsed


@pytest.fixture
def open_plan(page, tmp_path):
    def opened(trucks, media="screen", **fields):
        file = tmp_path / "plan.html"
        file.write_bytes(write_html(*parsed(trucks, **fields)))
        page.emulate_media(media=media)
        page.goto(file.as_uri())

    return opened


def texts(within, selector):
    """With plain signs in place of the typographer's."""
    plain = str.maketrans("\N{MULTIPLICATION SIGN}\N{EN DASH}", "x-")
    found = within.locator(selector).all_text_contents()
    return [" ".join(text.translate(plain).split()) for text in found]


def legend(page):
    names, counts = (texts(page, f".pv-entry > :nth-child({place})") for place in (1, 2))
    return [f"{name} {count}" for name, count in zip(names, counts, strict=True)]


@pytest.mark.parametrize("deck", [DECK, None])
def test_a_turned_pallet_is_rotated_within_its_cuboid_and_never_mirrored(modules, deck):
    request, plan = palletised()
    plan["pallets"][1]["deck"] = deck
    parts = modules.evaluate(
        """async (presentation) => {
            const { unpackPlan, unpackLoad, partsOf } = await import("/lib/plan.js");
            const plan = unpackPlan(presentation);
            return partsOf(unpackLoad(plan.loads[0], plan), plan).filter(({ index }) => index === 4)
                .map(({ x, y, z, dx, dy, dz }) => [x, y, z, dx, dy, dz].map((at) => at / 1e4));
        }""",
        json.loads(write_presentation(request, stored(plan))),
    )

    assert parts[:4] == [
        [1200, 20, 0, 800, 1200, 150],
        [1600, 0, 150, 400, 620, 300],
        [1600, 620, 150, 400, 600, 200],
        [1200, 620, 150, 400, 600, 200],
    ]


def test_a_truck_is_loaded_pallet_by_pallet_and_one_pallet_box_by_box(page, open_plan):
    open_plan(2)
    scene, counter = page.locator(".pv-scene"), page.locator(".pv-counter")
    expect(counter).to_have_text("5 of 5 pallets, 2 of 2 loose boxes")
    assert legend(page) == ["tea x 240", "=rice x 1", "salt x 4", "drum x 2", "Pallets x 5"]
    page.get_by_label("Colour by").select_option("stop")
    assert legend(page) == ["Stop 2 x 240", "Stop 1 x 7", "Pallets x 5"]
    page.get_by_label("Colour by").select_option("pallet")
    assert legend(page) == ["P1 x 4", "P2 x 1", "Loose boxes x 2"]

    page.get_by_role("slider").fill("2")
    expect(counter).to_have_text("2 of 5 pallets, 0 of 2 loose boxes")
    expect(page.locator(".pv-details")).to_have_text(
        re.compile(r"Pallet 2: P1 · 60\s.\stea · 145 kg .* 1,150\smm up · Stop 2")
    )

    page.get_by_role("button", name="P1", exact=True).click()
    expect(scene).to_have_attribute("data-boxes", "60")
    scene.hover()
    expect(page.get_by_role("tooltip")).to_have_text(re.compile(r"tea.*Box \d+, step .* above it"))
    assert texts(page, "[aria-pressed=true]") == ["P1"]


def test_each_different_pallet_has_a_sheet_before_the_trucks_whose_steps_name_it(page, open_plan):
    left = {"item": "tea", "quantity": 1, "reason": "no_space", "rule": "pallets"}
    note = warning("heavy_on_light", "Pallet P2 is heavy on top.") | {"pallet": "P2"}
    open_plan(2, "print", warnings=[note], unloaded=[left])
    page.pdf()
    full, mixed, truck, _ = page.locator(".sheet:not(:has(.driver))").all()

    steps = ["Step 1", "Steps 2-3", "Step 4", "Step 5"]
    assert texts(full, "h2, h3") == ["Pallet P1: build 8", *steps]
    assert texts(full, ".picks td")[2:4] == ["60", "480"]
    expect(full).to_contain_text("Height with deck: 1,150 mm. Weight with deck: 145 kg.")
    expect(full).to_contain_text("In containers: 1 to 2.")
    assert texts(mixed, ".picks td")[1].startswith(f"=rice · {MARKUP}")
    assert texts(mixed, ".step li > b") == [
        "B",
        "1 x =rice",
        *["C", "2 x salt"],
        *["C", "1 x salt"],
        *["C", "1 more"],
    ]
    assert texts(mixed, ".note") == texts(page, ".note") == ["Note: Pallet P2 is heavy on top."]
    expect(page.locator("#instructions")).to_contain_text("tea: no pallet left")
    top = mixed.locator(".step").last
    assert (texts(top, "text"), top.locator(".earlier").count()) == (["C", "C"], 3)
    expect(truck).to_contain_text("5 pallets, 2 loose boxes. Boxes: 247.")
    assert texts(truck, ".step li")[0] == (
        "P1 4 x pallet P1 145 kg each short side to the door, 2 across x 2 high; "
        "against the front wall, at the left wall, on the floor"
    )
    assert texts(truck, ".picks td")[1] == "pallet P1 · 60 x tea · stop 2"


def test_pallets_alone_are_totalled_and_printed_without_a_word_of_containers(page, open_plan):
    open_plan(0, "print")
    page.pdf()

    totals = dict(zip(texts(page, ".pv-totals dt"), texts(page, ".pv-totals dd"), strict=True))
    assert (totals["Pallets"], totals["Weight"]) == ("5", "635 kg")
    assert texts(page, ".sheet h2") == ["Pallet P1: build 4", "Pallet P2: build 1"]
    assert "container" not in " ".join(texts(page, "#plan, #instructions")).lower()
