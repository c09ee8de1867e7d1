"""Lays out the arrays that the search's kernels work in."""

import math

import numpy as np

from loadplan.arrays import Ints, Record, Records, new_record
from loadplan.geometry.regions import Bounds
from loadplan.model.item import Extents
from loadplan.solvers.constraints import support
from loadplan.solvers.constraints.block_by_block import describe_floor
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.single_container.blocks.beam import NODE, PROGRESS, Beam
from loadplan.solvers.single_container.blocks.block_choice import PICK, Chooser
from loadplan.solvers.single_container.blocks.block_list import BlockList
from loadplan.solvers.single_container.blocks.contact_surface import MOST_PATCHES, PATCH, Neighbours
from loadplan.solvers.single_container.blocks.load import TOTALS, WALLS, Load, Snapshot, reserve_all
from loadplan.solvers.single_container.blocks.maximal_spaces import (
    NO_BLOCK,
    SETTINGS,
    SOLID,
    SPACE,
    FreeSpace,
)
from loadplan.solvers.single_container.blocks.merged_cargo import MergedCargo
from loadplan.solvers.single_container.blocks.parameters import SearchParameters
from loadplan.solvers.single_container.blocks.subproblem import Subproblem

_MOST_SPACES = 6000
_MOST_NODES = 1_500_000
# A stop's last boxes fit badly by themselves. Mixing them with the next stop's may shut some out,
# which is worth it only if some will stay behind anyway.
_TIGHT, _TURNING_SHARE = 0.92, 0.86


def room_settings(
    problem: Problem, room: Extents, rotations: Records, min_support: float
) -> Record:
    """Makes the settings by which free space is kept, for boxes in these rotations."""
    settings = new_record(SETTINGS)
    settings["length"], settings["width"], settings["height"] = room
    settings["min_support"] = min_support
    longest = max(rotations["dx"].max(), rotations["dy"].max())
    settings["overhang"] = support.longest_overhang(min_support, longest)
    settings["stretch"] = support.longest_box_per_length(min_support)
    settings["air_gap"] = problem.needs_contacts
    for extent in ("dx", "dy", "dz"):
        settings[f"least_{extent}"] = rotations[extent].min()
    return settings


def settings_of(
    problem: Problem, subproblem: Subproblem, merged: MergedCargo, parameters: SearchParameters
) -> Record:
    """Gathers the figures that the kernels read and never change into one record."""
    merged_types, volumes = merged.types, merged.mean(problem.cargo["volume"])
    min_support = support.between_blocks(problem.min_support, problem.needs_contacts)
    settings = room_settings(problem, subproblem.room, merged.rotations, min_support)
    settings["payload"] = subproblem.payload
    settings["container_length"] = subproblem.container.sides[0]
    if subproblem.centre_range:
        settings["has_centre_range"] = True
        for bound, position in subproblem.centre_range._asdict().items():
            settings[f"centre_{bound}"] = position
    settings["from_front"] = subproblem.from_front or merged_types["stop_rank"].any()
    settings["from_floor"] = (
        min_support or settings["from_front"] or merged_types["floor_only"].any()
    )
    is_obstructed = subproblem.container.is_obstructed
    settings["cannot_shift"] = is_obstructed or subproblem.is_anchored
    settings["leans"] = is_obstructed and min_support and not problem.needs_contacts
    settings["least_volume"] = volumes.min() * (1 - 1e-12)
    weight = (merged_types["weight"] * merged_types["stock"]).sum()
    volume = (volumes * merged_types["stock"]).sum()
    settings["density"] = max(weight / volume, 1e-300)
    is_tight = volume > _TIGHT * math.prod(subproblem.room)
    settings["turning_share"] = _TURNING_SHARE if is_tight else math.inf
    for name in ("length_weight", "height_weight", "nearness", "uneven_edge", "uneven_top"):
        settings[name] = getattr(parameters, name)
    settings["waste_weight"] = parameters.usable_exponent / parameters.contact_exponent
    return settings


def empty_room(settings: Record, regions: Ints, most_blocks: int) -> Load:
    """Makes an empty room with no stock. It keeps every space that the least extents fit.

    The regions to keep clear must lie within it.
    """
    room = settings["length"], settings["width"], settings["height"]
    spaces = np.empty(min(_MOST_SPACES, 64 + 40 * (most_blocks + len(regions))), SPACE)
    spaces[0] = 0
    whole = spaces[0]
    whole["x1"], whole["y1"], whole["z1"] = room
    whole["bearing_x1"], whole["bearing_y1"] = room[:2]
    describe_floor(whole)
    totals = np.zeros(1, TOTALS)
    totals["solids"], totals["with_shadows"], totals["spaces"] = WALLS, WALLS, 1
    now = Snapshot(totals, spaces, np.empty(0, np.int64), np.empty(0, np.int64))
    free = FreeSpace(
        settings,
        spaces,
        broken=np.empty_like(spaces),
        touching=np.empty_like(spaces),
        near=np.empty(len(spaces) + 1, np.int64),
        box_fits=np.full((3, 1, 1), -1),
        boxes_in_stock=np.full(1, -1),
        size_scale=(0.0, 0.0, 0.0),
    )
    # Between stops, each block casts two shadows, and a straggler does so twice.
    load = Load(now, _new_solids(room, WALLS + len(regions) + 5 * most_blocks + 6), free)
    settings["has_clear_regions"] = len(regions)
    # Called even without regions, so that any warm-up reaches the kernel.
    reserve_all(load, regions, spaces[:1].copy()[0])
    return load


def new_load(settings: Record, regions: Ints, merged: MergedCargo, block_list: BlockList) -> Load:
    """Makes an empty container with its stock. It keeps only spaces that a box may fit."""
    stock, singles = merged.types["stock"], block_list.stop_starts[-1]
    volume = settings["length"] * settings["width"] * settings["height"]
    boxes = int(min(stock.sum(), volume / settings["least_volume"] + 1))
    room = empty_room(settings, regions, boxes)
    now = room.now._replace(stock=stock.copy(), in_stock=np.full(block_list.fits.shape[2], -1))
    free = room.free._replace(
        box_fits=block_list.fits[:, :, singles:].copy(),
        boxes_in_stock=now.in_stock[singles:],
        size_scale=block_list.size_scale,
    )
    return Load(now, room.solids, free)


def _new_solids(room: tuple[float, float, float], capacity: int) -> Records:
    solids = np.empty(capacity, SOLID)
    for wall in range(WALLS):
        low, high = [0.0, 0.0, 0.0], list(room)
        axis, is_far = divmod(wall, 2)
        low[axis], high[axis] = (room[axis], room[axis] + 1) if is_far else (-1, 0)
        for name, value in zip((*Bounds._fields, "block"), (*low, *high, NO_BLOCK), strict=True):
            solids[wall][name] = value
    return solids


def new_beam(load: Load) -> Beam:
    """Makes a beam without room for any pass, which `widened_to` then gives it."""
    # A structured array is copied field by field, so only the spaces in use are.
    spaces = load.now.spaces[: load.now.totals["spaces"][0]]
    empty = Snapshot(load.now.totals.copy(), spaces.copy(), *map(np.copy, load.now[2:]))
    return Beam(
        progress=new_record(PROGRESS),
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
    """Returns the beam at the start of a new pass. Its best load stays."""
    progress = beam.progress
    progress["width"], progress["branching"] = width, branching
    progress["root_branching"] = root_branching
    progress["state"], progress["level_end"] = -1, 1
    for counter in ("children", "child", "kept", "is_in_trial", "was_crowded", "was_pruned"):
        progress[counter] = 0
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


def new_chooser(load: Load, block_list: BlockList) -> Chooser:
    neighbours = Neighbours(
        np.empty((6, MOST_PATCHES), PATCH),
        np.zeros(6, np.int64),
        np.empty(len(load.solids), np.int64),
    )
    return Chooser(neighbours, np.empty(len(block_list.blocks) + 1, PICK))
