"""Scores layer thicknesses: the sum, over the boxes left, of the distance to their nearest side."""

from loadplan.arrays import Ints, Records
from loadplan.compiled import kernel
from loadplan.solvers.hibha.frame import Frame


@kernel
def score_thicknesses(frame: Frame, turns: Records, stock: Ints, scores: Ints) -> None:
    """Score each turn's y, in one sweep from thin to thick."""
    twice_score = slope = twice_at = passed = 0
    for kind in range(len(stock)):
        twice_score += 2 * stock[kind] * frame.thinnest[kind]
        slope -= stock[kind]
    for index in range(len(turns)):
        while passed < len(frame.bends) and frame.bends[passed].twice_at <= 2 * turns[index].y:
            bend = frame.bends[passed]
            twice_score += slope * (bend.twice_at - twice_at)
            slope += bend.change * stock[bend.kind]
            twice_at = bend.twice_at
            passed += 1
        scores[index] = twice_score // 2
