"""The kinds of value in a request, each with its rule and its message."""

import re
from collections.abc import Callable, Collection
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from functools import partial
from numbers import Integral, Real
from typing import Annotated, Any

from pydantic import PlainSerializer, PlainValidator, WithJsonSchema

from loadplan.model import limits
from loadplan.model.document import nearest, quote, refusal
from loadplan.model.numbers import TICK, plain

_NINE_PLACES = Decimal("1e-9")
UNSTORABLE = re.compile("[\0\ud800-\udfff]")  # PostgreSQL refuses these, even in a query.


def _finite(value: object) -> Decimal:
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise refusal(f"must be a number, got {quote(value)}")
    if isinstance(value, Decimal):
        number = value
    else:
        number = Decimal(int(value) if isinstance(value, Integral) else repr(float(value)))
    if not number.is_finite():
        raise refusal(f"must be a finite number, got {quote(value)}")
    return number


def _exact(value: object, *, least: int, most: int) -> Decimal:
    number = _finite(value)
    if number < least:
        raise refusal(f"must be at least {least:,}, got {quote(value)}")
    if number > most:
        raise refusal(f"must be at most {most:,}, got {quote(value)}")
    # Nine places drop float noise: 0.30000000000000004 is 0.3.
    return number.quantize(_NINE_PLACES)


def _positive(value: object, *, most: int, rounding: str) -> Decimal:
    # Most numbers are whole and in range, and a batch holds hundreds of thousands.
    if type(value) is int and 0 < value <= most:
        return Decimal(value)
    if _finite(value) <= 0:
        raise refusal(f"must be greater than 0, got {quote(value)}")
    number = _exact(value, least=0, most=most).quantize(TICK, rounding)
    if not number:
        raise refusal(f"must be at least {TICK}, got {quote(value)}")
    return number


def _extent(value: object) -> Decimal:
    _positive(value, most=limits.MAX_SIZE, rounding=ROUND_CEILING)
    return _exact(value, least=0, most=limits.MAX_SIZE)


def _distance(value: object, *, rounding: str) -> Decimal:
    return _exact(value, least=0, most=limits.MAX_SIZE).quantize(TICK, rounding)


def _whole(value: object, *, least: int, most: int) -> int:
    if type(value) is int and least <= value <= most:
        return value
    number = _exact(value, least=least, most=most)
    if number % 1:
        raise refusal(f"must be a whole number, got {quote(value)}")
    return int(number)


def _text(value: object, *, longest: int) -> str:
    if not isinstance(value, str):
        raise refusal(f"must be text, got {quote(value)}")
    if len(value) > longest:
        raise refusal(f"must have at most {longest:,} characters, got {len(value):,}")
    if UNSTORABLE.search(value):
        raise refusal(f"must not hold a NUL or half of a surrogate pair, got {quote(value)}")
    return value


def _identifier(value: object) -> str:
    is_numeral = type(value) is int and value.bit_length() < 200
    text = _text(str(value) if is_numeral else value, longest=limits.MAX_ID_LENGTH)
    if not text.strip():
        raise refusal(f"must not be blank, got {quote(value)}")
    return text


def _code(value: object) -> str:
    return _identifier(str(value) if isinstance(value, float | Decimal) else value)


class Rule:
    """A validator together with the JSON schema that describes it."""

    def __init__(self, validate: Callable[[Any], Any], **schema: Any) -> None:
        self._parts = (PlainValidator(validate), WithJsonSchema(schema))

    # Pydantic unpacks anything that says it is a group of annotations.
    __is_annotated_types_grouped_metadata__ = True

    def __iter__(self) -> Any:
        return iter(self._parts)


def between(least: int, most: int) -> Rule:
    validate = partial(_exact, least=least, most=most)
    return Rule(validate, type="number", minimum=least, maximum=most)


def positive(most: int, rounding: str) -> Rule:
    validate = partial(_positive, most=most, rounding=rounding)
    return Rule(validate, type="number", exclusiveMinimum=0, maximum=most)


def distance(rounding: str) -> Rule:
    validate = partial(_distance, rounding=rounding)
    return Rule(validate, type="number", minimum=0, maximum=limits.MAX_SIZE)


def whole(least: int, most: int) -> Rule:
    validate = partial(_whole, least=least, most=most)
    return Rule(validate, type="integer", minimum=least, maximum=most)


def text(longest: int) -> Rule:
    return Rule(partial(_text, longest=longest), type="string", maxLength=longest)


def preset_rule(names: Collection[str], of_other_kinds: Collection[str] = ()) -> Rule:
    """For a field that names one of these presets."""

    def validate(value: object) -> str:
        if not isinstance(value, str):
            raise refusal(f"must be text, got {quote(value)}")
        if value in of_other_kinds and value not in names:
            raise refusal(f"must be one of {', '.join(names)}, got {quote(value)}")
        if value not in names:
            raise refusal(f"unknown preset {quote(value)}; {nearest(value, names)}")
        return value

    return Rule(validate, type="string", enum=list(names))


_AS_NUMBER = PlainSerializer(plain, when_used="json")

# Rounding a box up and a container down keeps a plan true for the sizes as they were given.
OuterSize = Annotated[Decimal, positive(limits.MAX_SIZE, ROUND_CEILING), _AS_NUMBER]
InnerSize = Annotated[Decimal, positive(limits.MAX_SIZE, ROUND_FLOOR), _AS_NUMBER]
Distance = Annotated[Decimal, distance(ROUND_CEILING), _AS_NUMBER]
Allowance = Annotated[Decimal, distance(ROUND_FLOOR), _AS_NUMBER]
# Kept as given, since only their sum can be rounded outward.
Coordinate = Annotated[Decimal, between(0, limits.MAX_SIZE), _AS_NUMBER]
Extent = Annotated[
    Decimal, Rule(_extent, type="number", exclusiveMinimum=0, maximum=limits.MAX_SIZE), _AS_NUMBER
]
Position = Annotated[Decimal, between(-limits.MAX_SIZE, limits.MAX_SIZE), _AS_NUMBER]
Amount = Annotated[Decimal, between(0, limits.MAX_AMOUNT), _AS_NUMBER]
Share = Annotated[Decimal, between(0, 1), _AS_NUMBER]
Seconds = Annotated[Decimal, positive(limits.MAX_TIME_LIMIT, ROUND_CEILING), _AS_NUMBER]
Count = Annotated[int, whole(1, limits.MAX_AMOUNT)]
Level = Annotated[int, whole(-limits.MAX_AMOUNT, limits.MAX_AMOUNT)]
Text = Annotated[str, text(limits.MAX_TEXT_LENGTH)]
# A figure is taken as its text, since a class such as 6.1 or a UN number looks like one.
Code = Annotated[str, Rule(_code, type="string", minLength=1, maxLength=limits.MAX_ID_LENGTH)]
Identifier = Annotated[
    str, Rule(_identifier, type="string", minLength=1, maxLength=limits.MAX_ID_LENGTH)
]
