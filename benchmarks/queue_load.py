"""The service under load: jobs and polls a second, a task's cost, and answers during outages.

python -m benchmarks.queue_load [--database postgresql] [--jobs 300] [--stored 100000]
"""

import argparse
import asyncio
import secrets
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass
from http import HTTPStatus
from pathlib import Path

import httpx
import psutil
import redis
from sqlalchemy import func, insert, select, true

from benchmarks.measuring import print_table
from benchmarks.polling import long_polls, poll
from harness import servers
from harness.loads import await_success, slow_load, submit, worked_example
from loadplan.jobs.db.bulk_insert import insert_rows
from loadplan.jobs.db.database import Database
from loadplan.jobs.db.tables import jobs, plans, requests, tasks
from loadplan.migrations.main import upgrade
from loadplan.model.submission import MAX_BATCH_JOBS

POLL_RATE = 500
LONG_POLLS = 200
SUBMITTERS = 8
OUTAGE_SUBMISSIONS = 12
COPIES_PER_WRITE = 10_000
WORKER_PROCESSES = 2
NEVER = {"not_before": "2999-01-01T00:00:00Z"}

Row = tuple[str, object]


@dataclass(frozen=True)
class Bench:
    api: httpx.Client
    database: Database
    processes: Mapping[str, psutil.Process]
    stop_database: Callable[[], None] | None

    def cpu_seconds(self) -> dict[str, float]:
        return {name: _family_seconds(process) for name, process in self.processes.items()}

    def count_tasks(self) -> int:
        with self.database.read() as connection:
            return connection.execute(select(func.count()).select_from(tasks)).scalar_one()


def _family_seconds(parent: psutil.Process) -> float:
    """Includes children that have ended."""
    seconds = 0.0
    for process in (parent, *parent.children(recursive=True)):
        with suppress(psutil.NoSuchProcess):
            seconds += sum(process.cpu_times()[:4])
    return seconds


def run_jobs(bench: Bench, count: int) -> Iterator[Row]:
    """Each job is posted, awaited and has its plan fetched. Costs include all of that."""

    def run_one(_: int) -> None:
        path = submit(bench.api, worked_example())
        await_success(bench.api, path)
        bench.api.get(f"{path}/plan").raise_for_status()

    with ThreadPoolExecutor(SUBMITTERS) as threads:
        list(threads.map(run_one, range(SUBMITTERS)))
        tasks_before, before, started = bench.count_tasks(), bench.cpu_seconds(), time.monotonic()
        list(threads.map(run_one, range(count)))
    seconds, after = time.monotonic() - started, bench.cpu_seconds()
    task_count = bench.count_tasks() - tasks_before
    yield "Small HI-BHA jobs a second, end to end", count / seconds
    yield "Tasks a job", task_count / count
    for name in after:
        yield f"CPU ms a task: {name}", 1000 * (after[name] - before[name]) / task_count


def run_cancel(bench: Bench) -> Iterator[Row]:
    api = bench.api
    long_jobs = [submit(api, slow_load(seconds=300)) for _ in range(WORKER_PROCESSES)]
    servers.wait_until(lambda: all(api.get(path).json()["summary"] for path in long_jobs))
    waiting = submit(api, worked_example())
    started = time.monotonic()
    api.post(f"{long_jobs[0]}/cancel").raise_for_status()
    await_success(api, waiting)
    yield "Seconds from a cancel until its process has run another job", time.monotonic() - started
    for path in (*long_jobs, waiting):
        api.delete(path).raise_for_status()


def store_copies(database: Database, total: int) -> list[str]:
    """Fills the database up to that many jobs. Gives the path of every job."""
    with database.read() as connection:
        count = connection.execute(select(func.count()).select_from(jobs)).scalar_one()
    # In short writes, since SQLite has one writer at a time and the service is running.
    for stored in range(count, total, COPIES_PER_WRITE):
        _copy_a_job(database, min(COPIES_PER_WRITE, total - stored))
        time.sleep(0.1)
    with database.read() as connection:
        return [f"/v1/jobs/{job_id}" for job_id in connection.scalars(select(jobs.c.id))]


def _copy_a_job(database: Database, times: int) -> None:
    """The copies are finished jobs, each with its request, plan and tasks."""
    with database.write() as transaction:
        connection = transaction.connection
        last = connection.scalar(select(func.max(jobs.c.sequence)))
        model = dict(connection.execute(select(jobs).limit(1)).mappings().one())
        del model["sequence"]
        new_ids = [secrets.token_hex(16) for _ in range(times)]
        insert_rows(connection, jobs, [model | {"id": job_id} for job_id in new_ids])
        for table in (requests, plans, tasks):
            rest = [column for column in table.c if column.name != "job_id"]
            copies = (
                select(jobs.c.id, *rest)
                .join_from(table, jobs, true())
                .where(table.c.job_id == model["id"], jobs.c.sequence > last)
            )
            connection.execute(insert(table).from_select([table.c.job_id, *rest], copies))


def _p99_ms(latencies: Sequence[float]) -> float:
    return 1000 * statistics.quantiles(latencies, n=100)[-1]


def run_polls(bench: Bench, paths: Sequence[str], seconds: float) -> Iterator[Row]:
    port = bench.api.base_url.port or 80
    yield "Jobs stored", f"{len(paths):,}"
    before = bench.cpu_seconds()["API"]
    answered = len(asyncio.run(poll(port, paths, seconds, None)))
    yield "Polls a second, flat out", answered / seconds
    yield "CPU ms a poll: API", 1000 * (bench.cpu_seconds()["API"] - before) / answered
    steady = asyncio.run(poll(port, paths, seconds, POLL_RATE))
    yield f"p99 ms at {POLL_RATE} polls a second", _p99_ms(steady)
    awaited = [submit(bench.api, worked_example() | NEVER) for _ in range(LONG_POLLS)]

    async def poll_beside_long_polls() -> list[float]:
        async with long_polls(port, awaited):
            return await poll(port, paths, seconds, POLL_RATE)

    yield f"The same beside {LONG_POLLS} long polls", _p99_ms(asyncio.run(poll_beside_long_polls()))


def run_batch(bench: Bench, size: int) -> Iterator[Row]:
    batch = {"jobs": [worked_example()] * size} | NEVER
    answer = bench.api.post("/v1/batches", json=batch, headers={"Idempotency-Key": "load"})
    yield (
        f"Seconds to accept a batch of {size:,}",
        answer.raise_for_status().elapsed.total_seconds(),
    )


def run_outages(bench: Bench) -> Iterator[Row]:
    """Comes last, since it leaves the broker and the database down."""
    broker = bench.processes["broker"]
    broker.suspend()
    try:
        frozen = _slowest_submission(bench.api, HTTPStatus.ACCEPTED)
    finally:
        broker.kill()
    yield "Seconds to a 202 with the broker frozen", frozen
    broker.wait()
    down = _slowest_submission(bench.api, HTTPStatus.ACCEPTED)
    yield "Seconds to a 202 with the broker down", down
    if bench.stop_database:
        bench.stop_database()
        refused = _slowest_submission(bench.api, HTTPStatus.SERVICE_UNAVAILABLE)
        yield "Seconds to a 503 with the database down", refused


def _slowest_submission(api: httpx.Client, status: HTTPStatus) -> float:
    """Of several in a row: the first meets an open connection, and later ones must connect."""
    answers = [api.post("/v1/jobs", json=worked_example()) for _ in range(OUTAGE_SUBMISSIONS)]
    for answer in answers:
        if answer.status_code != status:
            raise SystemExit(f"Expected {status}, got {answer.status_code}: {answer.text}")
    return max(answer.elapsed.total_seconds() for answer in answers)


def start(stack: ExitStack, kind: str, folder: Path) -> Bench:
    stop_database = None
    if kind == "postgresql":
        postgres = stack.enter_context(servers.postgres_instance())
        database_url, stop_database = postgres.create_database(), postgres.crash
    else:
        database_url = f"sqlite:///{folder / 'loadplan.db'}"
    upgrade(database_url)
    database = stack.enter_context(closing(Database(database_url)))
    broker_url = stack.enter_context(servers.broker_server(folder))
    settings = {"database_url": database_url, "broker_url": broker_url}
    stack.enter_context(servers.flower_server(folder, **settings))
    others = set(psutil.Process().children())
    api = stack.enter_context(servers.api_server(folder, **settings))
    (api_process,) = set(psutil.Process().children()) - others
    worker = stack.enter_context(servers.worker_server(folder, WORKER_PROCESSES, **settings))
    with redis.Redis.from_url(broker_url) as client:
        broker = psutil.Process(client.info()["process_id"])
    processes = {"API": api_process, "worker": psutil.Process(worker.pid), "broker": broker}
    if kind == "postgresql":
        with database.read() as connection:
            backend = psutil.Process(connection.scalar(select(func.pg_backend_pid())))
            processes["PostgreSQL"] = psutil.Process(backend.ppid())
    return Bench(api, database, processes, stop_database)


def measure(kind: str, arguments: argparse.Namespace) -> Iterator[Row]:
    with tempfile.TemporaryDirectory(prefix="loadplan-") as name, ExitStack() as stack:
        bench = start(stack, kind, Path(name))
        yield from run_jobs(bench, arguments.jobs)
        yield from run_cancel(bench)
        paths = store_copies(bench.database, arguments.stored)
        yield from run_polls(bench, paths, arguments.seconds)
        yield from run_batch(bench, arguments.batch)
        yield from run_outages(bench)
        logs = "".join(log.read_text() for log in Path(name).glob("*.log"))
        yield '"database is locked" in the logs', logs.count("database is locked")


def main() -> None:
    kinds = ["sqlite", "postgresql"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--database", choices=kinds, help="both by default")
    parser.add_argument("--jobs", type=int, default=300, help="jobs to run end to end")
    parser.add_argument("--stored", type=int, default=100_000, help="jobs stored while polling")
    parser.add_argument("--seconds", type=float, default=5, help="of each round of polls")
    parser.add_argument("--batch", type=int, default=MAX_BATCH_JOBS, help="jobs in the batch")
    arguments = parser.parse_args()
    if arguments.stored <= arguments.jobs + SUBMITTERS:
        parser.error(f"--stored must be more than --jobs plus {SUBMITTERS}")
    for kind in [arguments.database] if arguments.database else kinds:
        print_table([kind, "Measured"], measure(kind, arguments))
        print()


if __name__ == "__main__":
    main()
