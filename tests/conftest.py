"""Servers that tests share. Whatever needs a database runs on SQLite and on PostgreSQL."""

import gc
import os
import signal
from zlib import crc32

import pytest
from filelock import FileLock

from harness import servers
from loadplan.migrations.main import upgrade

# The tests start hundreds of processes, and each would compile every module that it imports.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

servers.fork_commands = True

# Files whose tests each start servers of their own, or a large batch.
SLOW = {
    "test_batch_review",
    "test_behind_nginx",
    "test_compose",
    "test_embedded_stack",
    "test_morning_commands",
    "test_revising",
}

# A suite started in the background inherits Ctrl-C as ignored, and tests send it.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Tests that share servers go to one process, so that those servers start once."""
    for item in items:
        if _is_on_its_second_database(item) or _is_a_further_seed(item) or item.path.stem in SLOW:
            item.add_marker(pytest.mark.thorough)
        if group := _shared_servers(item):
            parameters = item.callspec.params if hasattr(item, "callspec") else {}
            item.add_marker(pytest.mark.xdist_group(group + parameters.get("create_database", "")))


def pytest_collection_finish():
    gc.freeze()  # The modules and tests last, and would make each cycle collection slow.


def _is_on_its_second_database(item):
    """Of the tests that run on both databases, those of half the files have SQLite first."""
    database = item.callspec.params.get("create_database") if hasattr(item, "callspec") else None
    first = ("sqlite", "postgresql")[crc32(item.path.name.encode()) % 2] if database else None
    return database != first


def _is_a_further_seed(item):
    seed = item.callspec.params.get("seed") if hasattr(item, "callspec") else None
    return isinstance(seed, int) and seed % 3 > 0


def _shared_servers(item):
    if "browser" in item.fixturenames:  # In two halves, as one process would be the last to end.
        return f"browser-{crc32(item.path.name.encode()) % 2}"
    if shared := {"stack", "served"}.intersection(item.fixturenames):
        return min(shared)
    scopes = {chain[-1].scope for chain in item._fixtureinfo.name2fixturedefs.values()}
    return item.path.stem if "module" in scopes else None


@pytest.fixture(scope="session")
def create_postgres_database(tmp_path_factory):
    # As root, the first start adds a user to the system, which two processes cannot do at once.
    starting = FileLock(tmp_path_factory.getbasetemp().parent / "postgres.lock")
    with starting, servers.postgres_server() as create_database:
        starting.release()
        yield create_database


@pytest.fixture(scope="session", params=["sqlite", "postgresql"])
def create_database(request, tmp_path_factory):
    """A function that gives the URL of a new, empty database."""
    if request.param == "postgresql":
        return request.getfixturevalue("create_postgres_database")
    return lambda: f"sqlite:///{tmp_path_factory.mktemp('sqlite') / 'loadplan.db'}"


@pytest.fixture
def database_url(create_database):
    url = create_database()
    upgrade(url)
    return url


@pytest.fixture
def broker_url(tmp_path):
    with servers.broker_server(tmp_path) as url:
        yield url


@pytest.fixture(scope="session")
def stack(create_database, tmp_path_factory):
    url = create_database()
    upgrade(url)
    with servers.whole_stack(tmp_path_factory.mktemp("stack"), url) as stack:
        yield stack
