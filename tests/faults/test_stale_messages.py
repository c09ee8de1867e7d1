"""A cancelled batch leaves a message for each of its jobs, and a worker must shrug them off."""

from contextlib import closing
from datetime import UTC, datetime

import psutil

from harness import servers
from harness.leaks import own_megabytes
from loadplan.jobs.broker.priority_lanes import LANES
from loadplan.jobs.broker.task_queue import Broker
from loadplan.jobs.records import Message, TaskKey
from loadplan.migrations.main import upgrade


def test_messages_with_nothing_to_claim_do_not_swell_a_pool_child(tmp_path, broker_url):
    settings = {"database_url": f"sqlite:///{tmp_path}/loadplan.db", "broker_url": broker_url}
    upgrade(settings["database_url"])
    stale = Message(TaskKey("0" * 32, 1), "gone", LANES[0], datetime.now(UTC))
    with (
        closing(Broker(broker_url)) as broker,
        servers.worker_server(tmp_path, 1, **settings) as worker,
    ):
        (log,) = tmp_path.glob("worker-*.log")
        (child,) = psutil.Process(worker.pid).children()
        broker.publish([stale] * 5)
        servers.wait_until(lambda: log.read_text().count("] ignored") == 5)
        before = own_megabytes(child)
        broker.publish([stale] * 80)
        servers.wait_until(lambda: log.read_text().count("] ignored") == 85)
        assert own_megabytes(child) - before < 5  # Uncollected, their tracebacks take 20 MB.
