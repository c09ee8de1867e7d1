"""Imports a command's code only when it is needed."""

import gc
from pkgutil import resolve_name
from typing import Any


def import_function(name: str) -> Any:
    """Imports and returns the function named `module:function`.

    The cycle collector is paused meanwhile, and later skips what was imported, to save time.
    """
    gc.disable()
    try:
        return resolve_name(name)
    finally:
        gc.freeze()
        gc.enable()
