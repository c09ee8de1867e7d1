from contextlib import closing

import pytest

from loadplan.jobs.broker.task_queue import Broker
from loadplan.jobs.db.database import Database


@pytest.fixture
def database(database_url):
    with closing(Database(database_url)) as database:
        yield database


@pytest.fixture
def broker(broker_url):
    with closing(Broker(broker_url)) as broker:
        yield broker


@pytest.fixture
def api(stack):
    return stack.api
