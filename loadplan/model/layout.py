"""The least that says where every box stands. Any plan is one, and a person may write one."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any

from pydantic import FailFast, model_validator

from loadplan.model.document import Place, absent_if_none
from loadplan.model.fields import Count, InnerSize
from loadplan.model.placements import Placements
from loadplan.model.plan import Plan, PlanPart
from loadplan.model.repeats import validating_repeats_once
from loadplan.model.units import Units


class ContainerLayout(PlanPart):
    """One container, and its boxes and pallets in any order."""

    id: str
    """The id of its kind in the request."""
    length: InnerSize | None = absent_if_none()
    """Read only for LAFF's open form, whose request has no container. So are the other sizes."""
    width: InnerSize | None = absent_if_none()
    height: InnerSize | None = absent_if_none()
    placements: Placements


class PalletLayout(PlanPart):
    """One built pallet, and its boxes in any order."""

    id: str
    """What the containers' placements call it."""
    pallet: str
    """The id of its kind in the request."""
    quantity: Count = 1
    """Read only if the request has no containers. Otherwise the loaded ones are counted."""
    placements: Placements
    """From the corner of the deck's top."""


class Layout(PlanPart):
    """Where every box stands. The other keys of a plan are passed over."""

    units: Units | None = absent_if_none()
    """If given, they must be the request's."""
    containers: Annotated[
        tuple[ContainerLayout, ...], FailFast(), validating_repeats_once(ContainerLayout)
    ] = ()
    """Required, unless there are `pallets`."""
    pallets: Annotated[tuple[PalletLayout, ...] | None, FailFast()] = absent_if_none()

    @classmethod
    def _faults_across_fields(cls, raw: Mapping[str, Any]) -> Iterator[tuple[Place, str]]:
        if "containers" not in raw and not raw.get("pallets"):
            yield ("containers",), "is required"

    @model_validator(mode="before")
    @classmethod
    def _take_a_plan(cls, raw: object) -> object:
        if not isinstance(raw, Plan):
            return raw
        pallets = list(map(vars, raw.pallets or ()))
        return {
            "units": raw.units,
            "containers": list(map(vars, raw.containers)),
            "pallets": pallets,
        }
