"""Webhooks from the environment to the receiver, through `serve` on given servers."""

import httpx

from harness.loads import await_success, submit, worked_example
from harness.servers import wait_until
from tests.acceptance.commands import serving
from tests.receivers import SECRET, inbox


def test_on_a_given_database_and_broker_jobs_end_and_a_receiver_that_was_down_is_told(
    tmp_path, create_postgres_database, broker_url
):
    urls = {"database_url": create_postgres_database(), "broker_url": broker_url}
    with inbox(500, is_open=False) as box:
        settings = urls | {"webhooks": f"ada={box.url}/hush", "webhook_secret": SECRET}
        with (
            serving(tmp_path, "--workers=1", api_keys="ada:key", **settings) as stack,
            httpx.Client(
                base_url=httpx.URL(stack.address("API")).copy_with(path="/"),
                headers={"Authorization": "Bearer key"},
                timeout=90,
                trust_env=False,
            ) as api,
        ):
            job = await_success(api, submit(api, worked_example()))
            batch = api.post("/v1/batches", json={"jobs": [worked_example()] * 2}).json()
            wait_until(lambda: "loadplan_webhook_events 2.0" in api.get("/metrics").text)
            box.open()
            wait_until(lambda: "loadplan_webhook_events 0.0" in api.get("/metrics").text)

    assert job["summary"]["items_loaded"] == 6
    assert not (tmp_path / "data" / "loadplan.db").exists()
    assert {log.stem for log in tmp_path.glob("data/logs/*")} == {"api", "flower", "worker"}
    told = {event["type"]: event["data"] for event in (post.verified() for post in box.taken)}
    assert len(box.taken) == 2
    assert told["job.ended"] == job
    assert told["batch.ended"]["id"] == batch["id"]
    assert told["batch.ended"]["counts"]["succeeded"] == 2
    logs = "".join(log.read_text() for log in tmp_path.rglob("*.log"))
    assert "The webhook of ada did not take" in logs
    assert "hush" not in logs
    assert SECRET.removeprefix("whsec_") not in logs
