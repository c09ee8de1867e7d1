"""The documents that exist only in HTTP."""

from typing import Literal

from loadplan.model.checker import Violation
from loadplan.model.container import Door
from loadplan.model.document import Document
from loadplan.model.plan import Plan
from loadplan.model.request import Request
from loadplan.model.units import Units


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


class NamedPreset(Document):
    """A preset, in its own units."""

    name: str
    description: str
    units: Units
    length: int
    width: int
    height: int
    max_weight: int
    door: Door | None


class PresetList(Document):
    """Every preset."""

    presets: tuple[NamedPreset, ...]


class Health(Document):
    """All is well."""

    status: Literal["ok"]
