"""Finds text within names, in any case, and alike on PostgreSQL and SQLite.

The databases fold case differently, and their text cannot hold every character. So a name is
folded here and stored as bytes, in which no character of a search has a special meaning.
"""

import unicodedata
from typing import Any

from sqlalchemy import ColumnElement, Integer, LargeBinary, literal
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.compiler import SQLCompiler
from sqlalchemy.sql.functions import FunctionElement

_DOTTED_I = "İ".casefold()


class _Position(FunctionElement[int]):
    """Where the second argument begins in the first, counted from 1. 0 if nowhere."""

    type = Integer()
    inherit_cache = True


@compiles(_Position)
def _compile_position(element: _Position, compiler: SQLCompiler, **options: Any) -> str:
    name = "instr" if compiler.dialect.name == "sqlite" else "pg_catalog.position"
    return f"{name}({compiler.process(element.clauses, **options)})"


def folded(text: str | None) -> bytes:
    """Returns the same bytes for texts that differ only in case, or in how a letter is encoded."""
    lower = unicodedata.normalize("NFKC", text or "").casefold().replace(_DOTTED_I, "i")
    return unicodedata.normalize("NFKC", lower).encode(errors="surrogatepass")


def holds(column: ColumnElement[bytes], text: str) -> ColumnElement[bool]:
    """Selects the rows in which a column of `folded` text holds this text."""
    return _Position(column, literal(folded(text), LargeBinary)) > 0
