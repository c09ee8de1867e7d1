"""Revisions, ticks, retries and deletions that cross one another."""

from functools import partial

import pytest

from harness.loads import faults_of
from tests.integration.revisions.desk import (
    layout_of,
    request_for,
    to_take_off,
    together,
)

ROUNDS = 5


class TestRaces:
    def test_of_planners_who_revise_one_job_at_once_exactly_one_succeeds(self, desk):
        bodies = [{"request": request_for("ab")}, {"plan": layout_of("ba")}] * 2
        for _ in range(ROUNDS):
            job = desk.planned("ab")
            answers = together(*(partial(desk.post_revision, job, body) for body in bodies))
            assert sorted(answer.status_code for answer in answers) == [202, 409, 409, 409]

    @pytest.mark.parametrize("body", [{"request": request_for("ab")}, {"plan": layout_of("ab")}])
    def test_one_key_makes_one_revision_however_it_is_repeated(self, desk, body):
        job = desk.planned("ab")
        send = partial(desk.post_revision, job, body, **{"Idempotency-Key": job})
        answers = together(send, send, send)
        desk.tick(job, 1)
        assert len({answer.raise_for_status().json()["id"] for answer in [*answers, send()]}) == 1
        elsewhere = desk.post_revision(desk.planned("ab"), body, **{"Idempotency-Key": job})
        assert "Idempotency-Key" in faults_of(elsewhere, 422)

    def test_boxes_ticked_during_planning_that_the_revision_moves_must_come_off(self, desk):
        job = desk.planned("aabcd")
        crew = desk.crew(job)
        desk.tick(job, 1)
        revision = desk.revise(job, "aaebcd")
        desk.tick(job, 4)
        desk.succeed(revision, "aaebcd")

        told = desk.api.get("/v1/crew", headers=crew).json()["on_board"]

        assert (told["revision"], told["containers"], to_take_off(told)) == (
            revision,
            [2],
            {1: "cb"},
        )
        assert desk.get(revision, "/on_board")["take_off"] == told["take_off"]
        later = desk.revised(revision, "aaebcdd")
        assert desk.tick(later, 2)["take_off"] == told["take_off"]
        confirmation = {"revision": revision, "taken_off": [told["take_off"][0]["id"]]}
        answer = desk.api.put("/v1/crew/on_board", json=confirmation, headers=crew)
        assert answer.json() == {"revision": later, "containers": [2]}

    def test_a_tick_at_the_moment_of_success_is_carried_over(self, desk):
        for _ in range(ROUNDS):
            job = desk.planned("aab", "cc")
            desk.start(revision := desk.revise(job, "aad", "cc"), "aad", "cc")
            together(
                partial(desk.worker.finish, revision),
                partial(desk.tick, job, 3, None),
                partial(desk.tick, job, None, 2),
            )
            answer = desk.get(revision, "/on_board")
            assert (answer["containers"], to_take_off(answer)) == ([2, 2], {1: "b"})

    def test_a_late_tick_follows_its_container_and_a_repeat_undoes_nothing(self, desk):
        job = desk.planned("dd", "aabc")
        current = desk.revised(desk.revised(job, "aabc"), "aabe")

        late = desk.tick(job, 1, 4)

        assert (late["containers"], late["current"]) == ([1, 4], current)
        assert to_take_off(late) == {None: "d", 1: "c"}
        assert desk.get(current, "/on_board")["containers"] == [3]
        desk.put(current, containers=[4], taken_off=[each["id"] for each in late["take_off"]])
        for counts in [(1, 4), (0, 2)]:
            desk.tick(job, *counts)
            assert desk.get(current, "/on_board") == {"containers": [4]}

    def test_a_late_correction_counts_if_nothing_was_ticked_since(self, desk):
        desk.tick(job := desk.planned("aabc"), 4)
        revision = desk.revised(job, "aabe", afresh=True)
        desk.tick(job, 2)
        assert desk.get(revision, "/on_board") == {"containers": [2]}

    def test_a_confirmation_does_not_cover_boxes_that_the_crew_has_not_been_told_of(self, desk):
        desk.tick(job := desk.planned("abc"), 2)
        revision = desk.revised(job, "add", afresh=True)
        (seen,) = desk.get(revision, "/on_board")["take_off"]
        desk.tick(job, 3)
        assert to_take_off(desk.put(revision, taken_off=[seen["id"]]).json()) == {1: "cb"}

    @pytest.mark.parametrize("ending", ["fails", "is cancelled"])
    def test_a_revision_that_does_not_succeed_replaces_nothing_now_or_later(self, desk, ending):
        desk.tick(job := desk.planned("ab"), 1)
        crew, first = desk.crew(job), desk.revise(job, "abb")
        if ending == "fails":
            desk.worker.give_up(first)
        else:
            desk.start(first, "abb")
            desk.do(first, "cancel")
        assert desk.api.get("/v1/crew", headers=crew).json()["revision"] == job

        second = desk.revise(job, "abc")
        assert "under way" in desk.do(first, "retry").json()["detail"]
        desk.succeed(second, "abc")
        assert "has been replaced" in desk.do(first, "retry").json()["detail"]
        history = desk.get(first, "/revisions")
        assert [each["id"] for each in history["revisions"]] == [job, first, second]
        assert history["current"] == second

    def test_a_retry_and_a_new_revision_at_once_leave_one_under_way(self, desk):
        for _ in range(ROUNDS):
            job = desk.planned("a")
            desk.do(cancelled := desk.revise(job, "aa"), "cancel")
            answers = together(
                partial(desk.do, cancelled, "retry"),
                partial(desk.post_revision, job, {"request": request_for("ab")}),
            )
            (winner,) = [answer.json()["id"] for answer in answers if answer.status_code != 409]
            assert desk.succeed(winner, "aa") == desk.get(job)["replaced_by"]

    def test_a_plan_that_the_crew_has_is_not_changed_by_a_retry(self, desk):
        job = desk.api.post("/v1/jobs", json=request_for("ab")).json()["id"]
        desk.start(job, "ab")
        desk.do(job, "cancel")
        desk.tick(job, 1)
        assert "revise it instead" in desk.do(job, "retry").json()["detail"]

    def test_deleting_replaced_jobs_keeps_the_place_the_ticks_and_the_link(self, desk):
        batch, (job, other) = desk.batch("abc", "a")
        crew = desk.crew(job)
        desk.tick(job, 3)
        middle = desk.revised(job, "abd", afresh=True)
        current = desk.revised(middle, "abde")

        assert desk.delete(middle).is_success
        assert (desk.get(job)["replaced_by"], desk.get(current)["replaces"]) == (current, job)
        assert desk.delete(job).is_success

        told = desk.api.get("/v1/crew/on_board", headers=crew).json()
        assert (told["revision"], told["containers"], to_take_off(told)) == (current, [2], {1: "c"})
        assert desk.api.get(f"/v1/batches/{batch}").json()["jobs"] == [current, other]
        late = {"revision": job, "containers": [1]}
        assert desk.api.put("/v1/crew/on_board", json=late, headers=crew).status_code == 409

    def test_deleting_the_current_job_brings_back_the_one_before_with_the_ticks(self, desk):
        batch, (job,) = desk.batch("abc")
        desk.tick(job, 3)
        revision = desk.revised(job, "add", afresh=True)
        assert to_take_off(desk.get(revision, "/on_board")) == {1: "cb"}

        assert desk.delete(revision).is_success

        assert desk.get(job, "/on_board") == {"containers": [3]}
        assert desk.get(job)["replaced_by"] is None
        assert desk.api.get(f"/v1/batches/{batch}").json()["jobs"] == [job]

    def test_a_revision_under_way_outlives_its_job_unless_ticks_would_be_lost(self, desk):
        batch, (job,) = desk.batch("ab")
        revision = desk.revise(job, "abb")
        desk.tick(job, 1)
        assert desk.delete(job).status_code == 409
        desk.tick(job, 0)
        assert desk.delete(job).is_success
        desk.succeed(revision, "abb")
        assert desk.api.get(f"/v1/batches/{batch}").json()["jobs"] == [revision]

    def test_a_deletion_a_tick_and_a_success_at_once_leave_one_current_job_with_the_tick(
        self, desk
    ):
        for _ in range(ROUNDS):
            batch, (job,) = desk.batch("aab")
            middle = desk.revised(job, "aac")
            desk.start(last := desk.revise(middle, "aad"), "aad")
            deleted, _, _ = together(
                partial(desk.delete, middle),
                partial(desk.worker.finish, last),
                partial(desk.tick, job, 2),
            )
            assert deleted.is_success
            assert desk.api.get(f"/v1/batches/{batch}").json()["jobs"] == [last]
            assert desk.get(last, "/on_board") == {"containers": [2]}
            assert (desk.get(job)["replaced_by"], desk.get(last)["replaces"]) == (last, job)

    @pytest.mark.parametrize(
        ("counts", "place"),
        [([1], "containers"), ([0, 2], "containers[1]"), ([-1, 0], "containers[0]")],
    )
    def test_a_tick_that_the_plan_has_no_place_for_is_refused(self, desk, counts, place):
        refusal = desk.put(desk.planned("aa", "b"), containers=counts)
        assert faults_of(refusal, 422).keys() == {place}
