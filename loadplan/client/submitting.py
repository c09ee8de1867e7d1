"""Writes submissions, and posts each with a key, so that a repeat stores nothing twice."""

import hashlib
import json
import re
import uuid
from collections.abc import Callable, Mapping
from datetime import datetime
from typing import Any

from loadplan.client.connection import Answer, Connection
from loadplan.errors import InputTooLargeError, InvalidInputError
from loadplan.model.document import quote
from loadplan.model.limits import MAX_BODY_BYTES
from loadplan.model.request import Request

Writer = Callable[[Request], dict[str, Any]]


def post_once(
    connection: Connection,
    answer: type[Answer],
    path: str,
    document: Callable[[Writer], Mapping[str, Any]],
    key: str | None,
    source: str | None,
    limit: int = MAX_BODY_BYTES,
) -> Answer:
    """Posts what `document` builds. It is given the function that writes each request."""
    headers = {"Content-Type": "application/json", "Idempotency-Key": _checked_key(key)}
    if key is not None:
        # The body has this release's presets filled in, so a later one may send another.
        given = document(Request.to_brief_dict if source is None else lambda _: {"of": source})
        text = json.dumps(given, sort_keys=True)
        headers["Idempotency-Source"] = hashlib.sha256(text.encode()).hexdigest()
    try:
        body = _body(document(_as_written), limit)
    except InputTooLargeError:
        body = _body(document(Request.to_brief_dict), limit)
    return connection.call(answer, "POST", path, body=body, headers=headers)


def _as_written(request: Request) -> dict[str, Any]:
    """Writes the request without the defaults that it lacks, which would triple its size."""
    return request.model_dump(mode="json", exclude_unset=True)


def as_text(moment: datetime | str | None) -> str | None:
    return moment.isoformat() if isinstance(moment, datetime) else moment


def schedule_fields(
    priority: str | None, not_before: datetime | str | None, finish_by: datetime | str | None = None
) -> dict[str, Any]:
    fields = {
        "priority": priority,
        "not_before": as_text(not_before),
        "finish_by": as_text(finish_by),
    }
    return {name: value for name, value in fields.items() if value is not None}


def _body(document: Mapping[str, Any], limit: int) -> bytes:
    text = json.dumps(document, separators=(",", ":"), ensure_ascii=False)
    body = text.encode(errors="backslashreplace")
    if len(body) > limit:
        raise InputTooLargeError.at(
            "",
            f"A submission must be at most {limit >> 20} MB ({limit:,} bytes) "
            f"of JSON, got {len(body):,}. Nothing was stored: submit it in smaller parts.",
        )
    return body


def _checked_key(key: str | None) -> str:
    if key is None:
        return str(uuid.uuid4())
    if not re.fullmatch("[!-~]+", key):
        rule = f"must be printable ASCII without spaces, got {quote(key)}"
        raise InvalidInputError.at("Idempotency-Key", rule)
    return key
