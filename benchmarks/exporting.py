"""Exports plans of 100,000 boxes. Each export must take under 15 s and 1 GB.

An export runs in a fresh process, and is timed from the stored JSON to the bytes of the file.
"""

import multiprocessing
import time
from concurrent.futures import ProcessPoolExecutor

from benchmarks.measuring import peak_megabytes, print_table
from loadplan import Plan, Request, pack
from loadplan.formats.writing import EXPORTS, PlanFormat

BOXES = 100_000
MOST_SECONDS = 15
MOST_MEGABYTES = 1024

_LINES = 100
_CONTAINER_SIDES = (4700, 1000, 400, 100)


def _request(container_side: int) -> Request:
    box = {"length": 100, "width": 99.5, "height": 98.25, "quantity": BOXES // _LINES}
    items = [
        box | {"id": f"SKU-{line:05}", "description": f"Carton of 6, style {line}", "weight": 1.5}
        for line in range(_LINES)
    ]
    container = dict.fromkeys(("length", "width", "height"), container_side)
    options = {"algorithm": "hibha", "time_limit": 2}
    return Request.parse({"containers": [container], "items": items, "options": options})


def _export(form: PlanFormat, request: bytes, plan: bytes) -> tuple[float, ...]:
    started, busy_before = time.perf_counter(), time.process_time()
    content = form.write(Request.from_json(request), Plan.from_json(plan))
    seconds, busy = time.perf_counter() - started, time.process_time() - busy_before
    return busy, seconds, peak_megabytes(), len(content) / 2**20


def _solved(request: Request) -> tuple[int, bytes]:
    plan = pack(request)
    if plan.summary.items_loaded != BOXES:
        raise SystemExit(f"Only {plan.summary.items_loaded:,} boxes were loaded.")
    return plan.summary.containers, plan.to_json()


def main() -> None:
    rows = []
    # A child starts with its parent's peak of memory, so the parent does no solving either.
    with ProcessPoolExecutor(
        1, multiprocessing.get_context("spawn"), max_tasks_per_child=1
    ) as pool:
        for request in map(_request, _CONTAINER_SIDES):
            containers, plan = pool.submit(_solved, request).result()
            for form in EXPORTS:
                figures = pool.submit(_export, form, request.to_json(), plan).result()
                rows.append((f"{containers:,}", form.extension, *figures))
    print_table(("Containers", "Format", "CPU seconds", "Seconds", "Peak MB", "File MB"), rows)
    if any(seconds >= MOST_SECONDS or peak >= MOST_MEGABYTES for *_, seconds, peak, _ in rows):
        raise SystemExit(f"An export took over {MOST_SECONDS} s or {MOST_MEGABYTES} MB.")


if __name__ == "__main__":
    main()
