"""The library's part of the schema. A change here needs a revision in `migrations/versions`."""

from sqlalchemy import BigInteger, Column, LargeBinary, String, Table, Text

from loadplan.jobs.db.tables import metadata

# Whoever changes entries first locks this row, and then raises its version.
library_versions = Table(
    "library_versions",
    metadata,
    Column("owner", Text, primary_key=True),
    Column("kind", String(16), primary_key=True),
    Column("version", BigInteger, nullable=False),
)

library_entries = Table(
    "library_entries",
    metadata,
    Column("owner", Text, primary_key=True),
    Column("kind", String(16), primary_key=True),
    # In the order of their code points, as SQLite and Python have it.
    Column("id", Text().with_variant(Text(collation="C"), "postgresql"), primary_key=True),
    Column("folded", LargeBinary, nullable=False),  # The id and the description, for a search.
    Column("document", Text, nullable=False),
    sqlite_with_rowid=False,  # A search then reads the rows in the order in which they are stored.
)
