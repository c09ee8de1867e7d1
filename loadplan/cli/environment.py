"""The settings, with a wrong one reported as bad input."""

import os

from pydantic import ValidationError

from loadplan.errors import Fault, InvalidInputError
from loadplan.settings import Settings


def read_settings() -> Settings:
    try:
        return Settings()
    except ValidationError as invalid:
        raise InvalidInputError(
            Fault(
                f"LOADPLAN_{error['loc'][0]}".upper(), error["msg"].replace("Input should", "must")
            )
            for error in invalid.errors()
        ) from None


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
