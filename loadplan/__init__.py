"""Plans how to load boxes into containers, trucks and pallets."""

from collections.abc import Mapping
from importlib import import_module
from typing import TYPE_CHECKING, Any

from loadplan.errors import InvalidInputError, JobFailedError, LoadplanError, ServiceError

if TYPE_CHECKING:
    from loadplan.client import Client
    from loadplan.model.plan import Plan
    from loadplan.model.request import Request

__all__ = [
    "Client",
    "InvalidInputError",
    "JobFailedError",
    "LoadplanError",
    "Plan",
    "Request",
    "ServiceError",
    "pack",
]

# Loaded on first use, so that a solver never pays for the HTTP client, nor a client for Numba.
_HOME_OF = {
    "Client": "loadplan.client",
    "Plan": "loadplan.model.plan",
    "Request": "loadplan.model.request",
}


def pack(request: "Request | Mapping[str, Any]") -> "Plan":
    """Solve a request in this process. Raises InvalidInputError if it breaks a rule."""
    plan: Plan = import_module("loadplan.solvers").solve(request).plan
    return plan


def __getattr__(name: str) -> Any:
    if name not in _HOME_OF:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOME_OF[name]), name)
