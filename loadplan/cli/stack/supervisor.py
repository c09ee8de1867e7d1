"""Starts, restarts and stops the processes of the embedded stack."""

import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NoReturn

from loadplan.cli.terminal import tell
from loadplan.errors import LoadplanError

# -P keeps the working folder off the import path, whatever modules it holds.
_PYTHON = (sys.executable, "-P", "-m")
_START_SECONDS = 120
_EXIT_SECONDS = 1
_POLL_SECONDS = 0.05
_WATCH_SECONDS = 0.1
_RESTART_PAUSES = (0.25, 0.5, 1, 2, 4)
_STEADY_SECONDS = 30  # A child that has lasted this long starts again from the first pause.
_LOG_TAIL_BYTES = 4000
_LOG_TAIL_LINES = 15


def loadplan_command(*arguments: str) -> list[str]:
    return [*_PYTHON, "loadplan", *arguments]


@dataclass
class _Child:
    command: Sequence[str]
    process: subprocess.Popen[bytes]
    restarts: int = 0
    started_at: float = field(default_factory=time.monotonic)
    restart_at: float | None = None

    def exit_description(self) -> str | None:
        if (code := self.process.poll()) is None:
            return None
        return f"was killed by signal {-code}" if code < 0 else f"ended with code {code}"


class Supervisor:
    """Runs child processes in a group of their own, so that Ctrl-C reaches only the parent."""

    def __init__(self, scratch: Path, logs: Path, environment: Mapping[str, str]) -> None:
        self._logs = logs
        self._environment = environment
        self._running: dict[str, _Child] = {}
        self._reaper = subprocess.Popen(
            [*_PYTHON, "loadplan.cli.stack.orphan_reaper", scratch],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            process_group=0,
        )

    def start(self, name: str, command: Sequence[str]) -> None:
        # Whoever starts the stack again after a crash still wants to know its cause.
        with suppress(FileNotFoundError):
            self._log(name).replace(self._logs / f"{name}.log.1")
        self._running[name] = _Child(command, self._spawn(name, command))

    def check(self) -> None:
        """Raise if a child has ended. While the stack starts, a restart would only hide why."""
        for name, child in self._running.items():
            if how := child.exit_description():
                raise self._failure(name, how)

    def restart_dead(self) -> None:
        """Restart each child that has ended, after a pause. Raise if one never stays up."""
        for name, child in self._running.items():
            if child.restart_at is None:
                if how := child.exit_description():
                    self._plan_restart(name, child, how)
            elif time.monotonic() >= child.restart_at:
                process = self._spawn(name, child.command)
                self._running[name] = _Child(child.command, process, child.restarts + 1)

    def wait_until(self, name: str, is_ready: Callable[[], bool]) -> None:
        deadline = time.monotonic() + _START_SECONDS
        while not is_ready():
            self.check()
            if time.monotonic() > deadline:
                raise self._failure(name, f"was not ready within {_START_SECONDS} s")
            time.sleep(_POLL_SECONDS)

    def watch(self) -> NoReturn:
        while True:
            self.restart_dead()
            time.sleep(_WATCH_SECONDS)

    def ask_to_stop(self, names: Sequence[str], grace_seconds: float) -> None:
        """Sends SIGTERM to the named children, and waits up to `grace_seconds` for them.

        Their own children get no signal, so a worker's pool can finish what it runs.
        """
        processes = [self._running[name].process for name in names if name in self._running]
        for process in processes:
            process.terminate()
        deadline = time.monotonic() + grace_seconds
        with suppress(subprocess.TimeoutExpired):
            for process in processes:
                process.wait(max(0, deadline - time.monotonic()))

    def close(self) -> None:
        """Kill whatever is left."""
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._reaper.pid, signal.SIGKILL)
        self._reaper.communicate()
        for child in self._running.values():
            child.process.wait()
        # A pool child is not ours to wait for, but the group lasts until it has gone.
        deadline = time.monotonic() + _EXIT_SECONDS
        with suppress(ProcessLookupError, PermissionError):
            while time.monotonic() < deadline:
                os.killpg(self._reaper.pid, 0)
                time.sleep(_POLL_SECONDS)

    def _spawn(self, name: str, command: Sequence[str]) -> subprocess.Popen[bytes]:
        with self._log(name).open("ab") as log:
            return subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=subprocess.STDOUT,
                env=self._environment,
                process_group=self._reaper.pid,
            )

    def _plan_restart(self, name: str, child: _Child, how: str) -> None:
        now = time.monotonic()
        if now - child.started_at >= _STEADY_SECONDS:
            child.restarts = 0
        if child.restarts == len(_RESTART_PAUSES):
            raise self._failure(name, f"{how}, and did not stay up in {child.restarts} restarts")
        pause = _RESTART_PAUSES[child.restarts]
        child.restart_at = now + pause
        tell(f"The {name} process {how}. Restarting it in {pause:g} s.")

    def _log(self, name: str) -> Path:
        return self._logs / f"{name}.log"

    def _failure(self, name: str, what: str) -> LoadplanError:
        with self._log(name).open("rb") as log:
            log.seek(max(0, log.seek(0, os.SEEK_END) - _LOG_TAIL_BYTES))
            tail = log.read().decode(errors="replace").splitlines()[-_LOG_TAIL_LINES:]
        heading = f"The {name} process {what}." + (" Its log ends:" if tail else "")
        return LoadplanError("\n".join([heading, *tail]))
