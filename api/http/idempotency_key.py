"""Reads the `Idempotency-Key` header, for the routes that store jobs."""

import re
from typing import Annotated

from fastapi import Depends, Header, Request

from loadplan.errors import InvalidInputError
from loadplan.jobs.submission import Sender
from loadplan.model.document import quote

from .authentication import Owner

_KEY_HEADER = "Idempotency-Key"
_KEY = re.compile("[ -~]{1,255}")
_KEY_RULE = "1 to 255 printable ASCII characters"
_KEY_MEANING = f"{_KEY_RULE}. The same key and body again give the first answer's id."


async def _sender(
    owner: Owner,
    http: Request,
    key: Annotated[str | None, Header(alias=_KEY_HEADER, description=_KEY_MEANING)] = None,
) -> Sender:
    if key is not None and not _KEY.fullmatch(key):
        raise InvalidInputError.at(_KEY_HEADER, f"must be {_KEY_RULE}, got {quote(key)}")
    return Sender(owner, key, http.app.state.owner_limits)


Submitter = Annotated[Sender, Depends(_sender)]
