"""The path and query parameters that several routes take."""

from typing import Annotated

from fastapi import Path, Query

_LONGEST_WAIT_SECONDS = 60

ResourceId = Annotated[str, Path(alias="id", description="The `id` that submitting gave.")]
Cursor = Annotated[str | None, Query(description="The `next` of the page before.")]
NameSearch = Annotated[
    str | None, Query(description="Only those whose name holds this text, in any case.")
]
Comparison = Annotated[
    bool | None, Query(description="Only those made to compare containers or, if false, the rest.")
]
Wait = Annotated[
    float, Query(ge=0, le=_LONGEST_WAIT_SECONDS, description="Seconds to wait for it to end.")
]
