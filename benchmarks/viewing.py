"""Opens and prints plan.html in headless Chromium, without a GPU.

The largest carton order must show its first container in under 5 s, and a truck of 2,800 cartons
must print on at most ten pages. It needs `chromium` on the PATH.
"""

import random
import re
import shutil
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.measuring import print_table
from benchmarks.reference import Json, instances
from loadplan import Plan, Request, pack
from loadplan.formats.html.document import write_html

CARTONS = 2_800
MOST_SECONDS = 5
MOST_PAGES = 10

_CARTON_TYPES = (4, 20)
_OPTIONS = {"time_limit": 5}
_WITHOUT_A_GPU = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"]
_TWO_FRAMES = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"


def _boxes_in(order: Json) -> int:
    return sum(item["quantity"] for item in order["request"]["items"])


def _truckload(types: int) -> Json:
    chance = random.Random(types)
    sides = {"length": (300, 450), "width": (220, 330), "height": (180, 300)}
    items = [
        {side: chance.randint(*limits) for side, limits in sides.items()}
        | {"id": f"carton {line}", "quantity": CARTONS // types, "weight": 7, "rotation": "upright"}
        for line in range(1, types + 1)
    ]
    truck = {"length": 16_015, "width": 2_572, "height": 2_743, "quantity": 1}
    return {"containers": [truck], "items": items}


def _solved(fields: Json) -> tuple[Request, Plan]:
    request = Request.parse(fields | {"options": fields.get("options", {}) | _OPTIONS})
    plan = pack(request)
    if plan.summary.items_left:
        raise SystemExit(f"{plan.summary.items_left:,} boxes were left behind.")
    return request, plan


@contextmanager
def _fresh_browser() -> Iterator[Browser]:
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if program is None:
        raise SystemExit("Put `chromium` on the PATH.")
    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=program, args=_WITHOUT_A_GPU) as browser,
    ):
        yield browser


def _seconds_to_show(page: Page, file: Path) -> float:
    started = time.perf_counter()
    page.goto(file.as_uri())
    page.wait_for_selector(".pv-scene[data-boxes]")
    page.evaluate(_TWO_FRAMES)
    return time.perf_counter() - started


def _measure(fields: Json) -> tuple[int, int, float, int]:
    request, plan = _solved(fields)
    with tempfile.TemporaryDirectory(prefix="loadplan-") as folder, _fresh_browser() as browser:
        file = Path(folder, "plan.html")
        file.write_bytes(write_html(request, plan))
        page = browser.new_page()
        seconds = _seconds_to_show(page, file)
        pages = len(re.findall(rb"/Type /Page\b", page.pdf(format="A4")))
    return plan.summary.items_loaded, plan.summary.containers, seconds, pages


def main() -> None:
    largest = max(instances("carton-orders"), key=_boxes_in)
    order = (largest["name"], *_measure(largest["request"]))
    trucks = [(f"{types} carton types", *_measure(_truckload(types))) for types in _CARTON_TYPES]
    print_table(("Plan", "Boxes", "Containers", "Seconds to show", "A4 pages"), [order, *trucks])
    *_, seconds, _ = order
    if seconds >= MOST_SECONDS:
        raise SystemExit(f"The first container took over {MOST_SECONDS} s to show.")
    if not all(0 < pages <= MOST_PAGES for *_, pages in trucks):
        raise SystemExit(f"A truck did not print on 1 to {MOST_PAGES} pages.")


if __name__ == "__main__":
    main()
