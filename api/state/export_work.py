"""The slow steps of exports and checks, which a child process can run.

They stand apart from their routes, so that a child process need not import FastAPI or SQLAlchemy.
"""

import gzip

from loadplan.errors import InvalidInputError
from loadplan.formats.presentation.browser_json import write_presentation
from loadplan.formats.presentation.letters import letters_of
from loadplan.formats.presentation.step_cuts import step_sizes
from loadplan.formats.readers.json_text import read_json
from loadplan.formats.writing import PlanWriter
from loadplan.model import checker
from loadplan.model.library_fields import Found, Names, names_in, with_entries
from loadplan.model.plan import Plan
from loadplan.model.repeats import once_each
from loadplan.model.request import Request
from loadplan.reviewing.review import PlanToReview, review

from ..schemas import PlanToCheck, Steps, Verdict


def write_stored(write: PlanWriter, request_json: bytes, plan_gzip: bytes) -> bytes:
    """Parses a stored request and its plan, and writes them."""
    return write(Request.from_json(request_json), Plan.from_json(gzip.decompress(plan_gzip)))


def write_steps(request: Request, plan: Plan) -> bytes:
    return Steps(
        letters=letters_of(request, plan),
        containers=once_each(step_sizes, plan.containers),
        pallets={built.id: step_sizes(built) for built in plan.pallets or ()},
    ).to_json()


def pack_presentation(request: Request, plan: Plan) -> bytes:
    return gzip.compress(write_presentation(request, plan), compresslevel=1)


class EntriesNeededError(InvalidInputError):
    """The body names entries of a library. The work has no database, so its caller finds them."""

    def __init__(self, names: Names) -> None:
        super().__init__(())
        self.names = names

    def __reduce__(self) -> tuple[type, tuple[Names]]:
        return type(self), (self.names,)


def _filled_in(body: bytes, found: Found | None) -> object:
    document = read_json(body)
    if found is None and (names := names_in(document)):
        raise EntriesNeededError(names)
    return with_entries(document, found or {})


def write_verdict(body: bytes, found: Found | None = None) -> bytes:
    given = PlanToCheck.parse(_filled_in(body, found))
    violations = checker.check_plan(given.request, given.plan)
    return Verdict(sound=not violations, violations=tuple(violations)).to_json()


def write_review(body: bytes, found: Found | None = None) -> bytes:
    given = PlanToReview.parse(_filled_in(body, found))
    return review(given.request, given.plan).to_json()
