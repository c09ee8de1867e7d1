"""Prepares a worker's processes, through Celery's signals.

A spawned pool process, as on macOS, inherits nothing. Celery imports this module in it, which
connects the signals again.
"""

import logging

from celery.signals import setup_logging, worker_process_init

from loadplan.logs import start_logging
from loadplan.settings import Settings
from loadplan.solvers import warm_up

from .stop_signal import heed_only_the_parent

_TASK_LOGGERS = ("celery.app.trace", "celery.worker.strategy")

logger = logging.getLogger(__name__)


def log_as_json(**_: object) -> None:
    """Starts the worker's log in this process, with the settings' secrets masked."""
    start_logging("worker", Settings().secrets)
    for name in _TASK_LOGGERS:
        logging.getLogger(name).addFilter(_name_job)


def _name_job(record: logging.LogRecord) -> bool:
    """A log filter that sets `job_id` on Celery's records, from the task id that they carry."""
    if task_id := getattr(record, "data", {}).get("id"):
        record.job_id = task_id.partition("-")[0]
    return True


def _prepare_pool_process(**_: object) -> None:
    heed_only_the_parent()
    warm_up(logger.info)  # Otherwise the first task would spend its time limit on this.


setup_logging.connect(log_as_json)  # Celery leaves the logs alone once this has a receiver.
worker_process_init.connect(_prepare_pool_process)
