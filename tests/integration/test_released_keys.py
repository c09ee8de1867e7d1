"""Databases that the two releases wrote open whole, and their keys give back their jobs."""

import sqlite3
from contextlib import closing
from pathlib import Path

import psycopg
import pytest
from sqlalchemy import select

from harness import servers
from loadplan.errors import InvalidInputError
from loadplan.jobs.db.database import Database
from loadplan.jobs.db.tables import receipts
from loadplan.migrations.main import upgrade
from loadplan.model.request import Request
from tests.integration.released_keys.submissions import Senders, load

DUMPS = Path(__file__).with_name("released_keys")
KEYS = {"3b58656": Senders.FIRST, "5adb4c0": Senders.SECOND}
JOBS = {"3b58656": 11, "5adb4c0": 16}
REFUSED = "must be new for each different body"


def restore(release, url):
    if url.startswith("sqlite"):
        with closing(sqlite3.connect(url.removeprefix("sqlite:///"))) as connection:
            connection.executescript((DUMPS / f"{release}_sqlite.sql").read_text())
    else:
        with psycopg.connect(url, autocommit=True) as connection:
            connection.execute((DUMPS / f"{release}_postgresql.sql").read_text())


@pytest.fixture(scope="module", params=KEYS)
def upgraded(request, create_database, tmp_path_factory):
    """The release, an API without workers on its database, and the id under each key."""
    restore(request.param, url := create_database())
    upgrade(url)
    with closing(Database(url)) as database, database.read() as connection:
        ids = {row.key: row.job_id or row.batch_id for row in connection.execute(select(receipts))}
    folder = tmp_path_factory.mktemp("upgraded")
    with (
        servers.broker_server(folder) as broker_url,
        servers.api_server(folder, database_url=url, broker_url=broker_url) as api,
    ):
        yield request.param, api, ids


def test_each_key_gives_back_what_it_made_and_refuses_other_cargo(upgraded, tmp_path):
    release, api, ids = upgraded
    senders = Senders(api, tmp_path)

    assert {key: getattr(senders, key)(2) for key in KEYS[release]} == ids
    for key in set(KEYS[release]) - {"command"}:  # It goes through the client, and starts slowly.
        with pytest.raises((ValueError, InvalidInputError), match=REFUSED):
            getattr(senders, key)(3)


@pytest.mark.parametrize(
    "container",
    [
        {"preset": "40ft"},
        {"preset": "20ft", "max_weight": 20_000},
        {"preset": "20ft", "door": {"width": 2340, "height": 2274, "depth": 300}},
    ],
)
def test_a_released_key_refuses_other_equipment(upgraded, tmp_path, container):
    with pytest.raises(ValueError, match=REFUSED):
        Senders(upgraded[1], tmp_path).post("job", "/v1/jobs", json=load(2, containers=[container]))


def test_a_released_key_refuses_a_rule_that_was_not_asked_for_then(upgraded, tmp_path):
    senders = Senders(upgraded[1], tmp_path)
    with pytest.raises(ValueError, match=REFUSED):
        senders.group_column(2, together="true")
    ruled = load(2, "20ft")
    ruled["items"][0]["max_stack"] = 1
    with pytest.raises(ValueError, match=REFUSED):
        senders.post("job", "/v1/jobs", json=ruled)


def test_a_released_key_takes_its_keys_in_any_order(upgraded, tmp_path):
    _, api, ids = upgraded
    senders = Senders(api, tmp_path)
    backwards = dict(reversed(load(2, "20ft").items()))
    assert senders.post("job", "/v1/jobs", json=backwards) == ids["job"]
    if "groups" in ids:
        assert senders.groups(2, order="AB") == ids["groups"]


def test_every_job_opens_and_its_request_is_taken_back(upgraded):
    release, api, _ = upgraded
    jobs = api.get("/v1/jobs").json()["jobs"]
    batches = api.get("/v1/batches").json()["batches"]
    assert len(jobs) == JOBS[release]
    assert {job["id"] for job in jobs if job["batch"]} == {
        job_id for batch in batches for job_id in batch["jobs"]
    }
    for job in jobs:
        path = f"/v1/jobs/{job['id']}"
        request = api.get(f"{path}/request").json()
        again = api.post("/v1/jobs", json=request).headers["Location"]
        assert Request.parse(api.get(f"{again}/request").json()) == Request.parse(request)
        api.delete(again)
        if job["status"] == "succeeded":
            plan = api.get(f"{path}/plan").json()
            assert api.post("/v1/check", json={"request": request, "plan": plan}).json()["sound"]
    loaded = [job["summary"]["items_loaded"] for job in jobs if job["status"] == "succeeded"]
    assert loaded == {"3b58656": [], "5adb4c0": [2, 2]}[release]


def test_every_released_job_is_current_and_one_with_a_plan_can_be_ticked_and_revised(upgraded):
    release, api, _ = upgraded
    jobs = api.get("/v1/jobs", params={"limit": 100}).json()["jobs"]
    assert api.get("/v1/jobs", params={"limit": 100, "current": True}).json()["jobs"] == jobs
    planned = [job for job in jobs if job["status"] == "succeeded"]
    assert bool(planned) == (release == "5adb4c0")  # test_upgrade revises a job of the first.
    for job in planned:
        path = f"/v1/jobs/{job['id']}"
        ticks = {"containers": [1] * job["summary"]["containers"]}
        assert api.put(f"{path}/on_board", json=ticks).json() == ticks
        answer = api.post(f"{path}/revisions", json={"plan": api.get(f"{path}/plan").json()})
        assert api.get(f"{answer.headers['Location']}/on_board").json() == ticks
        assert api.delete(answer.headers["Location"]).is_success
        assert api.get(path).json() == job
