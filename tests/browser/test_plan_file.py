import re
from collections import Counter

import pytest
from playwright.sync_api import expect

from loadplan import Request, pack
from loadplan.formats.html.document import write_html

MARKUP = '</script><img src=x onerror="alert(1)"><!--'
CRATE = {"length": 600, "width": 400, "height": 250, "rotation": "upright"}
REQUEST = {
    "name": f"Order {MARKUP}",
    "containers": [{"id": "van", "length": 1800, "width": 800, "height": 1000, "quantity": 1}],
    "items": [
        CRATE | {"id": "pump", "quantity": 12, "stop": 2},
        CRATE | {"id": MARKUP, "quantity": 6, "description": MARKUP},
        {"id": "mast", "length": 5000, "width": 100, "height": 100},
    ],
    "options": {"algorithm": "hibha"},
}


@pytest.fixture(scope="module")
def plan_file(tmp_path_factory):
    request = Request.parse(REQUEST)
    path = tmp_path_factory.mktemp("plan") / "plan.html"
    path.write_bytes(write_html(request, pack(request)))
    return path


@pytest.fixture
def opened(page, plan_file):
    page.context.set_offline(True)
    page.goto(plan_file.as_uri())
    expect(page.locator(".pv-scene")).to_have_attribute("data-boxes", "18")
    return page


def test_the_file_opens_offline_and_its_slider_follows_the_loading_order(opened):
    expect(opened.locator(".pv-scene canvas").first).to_be_visible()
    expect(opened.locator(".pv-leftovers")).to_contain_text("Too large for any container")

    slider = opened.get_by_role("slider", name="Boxes loaded")
    slider.press("Home")
    slider.press("ArrowRight")
    slider.press("ArrowRight")

    expect(opened.locator(".pv-scene")).to_have_attribute("data-boxes", "2")
    expect(opened.locator(".pv-counter")).to_have_text("2 of 18 boxes")
    expect(opened.locator(".pv-details")).to_contain_text("Box 2: pump")

    opened.get_by_role("button", name="Play").click()
    expect(opened.locator(".pv-scene")).to_have_attribute("data-boxes", "18")
    expect(opened.get_by_role("button", name="Play")).to_be_visible()


def test_boxes_are_described_on_hover_coloured_by_stop_and_turned_by_key(opened):
    scene = opened.locator(".pv-scene")
    scene.hover()
    expect(opened.get_by_role("tooltip")).to_contain_text(
        re.compile(r"(600 \S 400|400 \S 600) \S 250 mm.*Stop [12].*Box \d+, step \d")
    )
    expect(scene.locator(".pv-highlight")).to_have_count(1)

    opened.get_by_label("Colour by").select_option("stop")
    expect(opened.locator(".pv-entry")).to_have_text(
        [re.compile(r"Stop 2 .\s12"), re.compile(r"Stop 1 .\s6")]
    )

    door = scene.locator(".pv-door")
    before = door.get_attribute("d")
    scene.press("ArrowLeft")
    expect(door).not_to_have_attribute("d", before)
    scene.press("0")
    expect(door).to_have_attribute("d", before)


def test_a_container_on_a_later_page_of_the_table_can_be_shown(page, tmp_path):
    request = Request.parse(
        {
            "containers": [{"id": "pallet", "length": 600, "width": 400, "height": 500}],
            "items": [CRATE | {"quantity": 19}],
            "options": {"algorithm": "laff"},
        }
    )
    (tmp_path / "plan.html").write_bytes(write_html(request, pack(request)))
    page.goto((tmp_path / "plan.html").as_uri())

    page.get_by_role("button", name="Next").click()
    page.get_by_role("button", name="10 · pallet").click()

    expect(page.locator(".pv-viewer h3")).to_contain_text("Container 10: pallet")
    expect(page.locator(".pv-scene")).to_have_attribute("data-boxes", "1")


def test_markup_stays_text_on_screen_and_on_paper(opened):
    expect(opened.locator("h1")).to_have_text(f"Order {MARKUP}")
    expect(opened.get_by_role("list", name="Legend")).to_contain_text(MARKUP)
    opened.get_by_role("button", name=f"Only {MARKUP}").click()
    opened.get_by_role("button", name="Door").click()
    expect(opened.locator(".pv-label", has_text="A")).to_have_count(0)
    opened.locator(".pv-label", has_text="B").hover(force=True)
    expect(opened.get_by_role("tooltip")).to_contain_text(MARKUP * 2)
    opened.get_by_role("slider").fill("17")
    opened.get_by_role("button", name="Follow the steps").click()
    expect(opened.locator(".pv-step")).to_contain_text(f"{MARKUP} · {MARKUP}")
    opened.pdf()
    expect(opened.locator("#instructions")).to_contain_text(f"× {MARKUP}")
    expect(opened.locator("img[onerror]")).to_have_count(0)


def test_printed_steps_are_numbered_and_drawn_and_name_every_box_once(opened):
    opened.pdf()
    opened.emulate_media(media="print")

    expect(opened.locator("#plan")).to_be_hidden()
    expect(opened.locator(".step h3").first).to_have_text("Step 1")
    expect(opened.locator(".step svg").first).to_be_visible()
    expect(opened.locator(".step").first).to_contain_text("against the front wall")
    counts, item = Counter(), None
    for part in opened.locator(".step, .repeat").all():
        times = part.locator(".rounds li").count() or 1
        for line in part.locator(".letter + b").all_text_contents():
            count, named = re.match(r"(\d+) (?:× (.+)|more)", line).groups()
            item = named or item
            counts[item] += times * int(count)
    assert counts == {"pump": 12, MARKUP: 6}
    expect(opened.locator("#instructions")).to_contain_text("Do not loadC 1 × mast")


@pytest.mark.parametrize(("price", "figure"), [({}, "Containers"), ({"cost": 70}, "Cost")])
@pytest.mark.parametrize("left", [0, 1])
def test_only_a_plan_that_loads_every_box_is_called_optimal(page, tmp_path, price, figure, left):
    request = Request.parse(
        {
            "containers": [{"length": 600, "width": 400, "height": 250, "quantity": 1} | price],
            "items": [CRATE | {"quantity": 1 + left}],
            "options": {"algorithm": "hibha"},
        }
    )
    plan = pack(request)
    assert (plan.summary.meets_lower_bound, plan.summary.items_left) == (True, left)
    (tmp_path / "plan.html").write_bytes(write_html(request, plan))

    page.goto((tmp_path / "plan.html").as_uri())
    page.pdf()

    expect(page.locator("#instructions")).to_contain_text(f"Left behind: {left}")
    expect(page.get_by_text("optimal")).to_have_text([] if left else [f"{figure} (optimal)"])
