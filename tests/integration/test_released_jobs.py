"""A job that release 0.1.0 stored for a 20ft preset, which then had no header above its door."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from harness import servers
from harness.loads import await_success
from loadplan.formats.writing import EXPORTS
from loadplan.jobs.db.database import Database
from loadplan.jobs.results.queries import read_request
from loadplan.migrations.main import upgrade
from loadplan.model.checker import check_plan
from loadplan.model.plan import Plan

DUMP = Path(__file__).parent / "release_0_1" / "door_header.sql"


@pytest.fixture
def url(tmp_path):
    with closing(sqlite3.connect(tmp_path / "loadplan.db")) as connection:
        connection.executescript(DUMP.read_text())
    url = f"sqlite:///{tmp_path / 'loadplan.db'}"
    upgrade(url)
    return url


@pytest.fixture
def api(tmp_path, url):
    with servers.whole_stack(tmp_path, url) as stack:
        yield stack.api


def boxes_in_the_header(plan):
    [loaded] = plan["containers"]
    return sum(
        box["x"] + box["dx"] > 5896 - 150 and box["z"] + box["dz"] > 2274
        for box in loaded["placements"]
    )


def test_a_stored_job_opens_exports_and_is_retried_with_the_door_that_it_had(api, url):
    [job] = api.get("/v1/jobs").json()["jobs"]
    path = f"/v1/jobs/{job['id']}"
    assert job["attention"]
    assert api.get(f"{path}/request").json()["containers"][0]["door"].get("depth", 0) == 0
    assert boxes_in_the_header(api.get(f"{path}/plan").json()) == 1
    for form in EXPORTS:
        assert api.get(f"{path}/plan.{form.extension}").status_code == 200, form.extension

    assert api.post(f"{path}/retry").is_success
    await_success(api, path)

    plan = api.get(f"{path}/plan").json()
    assert (boxes_in_the_header(plan), plan["warnings"]) == (1, [])
    with closing(Database(url)) as database:
        assert check_plan(read_request(database, job["id"]), Plan.parse(plan)) == []
