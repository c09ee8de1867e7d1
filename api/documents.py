"""The documents that exist only in HTTP."""

from typing import Literal

from loadplan.model.checker import Violation
from loadplan.model.document import Document
from loadplan.model.plan import Plan
from loadplan.model.request import Request


class PlanToCheck(Document):
    """A plan, and the request whose rules it should obey."""

    request: Request
    plan: Plan


class Verdict(Document):
    """What the checker found."""

    sound: bool
    """True when the plan breaks no rule."""
    violations: tuple[Violation, ...]
    """Up to a thousand of them."""


class Health(Document):
    """All is well."""

    status: Literal["ok"]
