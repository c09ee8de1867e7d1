"""Reads the `Idempotency-Key` header, for the routes that store jobs."""

import hashlib
import re
from dataclasses import replace
from typing import Annotated

from fastapi import Depends, Header, Request
from starlette.datastructures import UploadFile

from loadplan.errors import InvalidInputError
from loadplan.jobs.submitting.idempotency import Sender
from loadplan.jobs.submitting.released_keys import names_a_rule
from loadplan.model.document import quote
from loadplan.model.reading_report import ReadingReport

from .authentication import Owner
from .upload_form import FileForm

_KEY_HEADER = "Idempotency-Key"
_KEY = re.compile("[ -~]{1,255}")
_KEY_RULE = "1 to 255 printable ASCII characters"
_KEY_MEANING = f"{_KEY_RULE}. The same key and body again give the first answer's id."
_SOURCE_HEADER = "Idempotency-Source"
_SOURCE_MEANING = (
    "A hash of whatever the client made the body from. The same key and source again give the "
    "first answer's id, even if the body is now written differently."
)


async def _sender(
    owner: Owner,
    http: Request,
    key: Annotated[str | None, Header(alias=_KEY_HEADER, description=_KEY_MEANING)] = None,
    source: Annotated[str | None, Header(alias=_SOURCE_HEADER, description=_SOURCE_MEANING)] = None,
) -> Sender:
    for header, value in ((_KEY_HEADER, key), (_SOURCE_HEADER, source)):
        if value is not None and not _KEY.fullmatch(value):
            raise InvalidInputError.at(header, f"must be {_KEY_RULE}, got {quote(value)}")
    return Sender(owner, key, http.app.state.owner_limits, source)


Submitter = Annotated[Sender, Depends(_sender)]


def sending_form(sender: Sender, form: FileForm) -> Sender:
    """Returns the sender with a hash of this upload's filled fields and of its files."""
    if sender.idempotency_key is None:
        return sender
    given = {name: _as_sent(getattr(form, name)) for name in form.model_fields_set}
    return sender.sending("upload", given)


def having_read(sender: Sender, form: FileForm, report: ReadingReport) -> Sender:
    """Returns the sender with what the keys of earlier releases need to know of the file."""
    names_rules = form.together or form.complete or any(map(names_a_rule, form.column))
    return replace(sender, sent_plain_list=report.format != "json" and not names_rules)


def _as_sent(value: object) -> object:
    if not isinstance(value, UploadFile):
        return value
    value.file.seek(0)
    digest = hashlib.sha256(value.file.read()).hexdigest()
    value.file.seek(0)
    return value.filename, digest
