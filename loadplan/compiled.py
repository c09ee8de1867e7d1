"""How kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np

from loadplan.kernel_cache import KernelCache
from loadplan.step_compiler import StepCompiler

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels never allocate. Without Numba's runtime, passing an array costs no reference counting.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_STEP_OPTIONS = _OPTIONS | {"no_cpython_wrapper": True, "pipeline_class": StepCompiler}


# Numba compiles a function once more for each constant that it is called with, unless so wrapped.
unspecialised = cast(Callable[[int], int], np.int64)


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep the machine code on disk."""
    dispatcher = numba.njit(**_OPTIONS)(function)
    dispatcher._cache = KernelCache(dispatcher)  # Where `cache=True` would put Numba's own.
    dispatcher.compile = dispatcher._cache.compile_once
    return cast(Function, dispatcher)


def step(function: Function) -> Function:
    """Compile a function that only kernels call."""
    return cast(Function, numba.njit(**_STEP_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """Compile a small or hot function into each kernel that calls it."""
    return cast(Function, numba.njit(forceinline=True, **_STEP_OPTIONS)(function))


def in_python(compiled: Function) -> Function:
    """The same function uncompiled, so that Python can call one that is made for kernels."""
    return cast(Function, cast(Any, compiled).py_func)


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
