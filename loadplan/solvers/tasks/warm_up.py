"""Compiles the kernels once, or loads them from disk, before any clock starts.

Numba compiles on one core. So when a kernel is missing, further processes take some of the sample
jobs, and leave their kernels in the cache. Whatever they fail to do, this process does itself.
"""

import os
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path

import numba

from loadplan.kernel_cache import CACHE_FOLDER, before_compiling, cache_lock
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.tasks.warm_up_samples import SAMPLES, Sample, samples_for

_MESSAGE = "Compiling the solvers. This happens once, and takes a minute or two."
_MOST_PROCESSES = 3  # More would only wait for the block search.
# Not `multiprocessing`, which would run the main module of the caller's program again.
_HELPER = f"from {__name__} import SAMPLES, _run_unclaimed; list(_run_unclaimed(SAMPLES))"

_is_warm = False
_subjects_done: set[str] = set()


def warm_up(
    announce: Callable[[str], None] | None = None,
    problem: Problem | None = None,
    *,
    cores: int | None = None,
) -> bool:
    """Makes every kernel ready, or those that `problem` may need, on up to `cores` cores.

    If any must be compiled, `announce` is given a message at the start and after each part.
    Returns whether this process had any left to make ready.
    """
    global _is_warm
    if _is_warm:
        return False
    samples = [sample for sample in samples_for(problem) if sample.subject not in _subjects_done]
    processes = min(cores or numba.config.NUMBA_NUM_THREADS, _MOST_PROCESSES, len(samples))
    is_compiling = False

    def start_compiling() -> None:
        nonlocal is_compiling
        is_compiling = True
        if announce:
            announce(_MESSAGE)
        _start_helpers(processes - 1, helpers)

    with ExitStack() as helpers, before_compiling(start_compiling):
        for done, sample in enumerate(_run_all(samples), 1):
            _subjects_done.add(sample.subject)
            if announce and is_compiling:
                announce(f"Compiled {sample.subject} ({done} of {len(samples)}).")
    _is_warm = len(_subjects_done) == len(SAMPLES)
    return bool(samples)


def _run_all(samples: Sequence[Sample]) -> Iterator[Sample]:
    """Runs every sample and yields it. Those that other processes are running come last."""
    left = list(samples)
    for sample in _run_unclaimed(samples):
        left.remove(sample)
        yield sample
    for sample in left:
        sample.run()
        yield sample


def _run_unclaimed(samples: Sequence[Sample]) -> Iterator[Sample]:
    for sample in samples:
        with cache_lock(f"sample-{SAMPLES.index(sample)}", wait=False) as is_claimed:
            if is_claimed:
                sample.run()
                yield sample


def _start_helpers(count: int, cleanup: ExitStack) -> None:
    """Starts none if another process has, or if their kernels could not be kept."""
    # In a frozen program or an application server, `sys.executable` is not Python.
    is_python = Path(sys.executable or "").name.lower().startswith("python")
    if not (is_python and cleanup.enter_context(cache_lock("helpers", wait=False))):
        return
    environment = os.environ | {
        "PYTHONPATH": os.pathsep.join(map(str, sys.path)),
        "NUMBA_CACHE_DIR": str(CACHE_FOLDER.parent),
    }
    for _ in range(count):
        with suppress(OSError):
            helper = subprocess.Popen(
                [sys.executable, "-P", "-c", _HELPER],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                env=environment,
            )
            cleanup.callback(helper.wait)
            cleanup.callback(helper.kill)
