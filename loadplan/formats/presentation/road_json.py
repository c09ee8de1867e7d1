"""What a driver is shown, as JSON: the body, the axle loads and the floor plan."""

from typing import Any

from loadplan.formats.presentation.axle_loads import Reading, Weighing, reading_words
from loadplan.formats.presentation.figures import Measures, counted
from loadplan.formats.presentation.floor_plan import FloorPlan
from loadplan.formats.presentation.loads import ContainerLoad
from loadplan.formats.presentation.walls import Walls
from loadplan.model.container import Body
from loadplan.model.numbers import TICKS_PER_UNIT

Json = dict[str, Any]

_MOST_LINES_LISTED = 12  # of one patch


def body_json(body: Body, walls: Walls) -> Json | None:
    """None for a closed box."""
    return {"name": body, **walls._asdict()} if walls.words else None


def weighing_json(weighing: Weighing | None) -> Json | None:
    if weighing is None:
        return None
    legs = weighing.legs_to_draw()
    undrawn = len(weighing.legs) - len(legs)
    columns = zip(legs[0].readings, weighing.limit_words(), strict=True)
    return {
        "verdict": weighing.verdict,
        "brief": weighing.brief,
        "is_broken": bool(weighing.faults),
        "basis": weighing.basis,
        "columns": [{"name": each.axle or "gross", "limits": limits} for each, limits in columns],
        "legs": [{"name": leg.name, "bars": list(map(_bar, leg.readings))} for leg in legs],
        "rest": f"The workbook has the {counted(undrawn, 'stop')} with more room." * (undrawn > 0),
    }


def _bar(reading: Reading) -> Json:
    """`share` and `least` are fractions of the limit."""
    most = reading.most
    return {
        "words": reading_words(reading),
        "is_broken": bool(reading.fault),
        "share": round(reading.load / most, 4) if most else None,
        "least": round(reading.least / most, 4) if most and reading.least else None,
    }


def floor_json(load: ContainerLoad, floor: FloorPlan, say: Measures) -> Json:
    patches = floor.patches()
    stops = sorted({patch.stops[-1] for patch in patches if patch.stops})
    turns = {stop: turn for turn, stop in enumerate(stops)}
    vehicle = load.weighing.vehicle if load.weighing else None
    return {
        "patches": [
            {
                "at": patch.rectangle,
                "is_zone": patch.is_zone,
                "is_round": patch.is_round,
                "words": patch.words(say),
                "turn": turns[patch.stops[-1]] if patch.stops else 0,
                "picks": list(patch.counts.items())[:_MOST_LINES_LISTED],
                "more": max(0, len(patch.counts) - _MOST_LINES_LISTED),
            }
            for patch in patches
        ],
        "discs": floor.discs(),
        "bridges": list(floor.bridges()),
        "axles": [
            {"name": axle.id, "x": round(axle.x * TICKS_PER_UNIT)}
            for axle in (vehicle.axles if vehicle else ())
        ],
    }
