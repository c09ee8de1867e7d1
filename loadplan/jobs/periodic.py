"""Runs a function at intervals in a background thread."""

import contextvars
import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

from loadplan.errors import LoadplanError

logger = logging.getLogger(__name__)


@contextmanager
def run_periodically(action: Callable[[], None], every_seconds: float) -> Iterator[None]:
    """Calls `action` after each interval while the block lasts. An error is logged, not raised."""
    stopped = threading.Event()

    def repeat() -> None:
        while not stopped.wait(every_seconds):
            _attempt(action)

    # The caller's context names the job in the log.
    thread = threading.Thread(target=contextvars.copy_context().run, args=[repeat], daemon=True)
    thread.start()
    try:
        yield
    finally:
        stopped.set()
        thread.join()


class Repeater:
    """Like `run_periodically`, for many short blocks in turn. Its one thread lasts for good, since
    starting a thread would take a tenth of a small job's time.
    """

    def __init__(self, every_seconds: float) -> None:
        self._every_seconds = every_seconds
        self._lock = threading.Lock()
        self._action: Callable[[], None] | None = None
        self._due = 0.0
        threading.Thread(target=self._repeat, daemon=True).start()

    @contextmanager
    def running(self, action: Callable[[], None]) -> Iterator[None]:
        with self._lock:
            self._action = partial(contextvars.copy_context().run, action)
            self._due = time.monotonic() + self._every_seconds
        try:
            yield
        finally:
            with self._lock:
                self._action = None

    def _repeat(self) -> None:
        while True:
            with self._lock:
                if self._action and time.monotonic() >= self._due:
                    _attempt(self._action)
                    self._due = time.monotonic() + self._every_seconds
                pause = self._due - time.monotonic() if self._action else self._every_seconds
            time.sleep(max(0.0, pause))


def _attempt(action: Callable[[], None]) -> None:
    try:
        action()
    except LoadplanError as error:
        logger.warning("%s", error)
    except Exception:
        logger.exception("A background chore failed and will be tried again.")
