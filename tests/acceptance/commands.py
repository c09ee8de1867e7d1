"""The `loadplan` command as a process of its own, and the files that it is given."""

import os
import re
import subprocess
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

from harness.servers import LOADPLAN, START_SECONDS, running, wait_until

CHECKOUT = Path(__file__).parents[2]
EXAMPLES = CHECKOUT / "examples"
WORKED_EXAMPLE = EXAMPLES / "worked-example.json"
HIBHA = ("--algorithm", "hibha")


def run_to_end(*command, folder, **variables):
    inherited = {key: text for key, text in os.environ.items() if not key.startswith("LOADPLAN_")}
    return subprocess.run(
        command,
        cwd=folder,
        env=inherited | variables,
        capture_output=True,
        text=True,
        timeout=START_SECONDS,
    )


@dataclass(frozen=True)
class Started:
    """A command whose embedded stack is up."""

    process: subprocess.Popen
    log: Path
    descendants: list[psutil.Process]

    def address(self, name):
        return re.search(rf"^{name} +(http\S+)", self.log.read_text(), re.MULTILINE)[1]

    def child(self, word):
        (child,) = (each for each in self.descendants if self._is_child(each, word))
        return child

    def survivors(self):
        return [each for each in self.descendants if _is_alive(each)]

    def _is_child(self, process, word):
        return process.ppid() == self.process.pid and word in " ".join(process.cmdline())


@contextmanager
def started(folder, *arguments, **settings):
    log = folder / "command.log"
    log.write_text("")
    with running([LOADPLAN, *arguments], log, settings) as process:
        wait_until(
            lambda: process.poll() is not None or "Flower  http" in log.read_text(), START_SECONDS
        )
        assert process.poll() is None, log.read_text()
        command = Started(process, log, psutil.Process(process.pid).children(recursive=True))
        yield command
    for survivor in command.survivors():
        survivor.kill()


def serving(folder, *flags, **settings):
    ports = ("--port=0", "--flower-port=0")
    return started(folder, "serve", *ports, *flags, data_dir=folder / "data", **settings)


def _is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False
