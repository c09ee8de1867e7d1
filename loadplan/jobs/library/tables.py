"""The library's part of the schema. A change here needs a revision in `migrations/versions`."""

from sqlalchemy import BigInteger, Column, String, Table, Text

from loadplan.jobs.db.tables import metadata

# Whoever changes entries first raises their version, and so locks out other writers.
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
    Column("folded", Text, nullable=False),  # The id and the description, as a search sees them.
    Column("document", Text, nullable=False),
    sqlite_with_rowid=False,  # A search then reads the rows in the order in which they are stored.
)
