from contextlib import closing

import pytest

from harness import servers
from loadplan.jobs.db.database import Database
from loadplan.migrations.main import upgrade
from tests.integration.revisions.desk import KEY, OTHER_KEY, Desk, bearer


@pytest.fixture(scope="module")
def server_folder(tmp_path_factory):
    return tmp_path_factory.mktemp("revisions")


@pytest.fixture(scope="module")
def desk(create_database, server_folder):
    """An API with keys and without workers."""
    upgrade(url := create_database())
    keys = f"ada:{KEY}, bo:{OTHER_KEY}"
    with (
        closing(Database(url)) as database,
        servers.broker_server(server_folder) as broker_url,
        servers.api_server(
            server_folder, database_url=url, broker_url=broker_url, api_keys=keys
        ) as api,
    ):
        api.headers.update(bearer(KEY))
        yield Desk(api, database)
