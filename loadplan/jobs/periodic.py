"""Runs a function at intervals in a background thread."""

import contextvars
import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from loadplan.errors import LoadplanError

logger = logging.getLogger(__name__)


@contextmanager
def run_periodically(action: Callable[[], None], every_seconds: float) -> Iterator[None]:
    """Calls `action` after each interval while the block lasts. An error is logged, not raised."""
    stopped = threading.Event()

    def repeat() -> None:
        while not stopped.wait(every_seconds):
            try:
                action()
            except LoadplanError as error:
                logger.warning("%s", error)
            except Exception:
                logger.exception("A background chore failed and will be tried again.")

    # The caller's context names the job in the log.
    thread = threading.Thread(target=contextvars.copy_context().run, args=[repeat], daemon=True)
    thread.start()
    try:
        yield
    finally:
        stopped.set()
        thread.join()
