"""The base of every JSON document: frozen once valid, with all of its faults told at once."""

import json
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from difflib import get_close_matches
from typing import Any, Self

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ModelWrapValidatorHandler,
    ValidationError,
    model_validator,
)
from pydantic_core import ErrorDetails, InitErrorDetails, PydanticCustomError

from loadplan.errors import Fault, InvalidInputError
from loadplan.model.limits import MAX_FAULTS

Place = tuple[int | str, ...]

_MOST_SUGGESTIONS = 20
_LONGEST_QUOTE = 60
_WORDED = "worded"
_WRONG_SHAPE = {
    "model_type": "must be an object",
    "dict_type": "must be an object",
    "tuple_type": "must be a list",
    "list_type": "must be a list",
}


def refusal(message: str) -> PydanticCustomError:
    """An error for a validator to raise, whose message already gives the rule and the value."""
    return PydanticCustomError(_WORDED, "{message}", {"message": message})


def refusals(model: type[BaseModel], faults: Iterable[tuple[Place, str]]) -> ValidationError:
    """The same for several faults, each at its own place within the model."""
    details = [InitErrorDetails(type=refusal(why), loc=at, input=None) for at, why in faults]
    return ValidationError.from_exception_data(model.__name__, details)


def within_limit(most: int) -> BeforeValidator:
    """For a list or an object: refuses too many lines before it reads any."""

    def refuse_excess(lines: object) -> object:
        if isinstance(lines, list | tuple | Mapping) and len(lines) > most:
            raise refusal(f"must have at most {most:,} lines, got {len(lines):,}")
        return lines

    return BeforeValidator(refuse_excess)


def quote(value: object) -> str:
    """A value as its author wrote it in JSON, short enough for a message."""
    if isinstance(value, Mapping):
        return "an object"
    if isinstance(value, list | tuple):
        return "a list" if value else "an empty list"
    if isinstance(value, int) and value.bit_length() > 200:
        return "a number of over 60 digits"
    text = (
        str(value)
        if isinstance(value, Decimal)
        else json.dumps(value, ensure_ascii=False, default=repr)
    )
    text = text.encode(errors="backslashreplace").decode()
    return text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "…"


def nearest(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word."""
    choices = list(known)
    if close := get_close_matches(word[:_LONGEST_QUOTE].lower(), choices, n=1, cutoff=0.5):
        return f'did you mean "{close[0]}"?'
    return f"the known ones are {', '.join(choices)}"


def absent_if_none() -> Any:
    """The default of an optional field that is not written unless it has a value."""
    return Field(None, exclude_if=lambda value: value is None)


class Document(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", use_attribute_docstrings=True)

    @classmethod
    def parse(cls, document: object) -> Self:
        """Validate decoded JSON. Raises InvalidInputError with every fault."""
        try:
            return cls.model_validate(document)
        except ValidationError as invalid:
            errors = invalid.errors(include_url=False)
        faults = [Fault(_path(error["loc"]), _message(error)) for error in errors[:MAX_FAULTS]]
        if len(errors) > MAX_FAULTS:
            faults.append(Fault("", f"has more than these {MAX_FAULTS:,} faults"))
        raise InvalidInputError(faults)

    @classmethod
    def from_json(cls, text: bytes | str) -> Self:
        return cls.parse(json.loads(text))

    def to_dict(self) -> dict[str, Any]:
        return self.model_dump(mode="json")

    def to_json(self) -> bytes:
        return self.__pydantic_serializer__.to_json(self)

    @classmethod
    def _faults_across_fields(cls, raw: Mapping[str, Any]) -> Iterator[tuple[Place, str]]:
        """Rules that span fields. They see raw input, so that one fault never hides another."""
        return iter(())

    @model_validator(mode="wrap")
    @classmethod
    def _gather_faults(cls, raw: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        if not isinstance(raw, Mapping):
            return validate(raw)
        faults = list(cls._faults_across_fields(raw))
        if cls.model_config["extra"] == "forbid" and not raw.keys() <= cls.model_fields.keys():
            faults += cls._unknown_keys(raw)
            raw = {key: value for key, value in raw.items() if key in cls.model_fields}
        if not faults:
            return validate(raw)
        try:
            validate(raw)
        except ValidationError as invalid:
            faults += [(error["loc"], _message(error)) for error in invalid.errors()]
        raise refusals(cls, faults)

    @classmethod
    def _unknown_keys(cls, raw: Mapping[str, Any]) -> Iterator[tuple[Place, str]]:
        unknown = [str(key) for key in raw if key not in cls.model_fields]
        for key in unknown[:_MOST_SUGGESTIONS]:
            shown = quote(key)
            yield (shown.strip('"'),), f"unknown key {shown}; {nearest(key, cls.model_fields)}"
        if len(unknown) > _MOST_SUGGESTIONS:
            yield (), f"has {len(unknown) - _MOST_SUGGESTIONS:,} more unknown keys"


def until_enough_faults(model: type[Document]) -> BeforeValidator:
    """For a list: drops the lines after the most faults that are told, since faults take memory."""

    def validate(lines: object) -> object:
        if not isinstance(lines, list | tuple):
            return lines
        kept: list[object] = []
        faults = 0
        for line in lines:
            try:
                kept.append(model.model_validate(line))
            except ValidationError as invalid:
                kept.append(line)
                faults += invalid.error_count()
            if faults > MAX_FAULTS:
                break
        return kept

    return BeforeValidator(validate)


def _path(place: Place) -> str:
    steps = (f"[{step}]" if isinstance(step, int) else f".{step}" for step in place)
    return "".join(steps).removeprefix(".")


def _message(error: ErrorDetails) -> str:
    if error["type"] == _WORDED:
        return error["msg"]
    if error["type"] == "missing":
        return "is required"
    rule = _WRONG_SHAPE.get(error["type"]) or (
        error["msg"].replace("Input should", "must").removeprefix("Value error, ")
    )
    return f"{rule}, got {quote(error['input'])}"
