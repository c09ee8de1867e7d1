"""What the searches of one job tell each other: their parts of a large order, and their best."""

import time
import zlib
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Protocol

import numpy as np

from loadplan.arrays import Ints
from loadplan.geometry.cuboids import BOX_COLUMNS
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.solution.loading import Loading
from loadplan.solvers.solution.shipment import Booking, Shipment

_PART, _BEST = "part", "best"
_FORMAT = 1
_LEAST_PAUSE = 0.25  # seconds
_MOST_SHARE_OF_TIME = 0.03


class Exchange(Protocol):
    """Where the searches of one job leave documents for each other. Nobody ever waits for one."""

    def searches(self) -> int: ...
    def leave(self, topic: str, document: bytes) -> None:
        """Leaves a document, in place of this search's last one on the topic."""

    def collect(self, topic: str) -> Sequence[bytes]:
        """Returns the documents that the other searches have left on the topic."""


class SolutionPool:
    """The other searches of a job, as search `number` sees them."""

    def __init__(self, problem: Problem, exchange: Exchange, number: int) -> None:
        self._problem, self._exchange, self._number = problem, exchange, number
        # A search that ends sooner is not worth a word.
        self._ask_at = self._tell_from = time.perf_counter() + _LEAST_PAUSE
        self._seen: set[int] = set()
        self._best_told: tuple[float, ...] = ()

    @cached_property
    def searches(self) -> int:
        return self._exchange.searches()

    def own_part(self, parts: int) -> Ints:
        """Counts the boxes of each type that fall to this search when all are dealt out."""
        stock = self._problem.loadable
        ends = stock.cumsum() + self._number
        part: Ints = ends // parts - (ends - stock) // parts
        return part

    def with_other_parts(self, own: Sequence[Booking]) -> Shipment:
        """Shares this search's part, and joins it with those that others have planned so far."""
        self._exchange.leave(_PART, self._encode(own))
        shipment = Shipment(self._problem)
        for bookings in (own, *map(self._decode, self._exchange.collect(_PART))):
            shipment.book_all(bookings)
        return shipment

    def best_of(self, own: Shipment) -> Shipment:
        """Returns the best shipment that any search has shared, and shares `own` if cheaper."""
        best, now = own, time.perf_counter()
        if now >= self._ask_at:
            best = max([own, *self._news(own.is_short)], key=lambda shipment: shipment.merit)
            took = time.perf_counter() - now
            self._ask_at = now + max(_LEAST_PAUSE, took / _MOST_SHARE_OF_TIME)
        if now >= self._tell_from and own.economy > self._best_told:
            self._best_told = own.economy
            self.share(own.bookings)
        return best

    def last_best_of(self, own: Shipment) -> Shipment:
        """Like `best_of`, but it always asks, and prefers another shipment only if cheaper."""
        self._ask_at = 0.0
        return max(own, self.best_of(own), key=lambda shipment: shipment.economy)

    def share(self, bookings: Sequence[Booking]) -> None:
        self._exchange.leave(_BEST, self._encode(bookings))

    def _news(self, is_short: bool) -> Iterator[Shipment]:
        for document in self._exchange.collect(_BEST):
            if (digest := zlib.crc32(document)) not in self._seen:
                self._seen.add(digest)
                theirs = Shipment(self._problem, is_short)
                theirs.book_all(self._decode(document))
                self._best_told = max(self._best_told, theirs.economy)
                yield theirs

    @cached_property
    def _stamp(self) -> int:
        """A checksum of how box types are numbered, which another release may do otherwise."""
        numbering = np.append(self._problem.cargo["line"], [self._problem.scale, _FORMAT])
        return zlib.crc32(numbering.tobytes())

    def _encode(self, bookings: Sequence[Booking]) -> bytes:
        kinds = self._problem.container_types
        heads = [
            (kinds.index(each.container), copies, len(each.boxes)) for each, copies in bookings
        ]
        boxes = (each.boxes.ravel() for each, _ in bookings)
        numbers = np.array([self._stamp, len(heads)]), np.array(heads, int).ravel(), *boxes
        return zlib.compress(np.concatenate(numbers).astype("<i8").tobytes(), level=1)

    def _decode(self, document: bytes) -> list[Booking]:
        problem, numbers = self._problem, np.frombuffer(zlib.decompress(document), "<i8").copy()
        if numbers[0] != self._stamp:
            return []
        heads, boxes = np.split(numbers[2:], [3 * numbers[1]])
        kinds, copies, sizes = heads.reshape(-1, 3).T
        loads = np.split(boxes.reshape(-1, BOX_COLUMNS), sizes.cumsum())[:-1]
        return [
            Booking(Loading(problem, problem.container_types[kind], load), count)
            for kind, count, load in zip(kinds.tolist(), copies.tolist(), loads, strict=True)
        ]
