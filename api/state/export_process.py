"""A child process that runs an export's functions, so that they can be stopped at any point.

Calls and their answers are pickled, and travel over the child's standard input and output.
"""

import os
import pickle
import signal
import subprocess
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from tempfile import TemporaryDirectory
from typing import IO, cast

from loadplan.errors import InvalidInputError


class ExportProcess:
    """The parent's handle of the child. One thread uses it at a time, but any may call `kill`."""

    def __init__(self) -> None:
        # A child that is killed cannot remove its own temporary files.
        self._scratch = TemporaryDirectory(prefix="loadplan-export-")
        self._child = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"TMPDIR": self._scratch.name},
        )
        self._calls = cast(IO[bytes], self._child.stdin)
        self._answers = cast(IO[bytes], self._child.stdout)

    @property
    def is_alive(self) -> bool:
        return self._child.poll() is None

    def call(self, function: Callable[[], bytes]) -> bytes:
        """Returns the function's result. After any error, the process must be stopped."""
        try:
            pickle.dump(function, self._calls)
            self._calls.flush()
            answer: bytes | Exception = pickle.load(self._answers)
        except (BrokenPipeError, EOFError, pickle.UnpicklingError) as error:
            raise RuntimeError("An export's process died, perhaps for lack of memory.") from error
        if isinstance(answer, Exception):
            raise answer
        return answer

    def kill(self) -> None:
        """Makes a call under way fail, without waiting for that."""
        self._child.kill()

    def stop(self) -> None:
        self.kill()
        with suppress(BrokenPipeError), self._child:  # Closes the pipes, and waits for the end.
            pass
        self._scratch.cleanup()


def _answer(function: Callable[[], bytes]) -> bytes | Exception:
    try:
        return function()
    except InvalidInputError as error:
        return error
    except Exception:
        return RuntimeError(traceback.format_exc())  # Pickling would lose the traceback.


def _answer_calls() -> None:
    # A signal to the whole group leaves the API some seconds to finish its downloads.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    answers, sys.stdout = sys.stdout.buffer, sys.stderr
    with suppress(EOFError, BrokenPipeError):  # The API has gone.
        while True:
            pickle.dump(_answer(pickle.load(sys.stdin.buffer)), answers)
            answers.flush()


if __name__ == "__main__":
    _answer_calls()
