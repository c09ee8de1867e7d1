"""What the kernel cache keeps, and when a kernel is compiled again."""

import os
import shutil
import subprocess
import sys
from collections import namedtuple
from concurrent.futures import ThreadPoolExecutor
from types import ModuleType

import numba
import numpy as np
import pytest

from loadplan.code_digest import digest

PROBE = """
from loadplan.compiled import kernel
from tests.unit.test_kernel_cache import double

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


def test_processes_that_start_together_compile_a_kernel_once(tmp_path):
    with ThreadPoolExecutor() as pool:
        probes = pool.map(run, [tmp_path] * 2, [[1]] * 2)
    assert sorted(probe.stdout.strip() for probe in probes) == ["2 0", "2 1"]


@pytest.mark.parametrize(
    "content",
    [None, b"cloadplan.moved\nname\n.", b"cloadplan.errors\nmoved\n."],
    ids=["cut short", "a module has moved", "a name has moved"],
)
def test_a_file_that_cannot_be_loaded_is_compiled_again(tmp_path, content):
    run(tmp_path, [1])
    [file] = tmp_path.rglob("*.kernel")
    file.write_bytes(content or file.read_bytes()[:100])
    assert run(tmp_path, [1]).stdout.split() == ["2", "0"]


HELPERS = """
from typing import NamedTuple
import numpy as np
from loadplan.compiled import inlined, step

LIMIT, UNUSED, TABLE = 3, 4, np.array([1, 2])
RECORD = np.dtype([("x", np.int64)])

class Pair(NamedTuple):
    low: int
    high: int

@step
def helper(values, extra=5):
    values[0] = Pair(LIMIT, TABLE[1]).low + extra + values.view(RECORD)[0].x
"""
KERNEL = """
from loadplan.compiled import kernel

@kernel
def entry(values):
    helpers.helper(values)
    values[1] = 0.5
"""


def digest_after(old="", new=""):
    helpers, main = ModuleType("helpers"), ModuleType("main")
    main.helpers = helpers
    assert old in HELPERS + KERNEL
    exec(HELPERS.replace(old, new), vars(helpers))
    exec(KERNEL.replace(old, new), vars(main))
    return digest(main.entry)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("(values):\n", '(values):\n    """A docstring."""\n'),
        ("=5):\n", '=5):\n    """A docstring."""\n    # A comment.\n\n'),
        ("@", "\n\n@"),
        ("3, 4", "3, 9"),
        ("@step", "def unrelated(): ...\n@step"),
    ],
)
def test_an_edit_that_cannot_reach_the_machine_code_keeps_the_digest(old, new):
    assert digest_after(old, new) == digest_after()


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("3, 4", "2, 4"),
        ("3, 4", "3.0, 4"),
        ("[1, 2]", "[1, 3]"),
        ("np.int64", "np.float64"),
        ("low: int\n    high: int", "high: int\n    low: int"),
        ("extra=5", "extra=6"),
        ("+ extra", "- extra"),
        (".low +", ".high +"),
        ("@step", "@inlined"),
        ("0.5", "0.25"),
    ],
)
def test_an_edit_to_anything_that_a_kernel_reads_changes_the_digest(old, new):
    assert digest_after(old, new) != digest_after()


def test_arguments_whose_fields_differ_have_different_digests():
    arguments = [
        *(namedtuple("Pair", fields)(1, 2.0) for fields in ("low high", "high low")),
        *((np.zeros(1, [(name, np.int64)]), 1) for name in ("x", "y")),
    ]
    assert len({digest((numba.typeof(argument),)) for argument in arguments}) == len(arguments)
