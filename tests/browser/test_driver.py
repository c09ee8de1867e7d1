"""The axle loads and the floor plan, on screen and on the driver's page."""

from playwright.sync_api import expect

from loadplan.formats.html.document import write_html
from tests.advised import MARKUP
from tests.on_the_road import round_of

PAGE_HEIGHT = """() => {
  const paper = document.querySelector("#instructions");
  paper.classList.add("measuring");
  return paper.querySelector(".page:has(.driver)").getBoundingClientRect().height / 96 * 25.4;
}"""


def test_a_round_of_twenty_stops_shows_and_fits_on_one_page(page, tmp_path):
    request, verdict = round_of(20, hazard_class=MARKUP[:40])
    file = tmp_path / "plan.html"
    file.write_bytes(write_html(request, verdict.plan))
    page.goto(file.as_uri())

    expect(page.locator(".axle-chart tbody tr")).to_have_count(20)
    expect(page.locator(".floor-plan text", has_text="stop ")).to_have_count(20)
    expect(page.locator(".pv-folds")).to_have_count(1)
    expect(page.locator(".pv-small-print")).to_contain_text("Lashing and the segregation")
    expect(page.locator(".pv-notes").first).to_contain_text(MARKUP[:40])

    page.pdf()
    driver = page.locator("#instructions .driver")
    for words in "FRONT WALL", "After stop 19", "only assumed", "are not checked", MARKUP[:40]:
        expect(driver).to_contain_text(words)
    expect(driver.locator(".floor-tag")).to_have_count(len(verdict.plan.containers[0].securing))
    expect(driver).to_contain_text(": strap down to the lashing points")
    assert page.evaluate(PAGE_HEIGHT) <= 256
