"""Large orders through the real stack: seconds from POST to a downloaded plan, and peak memory.

python -m benchmarks.large_jobs [--time-limit 20] [--boxes 10000 100000 500000] [--workers 2]

Each order gets a new stack, so that the peaks are its own. They are read from /proc, on Linux.
"""

import argparse
import multiprocessing
import re
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from random import Random

import psutil

from benchmarks.measuring import print_table
from benchmarks.stack import running_stack
from harness.br import SIDES
from harness.reference import FOLDER, Json, instances, judged

_LINES = 20
_ROLES = ("API", "Worker", "Broker", "Client")
_HEADERS = (
    *("Order", "Boxes", "Containers", "Solved, s", "Downloaded, s", "Plan, MB"),
    *(f"{role}, MB" for role in _ROLES),
)


def generated_order(boxes: int) -> Json:
    random = Random(1)
    items = [
        {side: random.randint(150, 450) for side in SIDES}
        | {"quantity": boxes // _LINES + (line < boxes % _LINES), "weight": random.randint(2, 12)}
        for line in range(_LINES)
    ]
    return {"containers": [{"preset": "40hc"}], "items": items}


def orders(sizes: list[int]) -> Iterator[tuple[str, Json]]:
    if FOLDER is not None:
        for name in ("carton-orders", "palletised-orders"):
            largest = max(instances(name), key=lambda each: _boxes_in(each["request"]))
            yield largest["name"], largest["request"]
    for boxes in sizes:
        yield f"{_LINES} carton types", generated_order(boxes)


def measure(request: Json, workers: int) -> tuple[object, ...]:
    with running_stack(workers) as client:
        started = time.perf_counter()
        job = client.submit(request)
        while not job.status(wait=60).status.has_ended:
            pass
        solved = time.perf_counter() - started
        plan = job.wait()
        downloaded = time.perf_counter() - started
        peaks = _peaks()
    summary = judged(request, plan)["summary"]
    megabytes = len(plan.to_json()) / 2**20
    return (
        f"{summary['items_loaded']:,}",
        summary["containers"],
        solved,
        downloaded,
        megabytes,
        *peaks,
    )


def _peaks() -> list[int]:
    """The highest peak among the processes of each role, in megabytes."""
    peaks = dict.fromkeys(_ROLES, 0) | {"Client": _peak(psutil.Process())}
    for server in psutil.Process().children():
        command = server.cmdline()
        role = "API" if "api" in command else "Worker" if "worker" in command else "Broker"
        peaks[role] = max(peaks[role], *map(_peak, [server, *server.children(recursive=True)]))
    return list(peaks.values())


def _peak(process: psutil.Process) -> int:
    status = Path(f"/proc/{process.pid}/status").read_text()
    return int(re.findall(r"VmHWM:\s*(\d+) kB", status)[0]) // 1024


def _boxes_in(request: Json) -> int:
    return sum(item.get("quantity", 1) for item in request["items"])


def _rows(arguments: argparse.Namespace) -> Iterator[tuple[object, ...]]:
    for name, request in orders(arguments.boxes):
        timed = request | {"options": {"time_limit": arguments.time_limit}}
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as client:
            yield name, *client.submit(measure, timed, arguments.workers).result()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time-limit", type=float, default=20, help="seconds for each task")
    parser.add_argument("--boxes", type=int, nargs="*", default=[10_000, 100_000, 500_000])
    parser.add_argument("--workers", type=int, default=2, help="worker processes")
    arguments = parser.parse_args()
    print_table(_HEADERS, _rows(arguments))


if __name__ == "__main__":
    main()
