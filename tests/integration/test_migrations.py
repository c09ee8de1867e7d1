from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import inspect, text

from loadplan.errors import LoadplanError
from loadplan.jobs.db.database import Database
from loadplan.jobs.db.tables import metadata
from loadplan.jobs.errors import DatabaseUnavailableError
from loadplan.jobs.library.tables import library_entries
from loadplan.jobs.results.queries import list_jobs
from loadplan.migrations.main import upgrade


def checks_and_keys(database):
    with database.read() as connection:
        schema = inspect(connection)
        return {
            table: (schema.get_check_constraints(table), schema.get_pk_constraint(table))
            for table in metadata.tables
        }


def test_migrations_give_the_columns_and_indexes_of_the_tables(database):
    assert library_entries.metadata is metadata
    with database.read() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []


def test_migrations_give_the_constraints_that_alembic_does_not_compare(database, create_database):
    with closing(Database(create_database())) as direct:
        with direct.write() as transaction:
            metadata.create_all(transaction.connection)
        assert checks_and_keys(database) == checks_and_keys(direct)


def test_migrating_again_changes_nothing(database, database_url):
    before = checks_and_keys(database)
    upgrade(database_url)
    assert checks_and_keys(database) == before


def test_a_database_of_a_later_release_is_refused(database, database_url):
    with database.write() as transaction:
        transaction.connection.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(LoadplanError, match="newer loadplan"):
        upgrade(database_url)


def test_a_database_without_tables_says_how_to_get_them(create_database):
    with (
        closing(Database(create_database())) as database,
        pytest.raises(DatabaseUnavailableError, match="loadplan migrate"),
    ):
        list_jobs(database, limit=1)
