"""The Redis broker: Celery's settings, publishing tasks, and inspecting the queue."""

import json
import logging
import os
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from datetime import datetime

from celery import Celery
from kombu import Connection
from kombu.exceptions import KombuError
from kombu.transport.redis import Channel
from redis import RedisError

from loadplan.jobs.broker.broker_url import read_broker_url
from loadplan.jobs.broker.priority_lanes import LANES
from loadplan.jobs.errors import BrokerUnavailableError
from loadplan.jobs.records import CUT_NUMBER, Message

CUT_TASK = "loadplan.cut"
SOLVE_TASK = "loadplan.solve"

_QUEUE = "loadplan"
_REDIS_LISTS = {lane: f"{_QUEUE}{Channel.sep}{lane}" if lane else _QUEUE for lane in LANES}
_PUBLISHERS = 8
_PUBLISH_TIMEOUT_SECONDS = 0.25
_PUBLISHED_AT_HEADER = "published_at"
_PING_SECONDS = 1

_OVERRIDING_VARIABLES = (
    "CELERY_BROKER_URL",
    "CELERY_BROKER_READ_URL",
    "CELERY_BROKER_WRITE_URL",
    "CELERY_RESULT_BACKEND",
)

logger = logging.getLogger(__name__)


def celery_app(url: str) -> Celery:
    """Returns a Celery app with the settings that the API, the workers and Flower share."""
    address = read_broker_url(url)
    # Celery prefers these to an app's own settings, and they are meant for some other app.
    for variable in _OVERRIDING_VARIABLES:
        os.environ.pop(variable, None)
    app = Celery("loadplan", broker=address.url, set_as_current=False)
    app.conf.update(
        accept_content=["json"],
        task_serializer="json",
        event_serializer="json",
        task_default_queue=_QUEUE,
        task_ignore_result=True,
        worker_send_task_events=True,
        # A process reserves only the task that it runs, so no task waits behind a busy one.
        task_acks_late=True,
        worker_prefetch_multiplier=1,
        worker_lost_wait=1,  # A dead process owes no result, so its place is freed soon.
        # Leases decide who runs a task, so losing the broker is no reason to stop one.
        worker_cancel_long_running_tasks_on_connection_loss=False,
        broker_connection_max_retries=None,
        broker_connection_retry_on_startup=True,
        broker_channel_error_retry=True,  # A replica or a full broker refuses commands for a time.
        broker_use_ssl=address.tls,
        broker_pool_limit=64,  # More than the API has threads, so none queues for a connection.
        # Only this, the two timeouts and max_retries together bound a publish to a frozen broker.
        task_publish_retry=False,
        broker_transport_options={
            "priority_steps": list(LANES),
            **address.options,
            "max_retries": 0,
            # An acknowledgement that times out would block its process for good. None is needed:
            # the recovery pass sends again whatever a worker took and did not finish.
            "ack_emulation": False,
        },
    )
    return app


class Broker:
    """One process's connections to the broker."""

    def __init__(self, url: str) -> None:
        self._app = celery_app(url)
        # Celery's own pool is shared by all apps of one address, whatever their TLS settings.
        self._pool = self._app.connection_for_write().Pool(self._app.conf.broker_pool_limit)
        self._publishers = ThreadPoolExecutor(_PUBLISHERS, "publisher")
        # Celery builds these on first use, which would make the first job the slowest.
        _ = self._app.amqp.router, self._app.backend, self._app.AsyncResult, self._app.events

    def publish(self, messages: Iterable[Message]) -> None:
        """Sends the messages. An outage is only logged: the recovery pass sends them later."""
        try:
            for message in messages:
                self._send(message)
        except BrokerUnavailableError as error:
            logger.warning("Tasks will be published later. %s", error)

    def publish_with_timeout(self, messages: Sequence[Message]) -> None:
        """Like `publish`, but waits at most a quarter of a second for a slow or frozen broker."""
        if not messages:
            return
        publishing = self._publishers.submit(self.publish, messages)
        wait([publishing], _PUBLISH_TIMEOUT_SECONDS)
        publishing.cancel()  # If it has not even begun, so that nothing piles up.

    def oldest_message_times(self) -> dict[int, datetime]:
        """Returns, for each lane that has messages, when its oldest one was published."""
        with self._connect() as connection:
            looks = connection.default_channel.client.pipeline()
            for name in _REDIS_LISTS.values():
                looks.lindex(name, -1)
            heads = looks.execute()
        return {
            lane: datetime.fromisoformat(stamp)
            for lane, head in zip(LANES, heads, strict=True)
            if head and (stamp := json.loads(head)["headers"].get(_PUBLISHED_AT_HEADER))
        }

    def has_worker(self) -> bool:
        """Whether any worker answers a ping within a second. Raises BrokerUnavailableError."""
        # Not from the pool: an unanswered ping leaves a read pending, which garbles the next use.
        with _reporting_outages(), self._app.connection_for_write() as connection:
            connection.default_channel.client.ping()
            replies = self._app.control.ping(timeout=_PING_SECONDS, limit=1, connection=connection)
        return bool(replies)

    def close(self) -> None:
        self._publishers.shutdown(cancel_futures=True)
        self._pool.force_close_all()
        self._app.close()

    def _send(self, message: Message) -> None:
        key = message.key
        with self._connect() as connection:
            self._app.send_task(
                CUT_TASK if key.number == CUT_NUMBER else SOLVE_TASK,
                args=(key.job_id, key.number),
                task_id=str(key),
                argsrepr=f"job {key.job_id}: {message.label}",
                priority=message.lane,
                headers={_PUBLISHED_AT_HEADER: message.published_at.isoformat()},
                ignore_result=True,
                connection=connection,
            )

    @contextmanager
    def _connect(self) -> Iterator[Connection]:
        with _reporting_outages(), self._pool.acquire(block=True) as connection:
            try:
                yield connection
            except (KombuError, RedisError):
                # After a failover it may lead to a replica, while the name leads to the primary.
                connection.collect()
                raise


@contextmanager
def _reporting_outages() -> Iterator[None]:
    try:
        yield
    except (KombuError, RedisError, OSError) as error:
        raise BrokerUnavailableError(f"The broker is unavailable: {error}") from error
