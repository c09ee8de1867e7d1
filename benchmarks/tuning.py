"""Tunes the block search's parameters by simultaneous perturbation (SPSA; Spall 1992).

python -m benchmarks.tuning [--support 0.8] [--groups 2-7] [--steps 300] [--effort 3000]

Each step nudges every parameter up or down at random, solves a few BR instances with the nudges
and with their opposites, and moves toward the better side. Trial loads are counted instead of
seconds, so a run gives the same result on any machine.
"""

import argparse
import math
from collections.abc import Sequence
from dataclasses import replace
from random import Random
from statistics import mean
from unittest.mock import patch

from benchmarks.volume import number_range
from harness.br import br_request
from harness.reference import Json
from loadplan import pack
from loadplan.solvers.single_container.blocks.parameters import SearchParameters, tuned_parameters
from loadplan.solvers.tasks import blocks

TUNED = (
    "contact_exponent",
    "usable_exponent",
    "boxes_exponent",
    "length_weight",
    "height_weight",
    "nearness",
    "uneven_edge",
    "uneven_top",
    "scarcity",
)
_TUNING_INSTANCES = range(1, 11)
_HELD_OUT_INSTANCES = range(11, 16)
_INSTANCES_PER_STEP = 4
_NUDGE = 0.25  # of a parameter's logarithm
_GAIN = 0.15  # the move of a logarithm, for each point of volume between the two sides


def percent_full(parameters: SearchParameters, requests: Sequence[Json]) -> float:
    with patch.object(blocks, "tuned_parameters", return_value=parameters):
        return 100 * mean(pack(request).summary.utilisation for request in requests)


def tuned(start: SearchParameters, requests: Sequence[Json], steps: int) -> SearchParameters:
    random, parameters = Random(0), start
    for step in range(steps):
        signs = {name: random.choice((-1, 1)) for name in TUNED}
        sample = random.sample(requests, min(len(requests), _INSTANCES_PER_STEP))
        up, down = (_moved(parameters, signs, nudge) for nudge in (_NUDGE, -_NUDGE))
        lead = percent_full(up, sample) - percent_full(down, sample)
        # The gain decays with Spall's exponent, so that the noise averages out.
        parameters = _moved(parameters, signs, _GAIN * lead / (1 + step / 10) ** 0.602)
    return parameters


def _moved(parameters: SearchParameters, signs: dict[str, int], by: float) -> SearchParameters:
    moved = {name: getattr(parameters, name) * math.exp(by * signs[name]) for name in TUNED}
    return replace(parameters, **moved)


def main() -> None:
    parser = argparse.ArgumentParser(description="Tunes the block search on BR instances.")
    parser.add_argument("--support", type=float, default=0.8)
    parser.add_argument("--groups", type=number_range, default="2-7", help="8-15 has many shapes")
    parser.add_argument("--steps", type=int, default=300)
    parser.add_argument("--effort", type=int, default=3000)
    settings = parser.parse_args()
    options = {"algorithm": "blocks", "min_support": settings.support, "effort": settings.effort}
    tuning, held_out = (
        [br_request(group, number, **options) for group in settings.groups for number in numbers]
        for numbers in (_TUNING_INSTANCES, _HELD_OUT_INSTANCES)
    )
    start = tuned_parameters(len(tuning[0]["items"]), settings.support)
    for name, parameters in ("Now", start), ("Tuned", tuned(start, tuning, settings.steps)):
        print(f"{name}: {percent_full(parameters, held_out):.2f}% on held-out instances")
        print(*(f"{each}={getattr(parameters, each):.3g}" for each in TUNED), sep=", ")


if __name__ == "__main__":
    main()
