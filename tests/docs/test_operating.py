"""What the manual tells an operator: its backups restore, and its settings do what it says."""

import os
import shutil
import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from urllib.parse import quote

import httpx
import psycopg
import pytest
from psycopg.conninfo import conninfo_to_dict

from harness import servers
from harness.loads import worked_example
from harness.servers import LOADPLAN
from loadplan.errors import LoadplanError
from loadplan.jobs.broker.task_queue import Broker
from loadplan.jobs.db.database import Database
from loadplan.jobs.results.queries import read_request
from loadplan.jobs.submitting.submission import submit_job
from loadplan.migrations.conninfo import conninfo
from loadplan.migrations.main import upgrade
from loadplan.model.request import Request
from tests.acceptance.commands import CHECKOUT, run_to_end
from tests.docs.manual import examples

REQUEST = Request.parse(worked_example())
PATH = os.pathsep.join(map(str, [LOADPLAN.parent, servers.POSTGRES_BIN, os.environ["PATH"]]))


def back_up(tool, folder, **variables):
    (script,) = (each.code for each in examples("docs/operations.md") if tool in each.code)
    done = run_to_end("bash", "-c", script, folder=folder, PATH=PATH, **variables)
    assert done.returncode == 0, done.stderr


def store_job(url, broker_url):
    upgrade(url)
    with closing(Database(url)) as database, closing(Broker(broker_url)) as broker:
        return submit_job(database, broker, REQUEST).id


def stored_request(url, job_id):
    with closing(Database(url)) as database:
        return read_request(database, job_id)


def test_postgresql_is_backed_up_from_a_url_that_its_tools_refuse(
    create_postgres_database, broker_url, tmp_path
):
    url, empty = create_postgres_database(), create_postgres_database()
    job_id = store_job(url, broker_url)
    ours = url.replace("postgresql:", "postgresql+psycopg:") + "&pgbouncer=true&ssl=false"

    back_up("pg_dump", tmp_path, LOADPLAN_DATABASE_URL=ours)

    restore = servers.POSTGRES_BIN / "pg_restore", f"--dbname={conninfo(empty)}", "loadplan.dump"
    assert run_to_end(*restore, folder=tmp_path).returncode == 0
    assert stored_request(empty, job_id) == REQUEST


@pytest.mark.parametrize(
    ("url", "expected"),
    [
        ("postgres://db/plans?ssl=1&pgbouncer=0", {"host": "db", "sslmode": "require"}),
        ("postgresql://[::1]:6432/plans", {"host": "::1", "port": "6432"}),
        (
            "postgresql:///plans?host=a:1&host=b:2",
            {"host": "a,b", "port": "1,2", "target_session_attrs": "read-write"},
        ),
        (
            "postgresql://me:" + quote("it's a\\@") + "@/plans?options=-c+a%3Db",
            {"user": "me", "password": "it's a\\@", "options": "-c a=b"},
        ),
    ],
)
def test_each_form_of_url_means_the_same_to_postgresqls_tools(url, expected):
    assert conninfo_to_dict(conninfo(url)) == expected | {"dbname": "plans"}


def test_no_dump_is_sent_through_a_pooler(create_postgres_database, monkeypatch):
    url = create_postgres_database()
    monkeypatch.setattr(psycopg.ConnectionInfo, "backend_pid", -1)  # As a pooler makes one up.
    with pytest.raises(LoadplanError, match="address of PostgreSQL itself"):
        conninfo(f"{url}&pgbouncer=true")


@pytest.mark.skipif(not shutil.which("sqlite3"), reason="needs sqlite3")
def test_sqlite_is_backed_up_again_and_again_while_it_is_written(broker_url, tmp_path):
    job_id = store_job(f"sqlite:///{tmp_path}/loadplan.db", broker_url)
    written, done = threading.Event(), threading.Event()

    def write_without_pause():
        with closing(sqlite3.connect(tmp_path / "loadplan.db", isolation_level=None)) as writer:
            writer.execute("CREATE TABLE ballast AS SELECT zeroblob(20000000)")
            writer.execute("CREATE TABLE ticks AS SELECT 0 AS tick")
            while not done.is_set():
                writer.execute("UPDATE ticks SET tick = tick + 1")
                written.set()

    with ThreadPoolExecutor() as background:
        writing = background.submit(write_without_pause)
        try:
            servers.wait_until(written.is_set)
            for _ in range(2):
                back_up("sqlite3", tmp_path, LOADPLAN_DATA_DIR=str(tmp_path))
        finally:
            done.set()
        writing.result()

    assert stored_request(f"sqlite:///{tmp_path}/loadplan.backup.db", job_id) == REQUEST


def test_only_a_proxy_in_forwarded_allow_ips_sets_the_scheme(broker_url, tmp_path, monkeypatch):
    def redirect_for(proxy):
        with httpx.Client(transport=httpx.HTTPTransport(local_address=proxy)) as client:
            answer = client.get(f"{api.base_url}/v1/jobs/", headers={"X-Forwarded-Proto": "https"})
        return httpx.URL(answer.headers["Location"]).scheme

    monkeypatch.setenv("FORWARDED_ALLOW_IPS", "127.0.0.2/31")
    url = f"sqlite:///{tmp_path}/loadplan.db"
    with servers.api_server(tmp_path, database_url=url, broker_url=broker_url) as api:
        assert redirect_for(servers.HOST) == "http"
        try:
            assert redirect_for("127.0.0.2") == "https"
        except httpx.ConnectError:
            pytest.skip("needs a second loopback address")


@pytest.mark.parametrize("role", ["api", "serve", "worker"])
def test_each_unit_that_runs_kernels_can_cache_them(role):
    unit = (CHECKOUT / f"deploy/systemd/loadplan-{role}.service").read_text()
    assert "\nCacheDirectory=loadplan\n" in unit
    assert "\nEnvironment=NUMBA_CACHE_DIR=/var/cache/loadplan" in unit
