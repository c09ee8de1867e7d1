"""Writes files and their fields as the form of an upload."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated

import httpx
from pydantic import ValidationError, ValidatorFunctionWrapHandler, WrapValidator

from loadplan.errors import InputTooLargeError, InvalidInputError
from loadplan.model.job import Answer
from loadplan.model.limits import MAX_BODY_BYTES
from loadplan.model.reading_report import ReadingReport

FileSource = str | os.PathLike[str] | bytes
"""A file's path, or its content."""


def _if_understood(report: object, validate: ValidatorFunctionWrapHandler) -> object:
    """A newer server's report must not make an error of what has been stored."""
    try:
        return validate(report)
    except ValidationError:
        return None


class Uploaded(Answer):
    """The job or, if it has `jobs`, the batch that an upload made."""

    id: str
    jobs: tuple[str, ...] | None = None
    reading: Annotated[ReadingReport | None, WrapValidator(_if_understood)] = None


def form_of(
    files: Mapping[str, FileSource | None], fields: Mapping[str, object]
) -> tuple[bytes, dict[str, str]]:
    """Returns the form's body, and the header that goes with it. What is None is left out."""
    request = httpx.Request(
        "POST",
        "/",
        data={name: _texts(value) for name, value in fields.items() if value is not None},
        files={name: _part(name, file) for name, file in files.items() if file is not None},
    )
    body = request.read()
    if len(body) > MAX_BODY_BYTES:
        rule = f"must be at most {MAX_BODY_BYTES >> 20} MB, with any item master, got more"
        raise InputTooLargeError.at("file", rule)
    return body, {"Content-Type": request.headers["Content-Type"]}


def _texts(value: object) -> list[bytes]:
    """A field that may be repeated is a list or, for columns, a header by field."""
    if isinstance(value, Mapping):
        value = [f"{field}={header}" for field, header in value.items()]
    values = value if isinstance(value, list | tuple) else [value]
    return [str(each).encode(errors="replace") for each in values]


def _part(field: str, file: FileSource) -> tuple[str, bytes]:
    if isinstance(file, bytes):
        return field, file
    path = Path(file)
    try:
        with path.open("rb") as opened:
            return path.name.encode(errors="replace").decode(), opened.read(MAX_BODY_BYTES + 1)
    except OSError as error:
        raise InvalidInputError.at(field, f"{path} cannot be read: {error.strerror}") from None
