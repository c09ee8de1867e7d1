"""A kernel cache that cannot be written, as in a container whose root is read-only."""

import os
import shutil
import subprocess
import sys

import pytest

PROBE = """
from loadplan.compiled import kernel
from loadplan.solvers.tasks.warm_up import _one_compiler_at_a_time
from tests.unit.test_kernel_cache import double

with _one_compiler_at_a_time():
    compiled = kernel(double)
    print(*(compiled(number) for number in {numbers}), compiled.stats.cache_hits.total())
"""


def double(number):
    return 2 * number


def run(cache, numbers):
    command = [sys.executable, "-c", PROBE.format(numbers=numbers)]
    if os.geteuid() == 0:  # Root writes anywhere, unless it gives that up.
        if not shutil.which("setpriv"):
            pytest.skip("needs setpriv, or another user than root")
        command = ["setpriv", "--bounding-set=-dac_override", *command]
    variables = os.environ | {"NUMBA_CACHE_DIR": str(cache)}
    return subprocess.run(command, env=variables, capture_output=True, text=True, check=True)


def test_a_read_only_cache_is_used_and_what_it_lacks_is_compiled(tmp_path):
    assert run(tmp_path, [1]).stdout.split() == ["2", "0"]
    subprocess.run(["chmod", "-R", "a-w", tmp_path], check=True)
    try:
        second = run(tmp_path, [1, 1.5])
    finally:
        subprocess.run(["chmod", "-R", "u+w", tmp_path], check=True)
    assert second.stdout.split() == ["2", "3.0", "1"]
    assert "NUMBA_CACHE_DIR" in second.stderr
