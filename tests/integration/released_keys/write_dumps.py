"""Has a release's own code write its dumps: `python -m PACKAGE.write_dumps COMMIT FIRST|SECOND`.

With `--solve`, a worker of that release also plans the jobs that are due. Release 3b58656
needs plotly, which may be on PYTHONPATH.
"""

import os
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing, contextmanager
from importlib import import_module
from pathlib import Path

import httpx

from harness import servers

HERE = Path(__file__).parent


def unpack(commit, folder):
    """Lays the release out as it is installed, ahead of today's code for every process."""
    archive = subprocess.run(["git", "archive", commit], capture_output=True, check=True).stdout
    subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    package = folder / "site" / "loadplan"
    package.parent.mkdir()
    (folder / "loadplan").rename(package)
    for part in ("api", "migrations", "worker"):
        (folder / part).rename(package / part)
    os.environ["PYTHONPATH"] = os.pathsep.join([str(package.parent), *sys.path[1:]])
    sys.path.insert(0, str(package.parent))
    assert Path(import_module("loadplan").__file__).parent == package


@contextmanager
def released_api(folder, **settings):
    port, log = servers.free_port(), folder / "api.log"
    serve = f"from loadplan.api.main import serve; serve({servers.HOST!r}, {port})"
    with (
        servers.running([sys.executable, "-c", serve], log, settings) as process,
        httpx.Client(base_url=f"http://{servers.HOST}:{port}", timeout=90, trust_env=False) as api,
    ):
        servers.wait_for_start(process, log, lambda: api.get("/healthz").is_success)
        yield api


def fill(url, folder, keys, solve):
    import_module("loadplan.migrations.main").upgrade(url)
    senders = import_module(f"{__package__}.submissions").Senders
    with (
        servers.broker_server(folder) as broker_url,
        released_api(folder, database_url=url, broker_url=broker_url) as api,
    ):
        for key in getattr(senders, keys):
            getattr(senders(api, folder), key)(2)
        if solve:
            due = [job for job in api.get("/v1/jobs").json()["jobs"] if not job["not_before"]]
            with servers.worker_server(folder, 1, database_url=url, broker_url=broker_url):
                for job in due:
                    assert api.get(f"/v1/jobs/{job['id']}?wait=60").json()["status"] == "succeeded"


def main(commit, keys, solve=False):
    with tempfile.TemporaryDirectory() as name, servers.postgres_server() as create_database:
        unpack(commit, folder := Path(name))
        fill(f"sqlite:///{folder / 'jobs.db'}", folder, keys, solve)
        with closing(sqlite3.connect(folder / "jobs.db")) as connection:
            (HERE / f"{commit}_sqlite.sql").write_text("\n".join(connection.iterdump()) + "\n")
        fill(url := create_database(), folder, keys, solve)
        command = [servers.POSTGRES_BIN / "pg_dump", "--inserts", "--no-owner", url]
        lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        kept = [line for line in lines.splitlines() if line and not line.startswith(("--", "\\"))]
        (HERE / f"{commit}_postgresql.sql").write_text("\n".join(kept) + "\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
