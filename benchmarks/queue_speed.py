"""What the queue costs a small job, and what a second worker process gives a long one.

python -m benchmarks.queue_speed [--database postgresql] [--rounds 9]
"""

import argparse
import random
import statistics
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

import httpx

from benchmarks.storage import fresh_storage
from harness import servers
from harness.loads import await_success, submit, worked_example

SMALL_JOBS = 30
IDLE_SECONDS = 0.2
LONG_JOB_BOX_TYPES = 1000


def long_job() -> dict[str, Any]:
    """Several seconds of HI-BHA iterations, none of which the time limit cuts off."""
    sizes = random.Random(1)
    items = [
        {side: sizes.randint(200, 700) for side in ("length", "width", "height")} | {"quantity": 4}
        for _ in range(LONG_JOB_BOX_TYPES)
    ]
    return {
        "containers": [{"length": 12032, "width": 2352, "height": 2698, "quantity": 1}],
        "items": items,
        "options": {"algorithm": "hibha", "min_support": 0, "time_limit": 60},
    }


def seconds_to_success(api: httpx.Client, request: dict[str, Any]) -> float:
    time.sleep(IDLE_SECONDS)
    started = time.perf_counter()
    await_success(api, submit(api, request))
    return time.perf_counter() - started


@contextmanager
def service(database: str, processes: int) -> Iterator[httpx.Client]:
    with ExitStack() as stack:
        folder, settings = stack.enter_context(fresh_storage(postgresql=database == "postgresql"))
        stack.enter_context(servers.flower_server(folder, **settings))
        api = stack.enter_context(servers.api_server(folder, **settings))
        stack.enter_context(servers.worker_server(folder, processes, **settings))
        yield api


def measure(database: str, rounds: int) -> None:
    with service(database, 2) as double:
        first, *later = (seconds_to_success(double, worked_example()) for _ in range(SMALL_JOBS))
        with service(database, 1) as single:
            seconds_to_success(single, worked_example())
            # The stacks take turns, so that a slow spell of the machine hits both.
            turns = [
                (seconds_to_success(single, long_job()), seconds_to_success(double, long_job()))
                for _ in range(rounds)
            ]
    one, two = map(statistics.median, zip(*turns, strict=True))
    gains = [on_one / on_two for on_one, on_two in turns]
    print(f"Seconds from POST to succeeded, on {database}")
    print(f"Worked example, first job of the stack  {first:.3f}")
    print(f"Worked example, median of the next {len(later)}   {statistics.median(later):.3f}")
    print(f"Worked example, slowest of those        {max(later):.3f}")
    print(f"Long job, one worker process            {one:.2f}")
    print(f"Long job, two worker processes          {two:.2f}")
    print(f"Times as fast, median of the rounds     {statistics.median(gains):.2f}")
    print(f"Times as fast, worst and best round     {min(gains):.2f}, {max(gains):.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--database", choices=["sqlite", "postgresql"], default="sqlite")
    parser.add_argument("--rounds", type=int, default=9, help="runs of the long job, for a median")
    arguments = parser.parse_args()
    measure(arguments.database, arguments.rounds)


if __name__ == "__main__":
    main()
