"""Writes what the crew's page draws. A child process can run it."""

import gzip
from functools import partial

from pydantic_core import to_json

from loadplan.formats.presentation.browser_json import write_presentation

from .export_work import write_stored


def pack_crew_presentation(
    revision: str, changes_json: bytes, request_json: bytes, plan_gzip: bytes
) -> bytes:
    """Returns `{revision, changes, presentation}` as gzip, with nothing about costs."""
    shown = write_stored(partial(write_presentation, with_costs=False), request_json, plan_gzip)
    parts = to_json(revision), changes_json, shown
    return gzip.compress(b'{"revision":%b,"changes":%b,"presentation":%b}' % parts, compresslevel=1)
