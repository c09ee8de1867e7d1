"""Large exports hold up no small one, and stop when their clients hang up."""

import asyncio
import io
import os
import socket
import threading
from contextlib import ExitStack, closing, suppress
from functools import partial
from pathlib import Path
from zipfile import ZipFile

import psutil
import pytest

from harness import servers
from harness.loads import faults_of
from loadplan.api.state import export_process
from loadplan.api.state.export_queues import LARGEST_SMALL, ExportQueues
from loadplan.formats.writing import PLAN_FORMATS
from loadplan.jobs.db.database import Database
from loadplan.jobs.records import CUT_NUMBER, NO_OWNER, TaskKey
from loadplan.jobs.results.plans import offer_plan, read_name_and_size
from loadplan.jobs.scheduling.claims import claim_task
from loadplan.jobs.submitting.submission import submit_job
from loadplan.migrations.main import upgrade
from loadplan.model.request import Request
from tests.integration.stand_in import cubes, plan_of

# Containers in each plan. The second is large work as a workbook, and medium work otherwise.
SMALL, LARGE = 1, 5000


def plan_with(containers):
    return plan_of(8).model_copy(update={"containers": plan_of(8).containers * containers})


def store(api, database, containers):
    """Gives the paths of a job with a plan of so many containers, and of its batch."""
    batch = api.post("/v1/batches", json={"jobs": [cubes()]}).json()
    claim = claim_task(database, TaskKey(batch["jobs"][0], CUT_NUMBER), "test", 600)
    offer_plan(database, claim, (1,), plan_with(containers))
    return {"job": f"/v1/jobs/{batch['jobs'][0]}", "batch": f"/v1/batches/{batch['id']}"}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("exports")


@pytest.fixture(scope="module")
def api(folder):
    upgrade(url := f"sqlite:///{folder}/loadplan.db")
    with (
        servers.broker_server(folder) as broker_url,
        servers.api_server(folder, database_url=url, broker_url=broker_url) as api,
    ):
        yield api


@pytest.fixture(scope="module")
def paths(api, folder):
    with closing(Database(f"sqlite:///{folder}/loadplan.db")) as database:
        return {size: store(api, database, size) for size in (SMALL, LARGE)}


def has_exited(process):
    """A process counts as a zombie before its last thread has gone."""
    return process.status() == psutil.STATUS_ZOMBIE and process.num_threads() <= 1


@pytest.fixture
def children(folder):
    """Gives a function that lists the API's export processes. There are none at first."""

    def listed():
        found = []
        for process in psutil.Process().children(recursive=True):
            with suppress(psutil.NoSuchProcess):
                if export_process.__name__ in process.cmdline() and process.cwd() == str(folder):
                    found.append(process)
        return found

    for idle in listed():
        with suppress(psutil.NoSuchProcess):
            idle.kill()
            servers.wait_until(partial(has_exited, idle))
    return listed


def ask(api, path, body=b""):
    """Gives the socket of a request that was sent. Closing it abandons the request."""
    client = socket.create_connection((api.base_url.host, api.base_url.port))
    method = "POST" if body else "GET"
    head = f"{method} {path} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {len(body)}\r\n\r\n"
    client.sendall(head.encode() + body)
    return client


def paused(children, count):
    """Pauses the exports that run, so that none can end unless the API ends it."""
    servers.wait_until(lambda: len(children()) == count)
    for child in (running := children()):
        child.suspend()
    return running


def test_smaller_exports_pass_large_ones_which_stop_when_abandoned(api, paths, children, folder):
    workbook = f"{paths[LARGE]['job']}/plan.xlsx"
    with ExitStack() as clients:
        for _ in range(4):
            clients.enter_context(ask(api, workbook))
        running = paused(children, 2)
        scratch = [Path(child.environ()["TMPDIR"]) for child in running]

        small = paths[SMALL]
        for path in ("{job}/steps", "{job}/plan.xlsx", "{batch}/plans.zip", "{batch}/summary.csv"):
            assert api.get(path.format(**small)).is_success
        assert children() == running
        assert len(api.get(f"{paths[LARGE]['job']}/steps").json()["containers"]) == LARGE

    servers.wait_until(lambda: not any(child.is_running() for child in running))
    servers.wait_until(lambda: not any(path.exists() for path in scratch))
    servers.wait_until(lambda: (folder / "api.log").read_text().count(f"{workbook} 499") == 4)
    assert "Traceback" not in (folder / "api.log").read_text()


@pytest.mark.parametrize(
    "path",
    [
        "{job}/plan.csv",
        "{job}/plan.html",
        "{job}/steps",
        "{batch}/plans.zip?format=csv",
        "/v1/check",
    ],
)
def test_each_kind_of_long_work_stops_when_abandoned(api, paths, children, path):
    body = b" " * LARGEST_SMALL if path == "/v1/check" else b""
    with ask(api, path.format(**paths[LARGE]), body):
        (child,) = paused(children, 1)
    servers.wait_until(lambda: not child.is_running())


def test_a_child_gives_the_same_files_and_refusals_as_the_api_itself(api, paths):
    expected = PLAN_FORMATS["csv"].write(Request.parse(cubes()), plan_with(LARGE))
    assert api.get(f"{paths[LARGE]['job']}/plan.csv").content == expected
    archive = ZipFile(io.BytesIO(api.get(f"{paths[LARGE]['batch']}/plans.zip?format=csv").content))
    assert archive.read(archive.namelist()[0]) == expected

    bad = b'{"request": {}}'
    faults = faults_of(api.post("/v1/check", content=bad), 422)
    assert faults_of(api.post("/v1/check", content=bad + b" " * LARGEST_SMALL), 422) == faults


def test_a_jobs_size_follows_its_unpacked_plan(database, broker):
    job = submit_job(database, broker, Request.parse(cubes(name="Monday")))
    assert read_name_and_size(database, job.id, NO_OWNER) == ("Monday", 0)
    claim = claim_task(database, TaskKey(job.id, CUT_NUMBER), "test", 600)
    offer_plan(database, claim, (1,), plan := plan_with(500))
    _, size = read_name_and_size(database, job.id, NO_OWNER)
    assert size == pytest.approx(len(plan.to_json()), rel=0.05)


@pytest.fixture
def exports():
    exports = ExportQueues()
    with exports.running():
        yield exports


def test_work_that_is_abandoned_while_it_waits_never_begins(exports):
    gate, begun = threading.Event(), []

    def work(number, _compute):
        begun.append(number)
        gate.wait()

    async def abandon_the_third():
        tasks = [asyncio.create_task(exports.run(0, partial(work, number))) for number in range(4)]
        await asyncio.sleep(0)
        tasks[2].cancel()
        await asyncio.wait([tasks[2]])
        gate.set()
        await asyncio.wait(tasks)

    asyncio.run(abandon_the_third())
    assert sorted(begun) == [0, 1, 3]


def test_a_child_that_fails_or_dies_costs_only_its_own_export(exports):
    def in_a_child(*call):
        return asyncio.run(exports.run(LARGEST_SMALL + 1, lambda compute: compute(partial(*call))))

    with pytest.raises(RuntimeError, match="non-hexadecimal"):
        in_a_child(bytes.fromhex, "no")
    with pytest.raises(RuntimeError, match="process died"):
        in_a_child(os._exit, 1)
    assert in_a_child(bytes, 2) == b"\0\0"
