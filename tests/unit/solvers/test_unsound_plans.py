"""A defect in one algorithm costs the job that plan, and no more."""

from dataclasses import replace

import pytest

from loadplan import Request
from loadplan.errors import UnsoundPlanError
from loadplan.solvers import Problem, best_sound_plan, cut_into_tasks, run_task, warm_up
from loadplan.solvers.single_container.laff.packer import Packer
from tests.unit.solvers.loads import request_of, sized, solved, worked_example
from tests.unit.solvers.test_stopping import Impatient

CRAMMED = request_of(sized(10, 10, 10, quantity=1), [sized(6, 6, 6, quantity=3)], effort=50)


@pytest.fixture
def overlapping_laff(monkeypatch):
    warm_up()
    fill = Packer.fill
    monkeypatch.setattr(Packer, "fill", lambda *arguments: fill(*arguments).repeat(2, axis=0))


@pytest.mark.usefixtures("overlapping_laff")
def test_pack_logs_an_unsound_winner_and_returns_the_best_sound_plan(caplog):
    plan = solved(CRAMMED)
    assert (plan["algorithm"], plan["summary"]["items_loaded"]) == ("blocks", 1)
    assert "laff broke a rule" in caplog.text


@pytest.mark.usefixtures("overlapping_laff")
def test_without_any_sound_plan_none_is_returned():
    with pytest.raises(UnsoundPlanError, match="laff broke a rule"):
        solved(CRAMMED | {"options": {"algorithm": "laff"}})


def test_a_task_falls_back_on_a_plan_that_it_had_beaten():
    problem = Problem.of(Request.parse(worked_example(algorithm="hibha", iterations_per_task=99)))
    [task] = cut_into_tasks(problem, 1)
    best, *earlier = run_task(problem, task, Impatient(10**9)).candidates
    broken = replace(best, bookings=[*best.bookings] * 2)
    assert best_sound_plan([broken, *earlier])[0] is earlier[0]
