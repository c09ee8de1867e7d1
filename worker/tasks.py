"""The Celery tasks. A message names a task row and carries nothing else."""

import gc
import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from celery import Task, shared_task
from celery.exceptions import Ignore

from loadplan.jobs.broker.task_queue import CUT_TASK, SOLVE_TASK, Broker
from loadplan.jobs.db.database import Database
from loadplan.jobs.records import TaskKey
from loadplan.logs import job_context
from loadplan.settings import Settings

from .runner import Runner


@cache
def _runner() -> Runner:
    """Returns this process's runner. It is made at the first task, so no connection is forked."""
    gc.freeze()  # What the child has inherited lasts, and would make each collection slow.
    settings = Settings()
    database = Database(settings.require_database_url(), settings.webhook_owners)
    return Runner(database, Broker(settings.require_broker_url()), settings)


@contextmanager
def _collecting_on_exceptions() -> Iterator[None]:
    """Frees what earlier exceptions left behind.

    Celery keeps 250 kB of each in a cycle, and Python lets over a thousand of those pile up.
    """
    try:
        yield
    except Exception:
        gc.collect()
        raise


def _run(task: Task, job_id: str, number: int) -> str:
    with job_context(job_id), _collecting_on_exceptions():
        report = _runner().run(TaskKey(job_id, number), f"{task.request.hostname}:{os.getpid()}")
        if report is None:
            # Returning would replace, in Flower, the report of the attempt that did the work.
            raise Ignore
    return report


# The row says what to do. The two names only tell the kinds apart in Flower.
cut = shared_task(_run, name=CUT_TASK, bind=True)
solve = shared_task(_run, name=SOLVE_TASK, bind=True)
