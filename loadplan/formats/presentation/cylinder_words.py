"""How a line of like cylinders stands or lies, in a loader's words."""

from collections import Counter
from itertools import pairwise

from loadplan.formats.presentation.figures import Measures, joined
from loadplan.model.numbers import plain_length
from loadplan.model.placements import NO_AXIS, UP, Placements
from loadplan.model.plan import Securing

_MOST_COUNTS_LISTED = 6
_LYING = ("lying lengthwise", "lying crosswise")


def cylinder_words(load: Placements, line: slice, axis: int, say: Measures) -> str:
    """As in "standing, 4 rows of 3, staggered". `line` has the cylinders' places in the load."""
    corners = load.corners[line].tolist()
    across = 0 if axis == 1 else 1
    diameter = int(load.extents[line.start, across])
    gap = say.rounded_ticks(_gap(corners, across, diameter))
    apart = gap and f"{say.ticks(gap)} apart"
    if axis == UP:
        return joined("standing", _rows(corners, diameter), apart and f"{apart} in a row")
    heights = Counter(z for _, _, z in corners)
    tiers = sorted(heights)
    is_nested = any(b - a < diameter for a, b in pairwise(tiers))
    is_held = _is_in_a_hollow(load, line, axis)
    if len(tiers) > 1:
        pattern = f"{len(tiers)} tiers of {_counts([heights[z] for z in tiers])}"
        hollows = is_nested and "in the hollows of the tier below"
        chocks = "chock the lowest tier at both sides"
    else:
        is_abreast = len({corner[axis] for corner in corners}) == 1
        pattern = f"{len(corners)} side by side" if len(corners) > 1 and is_abreast else ""
        hollows = is_held and "in the hollows of the tier below"
        chocks = "chock at both sides"
    return joined(_LYING[axis], pattern, apart, hollows, not is_held and chocks)


def place_to_chock(load: Placements, line: slice, axis: int) -> Securing | None:
    """The lower half of the lowest tier, if this line of like cylinders could roll."""
    if axis in (NO_AXIS, UP) or _is_in_a_hollow(load, line, axis):
        return None
    corners, extents = load.corners[line], load.extents[line.start]
    tier = corners[corners[:, UP] == corners[:, UP].min()]
    x, y, z = map(plain_length, tier.min(axis=0).tolist())
    spans = (tier.max(axis=0) - tier.min(axis=0) + extents) // (1, 1, 2)
    dx, dy, dz = map(plain_length, spans.tolist())
    return Securing(kind="chock", x=x, y=y, z=z, dx=dx, dy=dy, dz=dz)


def _gap(corners: list[list[int]], across: int, diameter: int) -> int:
    """Between the first two neighbours of the first row or tier. It is 0 if they touch."""
    first = corners[0]
    row = sorted(
        corner[across]
        for corner in corners
        if (corner[1 - across], corner[UP]) == (first[1 - across], first[UP])
    )
    return max(0, row[1] - row[0] - diameter) if len(row) > 1 else 0


def _rows(corners: list[list[int]], diameter: int) -> str:
    """A row is the stacks that are equally far from the front."""
    stacks = Counter((x, y) for x, y, _ in corners)
    rows = Counter(x for x, _ in sorted(stacks))
    is_staggered = any(other - one < diameter for one, other in pairwise(rows))
    least, most = min(stacks.values()), max(stacks.values())
    pattern = f"{len(rows)} rows of {_counts(list(rows.values()))}"
    if len(rows) == 1:
        pattern = f"{len(stacks)} across" if len(stacks) > 1 else ""
    elif len(rows) == len(stacks):
        pattern = f"{len(rows)} deep"
    high = f"{most} high" if least == most else f"up to {most} high"
    return joined(pattern, is_staggered and "staggered", most > 1 and high)


def _counts(counts: list[int]) -> str:
    """As in "3", "4 and 3 in turn" or "5, 4 and 3"."""
    if len(set(counts)) == 1:
        return str(counts[0])
    if len(counts) > 2 and counts[2:] == counts[:-2]:
        return f"{counts[0]} and {counts[1]} in turn"
    if len(counts) > _MOST_COUNTS_LISTED:
        return f"{min(counts)} to {max(counts)}"
    return f"{joined(*counts[:-1])} and {counts[-1]}"


def _is_in_a_hollow(load: Placements, line: slice, axis: int) -> bool:
    """Whether the line's lowest has sunk below the top of an earlier cylinder under it."""
    index = line.start + int(load.corners[line, UP].argmin())
    low, high = load.corners[index], load.corners[index] + load.extents[index]
    if load.axes is None or not low[UP]:
        return False
    earlier = load.corners[:index]
    is_under = (load.axes[:index] == axis) & (earlier[:, UP] < low[UP])
    starts = earlier[is_under]
    return bool(((starts < high) & (low < starts + load.extents[:index][is_under])).all(1).any())
