"""The slow steps of the editor's routes, which a child process can run."""

import gzip
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from loadplan.errors import InvalidInputError
from loadplan.formats.presentation.editor_json import write_editable, write_verdict
from loadplan.formats.readers.json_text import read_json
from loadplan.jobs.revisions.comparison import start_of, with_on_board
from loadplan.model.checker import unknown_ids_in
from loadplan.model.plan import Plan
from loadplan.model.request import Request
from loadplan.model.start import Start
from loadplan.reviewing.edited_plan import Edit, EditedPlan
from loadplan.reviewing.review import review

_MOST_SECONDS = Decimal(10)  # A person waits for the rest to be planned.


class StoredJob(NamedTuple):
    """A job as it was read from the database, with how many boxes are on board."""

    request_json: bytes
    plan_gzip: bytes
    on_board: Sequence[int]

    def start(self) -> Start:
        return with_on_board(start_of(self.plan_gzip), self.on_board)


def read_edit(job: StoredJob, body: bytes) -> tuple[Request, Edit]:
    """Returns the job's request, with the job's own plan as its start, and the edit in `body`."""
    request = Request.from_json(job.request_json)
    edit = Edit(job.start(), EditedPlan.parse(read_json(body)))
    request = request.model_copy(update={"start": edit.saved if request.containers else None})
    if unknown := unknown_ids_in(request, edit.layout):
        raise InvalidInputError.at("containers", str(unknown[0]))
    return request, edit


def review_edit(job: StoredJob, body: bytes) -> bytes:
    request, edit = read_edit(job, body)
    return write_verdict(request, edit, review(request, edit.layout))


def request_for_the_rest(request: Request, edit: Edit, anew: bool) -> Request:
    seconds = min(request.options.time_limit, _MOST_SECONDS)
    options = request.options.model_copy(update={"time_limit": seconds})
    fields = {"name": "Planning the rest of an edit", "options": options, "start": edit.start(anew)}
    return request.model_copy(update=fields)


def pack_editable(job: StoredJob, has_own_start: bool = False) -> bytes:
    """With `has_own_start`, the request's start says what is pinned and on board."""
    request = Request.from_json(job.request_json)
    start = request.start if has_own_start and request.start else job.start()
    content = write_editable(request, Plan.from_json(gzip.decompress(job.plan_gzip)), start)
    return gzip.compress(content, compresslevel=1)
