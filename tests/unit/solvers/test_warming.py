import subprocess
import sys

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


def test_no_kernel_is_compiled_or_loaded_after_the_warm_up():
    probe = subprocess.run(
        [sys.executable, "-c", PROBE], capture_output=True, text=True, check=True
    )
    assert probe.stdout.strip() == "0"
