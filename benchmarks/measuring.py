"""What the benchmarks share: timing a solve, measuring memory, and printing a table."""

import multiprocessing
import resource
import sys
import time
from collections.abc import Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import NamedTuple

from harness.reference import Json, judged
from loadplan import pack
from loadplan.solvers import warm_up


class Measured(NamedTuple):
    summary: Json
    seconds: float
    megabytes: float

    @property
    def percent(self) -> float:
        return 100 * float(self.summary["utilisation"])


def measure(request: Json) -> Measured:
    """One call of `pack`, from the raw request to the checked plan. Memory is the peak so far."""
    warm_up()
    started = time.perf_counter()
    plan = pack(request)
    seconds = time.perf_counter() - started
    megabytes = peak_megabytes()
    return Measured(judged(request, plan)["summary"], seconds, megabytes)


def peak_megabytes() -> float:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def measure_alone(request: Json) -> Measured:
    """In a fresh process, so that the peak of memory is this request's."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(measure, request).result()


def print_table(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print("|", " | ".join(headers), "|")
    print("|---" * len(headers) + "|")
    for row in rows:
        cells = (f"{cell:,.2f}" if isinstance(cell, float) else str(cell) for cell in row)
        print("|", " | ".join(cells), "|", flush=True)
