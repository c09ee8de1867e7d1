"""What the queue costs a small job, and what a second worker process gives a long one.

python -m benchmarks.queue_speed [--database postgresql] [--rounds 3]
"""

import argparse
import random
import statistics
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import httpx

from loadplan.migrations.main import upgrade
from tests import servers
from tests.integration.loads import await_success, submit, worked_example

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
def service(database: str, folder: Path) -> Iterator[tuple[httpx.Client, dict[str, str]]]:
    """Everything but the workers. Gives the API, and the settings that a worker needs."""
    with ExitStack() as stack:
        if database == "postgresql":
            database_url = stack.enter_context(servers.postgres_server())()
        else:
            database_url = f"sqlite:///{folder / 'loadplan.db'}"
        upgrade(database_url)
        broker_url = stack.enter_context(servers.broker_server(folder))
        settings = {"database_url": database_url, "broker_url": broker_url}
        stack.enter_context(servers.flower_server(folder, **settings))
        yield stack.enter_context(servers.api_server(folder, **settings)), settings


def measure(database: str, rounds: int, folder: Path) -> None:
    with service(database, folder) as (api, settings):
        with servers.worker_server(folder, 2, **settings):
            first, *later = (seconds_to_success(api, worked_example()) for _ in range(SMALL_JOBS))
            on_two = [seconds_to_success(api, long_job()) for _ in range(rounds)]
        with servers.worker_server(folder, 1, **settings):
            seconds_to_success(api, worked_example())
            on_one = [seconds_to_success(api, long_job()) for _ in range(rounds)]
    one, two = statistics.median(on_one), statistics.median(on_two)
    print(f"Seconds from POST to succeeded, on {database}")
    print(f"Worked example, first job of the stack  {first:.3f}")
    print(f"Worked example, median of the next {len(later)}   {statistics.median(later):.3f}")
    print(f"Worked example, slowest of those        {max(later):.3f}")
    print(f"Long job, one worker process            {one:.2f}")
    print(f"Long job, two worker processes          {two:.2f}  ({one / two:.2f} times as fast)")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--database", choices=["sqlite", "postgresql"], default="sqlite")
    parser.add_argument("--rounds", type=int, default=3, help="runs of the long job, for a median")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="loadplan-") as folder:
        measure(arguments.database, arguments.rounds, Path(folder))


if __name__ == "__main__":
    main()
