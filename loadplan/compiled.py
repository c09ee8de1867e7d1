"""How kernels are compiled and cached.

Numba watches only the file that a function stands in, so after an upgrade it would keep running
an old copy of a helper inlined from another file. Here a kernel is filed under a digest of its
module and of every loadplan module that this imports.
"""

import hashlib
import logging
import os
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.caching import FunctionCache, UserProvidedCacheLocator
from platformdirs import user_cache_path

Function = TypeVar("Function", bound=Callable[..., Any])

CACHE_FOLDER = Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("loadplan")) / "kernels"
# Numba's own key leaves out whether the code checks its indexes.
VARIANT = "checked" if numba.config.BOUNDSCHECK else "fast"
_INSTALL_ROOT = Path(__file__).parent.parent
_OWN_IMPORT = re.compile(r"^from (loadplan[\w.]+) import (\([^)]*\)|.*)", re.MULTILINE)

# Kernels never allocate. Without Numba's runtime, passing an array costs no reference counting.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


# Numba compiles a function once more for each constant that it is called with, unless so wrapped.
unspecialised = cast(Callable[[int], int], np.int64)


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep the machine code on disk."""
    dispatcher = numba.njit(**_OPTIONS)(function)
    usual_locators = numba.config.CACHE_LOCATOR_CLASSES
    numba.config.CACHE_LOCATOR_CLASSES = f"{__name__}.{_DigestLocator.__name__}"
    try:
        dispatcher._cache = _TolerantCache(function)  # Where `cache=True` would put Numba's own.
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = usual_locators
    return cast(Function, dispatcher)


def step(function: Function) -> Function:
    """Compile a function that only kernels call."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """Compile a small or hot function into each kernel that calls it."""
    compile_inline = numba.njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)
    return cast(Function, compile_inline(function))


def with_fixed_types(compiled: Function) -> Function:
    """For a caller whose arguments never change type: finding the types may outlast the kernel."""
    entry_point = None

    def call(*arguments: Any) -> Any:
        nonlocal entry_point
        if entry_point is None:
            dispatcher: Any = compiled
            entry_point = dispatcher.compile(tuple(map(numba.typeof, arguments)))
        return entry_point(*arguments)

    return cast(Function, call)


@cache
def _warn_once(cause: str | None) -> None:
    logging.getLogger(__name__).warning(
        "The kernels cannot be kept in %s (%s), so every start compiles them. "
        "Set NUMBA_CACHE_DIR to a folder that can be written to.",
        CACHE_FOLDER,
        cause,
    )


@cache
def _digest(module: str) -> str:
    source = _file_of(module).read_text(encoding="utf-8")
    imported = "".join(map(_digest, _own_imports(source)))
    return hashlib.sha256((source + imported + VARIANT).encode()).hexdigest()[:16]


def _own_imports(source: str) -> Iterator[str]:
    for origin, names in _OWN_IMPORT.findall(source):
        yield origin
        if _file_of(origin).stem == "__init__":
            members = (f"{origin}.{name}" for name in re.findall(r"\w+", names))
            yield from (member for member in members if _file_of(member).exists())


def _file_of(module: str) -> Path:
    path = _INSTALL_ROOT.joinpath(*module.split("."))
    return path / "__init__.py" if path.is_dir() else path.with_suffix(".py")


class _DigestLocator(UserProvidedCacheLocator):  # type: ignore[misc]
    def __init__(self, function: Callable[..., Any], file: str) -> None:
        super().__init__(function, file)
        self._digest = _digest(function.__module__)

    @classmethod
    def from_function(cls, function: Callable[..., Any], file: str) -> "_DigestLocator":
        return cls(function, file)

    def get_cache_path(self) -> str:
        return str(CACHE_FOLDER / self._digest)

    def get_source_stamp(self) -> str:
        return self._digest


class _TolerantCache(FunctionCache):  # type: ignore[misc]
    """Loads what a read-only or full folder holds, and does without the rest."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        with suppress(OSError):
            return super().load_overload(signature, context)
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        try:
            super().save_overload(signature, compiled)
        except OSError as error:
            _warn_once(error.strerror)
