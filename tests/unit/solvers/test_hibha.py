import json
from random import Random

import pytest

from harness import reference
from harness.br import br_request
from loadplan import Request
from loadplan.formats.reading import read_request
from loadplan.solvers import solve
from tests.reference import needs_reference
from tests.unit.solvers.loads import (
    random_request,
    request_of,
    sized,
    solved,
    without_timing,
    worked_example,
)

CLASSIC = {"algorithm": "hibha", "min_support": 0}


def test_the_worked_example_has_the_thesis_s_iterations():
    solution = solve(Request.parse(worked_example(**CLASSIC)))
    first_frame = [
        (each.layer_thickness, each.thickness_score)
        for each in solution.iterations
        if each.orientation == (104, 96, 84)
    ]
    assert first_frame == [(24, 56), (36, 72), (40, 80), (52, 80), (70, 98), (48, 100), (14, 106)]
    assert [each.number for each in solution.iterations] == list(range(1, 37))
    assert (solution.plan.summary.items_loaded, solution.plan.summary.utilisation) == (6, 1)


@pytest.mark.parametrize("seed", range(10))
def test_a_thickness_scores_its_distance_from_every_box(seed):
    random = Random(seed)
    sides = [[random.randint(1, 30) for _ in range(3)] for _ in range(6)]
    items = [sized(*each, quantity=count) for count, each in enumerate(sides, 1)]
    request = request_of(sized(25, 20, 28, quantity=1), items, **CLASSIC)
    iterations = solve(Request.parse(request)).iterations
    assert iterations
    for iteration in iterations:
        distances = [min(abs(iteration.layer_thickness - side) for side in each) for each in sides]
        assert iteration.thickness_score == sum(n * far for n, far in enumerate(distances, 1))


@pytest.mark.parametrize("seed", range(12))
def test_the_plan_is_the_same_however_the_iterations_are_grouped(seed):
    plans = [
        without_timing(solved(random_request(Random(seed), algorithm="hibha", **grouping)))
        for grouping in (
            {},
            {"iterations_per_task": 1},
            {"iterations_per_task": 7, "parallelism": 2},
        )
    ]
    assert plans[0] == plans[1] == plans[2]


def test_supported_loads_of_mixed_cargo_are_over_four_fifths_full():
    plans = [solved(br_request(kind, 1, algorithm="hibha")) for kind in range(1, 8)]
    assert sum(plan["summary"]["utilisation"] for plan in plans) / len(plans) > 0.82


def test_running_out_of_time_gives_a_sound_plan_and_says_so():
    plan = solved(br_request(15, 1, algorithm="hibha", time_limit=0.0001))
    assert plan["summary"]["items_loaded"] > 0
    assert [warning["code"] for warning in plan["warnings"]] == ["time_limit"]


@needs_reference
def test_the_published_results_are_reproduced():
    for instance in reference.instances("hibha-published")[::10]:
        percent = 100 * solved(instance["request"])["summary"]["utilisation"]
        assert percent == pytest.approx(instance["expect"]["percent"], abs=0.01), instance["name"]


@needs_reference
def test_the_thesis_s_lists_load_as_in_the_original_program():
    folder = reference.FOLDER / "data" / "thesis-sets"
    for name, volume in json.loads((folder / "loaded-volume.json").read_text()).items():
        request = read_request((folder / f"{name}.txt").read_bytes()).to_dict()
        summary = solved(request | {"options": CLASSIC})["summary"]
        assert abs(summary["loaded_volume"] - volume) <= 0.001 * summary["container_volume"], name
