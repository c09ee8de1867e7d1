"""The slow steps of exports and checks, which a child process can run.

They stand apart from their routes, so that a child process need not import FastAPI or SQLAlchemy.
"""

import gzip

from loadplan.formats.presentation.browser_json import write_presentation
from loadplan.formats.presentation.letters import letters_of
from loadplan.formats.presentation.step_cuts import step_sizes
from loadplan.formats.readers.json_text import read_json
from loadplan.formats.writing import PlanWriter
from loadplan.model import checker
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


def write_verdict(body: bytes) -> bytes:
    given = PlanToCheck.parse(read_json(body))
    violations = checker.check_plan(given.request, given.plan)
    return Verdict(sound=not violations, violations=tuple(violations)).to_json()


def write_review(body: bytes) -> bytes:
    given = PlanToReview.parse(read_json(body))
    return review(given.request, given.plan).to_json()
