"""Imports a command's code quickly."""

import gc
from pkgutil import resolve_name
from typing import Any


def import_function(name: str) -> Any:
    """Gives `module:function`. What imports make lasts, so the cycle collector need not scan it."""
    gc.disable()
    try:
        return resolve_name(name)
    finally:
        gc.freeze()
        gc.enable()
