"""Brings a database to the current schema."""

from contextlib import closing
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.util import CommandError
from sqlalchemy import func, select

from loadplan.errors import LoadplanError
from loadplan.jobs.db.database import Database

_ADVISORY_LOCK = int.from_bytes(b"loadplan")


def upgrade(database_url: str) -> None:
    """Applies the missing revisions, all or none. Safe to run twice, or twice at once."""
    config = Config()
    config.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
    with closing(Database(database_url)) as database, database.write() as transaction:
        if transaction.connection.dialect.name == "postgresql":
            transaction.connection.execute(select(func.pg_advisory_xact_lock(_ADVISORY_LOCK)))
        config.attributes["connection"] = transaction.connection
        try:
            command.upgrade(config, "head")
        except CommandError as error:
            raise LoadplanError(
                f"The database cannot be migrated; a newer loadplan may have made it. {error}"
            ) from error
