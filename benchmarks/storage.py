"""A fresh database and broker, for the benchmarks that start an API."""

import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from harness import servers
from loadplan.migrations.main import upgrade


@contextmanager
def fresh_storage(*, postgresql: bool) -> Iterator[tuple[Path, dict[str, str]]]:
    """Yields a folder for the servers, and their `database_url` and `broker_url`."""
    with ExitStack() as running:
        folder = Path(running.enter_context(tempfile.TemporaryDirectory(prefix="loadplan-")))
        url = f"sqlite:///{folder / 'loadplan.db'}"
        if postgresql:
            url = running.enter_context(servers.postgres_server())()
        upgrade(url)
        broker_url = running.enter_context(servers.broker_server(folder))
        yield folder, {"database_url": url, "broker_url": broker_url}
