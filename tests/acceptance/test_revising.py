"""Starts and revisions through the client and the commands, planned by real workers."""

import json
import re
from pathlib import Path

import pytest

import loadplan
from loadplan import InvalidInputError, JobFailedError


def crates(quantity, **container):
    """Twelve fit."""
    return {
        "containers": [{"id": "van", "length": 30, "width": 20, "height": 20, **container}],
        "items": [
            {"id": "crate", "length": 10, "width": 10, "height": 10, "weight": 5}
            | {"quantity": quantity}
        ],
        "options": {"time_limit": 0.2, "parallelism": 1},
    }


def at(*corners):
    boxes = [dict(zip("xyz", corner, strict=True)) for corner in corners]
    crate = {"item": "crate", "dx": 10, "dy": 10, "dz": 10}
    return {"containers": [{"id": "van", "placements": [crate | box for box in boxes]}]}


def corners(plan):
    return [(box.x, box.y, box.z) for box in plan.containers[0].placements]


def saved(name, document):
    Path(name).write_text(json.dumps(document))
    return name


@pytest.fixture
def client(url):
    with loadplan.Client(url) as client:
        yield client


def test_a_worker_plans_from_a_start_and_a_revision_from_what_is_on_board(client):
    job = client.submit(crates(4), start=at((0, 10, 0), (0, 10, 10)), on_board=[2])
    first = job.wait()
    assert corners(first)[:2] == [(0, 10, 0), (0, 10, 10)]
    assert job.on_board().containers == (2,)
    job.set_on_board([3])

    revision = job.revise(crates(7))

    assert corners(revision.wait())[:3] == corners(first)[:3]
    assert (revision.on_board().containers, revision.changes().added) == ((3,), {"crate": 3})
    assert job.revisions().current == revision.id == job.status().replaced_by
    assert job.link() == revision.link()


def test_a_fetched_request_is_revised_from_the_current_plan_and_not_its_old_start(client):
    job = client.submit(crates(1), start=at((0, 0, 0)))
    job.wait()
    fetched = job.request()
    edited = job.revise(plan=at((20, 10, 0)))

    again = edited.revise(fetched)

    assert corners(again.wait()) == [(20, 10, 0)]
    assert corners(again.revise(fetched, start=fetched.start).wait()) == [(0, 0, 0)]


def test_a_job_whose_fixed_boxes_no_cargo_can_balance_fails_at_once_and_says_why(client):
    request = crates(2, max_offset=0.1) | {"options": {"time_limit": 0.2}}
    job = client.submit(request, start=at((0, 0, 0), (0, 0, 10)), on_board=[2])
    with pytest.raises(JobFailedError, match=r"failed: start: .*out of balance"):
        job.wait()
    job.delete()  # Other tests expect this server to have no failed job.


def test_a_plan_that_is_not_sound_is_refused_with_its_violations(client):
    (job := client.submit(crates(1))).wait()
    with pytest.raises(InvalidInputError, match=r"^plan: "):
        job.revise(plan=at((25, 0, 0)))


def test_pack_begins_from_the_start_that_the_flags_name(cli):
    flags = "--start", saved("start.json", at((0, 10, 0))), "--on-board", "1"
    plan = cli("pack", saved("order.json", crates(3)), *flags, "--json").json()
    assert corners(loadplan.Plan.parse(plan))[0] == (0, 10, 0)
    assert plan["summary"]["items_loaded"] == 3


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (("--on-board=1",), "--on-board: needs a start"),
        (("--start=start.json", "--on-board=1,0"), "--on-board: must have a number for each"),
        (("--start=start.json", "--on-board=2"), "number of its placements, which is 1, got 2"),
        (("--start=start.json", "--on-board=one"), 'such as 196,0, got "one"'),
        (("--start=missing.json",), "missing.json: cannot be read"),
        (("order.json", "--start=start.json"), "--start: must come with one request, got 2"),
    ],
)
def test_bad_flags_of_a_start_are_explained(cli, flags, words):
    saved("start.json", at((0, 0, 0)))
    code, _, err = cli("submit", saved("order.json", crates(3)), *flags)
    assert code == 2
    assert words in err


def test_the_commands_revise_a_job_and_say_what_must_come_off(remote):
    start = "--start", saved("start.json", at((20, 10, 0))), "--on-board=1"
    (job,) = remote("submit", saved("one.json", crates(1)), *start).out.split()
    remote("result", job, "--wait")
    revise = "revise", job, saved("two.json", crates(2)), "--on-board=1", f"--idempotency-key={job}"

    second = remote(*revise, "--wait").out.split()[0]

    assert remote(*revise).out.split() == [second]
    assert remote("on-board", second).out == "Container 1: 1 on board\n"
    assert f"by {second}" in remote("status", job).out
    moved = remote("revise", second, "--plan", saved("plan.json", at((0, 0, 0))))
    assert (moved.code, "on board" in moved.err) == (2, True)

    _, out, err = remote("revise", second, "--afresh", "--container=10x10x10", "--wait")

    third = out.split()[0]
    assert "off former container 1 again: 1 of crate" in err
    (entry,) = remote("on-board", third, "--json").json()["take_off"]
    confirmed = remote("on-board", third, "1,0", "--taken-off", entry["id"], "--json")
    assert confirmed.json() == {"containers": [1, 0]}
    assert re.search(f"{second} .*% *\n{third} .* yes", remote("revisions", job).out)
    link = remote("link", job).out
    assert "/crew#" in link
    assert remote("link", third, "--withdraw").code == 0
    assert remote("link", job).out != link


def test_pallets_on_board_stay_on_board_through_a_revision(client):
    def order(quantity):
        pallets = [{"id": "eur", "length": 10, "width": 20, "height": 20}]
        return crates(quantity) | {"pallets": pallets, "options": {"effort": 100, "parallelism": 1}}

    (job := client.submit(order(6))).wait()
    job.set_on_board([2])

    (revision := job.revise(order(9))).wait()

    assert revision.on_board().to_dict() == {"containers": [2]}
    (container,) = revision.changes().containers
    assert (container.new, container.moved) == ((3,), ())
