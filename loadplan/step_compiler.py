"""Compiles a function that only kernels call, as far as its callers need and no further.

Numba would optimise such a function with all that it calls, and make machine code of it. That work
is wasted, because each kernel takes a copy of the function and does the same again.
"""

from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class StepCompiler(Compiler):  # type: ignore[misc]
    """Numba's compiler, made to stop at LLVM's intermediate code."""

    def compile_extra(self, function: Any) -> Any:
        self.state.library = _CodeToLink(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)


class _CodeToLink(JITCodeLibrary):  # type: ignore[misc]
    @property
    def codegen(self) -> "_CodeToLink":
        return self

    def set_env(self, name: str, environment: object) -> None:
        """Does nothing, as there is no machine code to hold the environment's address."""

    def _optimize_final_module(self) -> None:
        """Leaves this to the kernel."""

    def _finalize_final_module(self) -> None:
        self._finalized = True
