"""Each owner's saved articles, containers and pallets."""

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"


def upgrade() -> None:
    op.create_table(
        "library_versions",
        sa.Column("owner", sa.Text, nullable=False),
        sa.Column("kind", sa.String(16), nullable=False),
        sa.Column("version", sa.BigInteger, nullable=False),
        sa.PrimaryKeyConstraint("owner", "kind", name="pk_library_versions"),
    )
    in_code_point_order = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
    op.create_table(
        "library_entries",
        sa.Column("owner", sa.Text, nullable=False),
        sa.Column("kind", sa.String(16), nullable=False),
        sa.Column("id", in_code_point_order, nullable=False),
        sa.Column("folded", sa.LargeBinary, nullable=False),
        sa.Column("document", sa.Text, nullable=False),
        sa.PrimaryKeyConstraint("owner", "kind", "id", name="pk_library_entries"),
        sqlite_with_rowid=False,
    )
