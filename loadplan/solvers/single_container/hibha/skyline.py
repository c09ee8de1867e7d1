"""A layer's outline: segments along x, each with the depth z that it has reached."""

from typing import NamedTuple

import numpy as np

from loadplan.arrays import Records, record_type
from loadplan.compiled import inlined

SEGMENT = record_type(end=np.int64, depth=np.int64)
WALL = -1


class Gap(NamedTuple):
    segment: int
    start: int
    end: int
    depth: int
    left_depth: int  # or WALL
    right_depth: int  # or WALL


@inlined
def shallowest_gap(skyline: Records, segments: int) -> Gap:
    at, depth = 0, skyline[0].depth
    for segment in range(1, segments):
        if skyline[segment].depth < depth:
            at, depth = segment, skyline[segment].depth
    start = skyline[at - 1].end if at > 0 else 0
    left = skyline[at - 1].depth if at > 0 else WALL
    right = skyline[at + 1].depth if at + 1 < segments else WALL
    return Gap(at, start, skyline[at].end, depth, left, right)


@inlined
def wanted_depth(gap: Gap, layer_depth: int) -> int:
    if gap.left_depth != WALL:
        return gap.left_depth - gap.depth
    return (layer_depth if gap.right_depth == WALL else gap.right_depth) - gap.depth


@inlined
def lower_neighbour(gap: Gap) -> int:
    if gap.left_depth == WALL or gap.right_depth == WALL:
        return max(gap.left_depth, gap.right_depth)
    return min(gap.left_depth, gap.right_depth)


@inlined
def goes_left(gap: Gap, box_depth: int, layer_width: int) -> bool:
    if gap.right_depth == WALL:
        return True
    if gap.left_depth == WALL:
        return False
    ends_level = gap.depth + box_depth == gap.right_depth
    if gap.left_depth != gap.right_depth:
        return not ends_level
    left_wall_is_nearer = gap.start < layer_width - gap.end
    return left_wall_is_nearer != ends_level


@inlined
def deepen(skyline: Records, segments: int, gap: Gap, start: int, end: int, depth: int) -> int:
    """Brings a stretch at either end of the gap to a depth, and returns the segments' count."""
    at = gap.segment
    if end - start < gap.end - gap.start:
        for segment in range(segments, at, -1):
            _copy(skyline, segment - 1, segment)
        segments += 1
        skyline[at].end = end if start == gap.start else start
        at += start != gap.start
    skyline[at].depth = depth
    if at + 1 < segments and skyline[at + 1].depth == depth:
        segments = _remove(skyline, segments, at)
    if at > 0 and skyline[at - 1].depth == depth:
        segments = _remove(skyline, segments, at - 1)
    return segments


@inlined
def _remove(skyline: Records, segments: int, at: int) -> int:
    for segment in range(at + 1, segments):
        _copy(skyline, segment, segment - 1)
    return segments - 1


@inlined
def _copy(skyline: Records, source: int, target: int) -> None:
    skyline[target].end, skyline[target].depth = skyline[source].end, skyline[source].depth
