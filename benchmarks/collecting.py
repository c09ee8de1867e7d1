"""Collecting a batch of 10,000: the API's memory while its zip streams, and what the rest costs.

Every job gets a copy of one real plan, stored directly, so no worker runs.
"""

import argparse
import json
import time
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from pathlib import Path
from zipfile import ZipFile

import httpx
import psutil
from sqlalchemy import insert, select, update

from benchmarks.measuring import print_table
from benchmarks.storage import fresh_storage
from harness import servers
from loadplan import Client, Plan, Request, pack
from loadplan.formats.writing import PLAN_FORMATS
from loadplan.jobs.db.database import Database
from loadplan.jobs.db.tables import TaskState, jobs, plans, tasks
from loadplan.jobs.records import CUT_NUMBER, TaskKey
from loadplan.jobs.results.plans import offer_plan
from loadplan.jobs.scheduling.claims import claim_task

_WAREHOUSE = Path(__file__).parents[1] / "examples" / "warehouse.json"
_MEGABYTE = 2**20


def _store_for_all(database: Database, job_ids: list[str], plan: Plan) -> None:
    first, *others = job_ids
    offer_plan(database, claim_task(database, TaskKey(first, CUT_NUMBER), "fill", 600), (1,), plan)
    with database.write() as transaction:
        execute = transaction.connection.execute
        stored = execute(select(plans)).mappings().one()
        execute(insert(plans), [{**stored, "job_id": job_id} for job_id in others])
        execute(update(tasks).values(state=TaskState.CANCELLED, lease_expires_at=None))
        ended = {"status": "cancelled", "finished_at": transaction.now}
        execute(update(jobs).values(summary=plan.summary.to_dict(), **ended))


def _set_status(database: Database, status: str) -> None:
    with database.write() as transaction:
        transaction.connection.execute(update(jobs).values(status=status))


def _growth(process: psutil.Process, work: Callable[[], object]) -> tuple[float, float]:
    """The seconds that the work takes, and how far the process's peak passes its size before.

    The kernel keeps the peak, so that no short one is missed. This needs Linux.
    """
    folder = Path(f"/proc/{process.pid}")
    (folder / "clear_refs").write_text("5")
    before, started = process.memory_info().rss, time.perf_counter()
    work()
    seconds = time.perf_counter() - started
    peak = 1024 * int((folder / "status").read_text().partition("VmHWM:")[2].split()[0])
    return seconds, (peak - before) / _MEGABYTE


def _measure(
    folder: Path, settings: dict[str, str], request: Path, count: int, extensions: list[str]
) -> Iterator[tuple[object, ...]]:
    written = json.loads(request.read_text()) | {"options": {"time_limit": 1}}
    plan = pack(Request.parse(written))
    with closing(Database(settings["database_url"])) as database:
        with servers.api_server(folder, **settings) as api, Client(str(api.base_url)) as client:
            batch = client.submit_batch([written] * count)
            _store_for_all(database, [job.id for job in batch.jobs], plan)
        _set_status(database, "succeeded")
        # A fresh API each time: one that has done other work has freed memory to use again.
        for extension in extensions:
            with servers.api_server(folder, **settings) as api, Client(str(api.base_url)) as client:
                file = folder / "plans.zip"
                save = partial(_download, api, f"/v1/batches/{batch.id}", extension, file)
                figures = _growth(_api_process(), save)
            with ZipFile(file) as archive:
                assert len(archive.namelist()) == count
                assert archive.testzip() is None
            size = f"{file.stat().st_size / _MEGABYTE:,.0f} MB"
            yield (
                f"`plans.zip`, {extension}, {plan.summary.items_loaded} boxes each, {size}",
                *figures,
            )
        with servers.api_server(folder, **settings) as api, Client(str(api.base_url)) as client:
            handle, measure = client.batch(batch.id), partial(_growth, _api_process())
            yield "The batch's state", *measure(handle.status)
            for extension in ("csv", "xlsx"):
                yield f"`summary.{extension}`", *measure(partial(handle.summary, extension))
            _set_status(database, "cancelled")
            yield "Retry of every job", *measure(handle.retry)
            yield "Delete", *measure(handle.delete)


def _download(api: httpx.Client, path: str, extension: str, file: Path) -> None:
    with (
        api.stream("GET", f"{path}/plans.zip", params={"format": extension}) as answer,
        file.open("wb") as output,
    ):
        output.writelines(answer.raise_for_status().iter_bytes())


def _api_process() -> psutil.Process:
    children = psutil.Process().children()
    (api,) = (child for child in children if "api" in child.cmdline())
    return api


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=10_000)
    parser.add_argument("--request", type=Path, default=_WAREHOUSE, help="of every job")
    parser.add_argument("--formats", nargs="+", choices=PLAN_FORMATS, default=list(PLAN_FORMATS))
    parser.add_argument("--postgresql", action="store_true", help="instead of SQLite")
    given = parser.parse_args()
    with fresh_storage(postgresql=given.postgresql) as (folder, settings):
        rows = _measure(folder, settings, given.request, given.jobs, given.formats)
        print_table(("Work", "Seconds", "Growth of the API, MB"), rows)


if __name__ == "__main__":
    main()
