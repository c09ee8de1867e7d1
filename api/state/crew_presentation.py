"""Writes what the crew's page draws. A child process can run it."""

import gzip
from functools import partial

from pydantic_core import to_json

from loadplan.formats.presentation.browser_json import write_presentation

from .export_work import write_stored


def pack_crew_presentation(
    revision: str, revisions_since: int, changes_json: bytes, request_json: bytes, plan_gzip: bytes
) -> bytes:
    """Returns `{revision, revisions_since, changes, presentation}` as gzip, without costs."""
    shown = write_stored(partial(write_presentation, with_costs=False), request_json, plan_gzip)
    parts = to_json(revision), revisions_since, changes_json, shown
    document = b'{"revision":%b,"revisions_since":%d,"changes":%b,"presentation":%b}' % parts
    return gzip.compress(document, compresslevel=1)
