"""The path and query parameters that several routes take."""

from typing import Annotated

from fastapi import Path, Query

_LONGEST_WAIT_SECONDS = 60

ResourceId = Annotated[str, Path(alias="id", description="The `id` that submitting gave.")]
Cursor = Annotated[str | None, Query(description="The `next` of the page before.")]
Wait = Annotated[
    float, Query(ge=0, le=_LONGEST_WAIT_SECONDS, description="Seconds to wait for it to end.")
]
