"""From an export at night to the morning's list, with the commands and the client."""

import json
import re
from decimal import Decimal
from pathlib import Path

import pytest

import loadplan
from loadplan import InvalidInputError
from tests.acceptance.commands import HIBHA

MASTER = "Item No.,Length (mm),Width (mm),Height (mm),Weight (kg)\nA/1,500,500,500,10\n"
SPLIT = ("--split-by", "Shipment", "--column", "container=Truck")
AWKWARD = ("../x", "a/b", "a-b", "SH1", "sh1", "CON", "[red]\x1b[2J")
STEMS = ("x", "a-b~2", "a-b", "SH1", "sh1~2", "CON~1", "red-2J")


def export(*rows):
    lines = (",".join(map(str, row)) for row in rows)
    Path("export.csv").write_text("\n".join(("Shipment,Truck,Item No.,Cartons", *lines)))
    return "export.csv"


@pytest.fixture
def stocked(remote):
    """Like `remote`, with one article and one truck in the library."""
    Path("master.csv").write_text(MASTER)
    assert remote("library", "import", "master.csv").code == 0
    assert remote("library", "put", "containers", "Van", "1x1x1m,payload=1t,quantity=1").code == 0
    return remote


def test_an_export_becomes_named_jobs_and_the_morning_lists_the_short_one(stocked):
    file = export(("N-1", "Van", "A/1", 8), ("N-2", "Van", "A/1", 9), ("N-3", "20ft", "A/1", 1))
    night = "submit", file, *SPLIT, *HIBHA, "--idempotency-key=night", "-o", "plans"

    code, out, err = stocked(*night, "--format=csv", "--detailed-exit-codes")

    batch = "--batch", re.search(r"batch (\w+)", err)[1]
    assert code == 3
    assert sorted(map(str, Path("plans").iterdir())) == [f"plans/N-{n}.plan.csv" for n in "123"]
    assert re.search(r"N-2 +succeeded +1 +8 +1 .*boxes left 1", out)
    assert "Plans for 3 of 3 shipments; containers 3, boxes loaded 17, left 1." in out
    jobs = stocked("jobs", *batch, "--json").json()
    used = {job["name"]: job["containers"] for job in jobs}
    assert used == {"N-1": {"Van": 1}, "N-2": {"Van": 1}, "N-3": {"20ft": 1}}

    morning = "jobs", *batch, "--needs-review", "--search=n-2"
    short = re.search(r"(\w+) +N-2 .*boxes left 1", stocked(*morning).out)[1]
    assert stocked("accept", "unknown", short)[:2] == (1, f"Accepted {short} (N-2)\n")
    assert stocked(*morning).out == "No job needs review.\n"
    assert stocked("accept", "--undo", short).code == 0
    assert short in stocked(*morning).out

    assert stocked("library", "delete", "containers", "Van").code == 0
    assert batch[1] in stocked(*night).err


def test_a_fault_names_its_shipment_and_the_flag_that_mends_it(stocked):
    file = export(("N-1", "Van", "A/1", 8), ("N-2", "Van", "A/1", "some"))

    code, _, err = stocked("submit", file, "--split-by=Shipment")

    assert code == 2
    assert re.search(r'export.csv: .*"N-2".*row 3', err)
    assert "--column container=HEADER" in err


def test_one_shipment_is_still_a_batch(stocked):
    file = export(("N-1", "Van", "A/1", 1))

    assert stocked("submit", file, *SPLIT, *HIBHA, "--json").json()["total"] == 1


def test_any_name_gets_a_file_of_its_own_inside_the_folder(cli):
    Path("master.csv").write_text(MASTER)
    file = export(*((name, "1x1x1m", "A/1", count) for count, name in enumerate(AWKWARD, 1)))

    code, out, err = cli("pack", file, *SPLIT, *HIBHA, "--item-master=master.csv", "-o", "plans")

    assert code == 0
    assert "\x1b" not in out + err
    plans = (json.loads(Path(f"plans/{stem}.plan.json").read_text()) for stem in STEMS)
    assert [plan["summary"]["items_loaded"] for plan in plans] == [1, 2, 3, 4, 5, 6, 7]


@pytest.mark.parametrize("command", ["convert", "run"])
def test_without_a_server_the_error_says_that_a_library_needs_one(cli, command):
    Path("master.csv").write_text(MASTER)
    Path("named.json").write_text('{"containers": [{"library": "Van"}], "items": []}')
    file = export(("N-1", "Van", "A/1", 1))

    for arguments in (
        ["named.json"],
        [file, "--container=20ft"],
        [file, "--item-master=master.csv", "--container=Van"],
        [file, "--item-master=master.csv", *SPLIT],
    ):
        code, _, err = cli(command, *arguments)
        assert code == 2
        assert re.search("library.*server|server.*library", err), err


def test_an_import_says_what_it_changed_and_a_repeat_keeps_its_jobs_figures(stocked):
    order = "submit", export(("N-1", "", "A/1", 1)), "--container=Van", *HIBHA
    order += ("--idempotency-key=order", "-o", "plan.csv")
    job = stocked(*order).out.split()[0]
    first = Path("plan.csv").read_text()
    Path("master.csv").write_text(MASTER.replace(",10", ",12") + "..,1,1,1,1\n")

    out = stocked("library", "import", "master.csv").out

    assert out == "Added 1, changed 1, unchanged 0.\nAdded: ..\nChanged A/1: weight 10 to 12\n"
    assert re.search("A/1 +500x500x500 mm +12 kg", stocked("library", "list", "items").out)
    assert stocked("library", "show", "items", "..", "--json").json()["weight"] == 1
    assert stocked("library", "delete", "items", "..").code == 0
    assert stocked(*order).out.split()[0] == job
    assert Path("plan.csv").read_text() == first


def test_the_client_names_entries_in_jobs_batches_and_revisions(url):
    request = {
        "containers": [{"library": "Own"}],
        "items": [{"length": Decimal("0.5"), "width": 1, "height": 1}],
        "options": {"algorithm": "hibha"},
    }
    with loadplan.Client(url) as client:
        client.library.put("containers", "Own", {"length": 2, "width": 1, "height": 1})
        job = client.submit(request, idempotency_key="own")
        plan = job.wait()
        client.library.put("containers", "Own", {"length": 3, "width": 1, "height": 1})
        later = (
            client.submit_batch([request]).jobs[0],
            client.submit(request, start=plan, on_board=[1]),
            job.revise(request),
        )
        client.library.delete("containers", "Own")

        assert client.submit(request, idempotency_key="own") == job
        assert [each.request().containers[0].length for each in (job, *later)] == [2, 3, 3, 3]
        with pytest.raises(InvalidInputError, match=r'containers\[0\].library: .*"Own"'):
            client.submit(request)
