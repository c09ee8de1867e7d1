"""Parsing JSON, with a line and column for each fault, and refusing duplicate keys."""

import json
import re
from decimal import Decimal
from functools import cache, partial
from itertools import count

from loadplan.errors import InvalidInputError
from loadplan.formats.readers.unicode_text import decode, place
from loadplan.model.document import quote
from loadplan.model.limits import MAX_GROUPS
from loadplan.model.repeats import sharing_repeats
from loadplan.model.submission import MAX_BATCH_JOBS

_DEEPEST = 64
_MOST_DIGITS = 100
_MOST_KEYS = 1000
_MOST_KEYS_UNDER = {"groups": MAX_GROUPS}  # Its keys are names that the request gives.
_MOST_EMPTY_OBJECTS = 10 * MAX_BATCH_JOBS  # Only a job's units and options may be empty.
_VAST, _START = 1_000_000, 50_000  # Characters.
_STRING_OR_BRACKET = re.compile(r'(?P<string>"(?:[^"\\]++|\\.)*+"?)(?P<colon>\s*+:)?|[][{}]')


class _BadKeysError(Exception):
    pass


def read_json(data: bytes) -> object:
    """Decodes a JSON document, or raises InvalidInputError with a line and a column.

    NaN, Infinity and huge numbers are let through, so that the model refuses them by field.
    """
    return parse_json(decode(data))


def parse_json(text: str) -> object:
    """Parses a text that is already decoded, and raises as `read_json` does."""
    if refusal := _structure_error(_suspect_part(text)):
        raise refusal
    try:
        return _load(text)
    except json.JSONDecodeError as error:
        raise _syntax_error(error) from None
    except (_BadKeysError, RecursionError):
        raise _structure_error(text) or InvalidInputError.at("", "is nested too deeply") from None


def _suspect_part(text: str) -> str:
    """Returns the part of the text to check before parsing.

    The parser builds the whole of a huge object before a hook can refuse it.
    """
    if text.count(":") > _MOST_KEYS * text.count("{"):
        return text
    return text[:_START] if len(text) > _VAST else ""


def _load(text: str) -> object:
    share = sharing_repeats()
    empties = count(1)
    structure_error = cache(partial(_structure_error, text))

    def read_object(pairs: list[tuple[str, object]]) -> dict[str, object]:
        if not pairs and next(empties) > _MOST_EMPTY_OBJECTS:
            rule = f"must have at most {_MOST_EMPTY_OBJECTS:,} empty objects"
            raise InvalidInputError.at("", f"{rule}, got more")
        # Only the text tells whether a large object is one that may be so large.
        is_too_large = len(pairs) > _MOST_KEYS and structure_error()
        if is_too_large or len(fields := dict(pairs)) < len(pairs):
            raise _BadKeysError
        return share(fields)

    try:
        return json.loads(text, object_pairs_hook=read_object)
    except (json.JSONDecodeError, InvalidInputError):
        raise
    except ValueError:
        # Python refuses an integer of thousands of digits. The hook is too slow to use always.
        return json.loads(text, object_pairs_hook=read_object, parse_int=_integer)


def _integer(digits: str) -> int | Decimal:
    return int(digits) if len(digits) <= _MOST_DIGITS else Decimal(digits)


def _syntax_error(error: json.JSONDecodeError) -> InvalidInputError:
    rule = error.msg.removesuffix(" at").removesuffix(" starting")
    rest = error.doc[error.pos : error.pos + 20]
    found = quote(rest.partition("\n")[0] or rest[0]) if rest else "the end of the text"
    return InvalidInputError.at(
        place(error.doc, error.pos), f"is not valid JSON: {rule[0].lower()}{rule[1:]}, got {found}"
    )


def _structure_error(text: str) -> InvalidInputError | None:
    """Finds a repeated key, too many keys or deep nesting, with the place the parser omits."""
    keys_by_level: list[set[str]] = []
    most_by_level: list[int] = []
    key = ""
    for token in _STRING_OR_BRACKET.finditer(text):
        if not keys_by_level and token[0] not in ("[", "{"):
            break  # Bad syntax, which the parser words better.
        if token["colon"]:
            try:
                key = json.loads(token["string"])
            except json.JSONDecodeError:
                break
            if key in keys_by_level[-1]:
                rule = f"a key must appear once in its object, got a duplicate {quote(key)}"
                return InvalidInputError.at(place(text, token.start()), rule)
            keys_by_level[-1].add(key)
            if len(keys_by_level[-1]) > most_by_level[-1]:
                rule = f"an object must have at most {most_by_level[-1]:,} keys, got more"
                return InvalidInputError.at(place(text, token.start()), rule)
        elif token[0] in ("]", "}"):
            keys_by_level.pop()
            most_by_level.pop()
        elif token[0] in ("[", "{"):
            keys_by_level.append(set())
            most_by_level.append(_MOST_KEYS_UNDER.get(key, _MOST_KEYS))
            if len(keys_by_level) > _DEEPEST:
                rule = f"must be nested at most {_DEEPEST} levels deep"
                return InvalidInputError.at(place(text, token.start()), rule)
    return None
