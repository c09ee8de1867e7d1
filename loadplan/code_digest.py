"""Digests of all that decides a compiled function's machine code, and of nothing else.

Numba freezes the global values that a function reads. So a digest covers the function's bytecode,
those values, and the functions that it calls. Docstrings, comments and line numbers are left out.
"""

import dis
import hashlib
import sys
from collections.abc import Iterator
from enum import EnumMeta
from functools import cache
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np
from numba import types
from numba.core.dispatcher import Dispatcher
from numba.core.extending import _Intrinsic

_LOAD_GLOBAL = dis.opmap["LOAD_GLOBAL"]
# The operations that take an attribute, and how many bits of flags stand below its name's number.
_NAME_SHIFTS = (
    {dis.opmap["LOAD_ATTR"]: 1}
    if sys.version_info >= (3, 12)
    else {dis.opmap["LOAD_ATTR"]: 0, dis.opmap["LOAD_METHOD"]: 0}
)
_LIBRARIES = ("llvmlite", "numba", "numpy")  # Their versions stand for their functions.


def digest(value: object) -> str:
    """Returns the digest of a function, a constant, a Numba type, or a tuple of these."""
    return hashlib.sha256(repr(_describe(value)).encode()).hexdigest()[:24]


def _describe(value: Any) -> object:
    match value:
        case Dispatcher():
            return _function_digest(value.py_func), sorted(value.targetoptions.items())
        case _Intrinsic():
            return _function_digest(value._defn)
        case FunctionType():
            is_library = value.__module__.partition(".")[0] in _LIBRARIES
            return value.__qualname__ if is_library else _function_digest(value)
        case CodeType():
            return _describe_code(value)
        case ModuleType():
            return value.__name__
        case np.ndarray():
            return repr(value.dtype), value.shape, value.tobytes()
        case types.BaseTuple():  # Its name leaves out the names of its fields.
            return _describe((getattr(value, "instance_class", None), *value.types))
        case tuple() | list():
            return _describe(type(value)), [_describe(member) for member in value]
        case frozenset():
            return sorted(map(repr, value))
        case EnumMeta():
            return list(value)
        case type():
            return value, getattr(value, "_fields", ()), getattr(value, "_field_defaults", {})
    return repr(value)


@cache
def _function_digest(function: FunctionType) -> str:
    read = list(_values_read(function.__code__, function.__globals__))
    others = [value for value in read if getattr(value, "py_func", value) is not function]
    enclosed = [cell.cell_contents for cell in function.__closure__ or ()]
    return digest((function.__code__, function.__defaults__, enclosed, others))


def _values_read(code: CodeType, namespace: dict[str, Any]) -> Iterator[object]:
    """Yields each global value that the code reads, and each attribute that it takes of one."""
    value = None
    for operation, argument in _instructions(code):
        if operation == _LOAD_GLOBAL:
            value = namespace.get(code.co_names[argument >> 1])
        elif operation in _NAME_SHIFTS and isinstance(value, ModuleType | type):
            value = getattr(value, code.co_names[argument >> _NAME_SHIFTS[operation]], None)
        elif operation != dis.EXTENDED_ARG:
            value = None
        if value is not None:
            yield value
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _values_read(constant, namespace)


def _describe_code(code: CodeType) -> object:
    # A docstring shifts the constants' numbers, so each constant stands in place of its number.
    instructions = [
        (operation, _describe(code.co_consts[argument]) if operation in dis.hasconst else argument)
        for operation, argument in _instructions(code)
    ]
    return instructions, code.co_names, code.co_varnames, code.co_argcount, code.co_exceptiontable


def _instructions(code: CodeType) -> Iterator[tuple[int, int]]:
    """Yields each operation with its argument. `dis` does the same, but would slow each start."""
    high_bits = 0
    for operation, low_bits in zip(code.co_code[::2], code.co_code[1::2], strict=True):
        if operation:  # The rest is room for the interpreter's caches.
            yield operation, high_bits | low_bits
            high_bits = (high_bits | low_bits) << 8 if operation == dis.EXTENDED_ARG else 0
