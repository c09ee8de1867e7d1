"""Revisions, ticks and the crew's link through the API, with the races between them."""

import csv
import io
import json
import zipfile
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from functools import partial
from threading import Barrier

import pytest
from sqlalchemy import update

from harness.loads import faults_of
from loadplan.jobs.db.tables import jobs
from loadplan.jobs.lifecycle.retention import apply_retention
from tests.integration.revisions.desk import (
    COST,
    OTHER_KEY,
    bearer,
    layout_of,
    request_for,
    to_take_off,
)

ROUNDS = 5


def together(*calls):
    """Runs the calls at the same moment, and gives their results."""
    start = Barrier(len(calls))

    def run(call):
        start.wait()
        return call()

    with ThreadPoolExecutor(len(calls)) as threads:
        return list(threads.map(run, calls))


class TestRevising:
    def test_a_request_starts_from_the_plan_and_what_is_on_board(self, desk):
        job = desk.planned("aab", "cc")
        assert desk.get(job, "/on_board") == {"containers": [0, 0]}
        assert desk.tick(job, 2, 0) == {"containers": [2, 0]}

        response = desk.post_revision(job, {"request": request_for("aabb", "cc") | {"name": None}})

        revision = response.json()
        assert response.headers["Location"] == f"/v1/jobs/{revision['id']}"
        assert (response.status_code, revision["replaces"], revision["name"]) == (
            202,
            job,
            "Tour 1",
        )
        start = desk.get(revision["id"], "/request")["start"]["containers"]
        assert [(each.get("on_board"), len(each["placements"])) for each in start] == [
            (2, 3),
            (None, 2),
        ]
        assert desk.get(job)["replaced_by"] is None
        desk.succeed(revision["id"], "aabb", "cc")
        assert desk.get(job)["replaced_by"] == revision["id"]
        assert desk.get(revision["id"], "/on_board") == {"containers": [2, 0]}

    def test_afresh_has_no_start_and_a_requests_own_start_is_kept(self, desk):
        own = request_for("ab") | {"start": layout_of("b")}
        afresh, started = (
            desk.post_revision(desk.planned("aab"), {"request": own, "afresh": is_afresh}).json()
            for is_afresh in (True, False)
        )
        assert "start" not in desk.get(afresh["id"], "/request")
        (container,) = desk.get(started["id"], "/request")["start"]["containers"]
        assert [box["item"] for box in container["placements"]] == ["b"]

    def test_boxes_that_a_start_has_on_board_count_as_ticked(self, desk):
        start = layout_of("c", "ab")
        start["containers"][1]["on_board"] = 2
        job = desk.api.post("/v1/jobs", json=request_for("abd") | {"start": start}).json()["id"]
        revision = desk.revised(desk.succeed(job, "abd"), "ad", afresh=True)
        answer = desk.get(revision, "/on_board")
        assert (answer["containers"], to_take_off(answer)) == ([1], {1: "b"})

    def test_a_sound_plan_succeeds_at_once_and_one_that_moves_a_loaded_box_is_refused(self, desk):
        job = desk.planned("abc")
        desk.tick(job, 1)

        refusal = desk.post_revision(job, {"plan": layout_of("bac")})
        stored = desk.post_revision(job, {"plan": layout_of("acb")}).json()

        assert "plan" in faults_of(refusal, 422)
        assert "on_board" in {violation["rule"] for violation in refusal.json()["violations"]}
        assert (stored["status"], stored["summary"]["moved"]) == ("succeeded", 2)
        assert desk.get(stored["id"], "/plan")["algorithm"] == "manual"
        assert [each["id"] for each in desk.get(job, "/revisions")["revisions"]] == [
            job,
            stored["id"],
        ]

    def test_the_start_of_an_earlier_revision_does_not_bind_a_plan(self, desk):
        job = desk.planned("abc")
        desk.tick(job, 3)
        revision = desk.revised(job, "abc")
        desk.tick(revision, 0)
        second = desk.post_revision(revision, {"plan": layout_of("cba")}).raise_for_status().json()

        stale = desk.get(revision, "/request") | {"name": "Renamed"}
        third = desk.post_revision(second["id"], {"plan": layout_of("bca"), "request": stale})

        assert (third.status_code, third.json()["name"]) == (202, "Renamed")

    @pytest.mark.parametrize(
        ("body", "place"),
        [
            ({}, "request"),
            ({"plan": layout_of("a"), "afresh": True}, "afresh"),
            ({"request": request_for("b")}, "request.start.containers[0].placements[0].item"),
            ({"request": request_for("a") | {"units": {"length": "cm"}}}, "request.units"),
        ],
    )
    def test_a_bad_revision_is_refused_at_its_place(self, desk, body, place):
        desk.tick(job := desk.planned("a"), 1)
        assert faults_of(desk.post_revision(job, body), 422).keys() == {place}
        assert len(desk.get(job, "/revisions")["revisions"]) == 1

    def test_a_bad_start_is_refused_wherever_it_is_submitted(self, desk):
        start = layout_of("aa")
        start["containers"][0]["placements"][1]["x"] = 0
        bad, api = request_for("aa") | {"start": start}, desk.api
        for prefix, response in [
            ("", api.post("/v1/jobs", json=bad)),
            ("", api.post("/v1/jobs/upload", files={"file": ("tour.json", json.dumps(bad))})),
            ("jobs[1].", api.post("/v1/batches", json={"jobs": [request_for("a"), bad]})),
        ]:
            assert f"{prefix}start.containers[0].placements[0]" in faults_of(response, 422)

    def test_only_the_current_job_can_be_revised_and_only_once_it_has_ended(self, desk):
        def status(job):
            return desk.post_revision(job, {"request": request_for("a")}).status_code

        job = desk.api.post("/v1/jobs", json=request_for("a")).json()["id"]
        assert (status(job), desk.put(job, containers=[]).status_code) == (409, 409)
        desk.worker.give_up(job)
        revision = desk.revise(job, "a")
        assert (status(job), status(revision)) == (409, 409)
        desk.succeed(revision, "a")
        assert desk.get(revision, "/changes")["added"] == {"a": 1}
        assert (status(job), status(revision)) == (409, 202)

    def test_changes_name_the_containers_and_placements_that_differ(self, desk):
        job = desk.planned("aaa", "dd", "bbc")
        revision = desk.revised(job, "aaac", "bbe")
        assert desk.api.get(f"/v1/jobs/{job}/changes").status_code == 409
        changes = desk.get(revision, "/changes")
        assert changes == {
            "replaces": job,
            "added": {"e": 1},
            "dropped": {"d": 2},
            "moved": {"c": 1},
            "containers": [
                {"was": 1, "changed": True, "new": [], "moved": [4]},
                {"was": 3, "changed": True, "new": [3], "moved": []},
            ],
            "gone": [2],
        }

    def test_a_batch_hands_out_the_revision_that_succeeded_under_the_jobs_number(self, desk):
        batch, (first, second) = desk.batch("a", "bb")
        path = f"/v1/batches/{batch}"
        before = desk.api.get(path).json()
        desk.worker.give_up(failed := desk.revise(first, "aaa"))
        revision = desk.revise(first, "aaaa")
        assert desk.api.get(path).json() == before

        desk.succeed(revision, "aaaa")

        after = desk.api.get(path).json()
        assert (after["jobs"], after["total"]) == ([revision, second], 2)
        assert (after["totals"]["items_loaded"], after["counts"]["failed"]) == (6, 0)
        rows = csv.DictReader(io.StringIO(desk.api.get(f"{path}/summary.csv").text))
        assert [row["job"] for row in rows] == [revision, second]
        with zipfile.ZipFile(io.BytesIO(desk.api.get(f"{path}/plans.zip").content)) as files:
            plans = [json.loads(files.read(name)) for name in sorted(files.namelist())]
        assert [plan["summary"]["items_loaded"] for plan in plans] == [4, 2]
        for query, listed in [({}, {revision, second}), ({"current": False}, {first, failed})]:
            page = desk.api.get("/v1/jobs", params={"batch": batch, **query}).json()
            assert {job["id"] for job in page["jobs"]} == listed
        assert desk.api.post(f"{path}/retry").status_code == 409
        assert desk.api.delete(path).is_success
        assert desk.api.get(f"/v1/jobs/{first}").status_code == 404

    def test_retention_keeps_a_history_until_its_last_job_is_old(self, desk):
        def age(*job_ids):
            with desk.database.write() as transaction:
                ended = transaction.now - timedelta(days=9)
                transaction.connection.execute(
                    update(jobs).where(jobs.c.id.in_(job_ids)).values(finished_at=ended)
                )
            apply_retention(desk.database, days=7)

        crew = desk.crew(job := desk.planned("a"))
        revision = desk.revised(job, "aa")
        age(job)
        assert len(desk.get(job, "/revisions")["revisions"]) == 2
        age(revision)
        assert desk.api.get(f"/v1/jobs/{job}").status_code == 404
        assert desk.api.get("/v1/crew", headers=crew).status_code == 401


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


class TestLink:
    def test_a_job_and_its_revisions_share_one_link_until_it_is_withdrawn(self, desk):
        job = desk.planned("a")
        assert desk.api.get(f"/v1/jobs/{job}/link").status_code == 404
        (url,) = {each.json()["url"] for each in together(*[partial(desk.do, job, "link")] * 3)}
        revision = desk.revised(job, "ab")
        link = desk.api.post(f"/v1/jobs/{revision}/link", headers={"X-Forwarded-Prefix": "/lp"})
        assert link.json()["url"] == url.replace("/crew#", "/lp/crew#")
        crew = bearer(url.partition("#")[2])
        assert desk.api.get("/v1/crew", headers=crew).json()["revision"] == revision

        desk.api.delete(f"/v1/jobs/{job}/link")

        assert desk.crew(job) != crew
        assert desk.api.get("/v1/crew", headers=crew).status_code == 401

    def test_it_gives_the_plan_without_any_cost(self, desk):
        job = desk.revised(desk.planned("a"), "ab")
        answer = desk.api.get("/v1/crew", headers=desk.crew(job))
        assert str(COST) in desk.api.get(f"/v1/jobs/{job}/plan").text
        assert not any(word in answer.text for word in (str(COST), "lower_bound"))
        assert '"cost"' not in answer.text
        assert answer.json()["plan"]["containers"] == desk.get(job, "/plan")["containers"]
        assert answer.headers["Cache-Control"] == "no-store"

    def test_it_opens_no_other_route_or_job_and_is_in_no_log(self, desk, server_folder):
        job, other = desk.planned("a"), desk.planned("a")
        crew, opened = desk.crew(job), set()
        paths = desk.api.get("/openapi.json").json()["paths"]
        for path, operations in (paths | {"/v1/jobs/{id}/presentation": {"get": {}}}).items():
            for method in operations:
                if desk.api.request(method, path.format(id=job), headers=crew).status_code != 401:
                    opened.add(path)
        assert opened == {"/v1/crew", "/v1/crew/on_board", "/healthz", "/readyz", "/v1/server"}

        tick = partial(desk.api.put, "/v1/crew/on_board", headers=crew)
        assert tick(json={"revision": other, "containers": [1]}).status_code == 409
        assert tick(json={"revision": job, "containers": [1]}).is_success
        assert desk.get(other, "/on_board") == {"containers": [0]}
        log = (server_folder / "api.log").read_text()
        assert "PUT /v1/crew/on_board 200" in log
        assert desk.get(job, "/link")["secret"] not in log

    def test_another_owner_finds_none_of_these_routes(self, desk):
        job = desk.revised(desk.planned("a"), "ab")
        routes = "POST revisions, GET revisions, GET changes, GET on_board, PUT on_board"
        for route in f"{routes}, POST link, GET link, DELETE link".split(", "):
            method, name = route.split()
            answer = desk.api.request(method, f"/v1/jobs/{job}/{name}", headers=bearer(OTHER_KEY))
            assert answer.status_code == 404, route


def test_the_files_of_a_replaced_plan_say_so_and_its_data_stay_as_they_were(desk):
    def files(job_id):
        get = desk.api.get
        html, book, rows = (get(f"/v1/jobs/{job_id}/plan.{end}") for end in ("html", "xlsx", "csv"))
        with zipfile.ZipFile(io.BytesIO(book.content)) as parts:
            cells = b"".join(map(parts.read, parts.namelist()))
        marks = [b"This plan has been replaced" in each for each in (html.content, cells)]
        marks.append("replaced-plan.csv" in rows.headers["Content-Disposition"])
        return marks, rows.content, desk.get(job_id, "/plan")

    first = desk.planned("ab")
    marks, *data = files(first)
    second = desk.revised(first, "abc")

    assert marks == files(second)[0] == [False] * 3
    assert files(first) == ([True] * 3, *data)


def test_a_phone_counts_as_the_planner_does_or_is_told_how_many_changes_it_missed(desk):
    first = desk.planned("abc")
    second = desk.revised(first, "bac")
    third = desk.revised(second, "acb")

    def since(job_id):
        address = f"/v1/crew/presentation?since={job_id}"
        answer = desk.api.get(address, headers=desk.crew(third)).json()
        return answer["revisions_since"], answer["changes"]["moved"]

    assert (
        since(second) == (1, desk.get(third, "/changes")["moved"]) == (1, dict.fromkeys("abc", 1))
    )
    assert since(first) == (2, {"b": 1, "c": 1})
