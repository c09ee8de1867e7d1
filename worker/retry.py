"""Retries through a database outage, so that it costs neither finished work nor an attempt."""

import logging
import time
from collections.abc import Callable
from itertools import count
from typing import ParamSpec, TypeVar

from loadplan.jobs.errors import DatabaseUnavailableError

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_PAUSE_SECONDS = 0.25
_TRIES_PER_WARNING = 120

logger = logging.getLogger(__name__)


def retry_during_outage(
    step: Callable[Arguments, Result], *args: Arguments.args, **kwargs: Arguments.kwargs
) -> Result:
    """Calls `step` with the arguments until the database answers, and returns its result.

    The step must be idempotent: a commit may succeed although its answer is lost.
    """
    tries = count()
    while True:
        try:
            return step(*args, **kwargs)
        except DatabaseUnavailableError as error:
            if next(tries) % _TRIES_PER_WARNING == 0:
                logger.warning("Waiting for the database. %s", error)
        time.sleep(_PAUSE_SECONDS)
