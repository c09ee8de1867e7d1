"""A task's iterations, stored in its row as compressed JSON with a list for each field."""

import json
import zlib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from loadplan.model.job import IterationRecord

_FIELDS = tuple(name for name in IterationRecord.model_fields if name not in ("task_id", "worker"))


def packed(iterations: Sequence[Mapping[str, Any]]) -> bytes:
    columns = {name: [iteration[name] for iteration in iterations] for name in _FIELDS}
    return zlib.compress(json.dumps(columns, separators=(",", ":")).encode())


def unpacked(stored: bytes, task_id: str, worker: str) -> Iterator[IterationRecord]:
    columns = json.loads(zlib.decompress(stored))
    for values in zip(*columns.values(), strict=True):
        fields = dict(zip(columns, values, strict=True))
        yield IterationRecord.model_validate(fields | {"task_id": task_id, "worker": worker})
