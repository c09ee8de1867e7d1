import subprocess
import sys

import pytest

PROBE = """
from random import Random
from numba.core import event
from loadplan import pack
from loadplan.solvers import warm_up
from tests.unit.solvers.loads import random_request

warm_up()
with event.install_recorder("numba:compiler_lock") as recorder:
    for seed in range(15):
        pack(random_request(Random(seed), algorithm="blocks" if seed else "auto", effort=100))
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


@pytest.mark.parametrize("code", [PROBE, REVIEW_PROBE], ids=["solving", "reviewing"])
def test_no_kernel_is_compiled_or_loaded_after_the_warm_up(code):
    probe = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert probe.stdout.strip() == "0"
