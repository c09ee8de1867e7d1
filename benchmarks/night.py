"""A batch with a deadline, and a small job behind another owner's backlog, on real servers.

python -m benchmarks.night [deadline] [killed] [unhurried] [fairness] [--database postgresql]
"""

import argparse
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from datetime import UTC, datetime, timedelta
from random import Random
from subprocess import Popen

import httpx

from benchmarks.measuring import print_table
from benchmarks.storage import fresh_storage
from harness import servers
from harness.loads import await_success, submit, worked_example
from harness.reference import Json, judged
from loadplan import Plan
from loadplan.model.item import SIDES

JOBS, DEADLINE_SECONDS = 200, 120
BACKLOG, BACKLOG_TIME_LIMIT = 1000, 5
Row = tuple[str, object]


def order(seed: int) -> Json:
    """Eight to twenty lines of cartons that fill from one to five 20 ft containers."""
    random = Random(seed)
    lines, cubic_metres = random.randint(8, 20), random.uniform(30, 150)
    items = []
    for _ in range(lines):
        length, width, height = (10 * random.randint(25, 80) for _ in SIDES)
        quantity = max(1, round(cubic_metres * 1e9 / lines / (length * width * height)))
        sizes = {"length": length, "width": width, "height": height}
        items.append(sizes | {"quantity": quantity, "weight": random.randint(4, 20)})
    return {"containers": [{"preset": "20ft"}], "items": items}


@contextmanager
def stack(database: str) -> Iterator[tuple[httpx.Client, list[Popen[bytes]]]]:
    """The API, and two workers of one process each."""
    with ExitStack() as running:
        folder, settings = running.enter_context(fresh_storage(postgresql=database == "postgresql"))
        settings["api_keys"] = "ana:a,ben:b"
        api = running.enter_context(servers.api_server(folder, **settings))
        api.headers["Authorization"] = "Bearer a"
        yield (
            api,
            [running.enter_context(servers.worker_server(folder, 1, **settings)) for _ in "12"],
        )


def run_batch(database: str, case: str, count: int) -> Iterator[Row]:
    orders = [order(seed) for seed in range(count)]
    with stack(database) as (api, workers):
        started, body = time.monotonic(), {"jobs": orders}
        finish_by = datetime.now(UTC) + timedelta(seconds=DEADLINE_SECONDS)
        deadline = {} if case == "unhurried" else {"finish_by": finish_by.isoformat()}
        path = api.post("/v1/batches", json=body | deadline).headers["Location"]
        while not (batch := api.get(path).json())["done"]:
            if (
                case == "killed"
                and workers[1:]
                and time.monotonic() - started > DEADLINE_SECONDS / 2
            ):
                servers.kill_with_children(workers.pop())
            time.sleep(0.25)
        yield f"{case}: seconds", time.monotonic() - started
        plans = [api.get(f"/v1/jobs/{job}/plan").json() for job in batch["jobs"]]
    for request, plan in zip(orders, plans, strict=True):
        judged(request, Plan.parse(plan))
    yield f"{case}: containers", batch["totals"]["containers"]
    first = plans[: JOBS // 4]
    yield (
        f"{case}: of those, for the first {len(first)} jobs",
        sum(len(plan["containers"]) for plan in first),
    )
    yield f"{case}: lower bound for all", sum(plan["summary"]["lower_bound"] for plan in plans)
    yield f"{case}: boxes left", batch["totals"]["items_left"]
    yield f"{case}: plans with a warning", sum(bool(plan["warnings"]) for plan in plans)


def run_fairness(database: str) -> Iterator[Row]:
    options = {"options": {"time_limit": BACKLOG_TIME_LIMIT}}
    small = worked_example(algorithm="auto", time_limit=0.2)
    with stack(database) as (api, _):
        jobs = [order(seed) | options for seed in range(BACKLOG)]
        batch = api.post("/v1/batches", json={"jobs": jobs}, headers={"Authorization": "Bearer b"})
        waits = []
        for pause in (0, 0.5, 1, 2, 3, 0.2, 4, 0.1):
            time.sleep(pause)
            started = time.monotonic()
            await_success(api, submit(api, small))
            waits.append(time.monotonic() - started)
        api.post(f"{batch.headers['Location']}/cancel", headers={"Authorization": "Bearer b"})
    yield f"fairness: longest of {len(waits)} small jobs, seconds", max(waits)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Deadlines and fairness on real servers.")
    parser.add_argument("cases", nargs="*", default=["deadline", "killed", "fairness"])
    parser.add_argument("--database", choices=["sqlite", "postgresql"], default="sqlite")
    parser.add_argument("--jobs", type=int, default=JOBS)
    settings = parser.parse_args()
    print_table(
        ("Measure", "Result"),
        (
            row
            for case in settings.cases
            for row in (
                run_fairness(settings.database)
                if case == "fairness"
                else run_batch(settings.database, case, settings.jobs)
            )
        ),
    )
