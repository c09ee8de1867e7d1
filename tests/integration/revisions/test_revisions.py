"""Revisions and ticks through the API."""

import csv
import io
import json
import zipfile
from datetime import timedelta

import pytest
from sqlalchemy import update

from harness.loads import faults_of
from loadplan.jobs.db.tables import jobs
from loadplan.jobs.lifecycle.retention import apply_retention
from tests.integration.revisions.desk import (
    layout_of,
    request_for,
    to_take_off,
)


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
