"""Scores layer thicknesses: the sum, over the boxes left, of the distance to their nearest side."""

from loadplan.arrays import Ints, Records
from loadplan.compiled import kernel
from loadplan.solvers.single_container.hibha.frame import Frame


@kernel
def score_thicknesses(frame: Frame, rotations: Records, stock: Ints, scores: Ints) -> None:
    """Scores each rotation's y as a thickness, in one sweep from thin to thick."""
    twice_score = slope = twice_at = passed = 0
    for box_type in range(len(stock)):
        twice_score += 2 * stock[box_type] * frame.thinnest[box_type]
        slope -= stock[box_type]
    for index in range(len(rotations)):
        while passed < len(frame.bends) and frame.bends[passed].twice_at <= 2 * rotations[index].y:
            bend = frame.bends[passed]
            twice_score += slope * (bend.twice_at - twice_at)
            slope += bend.change * stock[bend.box_type]
            twice_at = bend.twice_at
            passed += 1
        scores[index] = twice_score // 2
