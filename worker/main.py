"""The entry point of `loadplan worker`: runs Celery's pool, and the recovery pass beside it."""

import logging
import os
import secrets
import socket
import threading
from contextlib import closing
from functools import partial

from billiard import get_start_method
from celery import Celery
from celery.signals import worker_shutting_down

from loadplan.errors import LoadplanError
from loadplan.jobs.broker.task_queue import Broker, celery_app
from loadplan.jobs.db.database import Database
from loadplan.jobs.lifecycle.recovery import PASS_SECONDS, recover
from loadplan.jobs.periodic import run_periodically
from loadplan.settings import Settings
from loadplan.solvers import warm_up

from .consumer import PatientConsumer
from .process_setup import log_as_json

_SECONDS_FOR_SPAWNING = 900  # A spawned child compiles the kernels if they cannot be cached.
_SECONDS_FOR_STORING = 3600  # past a task's cap, which includes waiting for the database

logger = logging.getLogger(__name__)


def run_worker(concurrency: int) -> None:
    """Runs tasks in `concurrency` processes until SIGTERM, which lets running tasks end."""
    settings = Settings()
    log_as_json()
    database = Database(settings.require_database_url(), settings.webhook_owners)
    broker = Broker(settings.require_broker_url())
    app = celery_app(settings.require_broker_url())
    app.conf.include = [f"{__package__}.process_setup", f"{__package__}.tasks"]
    app.conf.task_time_limit = settings.max_task_seconds + _SECONDS_FOR_STORING
    if get_start_method() != "fork":
        app.conf.worker_proc_alive_timeout = _SECONDS_FOR_SPAWNING
    # Forked children inherit the kernels, and spawned ones find them in the cache.
    warm_up(logger.info, cores=concurrency)
    no_fork = threading.Lock()
    os.register_at_fork(
        before=no_fork.acquire, after_in_parent=no_fork.release, after_in_child=no_fork.release
    )
    one_pass = partial(_recover_between_forks, database, broker, settings, no_fork)
    with run_periodically(one_pass, PASS_SECONDS):
        _run_pool(app, concurrency)


def _run_pool(app: Celery, concurrency: int) -> None:
    """Returns after a stop that was asked for. Raises LoadplanError after any other."""
    manners: list[str] = []
    worker_shutting_down.connect(lambda how, **_: manners.append(how), weak=False)
    # Not `worker_main`, which drops the exit code.
    worker = app.Worker(
        pool_cls="prefork",
        consumer_cls=PatientConsumer,
        concurrency=concurrency,
        hostname=f"loadplan-{secrets.token_hex(3)}@{socket.gethostname()}",
        loglevel="INFO",
        quiet=True,
        without_mingle=True,
        without_gossip=True,
    )
    # Celery has set this, and it would make a spawned child log in plain text, secrets included.
    os.environ.pop("_MP_FORK_LOGLEVEL_", None)
    worker.start()
    # Celery gives Ctrl-C the code of a failure, although it lets the tasks end.
    if worker.exitcode != 0 and set(manners) != {"Warm"}:
        raise LoadplanError("The worker has stopped abruptly. Its log gives the cause.")


def _recover_between_forks(
    database: Database, broker: Broker, settings: Settings, no_fork: threading.Lock
) -> None:
    # Celery forks whenever it replaces a child, which must inherit no open database connection.
    with no_fork, closing(database):
        recover(database, broker, retention_days=settings.retention_days)
