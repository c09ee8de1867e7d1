"""The stack's processes. They share a group of their own, so Ctrl-C reaches the parent alone."""

import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NoReturn

from loadplan.errors import LoadplanError

# -P keeps the working folder off the import path, whatever modules it holds.
_PYTHON = (sys.executable, "-P", "-m")
_START_SECONDS = 120
_EXIT_SECONDS = 1
_POLL_SECONDS = 0.05
_WATCH_SECONDS = 0.5
_LOG_TAIL_BYTES = 4000
_LOG_TAIL_LINES = 15


def loadplan_command(*arguments: str) -> list[str]:
    return [*_PYTHON, "loadplan", *arguments]


class Children:
    def __init__(self, scratch: Path, logs: Path, environment: Mapping[str, str]) -> None:
        self._logs = logs
        self._environment = environment
        self._running: dict[str, subprocess.Popen[bytes]] = {}
        self._warden = subprocess.Popen(
            [*_PYTHON, "loadplan.cli.stack.warden", scratch],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            process_group=0,
        )

    def start(self, name: str, command: Sequence[str]) -> None:
        with self._log(name).open("wb") as log:
            self._running[name] = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=subprocess.STDOUT,
                env=self._environment,
                process_group=self._warden.pid,
            )

    def check(self) -> None:
        """Raise if a child has ended."""
        for name, process in self._running.items():
            if (code := process.poll()) is not None:
                how = f"was killed by signal {-code}" if code < 0 else f"ended with code {code}"
                raise self._failure(name, how)

    def wait_until(self, name: str, is_ready: Callable[[], bool]) -> None:
        deadline = time.monotonic() + _START_SECONDS
        while not is_ready():
            self.check()
            if time.monotonic() > deadline:
                raise self._failure(name, f"was not ready within {_START_SECONDS} s")
            time.sleep(_POLL_SECONDS)

    def watch(self) -> NoReturn:
        while True:
            self.check()
            time.sleep(_WATCH_SECONDS)

    def ask_to_stop(self, names: Sequence[str], grace_seconds: float) -> None:
        """Only the child itself is signalled: a worker then lets its pool finish what it runs."""
        processes = [self._running[name] for name in names if name in self._running]
        for process in processes:
            process.terminate()
        deadline = time.monotonic() + grace_seconds
        with suppress(subprocess.TimeoutExpired):
            for process in processes:
                process.wait(max(0, deadline - time.monotonic()))

    def close(self) -> None:
        """Kill whatever is left."""
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._warden.pid, signal.SIGKILL)
        self._warden.communicate()
        for process in self._running.values():
            process.wait()
        # A pool child is not ours to wait for, but the group lasts until it has gone.
        deadline = time.monotonic() + _EXIT_SECONDS
        with suppress(ProcessLookupError, PermissionError):
            while time.monotonic() < deadline:
                os.killpg(self._warden.pid, 0)
                time.sleep(_POLL_SECONDS)

    def _log(self, name: str) -> Path:
        return self._logs / f"{name}.log"

    def _failure(self, name: str, what: str) -> LoadplanError:
        with self._log(name).open("rb") as log:
            log.seek(max(0, log.seek(0, os.SEEK_END) - _LOG_TAIL_BYTES))
            tail = log.read().decode(errors="replace").splitlines()[-_LOG_TAIL_LINES:]
        heading = f"The {name} process {what}." + (" Its log ends:" if tail else "")
        return LoadplanError("\n".join([heading, *tail]))
