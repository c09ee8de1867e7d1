"""Puts on each receipt a hash of what the client sent. Earlier receipts have none."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.add_column("receipts", sa.Column("sent", sa.String(64)))
