"""Obstacles, clearances, groups and filler in plan.html, on screen and on paper."""

from playwright.sync_api import expect

from loadplan.formats.html.document import write_html
from tests.advised import MARKUP, stored
from tests.ruled import ORDER, ruled


def show(page, folder, request, plan):
    file = folder / "plan.html"
    file.write_bytes(write_html(request, stored(plan)))
    page.goto(file.as_uri())


def texts(page, selector):
    return [" ".join(text.split()) for text in page.locator(selector).all_text_contents()]


def test_obstacles_are_there_from_the_start_and_a_group_can_be_found(page, tmp_path):
    show(page, tmp_path, *ruled())
    scene = page.locator(".pv-scene")
    expect(scene).to_have_attribute("data-boxes", "4")

    assert {"Left behind0", "Filler not needed999"} < set(texts(page, ".pv-totals div"))
    assert [text.replace("\N{MULTIPLICATION SIGN}", "x") for text in texts(page, ".pv-entry")] == [
        f"pump x 2 group {ORDER}, priority 2",
        f"valve x 1 group {MARKUP}, stack class 0",
        "foam x 1 filler",
        "Obstacle x 1 bears boxes, 400 kg",
        "Obstacle x 1 nothing may rest on it, no weight counted",
    ]
    # 1.9 x 1 x 1.45 m, less 0.5 m3 of boxes and 0.225 m3 of obstacles below the clearance.
    assert texts(page, "[data-header^=Spare]")[:3] == ["900 mm", "2.03 m³", "no limit"]
    assert texts(page, ".pv-note") == ["Kept free: 100 mm at the door, 50 mm under the roof."]

    page.get_by_label("Boxes loaded").fill("0")
    expect(scene).to_have_attribute("data-boxes", "0")
    page.get_by_role("button", name="Top").click()
    size = scene.bounding_box()
    scene.hover(position={"x": size["width"] / 2 - 50, "y": size["height"] / 2 + 50})
    expect(page.get_by_role("tooltip")).to_contain_text("Obstacle O1, there before loadingbears")

    page.locator(".pv-groups summary").click()
    page.get_by_label("Find a group").fill("order a")
    assert texts(page, ".pv-groups td") == [ORDER, "1\N{EN DASH}2", "4"]


def test_paper_draws_obstacles_in_every_view_and_says_what_stands_on_them(page, tmp_path):
    page.emulate_media(media="print")  # Spares drawing the 3D view.
    show(page, tmp_path, *ruled(valves_left=3))
    page.pdf()

    assert page.locator("#instructions svg:not(:has(.obstacle))").count() == 0
    pumps, valve = texts(page, ".step li")[:2]
    assert pumps.startswith("A 2 × pump")
    assert pumps.endswith("up, on obstacle O1")
    assert "obstacle" not in valve
    assert texts(page, ".sheet:last-child .block-of-page h2") == [
        "Where each group is",
        "Do not load",
        "Filler not needed",
    ]
    assert f'3 × valve: no space left, as group "{MARKUP}"' in texts(page, "#instructions")[0]
