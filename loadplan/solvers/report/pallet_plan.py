"""Writes a shipment of pallets out as a plan."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from loadplan.model.numbers import plain
from loadplan.model.placements import Placements
from loadplan.model.plan import BuiltPallet, Deck, LoadedContainer, Plan, PlanWarning
from loadplan.solvers.bounds.pallet_cost import least_price_on_pallets
from loadplan.solvers.report.advice import Inspection, warnings_about_pallets
from loadplan.solvers.report.leftovers import leftovers
from loadplan.solvers.report.pallet_leftovers import causes_on_pallets
from loadplan.solvers.report.plan import loaded_containers, repeated, summary_of
from loadplan.solvers.report.time_leftovers import Haste
from loadplan.solvers.solution.freight import FreightShipment, Piece, pallet_ids
from loadplan.solvers.solution.pallet_load import PalletLoad
from loadplan.solvers.solution.shipment import Booking


def pallet_plan_of(
    shipment: FreightShipment, algorithm: str, elapsed_ms: float, haste: Haste
) -> Plan:
    """The plan document. It has not been checked yet."""
    problem, pallets = shipment.freight.problem, shipment.pallets
    names = dict(zip(pallets, pallet_ids(problem), strict=False))
    inspections = {names[load]: Inspection(load.loading) for load in pallets}
    item_ids = [item.id for item in problem.items]
    containers, advice = _containers(shipment, dict[Piece, str](names.items()))
    least = least_price_on_pallets(problem, shipment.boxes)
    left, warnings = leftovers(
        problem, problem.stock - shipment.boxes, causes_on_pallets(shipment, haste)
    )
    summary = summary_of(
        problem, shipment.bookings, shipment.boxes, shipment.room, least, elapsed_ms
    )
    return Plan.model_construct(
        units=problem.request.units,
        algorithm=str(algorithm),
        summary=summary.model_copy(update={"pallets": sum(pallets.values())}),
        pallets=tuple(
            _built(name, load, pallets[load], inspections[name], item_ids)
            for load, name in names.items()
        ),
        containers=tuple(repeated(containers, shipment.bookings)),
        unloaded=tuple(left),
        warnings=(*warnings, *warnings_about_pallets(inspections), *advice),
    )


def _built(
    name: str, load: PalletLoad, quantity: int, inspection: Inspection, item_ids: Sequence[str]
) -> BuiltPallet:
    pallet_type, outer, ordered = load.pallet_type, load.item, inspection.loading
    kind, scale, overhang = pallet_type.kind, ordered.problem.scale, pallet_type.overhang
    corners = ordered.corners - (overhang, overhang, 0)
    return BuiltPallet(
        id=name,
        pallet=kind.id,
        quantity=quantity,
        length=plain(outer.length),
        width=plain(outer.width),
        height=plain(outer.height),
        weight=plain(outer.weight),
        deck=Deck(
            length=plain(kind.length), width=plain(kind.width), height=plain(kind.deck_height)
        ),
        placements=Placements(
            item_ids, ordered.box_types, corners * scale, ordered.extents * scale
        ),
    )


def _containers(
    shipment: FreightShipment, names: Mapping[Piece, str]
) -> tuple[list[LoadedContainer], list[PlanWarning]]:
    """Pallets go by their final names, and a container's fill counts their boxes alone."""
    if not shipment.bookings:
        return [], []
    freight = shipment.freight
    items = tuple(
        item.model_copy(update={"id": names.get(piece, item.id)})
        for piece, item in zip(freight.pieces, freight.onward.request.items, strict=True)
    )
    onward = replace(
        freight.onward, request=freight.onward.request.model_copy(update={"items": items})
    )
    bookings = [Booking(replace(loading, problem=onward), n) for loading, n in shipment.bookings]
    containers, advice = loaded_containers(onward, bookings, set(names.values()))
    parts = (FreightShipment(freight, [Booking(loading, 1)]) for loading, _ in bookings)
    return [
        container.model_copy(update={"utilisation": part.volume / part.room})
        for container, part in zip(containers, parts, strict=True)
    ], advice
