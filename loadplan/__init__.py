"""Plans how to load boxes into containers, trucks and pallets."""

from collections.abc import Mapping
from importlib import import_module
from typing import TYPE_CHECKING, Any

from loadplan.errors import InvalidInputError, JobFailedError, LoadplanError, ServiceError

if TYPE_CHECKING:
    from loadplan.client import Client
    from loadplan.model.plan import Plan
    from loadplan.model.request import Request
    from loadplan.reviewing.review import Review

__all__ = [
    "Client",
    "InvalidInputError",
    "JobFailedError",
    "LoadplanError",
    "Plan",
    "Request",
    "Review",
    "ServiceError",
    "pack",
    "review",
]

# Loaded on first use, so that a solver never pays for the HTTP client, nor a client for Numba.
_HOME_OF = {
    "Client": "loadplan.client",
    "Plan": "loadplan.model.plan",
    "Request": "loadplan.model.request",
    "Review": "loadplan.reviewing.review",
}


def pack(request: "Request | Mapping[str, Any]") -> "Plan":
    """Plans a load in this process, without a server.

    It searches for about `options.time_limit` seconds at most, unless `options.effort` is set.
    The first call on a machine also compiles the solvers.

    Args:
        request: A `Request`, or a dict with the fields of the JSON request.

    Returns:
        The best plan found, checked, and in the request's units. Boxes that do not fit are no
        error: they are listed in its `unloaded`.

    Raises:
        InvalidInputError: The request breaks a rule. It lists every fault.
    """
    plan: Plan = import_module("loadplan.solvers").solve(request).plan
    return plan


def review(request: "Request | Mapping[str, Any]", plan: "Plan | Mapping[str, Any]") -> "Review":
    """Completes and checks a plan that a person or another program made. It searches for nothing.

    Args:
        request: A `Request`, or a dict with the fields of the JSON request.
        plan: A `Plan`, or a dict with `containers`, each with its `id` and its `placements` in
            any order, and with `pallets` if it has any. Its other keys are passed over.

    Returns:
        Whether the plan is `sound`, its `violations`, and the whole `plan`: the same boxes in the
        same places, with a loading order, every figure, the securing and the warnings.

    Raises:
        InvalidInputError: The request or the plan cannot be read. A broken rule is no error.
    """
    verdict: Review = import_module("loadplan.reviewing.review").review_documents(request, plan)
    return verdict


def __getattr__(name: str) -> Any:
    if name not in _HOME_OF:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOME_OF[name]), name)
