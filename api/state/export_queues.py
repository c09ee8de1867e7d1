"""Runs exports and checks. Each waits only for others of its size, and stops when abandoned.

The size of a piece of work is the bytes of JSON that it reads, times the `cost` of its format.
Ten million take about a second.
"""

import asyncio
import threading
import time
from bisect import bisect_left
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from typing import TypeVar

from loadplan.jobs.periodic import run_periodically

from .export_process import ExportProcess

LARGEST_SMALL = 2_500_000
"""Larger work goes to a child process, where it cannot hold the API's interpreter lock."""
_LARGEST_MEDIUM = 25_000_000
_AT_ONCE = 2  # In each queue. Each export holds a whole plan in memory.
_IDLE_SECONDS = 2  # A child is kept this long, so that the plans of a zip can share it.

Outcome = TypeVar("Outcome")
Compute = Callable[[Callable[[], bytes]], bytes]
"""Calls a function, perhaps in another process. The function must be one that can be pickled."""


class _Cancellation:
    """Lets the event loop kill the child that a thread is waiting for."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._is_cancelled = False
        self._child: ExportProcess | None = None

    def cancel(self) -> None:
        with self._lock:
            self._is_cancelled = True
            if self._child:
                self._child.kill()

    def apply_to(self, child: ExportProcess | None) -> None:
        """Names the child to kill from now on. Raises CancelledError if it is too late."""
        with self._lock:
            if self._is_cancelled:
                raise CancelledError
            self._child = child


class ExportQueues:
    """A queue each for small, medium and large work, first in, first out."""

    def __init__(self) -> None:
        self._queues = [ThreadPoolExecutor(_AT_ONCE, name) for name in ("small", "medium", "large")]
        self._idle_since: dict[ExportProcess, float] = {}
        self._idle_lock = threading.Lock()

    async def run(self, size: int, work: Callable[[Compute], Outcome]) -> Outcome:
        """Calls `work` in a thread when its turn comes.

        `work` reads its input only then, so that it holds no memory while it waits, and passes
        its long part to the `Compute` that it is given. Cancelling this call takes the work off
        its queue, or kills its process. Small work that has begun runs to its end.
        """
        cancellation = _Cancellation()
        queue = self._queues[bisect_left((LARGEST_SMALL, _LARGEST_MEDIUM), size)]
        compute = partial(self._in_child, cancellation) if size > LARGEST_SMALL else _in_this_thread
        try:
            return await asyncio.wrap_future(queue.submit(work, compute))
        finally:
            cancellation.cancel()

    @contextmanager
    def running(self) -> Iterator[None]:
        """Stops idle children during the block, which frees their memory, and all after it."""
        try:
            with run_periodically(partial(self._stop_idle, _IDLE_SECONDS), _IDLE_SECONDS):
                yield
        finally:
            for queue in self._queues:
                queue.shutdown(cancel_futures=True)
            self._stop_idle(0)

    def _in_child(self, cancellation: _Cancellation, function: Callable[[], bytes]) -> bytes:
        child = self._take_idle() or ExportProcess()
        try:
            cancellation.apply_to(child)
            answer = child.call(function)
            cancellation.apply_to(None)
        except BaseException:
            child.stop()
            raise
        with self._idle_lock:
            self._idle_since[child] = time.monotonic()
        return answer

    def _take_idle(self) -> ExportProcess | None:
        with self._idle_lock:
            while self._idle_since:
                child, _ = self._idle_since.popitem()
                if child.is_alive:
                    return child
                child.stop()
        return None

    def _stop_idle(self, seconds: float) -> None:
        with self._idle_lock:
            for child, since in list(self._idle_since.items()):
                if time.monotonic() - since >= seconds:
                    del self._idle_since[child]
                    child.stop()


def _in_this_thread(function: Callable[[], bytes]) -> bytes:
    return function()
