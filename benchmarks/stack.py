"""The real stack on SQLite, for benchmarks that submit jobs."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from harness import servers
from loadplan import Client
from loadplan.migrations.main import upgrade


@contextmanager
def running_stack(workers: int) -> Iterator[Client]:
    with tempfile.TemporaryDirectory(prefix="loadplan-") as name:
        folder = Path(name)
        settings = {"database_url": f"sqlite:///{folder / 'loadplan.db'}"}
        upgrade(settings["database_url"])
        with (
            servers.broker_server(folder) as broker_url,
            servers.api_server(folder, broker_url=broker_url, **settings) as api,
            servers.worker_server(folder, workers, broker_url=broker_url, **settings),
            Client(str(api.base_url)) as client,
        ):
            yield client
