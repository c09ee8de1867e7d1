import json
import signal
import socket
from contextlib import suppress
from pathlib import Path

import httpx
import psutil
import pytest

import loadplan
from harness.loads import slow_load, worked_example
from harness.servers import HOST, LOADPLAN, wait_until
from tests.acceptance.commands import HIBHA, WORKED_EXAMPLE, run_to_end, serving, started


def scratch_folder(command):
    return Path(command.child("stack.orphan_reaper").cmdline()[-1])


@pytest.fixture
def busy_run(tmp_path):
    """A `loadplan run` in the middle of a long job."""
    (tmp_path / "slow.json").write_text(json.dumps(slow_load(seconds=300)))
    with started(tmp_path, "run", "slow.json", "--workers=1") as command:
        with loadplan.Client(command.address("API")) as client:
            wait_until(lambda: any(job.progress.total for job in client.jobs("running")))
        yield command


def test_serve_listens_on_loopback_at_the_addresses_that_it_prints(served):
    listening = {
        f"http://{connection.laddr.ip}:{connection.laddr.port}"
        for process in served.descendants
        for connection in process.net_connections()
        if connection.status == psutil.CONN_LISTEN
    }

    assert listening == {served.address("API"), served.address("Flower")}
    assert all(address.startswith(f"http://{HOST}:") for address in listening)


def test_flower_finds_a_task_by_its_job_id(served, url):
    job = loadplan.Client(url).submit(worked_example())
    job.wait()

    with httpx.Client(base_url=served.address("Flower"), trust_env=False) as flower:
        tasks = wait_until(lambda: flower.get("/api/tasks", params={"search": job.id}).json())

    assert all(job.id in task_id for task_id in tasks)


def test_flower_says_why_it_has_no_tasks_of_a_job(served):
    with httpx.Client(base_url=served.address("Flower"), trust_env=False) as flower:
        page = flower.get("/tasks", params={"name": f"loadplan args:{'f' * 32}"})

    assert "Flower has no tasks of this job" in page.text


@pytest.mark.parametrize(
    ("flag", "other"), [("--port", "--flower-port"), ("--flower-port", "--port")]
)
def test_a_taken_port_is_explained_with_the_flag_that_moves_it(tmp_path, flag, other):
    with socket.create_server((HOST, 0)) as taken:
        port = taken.getsockname()[1]
        flags = (f"{flag}={port}", f"{other}=0", "--data-dir=data")
        done = run_to_end(LOADPLAN, "serve", *flags, folder=tmp_path)

    assert done.returncode == 1
    assert done.stderr.startswith(f"error: Port {port} on {HOST} is already in use")
    assert done.stderr.endswith(f"with {flag}.\n")


def test_two_stacks_never_share_a_data_folder(served):
    done = run_to_end(LOADPLAN, "run", WORKED_EXAMPLE, "--data-dir=data", folder=served.log.parent)

    assert done.returncode == 1
    assert "Another loadplan is using data" in done.stderr


@pytest.mark.thorough
def test_serve_ends_cleanly_on_ctrl_c_and_finds_the_jobs_of_an_earlier_run(tmp_path):
    flags = (*HIBHA, "--json", "--workers=1", "--data-dir=data")
    done = run_to_end(LOADPLAN, "run", WORKED_EXAMPLE, *flags, folder=tmp_path)
    assert done.returncode == 0, done.stderr

    with serving(tmp_path, "--workers=1") as command:
        with loadplan.Client(command.address("API")) as client:
            (job,) = client.jobs()
            assert client.job(job.id).plan().to_dict() == json.loads(done.stdout)
        with httpx.Client(base_url=command.address("Flower"), trust_env=False) as flower:
            assert flower.get("/api/tasks", params={"search": job.id}).json()
        command.process.send_signal(signal.SIGINT)

        assert command.process.wait(30) == 0
        assert command.survivors() == []
        assert "Traceback" not in command.log.read_text()
    assert job.id in (tmp_path / "data" / "logs" / "worker.log.1").read_text()


def test_ctrl_c_in_mid_job_leaves_nothing_behind(busy_run):
    scratch = scratch_folder(busy_run)

    busy_run.process.send_signal(signal.SIGINT)

    assert busy_run.process.wait(30) == 130
    assert busy_run.survivors() == []
    assert not scratch.exists()
    assert "Traceback" not in busy_run.log.read_text()


def test_killing_the_parent_in_mid_job_leaves_nothing_behind(busy_run):
    scratch = scratch_folder(busy_run)
    assert len(busy_run.survivors()) >= 6

    busy_run.process.kill()

    wait_until(lambda: not busy_run.survivors())
    assert not scratch.exists()


@pytest.mark.thorough
def test_a_child_is_restarted_until_it_is_plain_that_it_never_stays_up(busy_run):
    parent, killed = psutil.Process(busy_run.process.pid), set()

    def kill_each_new_api():
        with suppress(psutil.Error):
            for child in parent.children():
                if "api" in child.cmdline():
                    child.kill()
                    killed.add(child.pid)
        return busy_run.process.poll() is not None

    wait_until(kill_each_new_api, 60)

    log = busy_run.log.read_text()
    assert (busy_run.process.returncode, len(killed)) == (1, 6)
    assert "The api process was killed by signal 9. Restarting it in 4 s." in log
    assert "did not stay up in 5 restarts" in log
    assert busy_run.survivors() == []


def test_serve_refuses_other_machines_without_keys_before_it_starts_anything(cli):
    code, _, err = cli("serve", "--host=0.0.0.0", "--port=0", "--flower-port=0")

    assert code == 2
    assert "LOADPLAN_API_KEYS" in err
    assert not Path("data").exists()
