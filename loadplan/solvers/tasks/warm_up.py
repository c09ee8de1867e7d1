"""Compiles the kernels once, or loads them from disk, before any clock starts.

Numba compiles on one core. So when a kernel is missing, further processes take some of the sample
jobs, and leave their kernels in the cache. Whatever they fail to do, this process does itself.
"""

import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, suppress
from pathlib import Path

import numba

from loadplan.kernel_cache import CACHE_FOLDER, before_compiling, cache_lock
from loadplan.solvers.tasks.warm_up_samples import SAMPLES, Sample

_MESSAGE = "Compiling the solvers. This happens once, and takes up to a minute."
_MOST_PROCESSES = 3  # More would only wait for the block search.
# Not `multiprocessing`, which would run the main module of the caller's program again.
_HELPER = f"from {__name__} import _run_unclaimed; list(_run_unclaimed())"

_is_warm = False


def warm_up(announce: Callable[[str], None] | None = None, *, cores: int | None = None) -> None:
    """Makes every kernel ready, on up to `cores` cores.

    If any must be compiled, `announce` is given a message at the start and after each part.
    """
    global _is_warm
    if _is_warm:
        return
    is_compiling = False

    def start_compiling() -> None:
        nonlocal is_compiling
        is_compiling = True
        if announce:
            announce(_MESSAGE)
        _start_helpers(min(cores or numba.config.NUMBA_NUM_THREADS, _MOST_PROCESSES) - 1, helpers)

    with ExitStack() as helpers, before_compiling(start_compiling):
        for done, sample in enumerate(_run_all(), 1):
            if announce and is_compiling:
                announce(f"Compiled {sample.subject} ({done} of {len(SAMPLES)}).")
    _is_warm = True


def _run_all() -> Iterator[Sample]:
    """Runs every sample and yields it. Those that other processes are running come last."""
    left = list(SAMPLES)
    for sample in _run_unclaimed():
        left.remove(sample)
        yield sample
    for sample in left:
        sample.run()
        yield sample


def _run_unclaimed() -> Iterator[Sample]:
    for number, sample in enumerate(SAMPLES):
        with cache_lock(f"sample-{number}", wait=False) as is_claimed:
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
