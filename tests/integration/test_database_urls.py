"""The PostgreSQL URLs that providers hand out, and databases that take no writes."""

from contextlib import closing, contextmanager

import psycopg
import pytest
from sqlalchemy import make_url

from harness.loads import slow_load, worked_example
from loadplan.errors import InvalidInputError
from loadplan.jobs.db.database import Database
from loadplan.jobs.errors import DatabaseUnavailableError
from loadplan.jobs.readiness import missing_parts
from loadplan.jobs.submitting.submission import submit_job
from loadplan.migrations.main import upgrade
from loadplan.model.request import Request


class BrokerWithWorkers:
    def has_worker(self):
        return True

    def publish_with_timeout(self, messages): ...


def store(database, request=None):
    submit_job(database, BrokerWithWorkers(), Request.parse(request or worked_example()))


def missing(database):
    return missing_parts(database, BrokerWithWorkers())


@pytest.fixture
def postgres_url(create_postgres_database):
    url = create_postgres_database()
    upgrade(url)
    return url


@contextmanager
def read_only(url):
    """Sessions that begin during the block stay read-only for life, as on a former primary."""
    with psycopg.connect(url, autocommit=True) as connection:
        alter = f"ALTER DATABASE {connection.info.dbname} SET default_transaction_read_only"
        connection.execute(f"{alter} = on")
        yield
        connection.execute(f"{alter} = off")


def test_a_read_only_postgresql_is_an_outage_that_ends_with_it(postgres_url):
    with closing(Database(postgres_url)) as database:
        with read_only(postgres_url):
            with pytest.raises(DatabaseUnavailableError, match="read-only"):
                store(database)
            assert missing(database) == ["database"]
        store(database)
        assert missing(database) == []


def test_a_read_only_sqlite_is_an_outage(tmp_path):
    upgrade(f"sqlite:///{tmp_path}/loadplan.db")
    with closing(Database(f"sqlite:///file:{tmp_path}/loadplan.db?mode=ro&uri=true")) as database:
        assert missing(database) == ["database"]
        with pytest.raises(DatabaseUnavailableError, match="readonly"):
            store(database)


def test_a_full_database_is_an_outage(tmp_path):
    upgrade(url := f"sqlite:///{tmp_path}/loadplan.db")
    with closing(Database(url)) as database:
        with database.read() as connection:
            connection.exec_driver_sql("PRAGMA max_page_count = 1")  # No more than it has.
        with pytest.raises(DatabaseUnavailableError, match="full"):
            store(database, slow_load(1))
        assert missing(database) == ["database"]


def test_of_several_hosts_one_that_takes_writes_is_used(postgres_url, tmp_path):
    url = make_url(postgres_url)
    hosts = ",".join(
        f"{folder}:5432".replace("/", "%2F") for folder in (tmp_path, url.query["host"])
    )
    with closing(Database(f"postgresql://{url.username}@{hosts}/{url.database}")) as database:
        with read_only(postgres_url), pytest.raises(DatabaseUnavailableError, match="session is"):
            store(database)
        store(database)


def test_behind_a_pooler_no_setting_is_left_on_the_session(postgres_url):
    with closing(Database(f"{postgres_url}&pgbouncer=true")) as database:
        store(database)
        with database.read() as connection:
            show = connection.exec_driver_sql
            assert show("SHOW idle_in_transaction_session_timeout").scalar() == "0"
            assert show("SHOW application_name").scalar() == "loadplan"


@pytest.mark.parametrize(
    ("rest", "named"),
    [
        ("/name?socket_timeout=5", "'socket_timeout'"),
        ("/name?schema=public", "'schema'"),
        ("/name?pgbouncer=perhaps", "pgbouncer .* 'perhaps'"),
        ("/name?connect_timeout=soon", "connect_timeout .* 'soon'"),
        ("/name?sslmode=on", "sslmode .* 'on'"),
        ("/name?sslmode=require&sslmode=disable", "sslmode .* once"),
        (":1,127.0.0.1:port/name", "must look like"),
    ],
)
def test_what_cannot_work_is_refused_by_name(rest, named):
    with pytest.raises(InvalidInputError, match=f"^LOADPLAN_DATABASE_URL: .*{named}") as refusal:
        Database(f"postgresql://user:secret@127.0.0.1{rest}")
    assert "secret" not in str(refusal.value)
