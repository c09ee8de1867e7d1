"""Reads the parameters of a server's URL. A refusal names the parameter, and shows no password."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from loadplan.errors import InvalidInputError

Reader = Callable[[str], Any]
"""Gives a parameter's value, or raises ValueError with what it must be."""

# Anything else may be the rest of a password that holds a question mark.
_NAME = re.compile(r"[A-Za-z_][\w.-]{0,39}")


def read_parameters(
    variable: str, pairs: Iterable[tuple[str, str]], readers: Mapping[str, Reader], known: str
) -> dict[str, Any]:
    """Reads each value with its name's reader. `known` tells the user which names there are."""
    values: dict[str, Any] = {}
    for name, text in pairs:
        if name not in readers:
            shown = f"the parameter {name!r}" if _NAME.fullmatch(name) else "one of its parameters"
            raise InvalidInputError.at(variable, f"{shown} is not known. Remove it, or use {known}")
        if name in values:
            raise InvalidInputError.at(variable, f"{name} must be given once")
        try:
            values[name] = readers[name](text)
        except ValueError as rule:
            raise InvalidInputError.at(variable, f"{name} must be {rule}, got {text!r}") from None
    return values


def one_of(*choices: str) -> Reader:
    def read(text: str) -> str:
        if text not in choices:
            raise ValueError(f"one of {', '.join(choices)}")
        return text

    return read


def flag(text: str) -> bool:
    if text.lower() not in ("true", "false", "1", "0"):
        raise ValueError("true or false")
    return text.lower() in ("true", "1")


def whole_number(text: str) -> int:
    if not text.isdecimal():
        raise ValueError("a whole number")
    return int(text)


def seconds(text: str) -> float:
    if not re.fullmatch(r"\d*\.?\d+", text) or not 0 < float(text) < math.inf:
        raise ValueError("a number of seconds above 0")
    return float(text)
