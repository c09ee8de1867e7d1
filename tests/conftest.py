"""Servers that tests share. Whatever needs a database runs on SQLite and on PostgreSQL."""

import pytest

from loadplan.migrations.main import upgrade
from tests import servers


@pytest.fixture(scope="session")
def create_postgres_database():
    with servers.postgres_server() as create_database:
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
