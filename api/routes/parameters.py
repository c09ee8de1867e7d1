"""The path and query parameters that several routes take."""

from typing import Annotated

from fastapi import Path, Query

ResourceId = Annotated[str, Path(alias="id", description="The `id` that submitting gave.")]
Cursor = Annotated[str | None, Query(description="The `next` of the page before.")]
