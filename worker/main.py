"""Starts a worker, or Flower."""

import ipaddress
import os
import secrets
import socket
import sys
import threading
from contextlib import closing
from functools import partial

from loadplan.jobs.broker import Broker, celery_app
from loadplan.jobs.database import Database
from loadplan.jobs.recovery import PASS_SECONDS, recover
from loadplan.jobs.repeating import repeating
from loadplan.settings import Settings
from loadplan.solvers import warm_up

_FLOWER_COLUMNS = "name,uuid,state,args,result,received,runtime,worker"


def work(concurrency: int) -> None:
    """Runs tasks in ``concurrency`` processes until SIGTERM, which lets running tasks end."""
    settings = Settings()
    database = Database(settings.require_database_url())
    broker = Broker(settings.require_broker_url())
    app = celery_app(settings.require_broker_url())
    app.conf.include = [f"{__package__}.tasks"]
    # Celery kills a child that takes over 4 s to start, so the children inherit the kernels.
    warm_up(partial(print, file=sys.stderr, flush=True))
    no_fork = threading.Lock()
    os.register_at_fork(
        before=no_fork.acquire, after_in_parent=no_fork.release, after_in_child=no_fork.release
    )
    with repeating(partial(_recover_between_forks, database, broker, no_fork), PASS_SECONDS):
        app.worker_main(
            [
                "--quiet",
                "worker",
                "--pool=prefork",
                f"--concurrency={concurrency}",
                f"--hostname=loadplan-{secrets.token_hex(3)}@{socket.gethostname()}",
                "--loglevel=INFO",
                "--without-mingle",
                "--without-gossip",
            ]
        )


def watch(host: str, port: int) -> None:
    """Runs Flower. Its API needs no password when only this machine can reach it."""
    app = celery_app(Settings().require_broker_url())
    if _is_loopback(host):
        os.environ["FLOWER_UNAUTHENTICATED_API"] = "true"
    app.start(
        ["flower", f"--address={host}", f"--port={port}", f"--tasks_columns={_FLOWER_COLUMNS}"]
    )


def _recover_between_forks(database: Database, broker: Broker, no_fork: threading.Lock) -> None:
    # Celery forks whenever it replaces a child, which must inherit no open database connection.
    with no_fork, closing(database):
        recover(database, broker)


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
