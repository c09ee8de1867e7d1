"""Starts `loadplan` commands by forking a process that has imported the code and the kernels.

That spares each server some seconds of imports. It is still a process of its own, with its own
settings, signals and exit code.
"""

import multiprocessing
import os
import subprocess
import sys
from contextlib import suppress

from loadplan.cli.main import main

_CONTEXT = multiprocessing.get_context("forkserver")
_CONTEXT.set_forkserver_preload(["harness.preloaded"])


class ForkedCommand:
    """A running `loadplan` command, with the methods of `subprocess.Popen` that stop and await."""

    def __init__(self, command, environment, log):
        self.args = [str(word) for word in command]
        self._process = _CONTEXT.Process(target=_run, args=(self.args, environment, log))
        self._process.start()
        self.pid = self._process.pid

    @property
    def returncode(self):
        return self._process.exitcode

    def poll(self):
        return self.returncode

    def wait(self, timeout=None):
        self._process.join(timeout)
        if self.returncode is None:
            raise subprocess.TimeoutExpired(self.args, timeout)
        return self.returncode

    def send_signal(self, number):
        if self.returncode is None:
            with suppress(ProcessLookupError):
                os.kill(self.pid, number)

    def terminate(self):
        self._process.terminate()

    def kill(self):
        self._process.kill()


def _run(command, environment, log):
    with log.open("ab") as output:
        for stream in (sys.stdout, sys.stderr):
            os.dup2(output.fileno(), stream.fileno())
            stream.reconfigure(line_buffering=True)
    os.chdir(log.parent)
    os.environ.clear()
    os.environ.update(environment)
    sys.argv = command
    main()
