import json
import logging
import os
import socket
import sys
from typing import NamedTuple

import pytest

from harness.servers import HOST
from loadplan.cli.main import main
from tests.acceptance.commands import serving


class Outcome(NamedTuple):
    code: int
    out: str
    err: str

    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def dead_url():
    """An address that this test holds, and where nothing listens."""
    with socket.socket() as holder:
        holder.bind((HOST, 0))
        yield f"http://{HOST}:{holder.getsockname()[1]}"


@pytest.fixture
def cli(monkeypatch, capsys, tmp_path, dead_url):
    """Runs a command in an empty folder and in this process, where a traceback fails the test."""
    monkeypatch.chdir(tmp_path)
    for name in [name for name in os.environ if name.startswith("LOADPLAN_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("LOADPLAN_URL", dead_url)
    monkeypatch.setenv("LOADPLAN_DATA_DIR", str(tmp_path / "data"))

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["loadplan", *map(str, arguments)])
        with pytest.raises(SystemExit) as ending:
            main()
        return Outcome(ending.value.code, *capsys.readouterr())

    # A server's command points the log at this test's captured stream, which closes with the test.
    monkeypatch.setattr(logging.root, "handlers", [])
    level = logging.root.level
    yield run
    logging.root.setLevel(level)


@pytest.fixture(scope="package")
def served(tmp_path_factory):
    """One `loadplan serve` for every test that leaves it running."""
    with serving(tmp_path_factory.mktemp("served"), "--workers=2") as command:
        yield command


@pytest.fixture
def url(served):
    return served.address("API")


@pytest.fixture
def remote(cli, url, monkeypatch):
    """Like `cli`, with LOADPLAN_URL naming a live server."""
    monkeypatch.setenv("LOADPLAN_URL", url)
    return cli
