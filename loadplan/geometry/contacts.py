"""Finds the boxes that touch a face: a hash table of faces by height and floor cell."""

from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints, Record, Records, new_record, record_type
from loadplan.compiled import inlined, step
from loadplan.geometry.cuboids import NONE, Cuboid
from loadplan.geometry.hashing import scrambled

TOP, BOTTOM = 0, 1
_CELLS_PER_BOX = 6

CONTACT = record_type(box=np.int64, area=np.float64)
_LINK = record_type(box=np.int64, key=np.int64, next=np.int64)
_TABLE = record_type(cell=np.int64, links=np.int64)


class Faces(NamedTuple):
    table: Record
    buckets: Ints  # (a power of two,) each one's newest link
    links: Records


def new_faces(sides: Ints, counts: Ints, expected: int) -> Faces:
    """Makes a table for both faces of `counts` boxes, whose `sides` are (box types, 3).

    About `expected` boxes are filed at a time.
    """
    longest_two = np.sort(sides)[:, 1:]
    cell = int(longest_two.min())
    # The smallest cell that keeps the table's size in step with the number of boxes.
    while (
        links := (longest_two // cell + 2).prod(axis=1, dtype=float) @ counts
    ) > _CELLS_PER_BOX * counts.sum():
        cell *= 2
    table = new_record(_TABLE)
    table["cell"] = cell
    buckets = np.full(4 << expected.bit_length(), NONE)
    return Faces(table, buckets, np.empty(2 * int(links), _LINK))


@inlined
def forget_faces(faces: Faces) -> None:
    for link in range(faces.table.links):
        faces.buckets[faces.links[link].key & (len(faces.buckets) - 1)] = NONE
    faces.table.links = 0


@inlined
def _key(face: int, level: int, column: int, row: int) -> int:
    return scrambled(scrambled(scrambled(2 * level + face) + column) + row)


@step
def file_face(faces: Faces, face: int, index: int, box: Cuboid) -> None:
    """Enters the TOP or the BOTTOM of box number `index` in the table."""
    cell = faces.table.cell
    level = box.z + box.dz if face == TOP else box.z
    for column in range(box.x // cell, (box.x + box.dx - 1) // cell + 1):
        for row in range(box.y // cell, (box.y + box.dy - 1) // cell + 1):
            link = faces.links[faces.table.links]
            link.box, link.key = index, _key(face, level, column, row)
            bucket = link.key & (len(faces.buckets) - 1)
            link.next = faces.buckets[bucket]
            faces.buckets[bucket] = faces.table.links
            faces.table.links += 1


@step
def find_contacts(faces: Faces, face: int, boxes: Records, box: Cuboid, found: Records) -> int:
    """Counts the boxes whose `face` touches this box, and writes as many as `found` holds."""
    cell, count = faces.table.cell, 0
    level = box.z if face == TOP else box.z + box.dz
    for column in range(box.x // cell, (box.x + box.dx - 1) // cell + 1):
        for row in range(box.y // cell, (box.y + box.dy - 1) // cell + 1):
            key = _key(face, level, column, row)
            at = faces.buckets[key & (len(faces.buckets) - 1)]
            while at != NONE:
                link = faces.links[at]
                at = link.next
                if link.key != key:
                    continue
                other = boxes[link.box]
                x, y = max(box.x, other.x), max(box.y, other.y)
                along = min(box.x + box.dx, other.x + other.dx) - x
                across = min(box.y + box.dy, other.y + other.dy) - y
                # A contact that spans several cells counts in its first.
                if along > 0 and across > 0 and x >= column * cell and y >= row * cell:
                    if count < len(found):
                        found[count].box, found[count].area = link.box, float(along) * across
                    count += 1
    return count
