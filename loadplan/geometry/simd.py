"""SIMD: compares a stored cuboid's six bounds with six limits in one vector instruction.

Most of a trial load is spent asking how cuboids lie to each other, and Numba does not vectorise
such questions by itself. Bounds are whole numbers, so half a unit turns < into <=.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from loadplan.arrays import Record
from loadplan.compiled import inlined
from loadplan.geometry.regions import Bounds

LOW_BOUNDS, HIGH_BOUNDS = 0b000111, 0b111000
_LANES = 8  # a record starts with its bounds, and has at least two more fields


@intrinsic  # type: ignore[untyped-decorator]
def bounds_below(_: Any, cuboid: Any, limits: Any) -> Any:
    """Returns a mask whose bit i is set if the record's bound i is less than limit i."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        record, limit_tuple = arguments
        vector = ir.VectorType(ir.DoubleType(), _LANES)
        bounds = builder.load(builder.bitcast(record, vector.as_pointer()), typ=vector, align=8)
        lanes = ir.Constant(vector, [float("-inf")] * _LANES)
        for lane in range(len(Bounds._fields)):
            limit = builder.extract_value(limit_tuple, lane)
            lanes = builder.insert_element(lanes, limit, ir.IntType(32)(lane))
        is_below = builder.fcmp_ordered("<", bounds, lanes)
        return builder.zext(builder.bitcast(is_below, ir.IntType(_LANES)), ir.IntType(64))

    return types.int64(cuboid, limits), generate


@inlined
def overlaps(cuboid: Record, other: Bounds) -> bool:
    x0, y0, z0, x1, y1, z1 = other
    limits = Bounds(x1, y1, z1, x0 + 0.5, y0 + 0.5, z0 + 0.5)
    return bool(bounds_below(cuboid, limits) == LOW_BOUNDS)


@inlined
def encloses(cuboid: Record, inner: Bounds) -> bool:
    x0, y0, z0, x1, y1, z1 = inner
    limits = Bounds(x0 + 0.5, y0 + 0.5, z0 + 0.5, x1, y1, z1)
    return bool(bounds_below(cuboid, limits) == LOW_BOUNDS)


@inlined
def lies_within(cuboid: Record, outer: Bounds) -> bool:
    return not faces_passed(cuboid, outer)


@inlined
def faces_passed(cuboid: Record, other: Bounds) -> int:
    """Returns a mask whose bit i is set if the cuboid reaches beyond the other's bound i."""
    x0, y0, z0, x1, y1, z1 = other
    limits = Bounds(x0, y0, z0, x1 + 0.5, y1 + 0.5, z1 + 0.5)
    return int(bounds_below(cuboid, limits) ^ HIGH_BOUNDS)
