"""What can go wrong. A fault strikes a busy stack, and returns once the damage can heal."""

import codecs
import json
import re
import time
import uuid
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import partial

import httpx
import psutil

from harness.loads import worked_example
from harness.servers import HOST, broker_server, free_port, wait_until
from harness.stacks import LEASE_SECONDS, kill
from loadplan import Client

STRAY_NAME = "submitted as the API died"

_PUSH = re.compile(rb'"LPUSH" "(loadplan[^"]*)" "(.*)"$')
_TWIN = "twin-"


class NoWorkError(Exception):
    """A fault found no task to strike at."""


def kill_a_pool_child(stack):
    with _caught_in_mid_task(stack) as (_, child, _):
        child.kill()


def kill_a_worker(stack):
    with _caught_in_mid_task(stack) as (worker, child, _):
        stack.kill_part(worker)
        kill([child])
    stack.start()


def pause_a_worker_past_its_lease(stack):
    with _caught_in_mid_task(stack) as (_, _, attempt):
        wait_until(lambda: attempt not in _running_attempts(stack), 60)


def kill_the_api_between_commit_and_publish(stack):
    """The broker holds writes back, so the job is stored and its message never arrives."""
    stored, failures = count_strays(stack), []
    client = Client(stack.url, retry_seconds=120, on_retry=failures.append)
    with client, stack.broker() as broker, ThreadPoolExecutor() as background:
        stray = worked_example() | {"name": STRAY_NAME}
        submit = partial(client.submit, stray, idempotency_key=str(uuid.uuid4()))
        broker.client_pause(30_000, all=False)
        submission = background.submit(submit)
        wait_until(lambda: count_strays(stack) > stored)
        stack.kill_part("api")
        wait_until(lambda: failures or submission.done())
        broker.client_unpause()
        stack.start()
        # Whether or not the first answer got out, a repeat finds the same job.
        assert submission.result().id == submit().id
    assert count_strays(stack) == stored + 1


def kill_the_whole_stack(stack):
    stack.crash()
    stack.start()


def restart_the_broker_empty(stack):
    stack.kill_part("broker")
    stack.start()


def freeze_the_broker(stack):
    with _suspended([stack.parts()["broker"]]):
        time.sleep(2 * LEASE_SECONDS)  # Past every lease and socket timeout.


def fail_the_broker_over(stack):
    """It becomes the replica of a server that has none of its messages, and is then promoted."""
    workers = {name: part for name, part in stack.parts().items() if name.startswith("worker")}
    port, flags = free_port(), ["--repl-diskless-sync-delay", "0"]
    with stack.broker() as broker:
        broker.config_set("repl-diskless-load", "swapdb")  # Leaves no file for a restart to load.
        with broker_server(stack.folder, port, flags):
            broker.replicaof(HOST, port)
            wait_until(lambda: broker.info()["master_link_status"] == "up")
            assert "broker" in stack.missing_parts()
            time.sleep(1)  # For each worker to ask it for a task.
            broker.replicaof("NO", "ONE")
    stack.start()
    assert workers.items() <= stack.parts().items()
    assert all(worker.status() != psutil.STATUS_ZOMBIE for worker in workers.values())


def make_postgresql_read_only(stack):
    with stack.postgres.read_only():
        wait_until(lambda: "database" in stack.missing_parts())
        answer = httpx.post(f"{stack.url}/v1/jobs", json=worked_example(), trust_env=False)
        assert answer.status_code == 503
        time.sleep(1.5 * LEASE_SECONDS)  # Past every lease.


def restart_postgresql(stack):
    stack.postgres.crash()
    time.sleep(LEASE_SECONDS)
    stack.postgres.start()


def deliver_every_message_twice(stack):
    """Doubles what is queued, and then whatever is published until the queue has caught up."""
    with stack.broker() as broker, stack.broker() as listener, listener.monitor() as monitor:
        for queue in broker.keys("loadplan*"):
            for message in broker.lrange(queue, 0, -1):
                _push_twin(broker, queue, message)
        ((newest,),) = stack.sql("SELECT max(sequence) FROM jobs")
        waiting = f"SELECT 1 FROM jobs WHERE finished_at IS NULL AND sequence <= {newest} LIMIT 1"
        twins, deadline = 0, time.monotonic() + 90
        while stack.sql(waiting) and time.monotonic() < deadline:
            look_again_at = time.monotonic() + 0.5
            while time.monotonic() < look_again_at and monitor.connection.can_read(0.1):
                if push := _PUSH.search(monitor.connection.read_response()):
                    queue, message = (codecs.escape_decode(part)[0] for part in push.groups())
                    twins += _push_twin(broker, queue, message)
    if not twins:
        raise NoWorkError("No message was published.")


FAULTS = (
    kill_a_pool_child,
    kill_a_worker,
    pause_a_worker_past_its_lease,
    kill_the_api_between_commit_and_publish,
    kill_the_whole_stack,
    restart_the_broker_empty,
    freeze_the_broker,
    fail_the_broker_over,
    make_postgresql_read_only,
    restart_postgresql,
    deliver_every_message_twice,
)


def count_strays(stack):
    return len(stack.sql(f"SELECT 1 FROM jobs WHERE CAST(name AS TEXT) = '\"{STRAY_NAME}\"'"))


def _push_twin(broker, queue, message):
    twin = json.loads(message)
    if twin["properties"]["delivery_tag"].startswith(_TWIN):
        return False
    twin["properties"]["delivery_tag"] = f"{_TWIN}{uuid.uuid4()}"
    broker.lpush(queue, json.dumps(twin))
    return True


def _running_attempts(stack):
    return stack.sql("SELECT worker, job_id, number, attempt FROM tasks WHERE state = 'running'")


def _busy_child(stack):
    attempts = {int(each[0].rpartition(":")[2]): each for each in _running_attempts(stack)}
    for name, part in stack.parts().items():
        for child in part.children():
            if child.pid in attempts:
                return name, child, attempts[child.pid]
    return None


@contextmanager
def _caught_in_mid_task(stack):
    """Gives a worker's name, its suspended child, and the attempt that the child holds."""
    while True:
        try:
            worker, child, attempt = wait_until(lambda: _busy_child(stack))
        except TimeoutError:
            raise NoWorkError("No worker that may be struck took a task.") from None
        with _suspended(stack.pausable(worker, child)):
            # Inside a transaction the child would keep everyone else from taking its task over.
            if not stack.is_locked() and attempt in _running_attempts(stack):
                yield worker, child, attempt
                return


@contextmanager
def _suspended(processes):
    for process in processes:
        process.suspend()
    try:
        yield
    finally:
        for process in processes:
            with suppress(psutil.NoSuchProcess):
                process.resume()
