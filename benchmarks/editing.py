"""Times the editor in headless Chromium, without a GPU.

A box is dragged along a loaded truck toward its door and dropped, several times. At 2,000 boxes
the median time from a drop until its verdict is drawn must be at most 0.3 s. At 20,000 boxes, 95%
of a drag's frames must take at most 34 ms, which is two frames of a usual screen.

It needs `chromium` on the PATH.
"""

import random
import shutil
import statistics
import tempfile
from pathlib import Path
from typing import NamedTuple

import httpx
from playwright.sync_api import Page, sync_playwright

from benchmarks.measuring import print_table
from harness import servers
from harness.reference import Json
from loadplan.migrations.main import upgrade

VERDICT_BOXES, MOST_VERDICT_MS = 2_000, 300
DRAG_BOXES, MOST_FRAME_MS = 20_000, 34

_DROPS, _MOVES, _LINES = 7, 40, 20
_WATCH = """
const frame = () => new Promise(requestAnimationFrame);
globalThis.gaps = [];
addEventListener("pointerdown", async () => {
  gaps = [];
  globalThis.isDragging = true;
  for (let last = await frame(); isDragging; last += gaps.at(-1)) gaps.push(await frame() - last);
}, true);
addEventListener("pointerup", ({ timeStamp }) => {
  isDragging = false;
  globalThis.verdictMs = (async () => {
    do await frame(); while (!document.querySelector(".verdict[aria-busy=false]"));
    await frame();
    return performance.now() - timeStamp;
  })();
}, true);
"""


class _Timing(NamedTuple):
    verdict_ms: float
    frame_ms: float
    """The 95th percentile."""
    longest_frame_ms: float
    """It is the one in which the load is drawn again without the lifted box."""


def _truckload(boxes: int) -> Json:
    """Of twenty lines, which fill about two thirds of a truck whatever their number."""
    chance, scale = random.Random(1), (DRAG_BOXES / boxes) ** (1 / 3)
    sides = {"length": (150, 220), "width": (120, 160), "height": (100, 140)}
    items = [
        {side: round(scale * chance.randint(*limits)) for side, limits in sides.items()}
        | {"id": f"carton {line}", "quantity": boxes // _LINES, "weight": 1, "rotation": "upright"}
        for line in range(_LINES)
    ]
    truck = {"length": 13_600, "width": 2_450, "height": 2_700, "quantity": 1}
    return {"containers": [truck], "items": items, "options": {"time_limit": 3}}


def _solved(api: httpx.Client, boxes: int) -> str:
    job = api.post("/v1/jobs", json=_truckload(boxes)).raise_for_status().json()
    while not job["finished_at"]:
        job = api.get(f"/v1/jobs/{job['id']}?wait=4").json()
    if job["status"] != "succeeded" or job["summary"]["items_loaded"] != boxes:
        raise SystemExit(f"The truck was not loaded with {boxes:,} boxes: {job}")
    return str(job["id"])


def _timed(page: Page, address: str) -> _Timing:
    page.goto(address)
    verdicts, frames = [], []
    for drop in range(_DROPS):
        page.wait_for_selector(".verdict[aria-busy=false]")
        page.wait_for_timeout(600)
        scene = page.locator(".pv-scene").bounding_box()
        assert scene
        right, down = scene["x"] + scene["width"] * 0.4, scene["y"] + scene["height"] * 0.45
        page.mouse.move(right + 9 * drop, down)
        page.mouse.down()
        page.mouse.move(right + 9 * drop + 250, down + 30, steps=_MOVES)
        page.mouse.up()
        verdicts.append(page.evaluate("verdictMs"))
        frames += page.evaluate("gaps")
        if "Placed" not in page.inner_text(".caption"):
            raise SystemExit("A drag moved no box.")
        page.keyboard.press("Control+z")
    slow = statistics.quantiles(frames, n=20)[-1]
    return _Timing(statistics.median(verdicts), slow, max(frames))


def main() -> None:
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if program is None:
        raise SystemExit("Put `chromium` on the PATH.")
    with tempfile.TemporaryDirectory(prefix="loadplan-") as name:
        folder = Path(name)
        settings = {"database_url": f"sqlite:///{folder / 'loadplan.db'}"}
        upgrade(settings["database_url"])
        with (
            servers.broker_server(folder) as broker_url,
            servers.api_server(folder, broker_url=broker_url, **settings) as api,
            servers.worker_server(folder, 1, broker_url=broker_url, **settings),
            sync_playwright() as playwright,
            playwright.chromium.launch(executable_path=program, args=["--disable-gpu"]) as browser,
        ):
            page = browser.new_page(viewport={"width": 1366, "height": 800})
            page.add_init_script(_WATCH)
            timings = {
                boxes: _timed(page, str(api.base_url.join(f"/jobs/{_solved(api, boxes)}/edit")))
                for boxes in (VERDICT_BOXES, DRAG_BOXES)
            }
    headers = "Boxes", "Drop to verdict, ms", "95% of frames, ms", "Longest frame, ms"
    print_table(headers, [(boxes, *map(round, timing)) for boxes, timing in timings.items()])
    if timings[VERDICT_BOXES].verdict_ms > MOST_VERDICT_MS:
        raise SystemExit(f"A verdict took over {MOST_VERDICT_MS} ms.")
    if timings[DRAG_BOXES].frame_ms > MOST_FRAME_MS:
        raise SystemExit(f"Over 5% of a drag's frames took more than {MOST_FRAME_MS} ms.")


if __name__ == "__main__":
    main()
