"""Writes submissions, and posts each with a key, so that a repeat stores nothing twice."""

import hashlib
import json
import re
import uuid
from collections.abc import Callable, Mapping
from datetime import datetime
from decimal import Decimal
from typing import Any

from loadplan.client.connection import Answer, Connection
from loadplan.client.outgoing import Outgoing
from loadplan.errors import InputTooLargeError, InvalidInputError
from loadplan.model.document import Document, quote
from loadplan.model.limits import MAX_BODY_BYTES
from loadplan.model.request import Request

Writer = Callable[[Outgoing], dict[str, Any]]

JSON_HEADERS = {"Content-Type": "application/json"}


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
    headers = JSON_HEADERS | key_header(key)
    if key is not None:
        # The body has this release's presets filled in, so a later one may send another.
        given = document(_in_brief if source is None else lambda _: {"of": source})
        text = json.dumps(given, sort_keys=True, default=_plain)
        headers["Idempotency-Source"] = hashlib.sha256(text.encode()).hexdigest()
    try:
        body = json_body(document(_as_written), limit)
    except InputTooLargeError:
        body = json_body(document(_in_brief), limit)
    return connection.call(answer, "POST", path, body=body, headers=headers)


def _as_written(request: Outgoing) -> dict[str, Any]:
    """Writes the request without the defaults that it lacks, which would triple its size."""
    if isinstance(request, Request):
        return request.model_dump(mode="json", exclude_unset=True)
    return request


def _in_brief(request: Outgoing) -> dict[str, Any]:
    return request.to_brief_dict() if isinstance(request, Request) else request


def _plain(value: object) -> object:
    """Converts what a valid dict may hold and JSON has no word for."""
    if isinstance(value, Document):
        return value.model_dump(mode="json", exclude_unset=True)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, Decimal):
        return float(value)
    raise InvalidInputError.at("", f"must hold only what JSON can, got {quote(value)}")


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


def json_body(document: Mapping[str, Any], limit: int = MAX_BODY_BYTES) -> bytes:
    text = json.dumps(document, separators=(",", ":"), ensure_ascii=False, default=_plain)
    body = text.encode(errors="backslashreplace")
    if len(body) > limit:
        raise InputTooLargeError.at(
            "",
            f"A submission must be at most {limit >> 20} MB ({limit:,} bytes) "
            f"of JSON, got {len(body):,}. Nothing was stored: submit it in smaller parts.",
        )
    return body


def key_header(key: str | None) -> dict[str, str]:
    """The header with this idempotency key, or with a random one."""
    if key is None:
        key = str(uuid.uuid4())
    if not re.fullmatch("[!-~]+", key):
        rule = f"must be printable ASCII without spaces, got {quote(key)}"
        raise InvalidInputError.at("Idempotency-Key", rule)
    return {"Idempotency-Key": key}
