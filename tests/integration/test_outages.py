"""An accepted job is never lost, and the API says which part is away."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import psutil
import redis

from harness import servers
from harness.loads import await_success, faults_of, slow_load, submit, worked_example
from loadplan.jobs.results.queries import read_job
from loadplan.jobs.submitting.submission import submit_job
from loadplan.migrations.main import upgrade
from loadplan.model.request import Request


def test_jobs_accepted_without_a_broker_run_once_there_is_one(tmp_path, database_url):
    port = servers.free_port()
    settings = {"database_url": database_url, "broker_url": f"redis://{servers.HOST}:{port}/0"}
    with servers.api_server(tmp_path, **settings) as api, ExitStack() as workers:
        path = submit(api, worked_example())
        assert faults_of(api.get("/readyz"), 503).keys() == {"broker", "workers"}
        assert api.get(path, params={"wait": 0.1}).json()["status"] == "queued"
        faults_of(api.get(f"{path}/plan"), 409)
        with servers.broker_server(tmp_path, port):
            assert faults_of(api.get("/readyz"), 503).keys() == {"workers"}
            workers.enter_context(servers.worker_server(tmp_path, 1, **settings))
            assert api.get("/readyz").status_code == 200
            assert await_success(api, path)["summary"]["utilisation"] == 1

        path = submit(api, worked_example())
        with servers.broker_server(tmp_path, port):
            assert await_success(api, path)["summary"]["utilisation"] == 1
            workers.close()


def test_a_frozen_broker_does_not_hold_up_a_submission(database, broker, broker_url):
    request = Request.parse(worked_example())
    submit_job(database, broker, request)
    with redis.Redis.from_url(broker_url) as client:
        server = psutil.Process(client.info()["process_id"])
    server.suspend()
    try:
        job = submit_job(database, broker, request)
    finally:
        server.resume()
    assert read_job(database, job.id).status == "queued"
    assert broker.oldest_message_times()


def test_a_worker_whose_task_ends_while_the_broker_is_frozen_takes_further_tasks(
    tmp_path, broker_url
):
    settings = {"database_url": f"sqlite:///{tmp_path}/loadplan.db", "broker_url": broker_url}
    upgrade(settings["database_url"])
    with redis.Redis.from_url(broker_url) as client:
        server = psutil.Process(client.info()["process_id"])
    with (
        servers.api_server(tmp_path, **settings) as api,
        servers.worker_server(tmp_path, 1, **settings),
    ):
        path = submit(api, slow_load(seconds=300))
        servers.wait_until(lambda: api.get(path).json()["progress"]["done"])
        server.suspend()
        try:
            api.post(f"{path}/cancel").raise_for_status()
            time.sleep(5)  # Past the end of the task, and the socket timeout after it.
        finally:
            server.resume()
        assert await_success(api, submit(api, worked_example()))["summary"]["utilisation"] == 1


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
