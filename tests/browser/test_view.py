"""The 3D view's picture, its gestures, and the crew's steps on screen."""

import json
import re
from itertools import combinations

import pytest
from playwright.sync_api import expect

from loadplan.formats.html.document import write_html
from loadplan.formats.presentation.browser_json import write_presentation
from tests.advised import GAP, WALLS, stored, vans, warning
from tests.browser.page_actions import button
from tests.ruled import ruled

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
PAINTED_PIXELS = """() => new Promise(requestAnimationFrame).then(() => {
    const canvas = document.querySelector(".pv-scene canvas");
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return new Uint32Array(data.buffer).filter(Boolean).length;
})"""


def show(page, folder, request, plan):
    file = folder / "plan.html"
    file.write_bytes(write_html(request, stored(plan)))
    page.goto(file.as_uri())
    return page.wait_for_selector(".pv-scene[data-boxes]")


@pytest.fixture
def phone(browser):
    with browser.new_context(**PHONE) as context:
        yield context.new_page()


def touch(page, start, end):
    """Moves fingers, each a point, in a straight line."""
    session = page.context.new_cdp_session(page)
    for tenths in range(11):
        points = [
            {"x": x + (to_x - x) * tenths / 10, "y": y + (to_y - y) * tenths / 10}
            for (x, y), (to_x, to_y) in zip(start, end, strict=True)
        ]
        kind = "touchMove" if tenths else "touchStart"
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def test_what_needs_attention_comes_first_and_a_hidden_line_uncovers_others(page, tmp_path):
    request, plan = ruled(valves_left=3)
    show(page, tmp_path, request, plan | {"warnings": [warning("hard_to_reach", "Mind.")]})
    order = page.locator(".plan-view > *").evaluate_all("(all) => all.map((e) => e.className)")
    assert order[:4] == ["pv-totals", "pv-warning", "pv-leftovers", "pv-containers"]
    letters = page.locator(".pv-label")

    # From the door, the foam stands before the valve.
    button(page, "Door").click()
    expect(letters).to_have_text(["A", "C"])
    whole = page.evaluate(PAINTED_PIXELS)
    page.get_by_role("checkbox", name="foam").uncheck()
    expect(letters).to_have_text(["A", "B"])
    assert page.evaluate(PAINTED_PIXELS) == whole
    button(page, "Only valve").click()
    expect(letters).to_have_text(["B"])
    assert page.evaluate(PAINTED_PIXELS) < whole
    button(page, "Show all").click()
    expect(letters).to_have_text(["A", "C"])


def test_the_wheel_scrolls_the_page_and_zooms_only_with_ctrl(page, tmp_path):
    page.set_viewport_size({"width": 1280, "height": 700})
    scene = show(page, tmp_path, *vans())
    door = page.locator(".pv-door")
    first = door.get_attribute("d")
    scene.hover()
    top = page.evaluate("scrollY")

    page.mouse.wheel(0, 40)
    page.wait_for_function("(top) => scrollY > top", arg=top)
    assert door.get_attribute("d") == first
    page.keyboard.down("Control")
    page.mouse.wheel(0, -100)
    expect(door).not_to_have_attribute("d", first)


def test_a_phone_taps_pinches_scrolls_and_has_picture_and_step_on_one_screen(phone, tmp_path):
    scene = show(phone, tmp_path, *vans())
    door = phone.locator(".pv-door")
    scene.tap()
    expect(phone.get_by_role("tooltip")).to_contain_text("crate")

    first, top, y = door.get_attribute("d"), phone.evaluate("scrollY"), scene.bounding_box()["y"]
    touch(phone, [(170, y + 60), (220, y + 60)], [(120, y + 40), (270, y + 40)])
    expect(door).not_to_have_attribute("d", first)
    touch(phone, [(195, y + 100)], [(195, y + 20)])
    phone.wait_for_function("(top) => scrollY > top", arg=top)

    button(phone, "Follow the steps").click()
    step = phone.locator(".pv-step")
    expect(step).to_contain_text(re.compile(r"Step 1 of 2: 4\sboxes, 4\skg.*S1Fill the gap"))
    button(phone, "Next step").click()
    expect(step).to_contain_text(re.compile(r"Step 2 of 2.*crate.*This side up.*S2Hold"))
    expect(phone.locator(".pv-label")).to_have_text(["S2", re.compile("4 . A")])
    for part in (".pv-scene", ".pv-steps"):
        expect(phone.locator(part)).to_be_in_viewport(ratio=0.99)
    assert phone.evaluate("document.documentElement.scrollWidth") == 390
    button(phone, "Finish").click()
    expect(phone.get_by_role("slider")).to_have_value("8")


def test_no_label_covers_another_on_a_phone(phone, tmp_path):
    gaps = [GAP | {"x": 10 * number, "dx": 10} for number in range(15)]
    show(phone, tmp_path, *vans(securing=gaps))

    boxes = [each.bounding_box() for each in phone.locator(".pv-label rect").all()]

    assert len(boxes) >= len(gaps)
    for one, other in combinations(boxes, 2):
        assert any(
            one[start] + one[size] <= other[start] or other[start] + other[size] <= one[start]
            for start, size in (("x", "width"), ("y", "height"))
        )


def test_a_new_plan_keeps_the_container_and_the_camera_and_a_click_names_a_placement(modules):
    whole, half = (
        json.loads(write_presentation(request, stored(plan)))
        for request, plan in (vans(2), vans(2, placements=WALLS[:4], securing=[]))
    )
    modules.evaluate(
        """async (presentation) => {
            const { planView } = await import("/screen/plan-view.js");
            const onPick = (picked) => { globalThis.picked = picked; };
            const holder = document.createElement("div");
            document.body.prepend(holder);
            globalThis.view = planView(holder, { onPick });
            view.show(presentation);
        }""",
        whole,
    )
    scene, door = modules.locator(".pv-scene"), modules.locator(".pv-door")
    button(modules, "2 · van").click()
    button(modules, "Door").click()
    modules.evaluate(PAINTED_PIXELS)
    square_on = door.get_attribute("d")
    scene.press("+")
    expect(door).not_to_have_attribute("d", square_on)
    zoomed = door.get_attribute("d")

    modules.evaluate("(presentation) => view.show(presentation)", half)

    expect(scene).to_have_attribute("data-boxes", "4")
    assert door.get_attribute("d") == zoomed
    expect(scene).to_be_focused()
    scene.click()
    assert modules.evaluate("picked") == {"container": 2, "placement": 3}


def test_containers_loaded_alike_have_their_own_marks_and_one_mark_can_be_shown_alone(modules):
    request, plan = vans()
    twice = stored(plan | {"containers": plan["containers"][:1] * 2})
    modules.evaluate(
        """async (presentation) => {
            const { planView } = await import("./screen/plan-view.js");
            const marks = { 1: { on_board: [0, 1], added: [2] }, 2: { moved: [0] } };
            planView(document.body).show(presentation, { marks });
        }""",
        json.loads(write_presentation(request, twice)),
    )
    entries = modules.get_by_role("list", name="Marks").locator(".pv-entry")
    expect(entries).to_have_text([re.compile(r"On board \W+2"), re.compile(r"Added \W+1")])
    whole = modules.evaluate(PAINTED_PIXELS)
    modules.get_by_title("Only: added").click()
    assert 0 < modules.evaluate(PAINTED_PIXELS) < whole
    modules.locator(".pv-containers td button").nth(1).click()
    expect(entries).to_have_text([re.compile(r"Moved \W+1")])
    assert modules.evaluate(PAINTED_PIXELS) == whole
