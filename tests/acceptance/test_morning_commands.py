"""What cron and a planner do with a night's batch, before an API whose jobs the test ends."""

import json
import re
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path
from zipfile import ZipFile

import pytest

import loadplan
from harness.servers import api_server, broker_server, wait_until
from loadplan import InvalidInputError
from loadplan.client.connection import Connection
from loadplan.jobs.db.database import Database
from loadplan.migrations.main import upgrade
from tests.integration.stand_in import StandIn, cubes

DETAILED = "--detailed-exit-codes"


@pytest.fixture(scope="module")
def database_url(tmp_path_factory):
    url = f"sqlite:///{tmp_path_factory.mktemp('database') / 'jobs.db'}"
    upgrade(url)
    return url


@pytest.fixture(scope="module")
def url(tmp_path_factory, database_url):
    folder = tmp_path_factory.mktemp("api")
    with (
        broker_server(folder) as broker_url,
        api_server(folder, database_url=database_url, broker_url=broker_url) as api,
    ):
        yield str(api.base_url)


@pytest.fixture
def worker(database_url):
    with closing(Database(database_url)) as database:
        yield StandIn(database)


@pytest.fixture
def submit(remote, request):
    """A command that submits three files, of which b leaves a box, or picks them up again."""
    Path("orders").mkdir()
    for name, quantity in {"a": 8, "b": 9, "c": 8}.items():
        Path(f"orders/{name}.json").write_text(json.dumps(cubes(quantity)))
    return "submit", "orders", f"--idempotency-key={request.node.name}"


def test_a_batch_that_ends_late_says_so(remote, submit, worker):
    submit = (*submit, "--finish-by=2020-01-01T00:00Z")
    batch = remote(*submit, "--json").json()
    for job in batch["jobs"]:
        worker.solve(job)

    assert "The batch was not ready by 20" in remote(*submit, "--wait").err
    assert "The batch was not ready by 20" in remote("status", "--batch", batch["id"]).out


def test_each_plan_is_saved_as_its_job_ends(remote, submit, worker):
    a, b, c = remote(*submit, "--json").json()["jobs"]

    def end_the_last_first():
        try:
            worker.solve(c)
            wait_until(Path("plans/c.plan.json").exists, 15)
            worker.solve(b, 9)
            wait_until(Path("plans/b.plan.json").exists, 15)
        finally:
            worker.solve(a)

    with ThreadPoolExecutor() as background:
        ending = background.submit(end_the_last_first)
        plans = remote(*submit, "-o", "plans", "--json", "--timeout=40").json()
    ending.result()

    assert [plan["summary"]["items_left"] for plan in plans] == [0, 1, 0]
    assert remote(*submit, "--wait", DETAILED).code == 3


def test_a_timeout_saves_the_best_plans_so_far(remote, submit, worker):
    a, b, _ = remote(*submit, "--json").json()["jobs"]
    worker.solve(a)
    worker.start(b, 9)

    code, out, err = remote(*submit, "-o", "plans", "--timeout=0")

    assert code == 1
    assert {file.name for file in Path("plans").iterdir()} == {"a.plan.json", "b.plan.json"}
    assert re.search(r"b.json +unfinished +1 +8 +1", out)
    assert "best plan so far is in plans/b.plan.json" in err
    assert "earlier run" not in err
    code, out, _ = remote(*submit, "-o", "plans", "--timeout=0", "--json", DETAILED)
    assert (code, json.loads(out)[1:]) == (4, [None, None])


def test_a_timeout_saves_the_best_plan_of_a_single_job(remote, submit, worker):
    alone = "submit", "orders/a.json", submit[-1]
    job = remote(*alone).out.strip()
    assert remote("result", job, DETAILED).code == 4
    worker.start(job)

    assert remote(*alone, "-o", "plan.json", "--timeout=0", DETAILED).code == 4
    assert remote("check", "orders/a.json", "plan.json").code == 0
    assert (remote("result", job).code, remote("result", job, DETAILED).code) == (0, 4)
    worker.finish(job)
    assert remote(*alone, "--wait", DETAILED).code == 0


def test_a_batch_is_looked_over_retried_collected_and_deleted(remote, submit, worker):
    batch = remote(*submit, "--json").json()
    (a, b, c), named = batch["jobs"], ("--batch", batch["id"])
    worker.solve(a)
    worker.solve(b, 9)
    assert (remote("status", *named).code, remote("status", *named, DETAILED).code) == (0, 4)
    worker.give_up(c)
    assert remote("status", *named, DETAILED).code == 1
    listed = remote("jobs", *named, "--attention").out
    assert re.search(rf"{c} .*out of memory.*\n.*{b} .*boxes left 1", listed)
    assert a not in listed
    assert remote("result", *named, "-o", "summary.csv").code == 1
    assert len(Path("summary.csv").read_text().splitlines()) == 4
    assert remote("request", b).json()["items"][0]["quantity"] == 9

    assert remote("retry", *named, "--json").json()["counts"]["queued"] == 1
    worker.solve(c)
    saving = "-o", "new/all.zip", "--format=csv", "-o", "new/summary.xlsx"
    code, out, _ = remote("result", *named, "--wait", *saving, DETAILED)

    assert code == 3
    assert Path("new/summary.xlsx").exists()
    assert re.search("Attention +1 of 3 jobs", out)
    with ZipFile("new/all.zip") as archive:
        assert archive.namelist() == [f"{n}-json.plan.csv" for n in ("1-a", "2-b", "3-c")]
    assert "must end in .zip" in remote("result", *named, "-o", "all.pdf").err
    assert remote("delete", *named).code == 0
    assert "no batch" in remote("status", *named).err


def test_a_server_that_is_away_has_a_code_of_its_own(cli):
    Path("a.json").write_text(json.dumps(cubes()))
    command = "submit", "a.json", "--retry-seconds=0"

    assert (cli(*command).code, cli(*command, DETAILED).code) == (1, 5)


def test_a_download_that_fails_leaves_the_earlier_file(url, tmp_path):
    target = tmp_path / "plans.zip"
    target.write_text("yesterday's")
    with loadplan.Client(url) as client, pytest.raises(InvalidInputError, match="format"):
        client.submit_batch([cubes()]).save_plans(target, "pdf")

    assert [file.read_text() for file in tmp_path.iterdir()] == ["yesterday's"]


@pytest.mark.parametrize("files", ["orders", "orders/a.json"])
def test_a_time_to_finish_by_is_sent_with_a_batch(remote, submit, monkeypatch, files):
    sent = []

    def record(_connection, _method, path, *, body, **_details):
        sent.append((path, json.loads(body)))
        raise loadplan.ServiceError("Recorded.", None)

    monkeypatch.setattr(Connection, "send", record)
    remote("submit", files, "--finish-by=2030-03-04T06:00Z")
    remote("submit", files)

    (path, given), (_, plain) = sent
    assert path == "/v1/batches"
    assert datetime.fromisoformat(given["finish_by"]) == datetime(2030, 3, 4, 6, tzinfo=UTC)
    assert "finish_by" not in plain
    assert remote("submit", files, "--finish-by=dawn").err.startswith("error: --finish-by: must")
