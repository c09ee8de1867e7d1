import os
import shutil
import subprocess
import sys

import pytest

from loadplan.kernel_cache import CACHE_FOLDER
from loadplan.solvers import warm_up

PROBE = """
from random import Random
from numba.core import event
from loadplan import pack
from loadplan.solvers import warm_up
from tests.unit.solvers.loads import random_request

warm_up()
with event.install_recorder("numba:compiler_lock") as recorder:
    for seed in range(15):
        request = random_request(Random(seed), algorithm="blocks" if seed else "auto", effort=100)
        start = pack(request).to_dict()
        pack(request | {"items": [*request["items"][1:], *request["items"]], "start": start})
print(len(recorder.buffer))
"""


REVIEW_PROBE = """
from numba.core import event
from loadplan import review
from loadplan.reviewing.review import warm_up

cube = {"item": "1", "y": 0, "dx": 1, "dy": 1, "dz": 1}
boxes = [cube | {"x": x, "z": z} for x in range(30) for z in range(9)]
item = {"length": 1, "width": 1, "height": 1, "weight": 1, "quantity": 300}
items = [item | {"max_stack": 3, "max_load_on_top": 2}, item | {"stop": 2}]
arch = {"x": 0, "y": 0, "z": 0, "dx": 1, "dy": 1, "dz": 1, "bears": True}
request = {"containers": [{"preset": "van-3.5t", "obstacles": [arch]}], "items": items}
warm_up()
with event.install_recorder("numba:compiler_lock") as recorder:
    for some in (boxes, boxes[1:], [*boxes[1:], boxes[0] | {"item": "2", "y": 5}], boxes * 2):
        review(request, {"containers": [{"id": "van-3.5t", "placements": some}]})
print(len(recorder.buffer))
"""


ONE_ALGORITHM_PROBE = """
from random import Random
from numba.core import event
from loadplan.model.request import Request
from loadplan.solvers import Problem, best_sound_plan, cut_into_tasks, run_task, warm_up
from loadplan.solvers.single_container.blocks.beam import search
from loadplan.solvers.tasks.warm_up_samples import _Unwatched
from tests.unit.solvers.loads import random_request, with_random_rules

loaded = 0
for random in map(Random, range(10)):
    request = with_random_rules(random, random_request(random, algorithm="ALGORITHM", effort=9))
    request["groups"] = {}
    for item in request["items"]:
        item.pop("group", None), item.pop("filler", None)
    problem = Problem.of(Request.parse(request))
    warm_up(problem=problem)
    with event.install_recorder("numba:compiler_lock") as recorder:
        for task in cut_into_tasks(problem, 1):
            best_sound_plan(run_task(problem, task, _Unwatched()).candidates)
    loaded += len(recorder.buffer)
print(loaded + len(search.overloads))
"""
PROBES = {"solving": PROBE, "reviewing": REVIEW_PROBE} | {
    f"only {name}": ONE_ALGORITHM_PROBE.replace("ALGORITHM", name) for name in ("laff", "hibha")
}


@pytest.mark.parametrize(
    "code",
    [
        pytest.param(code, id=name, marks=[pytest.mark.thorough] * (name == "only hibha"))
        for name, code in PROBES.items()
    ],
)
def test_no_kernel_is_compiled_or_loaded_after_the_warm_up(code):
    probe = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert probe.stdout.strip() == "0"


# A script without a `__main__` guard. It goes on only once another process has made a kernel.
SCRIPT = """
import time
import psutil
from loadplan.kernel_cache import CACHE_FOLDER
from loadplan.solvers.tasks import warm_up as warming

def wait_for_the_helper(sample):
    while sample.subject == "the arrangement" and not any(CACHE_FOLDER.glob("_cut_parts-*.kernel")):
        assert psutil.Process().children()
        time.sleep(0.05)
    run(sample)

run, warming.Sample.run = warming.Sample.run, wait_for_the_helper
print("Started.")
warming.warm_up(print, cores=2)
print(psutil.Process().children())
"""


@pytest.mark.thorough
def test_a_second_process_shares_the_compiling_and_ends_with_it(tmp_path):
    warm_up()
    # These two are quick to compile. The first sample needs one, and the last sample the other.
    lacking = shutil.ignore_patterns("_rate_remainders-*", "_cut_parts-*", "locks")
    shutil.copytree(CACHE_FOLDER, tmp_path / "kernels", ignore=lacking)
    (tmp_path / "script.py").write_text(SCRIPT)
    variables = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    command = [sys.executable, tmp_path / "script.py"]

    output = subprocess.check_output(command, env=variables, text=True, timeout=300)

    started, compiling, *progress, children = output.splitlines()
    assert (started, children) == ("Started.", "[]")
    assert compiling.startswith("Compiling the solvers.")
    assert progress[-1].endswith(f"({len(progress)} of {len(progress)}).")
