"""The limits on a JSON body that are checked before it is parsed."""

import re
from itertools import islice

from loadplan.errors import InputTooLargeError, InvalidInputError
from loadplan.model.limits import MAX_BODY_BYTES
from loadplan.model.request import Request

# Parsed, "[]," takes twenty times its size. No request or plan comes near these densities.
_BYTES_PER_MARK = {"[{": 24, ",": 8}
_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_MOST_STRINGS_READ = 1_000_000  # More than the keys and texts of a request's lines.


def may_be_dense(body: bytes, limit: int) -> bool:
    """False for a body so short that `refuse_dense_json` need not look at it."""
    return len(body) > limit // max(_BYTES_PER_MARK.values())


def refuse_dense_json(body: bytes, limit: int) -> None:
    """Raises if the body has more brackets or commas than a real one of `limit` bytes would.

    Those within a text, such as a description, cost no memory and do not count.
    """
    for marks, bytes_each in _BYTES_PER_MARK.items():
        count, most = sum(map(body.count, marks.encode())), limit // bytes_each
        if count > most and b"\0" not in body:  # In UTF-16, a quote's byte may be half a letter.
            texts = (match[0] for match in islice(_STRING.finditer(body), _MOST_STRINGS_READ))
            count -= sum(text.count(mark) for text in texts for mark in marks.encode())
        if count > most:
            named = " and ".join(map(repr, marks))
            raise InvalidInputError.at(
                "body", f"must hold at most {most:,} of {named}, got {count:,}"
            )


def refuse_unsendable(request: Request) -> None:
    """Raises if the request, once written as JSON, could not be submitted.

    A file within its limit can grow that far: a workbook is compressed, and an item master's text
    is repeated for each line of the order.
    """
    body = request.to_json()
    if len(body) > MAX_BODY_BYTES:
        rule = f"must be at most {MAX_BODY_BYTES >> 20} MB ({MAX_BODY_BYTES:,} bytes) as JSON"
        raise InputTooLargeError.at("request", f"{rule}, got {len(body):,}")
    if may_be_dense(body, MAX_BODY_BYTES):
        refuse_dense_json(body, MAX_BODY_BYTES)
