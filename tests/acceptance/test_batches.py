"""A night's work from the command line: batches, schedules, cancelling, keys and outages."""

import json
import re
from pathlib import Path

import pytest

import loadplan
from harness.loads import worked_example
from harness.servers import api_server
from loadplan import InvalidInputError, Request, ServiceError
from loadplan.client.submitting import _as_written
from loadplan.migrations.main import upgrade
from tests.acceptance.commands import EXAMPLES, HIBHA, WORKED_EXAMPLE

MUCH_LATER = "--not-before=2999-01-01T22:00Z"


@pytest.fixture
def orders(remote):
    Path("orders").mkdir()
    Path("orders/a.txt").write_text("2 2 2\n1 1 1 8")
    Path("orders/b.txt").write_text("2 2 2\n1 1 1 9")
    return "orders", *HIBHA


def test_a_folder_is_one_batch_with_a_plan_a_file_and_a_closing_table(remote, orders):
    code, out, err = remote("submit", *orders, "--wait", "-o", "plans", "--priority=high")

    assert code == 0
    assert {file.name for file in Path("plans").iterdir()} == {"a.plan.json", "b.plan.json"}
    assert re.search(r"orders/b.txt +succeeded +1 +8 +1 +100.00%", out)
    assert out.endswith("Plans for 2 of 2 files; containers 2, boxes loaded 16, left 1.\n")
    jobs = remote("jobs", "--batch", re.search(r"batch (\w+)", err)[1], "--json").json()
    assert {job["name"]: job["priority"] for job in jobs} == {"a.txt": "high", "b.txt": "high"}


def test_files_without_plans_are_named_and_make_the_exit_code_1(remote, orders):
    submit = ("submit", *orders, MUCH_LATER, "--idempotency-key=tonight")
    batch = remote(*submit, "--json").json()
    assert remote("cancel", batch["jobs"][0], "--json").json()["status"] == "cancelled"
    Path("orders/a.plan.json").write_text("yesterday's")

    code, out, err = remote(*submit, "-o", "orders", "--timeout=0")

    assert code == 1
    assert re.search(r"a.txt +cancelled.*\n.*b.txt +unfinished", out)
    assert "orders/a.plan.json is left from an earlier run" in err
    assert "2 cancelled" in remote("cancel", "--batch", batch["id"]).out


def test_a_job_is_cancelled_retried_and_deleted(remote):
    job_id = remote("submit", WORKED_EXAMPLE, *HIBHA, MUCH_LATER).out.strip()

    assert re.search("Status +cancelled", remote("cancel", job_id).out)
    assert remote("retry", job_id, "--json").json()["status"] == "queued"
    assert remote("delete", job_id).code == 0
    assert "no job" in remote("status", job_id).err


def test_a_wrong_time_is_named(cli):
    code, _, err = cli("submit", WORKED_EXAMPLE, "--not-before=tonight")

    assert code == 2
    assert err.startswith("error: --not-before: must be a date and time")


def test_a_batch_past_the_body_limit_is_refused_before_it_is_sent(dead_url):
    item = {"length": 1, "width": 1, "height": 1, "description": "x" * 2000}
    request = Request.parse(worked_example() | {"items": [item] * 100})

    with pytest.raises(InvalidInputError, match=r"at most 20 MB.*smaller parts"):
        loadplan.Client(dead_url).submit_batch([request] * 110)


@pytest.mark.parametrize("payload", [{}, {"max_weight": None, "door": None}])
def test_a_request_means_the_same_without_its_defaults(payload):
    written = json.loads((EXAMPLES / "warehouse.json").read_text())
    request = Request.parse(written | {"containers": [{"preset": "40hc"} | payload]})

    assert Request.parse(_as_written(request)) == request


def test_the_client_sends_its_key_and_outlasts_a_database_that_is_not_ready(
    tmp_path, broker_url, monkeypatch
):
    database_url = f"sqlite:///{tmp_path / 'jobs.db'}"
    settings = {"database_url": database_url, "broker_url": broker_url, "api_keys": "a:one,b:two"}
    monkeypatch.setenv("LOADPLAN_API_KEY", "one")
    with api_server(tmp_path, **settings) as api:
        url = str(api.base_url)
        job = loadplan.Client(url, on_retry=lambda _: upgrade(database_url)).submit(
            worked_example()
        )

        assert [each.id for each in loadplan.Client(url, "one").jobs()] == [job.id]
        assert list(loadplan.Client(url, "two").jobs()) == []
        with pytest.raises(ServiceError, match="LOADPLAN_API_KEY") as refusal:
            loadplan.Client(url, "three").job(job.id).status()
        assert refusal.value.status == 401
