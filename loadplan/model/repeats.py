"""Containers that are loaded alike are one object, so that each is read and written once."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import accumulate
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError, ValidatorFunctionWrapHandler, WrapValidator

Thing = TypeVar("Thing")
Result = TypeVar("Result")


def once_each(convert: Callable[[Thing], Result], things: Iterable[Thing]) -> list[Result]:
    """Like `map`, but an object that comes again gets the result of its first time."""
    listed = list(things)
    distinct = {id(thing): thing for thing in listed}
    results = {key: convert(thing) for key, thing in distinct.items()}
    return [results[id(thing)] for thing in listed]


def validating_repeats_once(model: type[BaseModel]) -> WrapValidator:
    """For a list of such models, which reads a run of equal ones once."""

    def read(raw: object, validate: ValidatorFunctionWrapHandler) -> object:
        if isinstance(raw, list | tuple):
            # After a fault, the usual validation names its place.
            with suppress(ValidationError):
                shared = accumulate(
                    raw, lambda last, each: last if each is last or each == last else each
                )
                return tuple(once_each(model.model_validate, shared))
        return validate(raw)

    return WrapValidator(read)


def sharing_repeats() -> Callable[[dict[str, Any]], dict[str, Any]]:
    """A JSON object hook that keeps one copy of a run of equal containers, as they are decoded."""
    previous: dict[str, Any] = {}

    def share(fields: dict[str, Any]) -> dict[str, Any]:
        nonlocal previous
        if "placements" not in fields:
            return fields
        if fields != previous:
            previous = fields
        return previous

    return share
