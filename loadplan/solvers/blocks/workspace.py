"""Lays out the arrays that the search's kernels work in."""

import math

import numpy as np

from loadplan.arrays import Record, Records, new_record
from loadplan.solvers.blocks.assortment import Assortment
from loadplan.solvers.blocks.beam import COURSE, NODE, Beam
from loadplan.solvers.blocks.brief import Brief
from loadplan.solvers.blocks.catalogue import Catalogue
from loadplan.solvers.blocks.choice import PICK, Chooser
from loadplan.solvers.blocks.cover import MOST_PATCHES, PATCH, Surroundings
from loadplan.solvers.blocks.geometry import NO_BLOCK, SOLID, SPACE
from loadplan.solvers.blocks.load import TALLY, WALLS, Load, Snapshot
from loadplan.solvers.blocks.spaces import RULES, FreeSpace
from loadplan.solvers.blocks.style import Style
from loadplan.solvers.problem import Problem

_MOST_SPACES = 6000
_MOST_NODES = 1_500_000

# Weight is traced through supports, so load limits need boxes that rest on something.
_SUPPORT_UNDER_LOAD_LIMITS = 0.5


def support_for(problem: Problem) -> float:
    return max(problem.min_support, _SUPPORT_UNDER_LOAD_LIMITS * problem.has_load_limits)


def rules_of(problem: Problem, brief: Brief, assortment: Assortment, style: Style) -> Record:
    sorts, poses = assortment.sorts, assortment.poses
    volumes = assortment.mean(problem.cargo["volume"])
    rules = new_record(RULES)
    rules["length"], rules["width"], rules["height"] = brief.room
    rules["payload"], rules["hold_length"] = brief.hold.payload, brief.hold.sides[0]
    if brief.window:
        rules["has_window"] = True
        rules["centre_x0"], rules["centre_x1"], rules["centre_y0"], rules["centre_y1"] = (
            brief.window
        )
    rules["min_support"] = support = support_for(problem)
    longest = max(poses["dx"].max(), poses["dy"].max())
    rules["overhang"] = math.floor((1 - support) * longest + 1e-6) if support else 0
    rules["stretch"] = (1 + 1e-9) / support if support else 1
    rules["clearance"] = problem.has_load_limits
    rules["from_front"] = brief.from_front or sorts["phase"].any()
    rules["from_floor"] = support or rules["from_front"] or sorts["floor_only"].any()
    for extent in ("dx", "dy", "dz"):
        rules[f"least_{extent}"] = poses[extent].min()
    rules["least_volume"] = volumes.min() * (1 - 1e-12)
    weight = (sorts["weight"] * sorts["stock"]).sum()
    rules["density"] = max(weight / (volumes * sorts["stock"]).sum(), 1e-300)
    rules["length_weight"], rules["height_weight"] = style.length_weight, style.height_weight
    rules["nearness"] = style.nearness
    rules["uneven_edge"], rules["uneven_top"] = style.uneven_edge, style.uneven_top
    rules["waste_weight"] = style.usable_exponent / style.cover_exponent
    return rules


def new_load(rules: Record, assortment: Assortment, catalogue: Catalogue) -> Load:
    """An empty container."""
    stock = assortment.sorts["stock"]
    room = rules["length"], rules["width"], rules["height"]
    boxes = int(min(stock.sum(), math.prod(room) / rules["least_volume"] + 1))
    spaces = np.empty(min(_MOST_SPACES, 64 + 40 * boxes), SPACE)
    spaces[0] = (0, 0, 0, *room, 0, math.inf, 0, 0, *room[:2])
    tally = np.zeros(1, TALLY)
    tally["solids"], tally["shaded"], tally["spaces"] = WALLS, WALLS, 1
    now = Snapshot(tally, spaces, stock.copy(), np.full(catalogue.fits.shape[2], -1))
    singles = catalogue.phase_starts[-1]
    free = FreeSpace(
        rules,
        spaces,
        broken=np.empty_like(spaces),
        touching=np.empty_like(spaces),
        near=np.empty(len(spaces) + 1, np.int64),
        box_fits=catalogue.fits[:, :, singles:].copy(),
        boxes_in_stock=now.in_stock[singles:],
        size_scale=catalogue.size_scale,
    )
    # Between stops, each block casts two shadows.
    return Load(now, _walled(room, WALLS + 3 * boxes + 4), free)


def _walled(room: tuple[float, float, float], capacity: int) -> Records:
    solids = np.empty(capacity, SOLID)
    for wall in range(WALLS):
        low, high = [0.0, 0.0, 0.0], list(room)
        axis, is_far = divmod(wall, 2)
        low[axis], high[axis] = (room[axis], room[axis] + 1) if is_far else (-1, 0)
        solids[wall] = (*low, *high, NO_BLOCK, 0, False, False)
    return solids


def new_beam(load: Load) -> Beam:
    """It cannot run until `widened_to` has made room for a pass."""
    # A structured array is copied field by field, so only the one space in use is.
    empty = Snapshot(load.now.tally.copy(), load.now.spaces[:1].copy(), *map(np.copy, load.now[2:]))
    return Beam(
        course=new_record(COURSE),
        nodes=np.empty(0, NODE),
        moves=np.empty(0, SOLID),
        heap=np.empty(0, np.int64),
        seen=np.empty(0, np.int64),
        children=np.empty(0, SOLID),
        trail=np.empty(len(load.solids), np.int64),
        empty=empty,
        state=Snapshot(*(np.empty_like(part) for part in load.now)),
        best=np.empty_like(load.solids),
    )


def widened_to(beam: Beam, width: int, branching: int, root_branching: int) -> Beam:
    """The beam at the start of a new pass. Its best load stays."""
    course = beam.course
    course["width"], course["branching"] = width, branching
    course["root_branching"] = root_branching
    course["state"], course["level_end"] = -1, 1
    for counter in ("children", "child", "kept", "is_in_trial", "was_crowded", "was_pruned"):
        course[counter] = 0
    nodes = min(_MOST_NODES, width * len(beam.trail))
    most_children = max(width * branching, root_branching)
    beam = beam._replace(
        nodes=np.empty(nodes, NODE),
        moves=np.empty(nodes, SOLID),
        heap=np.empty(width, np.int64),
        # Only children good enough to enter the level are remembered, but that may be all of them.
        seen=np.zeros(1 << (most_children + most_children // 4 + 1).bit_length(), np.int64),
        children=np.empty(root_branching + 1, SOLID),
    )
    beam.nodes[0] = (0, 0, 0, 0)
    return beam


def new_chooser(load: Load, catalogue: Catalogue) -> Chooser:
    around = Surroundings(
        np.empty((6, MOST_PATCHES), PATCH),
        np.zeros(6, np.int64),
        np.empty(len(load.solids), np.int64),
    )
    return Chooser(around, np.empty(len(catalogue.blocks) + 1, PICK))
