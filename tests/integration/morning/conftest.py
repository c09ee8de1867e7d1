import pytest

from harness import servers
from loadplan.migrations import main as migrations
from tests.integration.morning.batches import NAMES, submit_batch
from tests.integration.stand_in import WARNING, StandIn, cubes


@pytest.fixture(scope="module")
def database_url(create_database):
    url = create_database()
    migrations.upgrade(url)
    return url


@pytest.fixture(scope="module")
def api(database_url, tmp_path_factory):
    folder = tmp_path_factory.mktemp("morning")
    settings = {"database_url": database_url, "api_keys": "ada:one,bo:two"}
    with (
        servers.broker_server(folder) as broker_url,
        servers.api_server(folder, broker_url=broker_url, **settings) as api,
    ):
        api.headers["Authorization"] = "Bearer one"
        yield api


@pytest.fixture
def worker(database):
    return StandIn(database)


@pytest.fixture
def night(api, worker):
    """Jobs that are sound, left a box, have a warning, failed, still run, and have not started."""
    quantities = [8, 9, 8, 8, 9, 8]
    path, jobs = submit_batch(api, list(map(cubes, quantities, NAMES)))
    worker.solve(jobs[0])
    worker.solve(jobs[1], 9)
    worker.solve(jobs[2], warnings=[WARNING, WARNING.model_copy(update={"message": "Again."})])
    worker.give_up(jobs[3])
    worker.start(jobs[4], 9, [WARNING])
    return path, jobs
