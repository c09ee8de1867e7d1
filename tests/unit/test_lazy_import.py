"""A server runs all night after its imports, so they must leave the cycle collector on."""

import gc
import json

import pytest

from loadplan.cli.lazy_import import import_function


def test_loading_gives_the_function_and_leaves_the_collector_on():
    assert import_function("json:dumps") is json.dumps
    assert gc.isenabled()


def test_a_failed_import_leaves_the_collector_on():
    with pytest.raises(ModuleNotFoundError):
        import_function("loadplan.absent:main")
    assert gc.isenabled()
