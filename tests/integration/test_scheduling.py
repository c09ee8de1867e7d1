"""The order in which jobs run, and what their owners can do to them, with real workers."""

import time
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta

import pytest

from harness.loads import await_success, faults_of, slow_load, submit, worked_example
from harness.servers import wait_until
from loadplan.model.job import JobStatus

NEVER = {"not_before": "2999-01-01T00:00:00Z"}
WORKER_PROCESSES = 2


def submit_batch(api, jobs, **fields):
    response = api.post("/v1/batches", json={"jobs": jobs, **fields})
    assert response.status_code == 202, response.text
    return response.headers["Location"]


def jobs_of(api, batch_path):
    """In the order submitted."""
    query = {"batch": batch_path.rpartition("/")[2], "limit": 1000}
    return api.get("/v1/jobs", params=query).json()["jobs"][::-1]


def newest(api):
    return api.get("/v1/jobs", params={"limit": 1}).json()["jobs"]


def moment(job, field):
    return datetime.fromisoformat(job[field])


@pytest.fixture
def occupy(api):
    """A function that gives some worker processes a long task each, until the test ends."""
    paths = []

    def start(count):
        paths.extend(submit(api, slow_load(seconds=300)) for _ in range(count))
        wait_until(lambda: all(api.get(path).json()["summary"] for path in paths))
        return paths

    yield start
    for path in paths:
        api.delete(path)


def test_a_batch_counts_its_jobs_and_adds_up_their_plans(api):
    jobs = [worked_example() | {"name": f"load {number}"} for number in range(3)]
    for job in jobs:
        job["containers"][0]["cost"] = 0.1
    path = submit_batch(api, [*jobs, worked_example() | NEVER], name="night")
    for job in jobs_of(api, path)[:3]:
        await_success(api, f"/v1/jobs/{job['id']}")
    assert api.get(path).json()["done"] is False
    batch = api.post(f"{path}/cancel").json()
    assert (batch["name"], batch["total"], batch["done"]) == ("night", 4, True)
    assert batch["counts"] == dict.fromkeys(JobStatus, 0) | {"succeeded": 3, "cancelled": 1}
    assert batch["totals"] == {"containers": 3, "cost": 0.3, "items_loaded": 18, "items_left": 9}
    listed = jobs_of(api, path)
    assert [job["id"] for job in listed] == batch["jobs"]
    assert [job["name"] for job in listed] == ["load 0", "load 1", "load 2", None]


def test_a_batch_with_faults_names_them_all_and_stores_nothing(api):
    before = [job["id"] for job in newest(api)]
    flat = worked_example()
    flat["items"][2]["height"] = 0
    jobs = [worked_example(), flat, worked_example() | {"priority": "urgent"}]
    faults = faults_of(api.post("/v1/batches", json={"jobs": jobs, "not_before": "noon"}), 422)
    assert faults.keys() == {"jobs[1].items[2].height", "jobs[2].priority", "not_before"}
    assert [job["id"] for job in newest(api)] == before


@pytest.mark.parametrize("size", [0, 10_001])
def test_a_batch_of_the_wrong_size_is_told_the_limit(api, size):
    faults = faults_of(api.post("/v1/batches", json={"jobs": [{}] * size}), 422)
    assert faults == {"jobs": f"must have from 1 to 10,000 jobs, got {size:,}"}


@pytest.mark.parametrize("time", ["2030-01-01T22:00:00", 5, "0001-01-01T00:00:00+14:00"])
def test_a_start_time_must_be_a_real_time_with_its_zone(api, time):
    response = api.post("/v1/jobs", json=worked_example() | {"not_before": time})
    assert faults_of(response, 422).keys() == {"not_before"}


def test_a_job_s_own_schedule_wins_over_its_batch_s_and_is_kept(api):
    soon = datetime.now(UTC) + timedelta(seconds=1)
    own = {"priority": "normal", "not_before": soon.isoformat()}
    path = submit_batch(api, [worked_example() | own, worked_example()], priority="low", **NEVER)
    first = await_success(api, f"/v1/jobs/{jobs_of(api, path)[0]['id']}")
    assert first["priority"] == "normal"
    assert moment(first, "started_at") >= moment(first, "not_before") == soon
    second = jobs_of(api, path)[1]
    assert (second["priority"], second["status"]) == ("low", "queued")


def test_a_high_priority_job_behind_500_starts_as_soon_as_one_task_ends(api, occupy):
    blocker, _ = occupy(WORKER_PROCESSES)
    backlog = submit_batch(api, [worked_example()] * 500)
    urgent = submit(api, worked_example() | {"priority": "high"})
    api.post(f"{blocker}/cancel")
    finished = moment(await_success(api, urgent), "finished_at")
    api.post(f"{backlog}/cancel")
    starts = [moment(job, "started_at") for job in jobs_of(api, backlog) if job["started_at"]]
    assert not [start for start in starts if start < finished]


def test_started_jobs_finish_before_others_start(api, occupy):
    blocker, _ = occupy(WORKER_PROCESSES)
    path = submit_batch(api, [worked_example(iterations_per_task=6)] * 6, priority="high")
    api.post(f"{blocker}/cancel")
    wait_until(lambda: api.get(path).json()["done"])
    times = [
        moment(job, end) for job in jobs_of(api, path) for end in ("started_at", "finished_at")
    ]
    assert times == sorted(times)


def test_a_cancelled_job_keeps_its_best_plan_and_a_retry_runs_it_again(api, occupy):
    (path,) = occupy(1)
    faults_of(api.post(f"{path}/retry"), 409)
    cancelled = api.post(f"{path}/cancel").json()
    assert cancelled["status"] == "cancelled"
    time.sleep(0.5)
    assert api.get(path).json() == api.post(f"{path}/cancel").json() == cancelled
    assert api.get(f"{path}/plan").json()["summary"] == cancelled["summary"]
    assert api.post(f"{path}/retry").json()["status"] == "queued"
    wait_until(lambda: api.get(path).json()["progress"]["done"])


def test_a_deleted_job_is_gone_and_frees_its_key(api):
    key = {"Idempotency-Key": "deleted"}
    path = api.post("/v1/jobs", json=worked_example(), headers=key).headers["Location"]
    await_success(api, path)
    assert api.delete(path).status_code == 204
    for response in (api.get(path), api.get(f"{path}/plan"), api.delete(path)):
        faults_of(response, 404)
    assert api.post("/v1/jobs", json=worked_example(), headers=key).headers["Location"] != path


@pytest.mark.parametrize("route", ["/v1/jobs", "/v1/batches"])
def test_one_key_gives_one_submission_and_refuses_another_body(api, route):
    def post(name):
        job = worked_example() | NEVER | {"name": name}
        body = job if route == "/v1/jobs" else {"jobs": [job]}
        return api.post(route, json=body, headers={"Idempotency-Key": route})

    with ThreadPoolExecutor(8) as threads:
        answers = list(threads.map(post, [f"once {route}"] * 8))
    assert len({(answer.status_code, answer.json()["id"]) for answer in answers}) == 1
    names = [job["name"] for job in api.get("/v1/jobs").json()["jobs"]]
    assert names.count(f"once {route}") == 1
    assert faults_of(post("another"), 422).keys() == {"Idempotency-Key"}
