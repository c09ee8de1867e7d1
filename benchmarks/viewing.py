"""Times the job page and plan.html in headless Chromium, without a GPU.

`page` serves this checkout, and measures the first picture, the bytes of a cold load, and a move of
the slider at 20,000 boxes. With `--against FOLDER` it serves that checkout too, and measures the
two in turns: the first picture must take at most half the time, and the slider at most a fifth.
A large load is smoothed once the slider rests, and that second drawing is not timed.
The other checkout must be installed in its own `.venv`.

`file` opens and prints plan.html. The largest carton order must show its first container in under
5 s, and a truck of 2,800 cartons must print on at most 16 pages.

It needs `chromium` on the PATH.
"""

import argparse
import json
import random
import re
import shutil
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple

import httpx
from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.measuring import print_table
from harness.reference import Json, instances
from harness.servers import START_SECONDS, running, wait_until
from loadplan import Plan, Request, pack
from loadplan.formats.html.document import write_html

CARTONS = 2_800
MOST_SECONDS = 5
MOST_PAGES = 16  # Steps of 24 boxes make over a hundred drawings.
SLIDER_BOXES = 20_000
MOST_MEGABYTES = 1.7
LEAST_GAIN = {"picture": 2, "slider": 5}

_CHECKOUT = Path(__file__).parents[1]
_CARTON_TYPES = (4, 20)
_OPTIONS = {"time_limit": 5}
_WITHOUT_A_GPU = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"]
_TWO_FRAMES = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"
_SLIDER_STOPS = [SLIDER_BOXES * tenths // 10 for tenths in (9, 7, 5, 3, 1, 2, 4, 6, 8, 10)]
# `drawn` gives the time at which a picture of so many boxes is there. A view may draw a frame after
# it says so, and a canvas may put off its work until its pixels are read.
_WATCH_THE_SCENE = """
const frame = () => new Promise(requestAnimationFrame);
globalThis.drawn = async (boxes) => {
  const selector = boxes ? `.pv-scene[data-boxes="${boxes}"]` : ".pv-scene[data-boxes]";
  while (!document.querySelector(selector)) await frame();
  await frame();
  const reader = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
  for (const canvas of document.querySelectorAll(".pv-scene canvas")) {
    reader.drawImage(canvas, 0, 0);
    reader.getImageData(0, 0, 1, 1);
  }
  await frame();
  return performance.now();
};
globalThis.firstPicture = drawn();
"""
_MOVE_THE_SLIDER = """async (boxes) => {
  const slider = document.querySelector(".plan-view input[type=range]");
  const started = performance.now();
  slider.value = boxes;
  slider.dispatchEvent(new Event("input"));
  return await drawn(boxes) - started;
}"""
_BYTES_RECEIVED = "performance.getEntries().reduce((sum, one) => sum + (one.transferSize ?? 0), 0)"


class _Visit(NamedTuple):
    seconds: float
    megabytes: float
    slider_seconds: float
    """The median move, or 0 unless the first container has `SLIDER_BOXES`."""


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


def _measure_file(fields: Json) -> tuple[int, int, float, int]:
    request, plan = _solved(fields)
    with tempfile.TemporaryDirectory(prefix="loadplan-") as folder, _fresh_browser() as browser:
        file = Path(folder, "plan.html")
        file.write_bytes(write_html(request, plan))
        page = browser.new_page()
        seconds = _seconds_to_show(page, file)
        pages = len(re.findall(rb"/Type /Page\b", page.pdf(format="A4")))
    return plan.summary.items_loaded, plan.summary.containers, seconds, pages


def _report_file() -> list[str]:
    largest = max(instances("carton-orders"), key=_boxes_in)
    order = (largest["name"], *_measure_file(largest["request"]))
    trucks = [(f"{each} carton types", *_measure_file(_truckload(each))) for each in _CARTON_TYPES]
    print_table(("Plan", "Boxes", "Containers", "Seconds to show", "A4 pages"), [order, *trucks])
    *_, seconds, _ = order
    misses = []
    if seconds >= MOST_SECONDS:
        misses.append(f"The first container took over {MOST_SECONDS} s to show.")
    if not all(0 < pages <= MOST_PAGES for *_, pages in trucks):
        misses.append(f"A truck did not print on 1 to {MOST_PAGES} pages.")
    return misses


def _small_cartons() -> Json:
    chance = random.Random(1)
    sides = {"length": (150, 220), "width": (120, 170), "height": (100, 150)}
    items = [
        {side: chance.randint(*limits) for side, limits in sides.items()}
        | {"id": f"carton {line}", "quantity": SLIDER_BOXES // 20, "rotation": "upright"}
        for line in range(1, 21)
    ]
    truck = {"length": 13_600, "width": 2_450, "height": 2_700, "quantity": 1}
    return {"containers": [truck], "items": items}


@contextmanager
def _serving(python: Path) -> Iterator[str]:
    """Runs the `loadplan serve` that is installed for `python`, and gives its page's address."""
    with tempfile.TemporaryDirectory(prefix="loadplan-") as folder:
        log = Path(folder, "serve.log")
        command = [python, "-m", "loadplan", "serve"]
        flags = ["--port=0", "--flower-port=0", "--workers=1"]
        with running([*command, *flags], log, {"data_dir": Path(folder, "data")}) as process:
            wait_until(
                lambda: process.poll() is not None or "Flower  http" in log.read_text(),
                START_SECONDS,
            )
            address = re.search(r"^Page +(http\S+)", log.read_text(), re.MULTILINE)
            if address is None:
                raise SystemExit(f"The server of {python} did not start:\n{log.read_text()}")
            yield address[1]


def _finished_job(site: str, fields: Json) -> str:
    """The address of its page."""
    with httpx.Client(base_url=site, trust_env=False, timeout=60) as api:
        fields = fields | {"options": fields.get("options", {}) | _OPTIONS}
        path = f"jobs/{api.post('v1/jobs', json=fields).raise_for_status().json()['id']}"
        # The first job of a checkout waits for its kernels to compile.
        deadline = time.monotonic() + 3 * START_SECONDS
        while (job := api.get(f"v1/{path}").json())["status"] != "succeeded":
            if job["status"] == "failed" or time.monotonic() > deadline:
                raise SystemExit(f"The job at {site} did not succeed: {job}")
            time.sleep(1)
    return site + path


def _visit(address: str) -> _Visit:
    with _fresh_browser() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 800})
        page.set_default_timeout(120_000)
        page.add_init_script(_WATCH_THE_SCENE)
        page.goto(address)
        page.wait_for_selector(".pv-scene[data-boxes]")
        seconds = page.evaluate("firstPicture") / 1000
        page.wait_for_load_state("networkidle")
        megabytes = page.evaluate(_BYTES_RECEIVED) / 1e6
        scene = page.locator(".pv-scene")
        if scene.get_attribute("data-boxes") != str(SLIDER_BOXES):
            return _Visit(seconds, megabytes, 0)
        scene.scroll_into_view_if_needed()
        moves = [page.evaluate(_MOVE_THE_SLIDER, boxes) for boxes in _SLIDER_STOPS]
        return _Visit(seconds, megabytes, statistics.median(moves) / 1000)


def _medians(sites: list[str], fields: Json, runs: int) -> list[_Visit]:
    """For each site. They take turns, so that a busy spell of the machine falls on all."""
    addresses = [_finished_job(site, fields) for site in sites]
    rounds = [[_visit(address) for address in addresses] for _ in range(runs)]
    return [
        _Visit(*map(statistics.median, zip(*visits, strict=True)))
        for visits in zip(*rounds, strict=True)
    ]


def _report_page(against: Path | None, runs: int) -> list[str]:
    pythons = [Path(sys.executable), *([against.resolve() / ".venv/bin/python"] if against else [])]
    if not pythons[-1].exists():
        raise SystemExit(f"Install the other checkout first: make -C {against} .venv/has-loadplan")
    warehouse = json.loads((_CHECKOUT / "examples" / "warehouse.json").read_text("utf-8"))
    with ExitStack() as stack:
        sites = [stack.enter_context(_serving(python)) for python in pythons]
        usual, large = (_medians(sites, fields, runs) for fields in (warehouse, _small_cartons()))
    if not all(visit.slider_seconds for visit in large):
        raise SystemExit(f"The first container did not hold {SLIDER_BOXES:,} boxes.")

    rows, misses = [], []

    def add(name: str, figures: list[float], least_gain: float = 0) -> None:
        gains = [other / figures[0] for other in figures[1:]]
        rows.append((name, *figures, *gains))
        if any(gain < least_gain for gain in gains):
            misses.append(f"{name}: less than {least_gain} times as fast.")

    for name, visits in (("warehouse.json", usual), (f"{SLIDER_BOXES:,} boxes", large)):
        add(f"First picture of {name}, s", [each.seconds for each in visits], LEAST_GAIN["picture"])
        add(f"Cold load of {name}, MB", [each.megabytes for each in visits])
        if visits[0].megabytes > MOST_MEGABYTES:
            misses.append(f"The cold load of {name} is over {MOST_MEGABYTES} MB.")
    moves = [each.slider_seconds for each in large]
    add(f"A move of the slider at {SLIDER_BOXES:,} boxes, s", moves, LEAST_GAIN["slider"])
    print_table(("Job page", "This checkout", *(("The other", "Ratio") if against else ())), rows)
    return misses


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=("page", "file"), default="page")
    parser.add_argument("--against", type=Path, metavar="FOLDER", help="another checkout")
    parser.add_argument("--runs", type=int, default=3, help="visits, of which the median counts")
    asked = parser.parse_args()
    misses = _report_file() if asked.part == "file" else _report_page(asked.against, asked.runs)
    if misses:
        raise SystemExit("\n".join(misses))


if __name__ == "__main__":
    main()
