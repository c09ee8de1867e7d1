"""Compiles the kernels once, or loads them from disk, before any clock starts."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress

from filelock import FileLock
from numba.core import event

from loadplan.kernel_cache import CACHE_FOLDER, VARIANT
from loadplan.model.request import Request
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.tasks.candidate import Candidate
from loadplan.solvers.tasks.cutting import cut_into_tasks, run_task

_MESSAGE = "Compiling the solvers. This happens once, and takes a minute or two."

# Small, yet they reach every kernel: a tight load for the searches, a container that seems
# spare, layers for a pallet, and a stack for the checker.
_SAMPLE_REQUESTS = (
    {
        "containers": [{"length": 7, "width": 5, "height": 4, "quantity": 1, "max_offset": 0.4}],
        "items": [
            {"length": 4, "width": 3, "height": 3, "quantity": 4, "weight": 1},
            {"length": 4, "width": 3, "height": 2, "quantity": 3},
        ],
        "options": {"effort": 500},
    },
    {
        "containers": [{"length": 2, "width": 2, "height": 2}],
        "items": [
            {
                "length": 2,
                "width": 2,
                "height": 1,
                "quantity": 2,
                "rotation": "fixed",
                "stackable": False,
            }
        ],
        "options": {"algorithm": "blocks", "effort": 100},
    },
    {
        "pallets": [{"length": 16, "width": 11, "height": 2}],
        "items": [{"length": 5, "width": 3, "height": 1, "quantity": 22, "rotation": "upright"}],
        "options": {"effort": 1},
    },
    {
        "containers": [
            {"length": 7, "width": 7, "height": 7, "door": {"width": 7, "height": 6, "depth": 1}}
        ],
        "items": [{"length": 1, "width": 1, "height": 1, "quantity": 300, "max_load_on_top": 9}],
        "options": {"algorithm": "laff", "effort": 1},
    },
)

_is_warm = False


def warm_up(announce: Callable[[str], None] | None = None) -> None:
    """Makes every kernel ready. `announce` is given a message if any must be compiled."""
    global _is_warm
    if _is_warm:
        return
    with (
        _one_compiler_at_a_time(),
        event.install_listener("numba:compile", _CompileListener(announce)),
    ):
        for sample in _SAMPLE_REQUESTS:
            problem = Problem.of(Request.parse(sample))
            for task in cut_into_tasks(problem, 1):
                run_task(problem, task, _Unwatched()).best.to_plan()
    _is_warm = True


def _one_compiler_at_a_time() -> AbstractContextManager[object]:
    # A cache that cannot be written is not shared either.
    with suppress(OSError):
        return FileLock(CACHE_FOLDER / f"compiling-{VARIANT}.lock").acquire()
    return nullcontext()


class _CompileListener(event.Listener):  # type: ignore[misc]
    def __init__(self, announce: Callable[[str], None] | None) -> None:
        self._announce = announce

    def on_start(self, _: object) -> None:
        announce, self._announce = self._announce, None
        if announce:
            announce(_MESSAGE)

    def on_end(self, _: object) -> None:
        """Only the first start is news."""


class _Unwatched:
    def should_stop(self) -> bool:
        return False

    def advanced(self, done: int) -> None: ...
    def improved(self, candidate: Candidate) -> None: ...
