"""What the operator may limit, and a batch with `finish_by`, with a real worker."""

from contextlib import ExitStack
from datetime import UTC, datetime, timedelta

import pytest

from harness import servers
from harness.loads import await_success, faults_of, submit, worked_example
from loadplan.migrations.main import upgrade

NEVER = {"not_before": "2999-01-01T00:00:00Z"}
ANA, BEN = ({"Authorization": f"Bearer {key}"} for key in ("key-of-ana", "key-of-ben"))
HARD = {
    "containers": [{"length": 587, "width": 233, "height": 220, "quantity": 1}],
    "items": [
        {"length": 40 + 7 * n, "width": 91 - 5 * n, "height": 23 + 3 * n, "quantity": 40}
        for n in range(10)
    ],
}


@pytest.fixture(scope="module")
def api(create_database, tmp_path_factory):
    folder, url = tmp_path_factory.mktemp("limits"), create_database()
    upgrade(url)
    with ExitStack() as running:
        settings = {
            "database_url": url,
            "broker_url": running.enter_context(servers.broker_server(folder)),
            "api_keys": "ana:key-of-ana,ben:key-of-ben",
            "high_priority_owners": "ana, cleo",
            "max_waiting_jobs": 4,
            "max_task_seconds": 1,
        }
        api = running.enter_context(servers.api_server(folder, **settings))
        running.enter_context(servers.worker_server(folder, 1, **settings))
        api.headers.update(ANA)
        yield api


def test_only_the_named_owners_may_use_high_priority(api):
    urgent = worked_example() | {"priority": "high"}
    await_success(api, submit(api, urgent))
    for route, body in (
        ("/v1/jobs", urgent),
        ("/v1/batches", {"jobs": [worked_example(), urgent]}),
    ):
        faults_of(api.post(route, json=body, headers=BEN), 403)


def test_an_owner_with_too_many_jobs_waiting_is_told_to_come_back(api):
    def post(size, **headers):
        return api.post(
            "/v1/batches", json={"jobs": [worked_example()] * size, **NEVER}, headers=BEN | headers
        )

    first = post(3, **{"Idempotency-Key": "first"})
    refused = post(2)

    assert (refused.status_code, refused.headers["Retry-After"]) == (429, "30")
    assert len(api.get("/v1/jobs", headers=BEN).json()["jobs"]) == 3
    assert post(3, **{"Idempotency-Key": "first"}).json()["id"] == first.json()["id"]
    assert "at most 4 jobs" in faults_of(post(5), 422)["jobs"]
    await_success(api, submit(api, worked_example()))


def test_the_cap_ends_a_search_of_endless_effort_with_a_plan_that_says_so(api):
    options = {"algorithm": "blocks", "effort": 10**9, "parallelism": 1}
    path = submit(api, HARD | {"options": options})
    await_success(api, path)
    assert "time_limit" in [each["code"] for each in api.get(f"{path}/plan").json()["warnings"]]


def test_jobs_whose_time_is_up_still_get_whole_plans(api):
    request = HARD | {"containers": [HARD["containers"][0] | {"quantity": None}]}
    past = (datetime.now(UTC) - timedelta(minutes=1)).isoformat()
    batch = api.post("/v1/batches", json={"jobs": [request] * 3, "finish_by": past}).json()
    ended = [await_success(api, f"/v1/jobs/{job}") for job in batch["jobs"]]
    assert batch["is_late"]
    assert [job["summary"]["items_left"] for job in ended] == [0] * 3
    assert len(api.get(f"/v1/jobs/{ended[0]['id']}/iterations").json()["iterations"]) == 1


def test_a_batch_cannot_end_before_it_starts(api):
    body = {"jobs": [worked_example() | NEVER], "finish_by": "2998-01-01T00:00:00Z"}
    assert "finish_by must be later" in api.post("/v1/batches", json=body).json()["detail"]
