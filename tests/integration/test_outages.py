"""An accepted job is never lost, and the API says which part is away."""

from concurrent.futures import ThreadPoolExecutor

from tests import servers
from tests.integration.loads import await_success, faults_of, slow_load, submit, worked_example


def test_a_job_accepted_without_a_broker_runs_once_there_is_one(tmp_path, database_url):
    with servers.broker_server(tmp_path) as broker_url:
        port = int(broker_url.rpartition(":")[2].removesuffix("/0"))
    settings = {"database_url": database_url, "broker_url": broker_url}
    with servers.api_server(tmp_path, **settings) as api:
        path = submit(api, worked_example())
        assert faults_of(api.get("/readyz"), 503).keys() == {"broker", "workers"}
        assert api.get(path, params={"wait": 0.1}).json()["status"] == "queued"
        faults_of(api.get(f"{path}/plan"), 409)
        with servers.broker_server(tmp_path, port):
            assert faults_of(api.get("/readyz"), 503).keys() == {"workers"}
            with servers.worker_server(tmp_path, 1, **settings):
                assert await_success(api, path)["summary"]["utilisation"] == 1


def test_another_worker_finishes_the_task_of_a_killed_one(tmp_path, database_url, broker_url):
    settings = {"database_url": database_url, "broker_url": broker_url, "lease_seconds": 2}
    with servers.api_server(tmp_path, **settings) as api:
        with servers.worker_server(tmp_path, 1, **settings) as doomed:
            path = submit(api, slow_load(seconds=3))
            servers.wait_until(lambda: api.get(path).json()["progress"]["done"])
            servers.kill_with_children(doomed)
        assert api.get(path).json()["status"] == "running"
        with servers.worker_server(tmp_path, 1, **settings):
            job = await_success(api, path)
    assert job["progress"]["done"] == job["progress"]["total"]


def test_without_a_database_a_submission_is_told_to_retry(tmp_path, broker_url):
    database_url = f"sqlite:///{tmp_path}/no-such-folder/loadplan.db"
    with servers.api_server(tmp_path, database_url=database_url, broker_url=broker_url) as api:
        response = api.post("/v1/jobs", json=worked_example())
        faults_of(response, 503)
        assert int(response.headers["Retry-After"]) > 0
        assert "database" in faults_of(api.get("/readyz"), 503)


def test_more_long_polls_than_threads_leave_room_for_other_requests(
    tmp_path, database_url, broker_url
):
    settings = {"database_url": database_url, "broker_url": broker_url}
    with servers.api_server(tmp_path, **settings) as api, ThreadPoolExecutor(60) as threads:
        path = submit(api, worked_example())
        polls = [threads.submit(await_success, api, path) for _ in range(60)]
        assert api.get(path, params={"wait": 1}).json()["status"] == "queued"
        assert not any(poll.done() for poll in polls)
        with servers.worker_server(tmp_path, 1, **settings):
            assert len({poll.result()["finished_at"] for poll in polls}) == 1
