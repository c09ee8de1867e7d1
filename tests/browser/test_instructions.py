"""The printed steps, from which a crew must be able to rebuild the plan."""

import shutil
import subprocess

import pytest
from playwright.sync_api import expect

from loadplan import Request, pack
from loadplan.formats.html.document import write_html
from tests.advised import MARKUP
from tests.browser.page_actions import CRATES

CUBE = {"length": 10, "width": 10, "height": 10}


def texts(page, selector):
    return [" ".join(text.split()) for text in page.locator(selector).all_text_contents()]


@pytest.fixture
def printed(page, tmp_path):
    def pdf(**fields):
        request = Request.parse(fields | {"options": {"algorithm": "hibha"}})
        file = tmp_path / "plan.html"
        file.write_bytes(write_html(request, pack(request)))
        page.emulate_media(media="print")  # Spares drawing the 3D view.
        page.goto(file.as_uri())
        return page.pdf()

    return pdf


def test_steps_that_repeat_are_drawn_once_and_each_has_a_tick_box(page, printed):
    hold = {"length": 50, "width": 40, "height": 30}
    printed(containers=[hold], items=[CUBE | {"id": "pump", "quantity": 180}])

    assert texts(page, ".sheet h2") == ["Containers 1 to 3: type 1, loaded alike"]
    assert texts(page, ".step-name") == [
        "Step 1 · 20 boxes",
        "Steps 2\N{EN DASH}3 · 20 boxes each time",
    ]
    assert texts(page, ".rounds li:has(.tick)") == ["Step 2: 10 mm up", "Step 3: 20 mm up"]


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs `pdftotext` on the PATH")
def test_every_page_has_a_head_of_its_own_with_the_job_and_the_container(page, printed):
    items = [CUBE | {"id": f"part {number}"} for number in range(60)]
    pdf = printed(name=MARKUP, containers=[CUBE | {"id": "van", "length": 600}], items=items)
    text = subprocess.run(["pdftotext", "-", "-"], input=pdf, capture_output=True, check=True)

    pages = text.stdout.decode().split("\f")[:-1]
    assert len(pages) == page.locator(".running-head").count() > 2
    assert f"Page 2 of {len(pages)}" in pages[1]
    assert all("Container 1: van" in each and MARKUP in each for each in pages)


def test_printing_a_jobs_page_gives_the_instructions_alone(page, site, api):
    job = api.post("/v1/jobs", json=CRATES).json()["id"]
    page.goto(f"{site.address('Page').rstrip('/')}/jobs/{job}")
    expect(page.locator(".pv-totals")).to_be_visible()
    api.get(f"/v1/jobs/{job}", params={"wait": 30})
    steps = api.get(f"/v1/jobs/{job}/steps").json()
    assert steps == {"letters": {"crate": "A"}, "containers": [[12]], "pallets": {}}

    expect(page.get_by_text("Room for more")).to_be_visible()  # It comes after the print is ready.
    page.pdf()
    assert texts(page, ".running-head .job") == texts(page, "h1")
    expect(page.locator("#instructions")).to_be_hidden()
    page.emulate_media(media="print")
    expect(page.locator("body > :visible")).to_have_id("instructions")
