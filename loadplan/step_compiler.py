"""Compiles a function that only kernels call, as far as its callers need and no further.

Numba would make machine code of such a function. That work is wasted, because each kernel takes a
copy of the function's intermediate code, and only that copy ever runs.
"""

from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class StepCompiler(Compiler):  # type: ignore[misc]
    """Numba's compiler, made to stop at LLVM's intermediate code."""

    def compile_extra(self, function: Any) -> Any:
        library = _CodeToInline if self.state.flags.forceinline else _CodeToLink
        self.state.library = library(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)


class _CodeToLink(JITCodeLibrary):  # type: ignore[misc]
    @property
    def codegen(self) -> "_CodeToLink":
        return self

    def set_env(self, name: str, environment: object) -> None:
        """Does nothing, as there is no machine code to hold the environment's address."""

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _CodeToInline(_CodeToLink):
    def _optimize_final_module(self) -> None:
        """Leaves this to the caller. Doing so for steps too would slow the annealing."""
