"""Keeps the kernels' machine code on disk.

Numba's own cache watches only the file that a function stands in, so after an upgrade it would keep
running an old copy of a helper from another file. Here the name of a kernel's file holds a digest
of all that its machine code depends on.
"""

import logging
import os
import pickle
import secrets
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache, partial
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from filelock import FileLock
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.compiler_lock import global_compiler_lock
from numba.core.serialize import dumps
from platformdirs import user_cache_path

from loadplan.code_digest import digest
from loadplan.cycle_collection import without_cycle_collection

CACHE_FOLDER = Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("loadplan")) / "kernels"
VARIANT = "checked" if numba.config.BOUNDSCHECK else "fast"
_TOOLS = (sys.implementation.cache_tag, numba.__version__, llvmlite.__version__, np.__version__)

_before_compiling: list[Callable[[], None]] = []


@contextmanager
def before_compiling(action: Callable[[], None]) -> Iterator[None]:
    """Within the block, calls `action` the first time that a kernel is missing from the cache."""
    _before_compiling.append(action)
    try:
        yield
    finally:
        with suppress(ValueError):
            _before_compiling.remove(action)


@contextmanager
def cache_lock(name: str, *, wait: bool = True) -> Iterator[bool]:
    """Takes a lock that all users of the cache share, and yields whether it could."""
    with ExitStack() as held:
        try:
            lock = FileLock(CACHE_FOLDER / "locks" / f"{name}-{VARIANT}")
            held.enter_context(lock.acquire(blocking=wait))
            is_held = True
        except OSError:  # Another process has it, or the folder cannot be written to.
            is_held = False
        yield is_held


class KernelCache(NullCache):  # type: ignore[misc]
    """One kernel's files. It loads what a read-only or full folder holds, and does without more."""

    def __init__(self, dispatcher: Any) -> None:
        self._dispatcher = dispatcher

    def compile_once(self, signature: Any) -> Any:
        """Loads or compiles the kernel. If another process is compiling it, this waits for that."""
        compile_or_load = partial(type(self._dispatcher).compile, self._dispatcher, signature)
        # Numba's lock comes first, as it does when one kernel calls another.
        with global_compiler_lock:
            if signature in self._dispatcher.overloads or os.access(self._file(signature), os.R_OK):
                return compile_or_load()
            while _before_compiling:
                _before_compiling.pop()()
            with cache_lock(self._file(signature).stem), without_cycle_collection():
                return compile_or_load()

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        try:
            parts = pickle.loads(self._file(signature).read_bytes())
        except (OSError, EOFError, pickle.UnpicklingError, ImportError, AttributeError):
            # The last two come from an earlier release's file that names code which has moved.
            return None
        return CompileResult._rebuild(context, *parts)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if compiled.library.has_dynamic_globals:  # Its addresses hold in this process only.
            return
        file = self._file(signature)
        unfinished = file.with_suffix(f".{secrets.token_hex(4)}")
        try:
            file.parent.mkdir(parents=True, exist_ok=True)
            unfinished.write_bytes(dumps(compiled._reduce()))
            unfinished.replace(file)
        except OSError as error:
            _warn_once(error.strerror)
            with suppress(OSError):
                unfinished.unlink()

    def _file(self, signature: Any) -> Path:
        function = self._dispatcher.py_func
        processor = self._dispatcher.targetctx.codegen().magic_tuple()
        key = digest((self._dispatcher, function.__module__, signature, processor, _TOOLS, VARIANT))
        return CACHE_FOLDER / f"{function.__name__}-{key}.kernel"


@cache
def _warn_once(cause: str | None) -> None:
    logging.getLogger(__name__).warning(
        "The kernels cannot be kept in %s (%s), so every start compiles them. "
        "Set NUMBA_CACHE_DIR to a folder that can be written to.",
        CACHE_FOLDER,
        cause,
    )
