import json

import pytest

import loadplan
from harness.loads import worked_example
from loadplan import InvalidInputError, ServiceError
from tests.acceptance.commands import CHECKOUT


@pytest.fixture
def client(url):
    with loadplan.Client(url) as client:
        yield client


def test_the_queue_gives_the_plan_that_pack_gives(url):
    plan = loadplan.Client(url).submit(worked_example()).wait()

    assert plan.summary.items_loaded == 6
    assert plan.to_dict()["containers"] == loadplan.pack(worked_example()).to_dict()["containers"]


def test_a_job_is_found_again_with_its_progress_and_iterations(client):
    job = client.job(client.submit(loadplan.Request.parse(worked_example())).id)
    seen = []

    job.wait(on_progress=seen.append)

    assert (seen[-1].status, seen[-1].progress.done) == ("succeeded", 36)
    assert len(job.iterations()) == 36


def test_faults_name_their_fields_whichever_side_finds_them(client):
    with pytest.raises(InvalidInputError, match=r"^options\.min_support: "):
        client.submit(worked_example(min_support=2))
    with pytest.raises(InvalidInputError, match=r"^status: "):
        next(client.jobs("lost"))


def test_an_id_stays_an_id(client):
    with pytest.raises(ServiceError, match="no job") as unknown:
        client.job("?limit=1").status()

    assert unknown.value.status == 404


def test_another_kind_of_server_is_told_apart(served):
    with pytest.raises(ServiceError, match="is not loadplan's"):
        next(loadplan.Client(served.address("Flower")).jobs())


def test_an_error_never_shows_the_password(dead_url):
    with pytest.raises(ServiceError, match="No answer") as silence:
        next(loadplan.Client(dead_url.replace("//", "//me:secret@"), retry_seconds=0).jobs())

    assert "secret" not in str(silence.value)


@pytest.mark.parametrize("address", ["", "example:8000", "ftp://example", "http://example:99999"])
def test_a_wrong_url_is_refused(address):
    with pytest.raises(InvalidInputError, match="url: must look like"):
        loadplan.Client(address)


def test_the_manual_lists_the_public_names_and_its_examples_run(url, capsys):
    manual = (CHECKOUT / "docs" / "library.md").read_text()
    examples = "".join(part.partition("```")[0] for part in manual.split("```python\n")[1:])

    exec(examples.replace('"http://127.0.0.1:8000"', json.dumps(url)), {})

    assert capsys.readouterr().out.splitlines()[0] == "12 0.75"
    assert [name for name in loadplan.__all__ if f"`{name}" not in manual] == []
