"""How long `make demo` takes in a fresh clone, with nothing downloaded or compiled before."""

import argparse
import os
import resource
import subprocess
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from itertools import repeat
from pathlib import Path
from statistics import median
from typing import NamedTuple

from benchmarks.measuring import print_table

_CHECKOUT = Path(__file__).parent.parent
_CACHES = ("NUMBA_CACHE_DIR", "PIP_CACHE_DIR", "UV_CACHE_DIR")


class Seconds(NamedTuple):
    installing: float
    running: float
    total: float
    cpu: float


def first_run(commit: str, core: int | None = None) -> Seconds:
    """Installs by a call of its own, so that the two halves of `make demo` can be told apart."""
    if core is not None:
        os.sched_setaffinity(0, {core})
    with tempfile.TemporaryDirectory() as folder:
        clone = Path(folder, "loadplan")
        subprocess.run(["git", "clone", "-q", "--no-checkout", _CHECKOUT, clone], check=True)
        subprocess.run(["git", "checkout", "-q", "--detach", commit], cwd=clone, check=True)
        environment = os.environ | {name: str(Path(folder, name)) for name in _CACHES}
        cpu_before, times = _cpu_of_children(), []
        for target in (".venv/has-loadplan", "demo"):
            started = time.perf_counter()
            command = ["make", target]
            subprocess.run(command, cwd=clone, env=environment, stdout=2, check=True)
            times.append(time.perf_counter() - started)
        return Seconds(times[0], times[1], sum(times), _cpu_of_children() - cpu_before)


def _cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _commit_of(name: str) -> str:
    command = ["git", "rev-parse", "--short", f"{name}^{{commit}}"]
    return subprocess.check_output(command, cwd=_CHECKOUT, text=True).strip()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("against", nargs="?", help="a commit that takes turns with HEAD")
    parser.add_argument("--turns", type=int, default=1, help="the table gives their medians")
    parser.add_argument(
        "--side-by-side",
        action="store_true",
        help="both at once, on a core each, so that a noisy machine slows both alike",
    )
    settings = parser.parse_args()
    commits = [_commit_of(name) for name in (settings.against, "HEAD") if name]
    cores = sorted(os.sched_getaffinity(0)) if settings.side_by_side else repeat(None)
    with ProcessPoolExecutor(len(commits) if settings.side_by_side else 1) as pool:
        turns = [list(pool.map(first_run, commits, cores)) for _ in range(settings.turns)]
    medians = [Seconds(*map(median, zip(*runs, strict=True))) for runs in zip(*turns, strict=True)]
    print_table(
        ("Commit", "Installing, s", "Compiling and planning, s", "All, s", "CPU, s", "Share"),
        (
            (commit, *seconds, f"{seconds.total / medians[0].total:.0%}")
            for commit, seconds in zip(commits, medians, strict=True)
        ),
    )


if __name__ == "__main__":
    main()
