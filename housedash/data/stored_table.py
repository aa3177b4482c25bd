"""What the store keeps of a plain table: its kind, its origin and its columns."""

import json
import math
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from housedash.core.errors import InputError
from housedash.core.result import Table
from housedash.core.tables import TableData
from housedash.data.dataset import DAMAGE, Origin, stored_origin

FORMAT = 1

_TYPES: dict[str, type] = {"number": np.float64, "quarter": np.int64, "text": np.str_}
_TYPE_NAMES = {"f": "number", "i": "quarter", "U": "text"}


@dataclass(frozen=True, eq=False)
class StoredTable:
    """One imported table. `kind` is the name of its declaration."""

    kind: str
    origin: Origin
    columns: Table

    @cached_property
    def data(self) -> TableData:
        """The table as a model gets it."""
        return TableData(self.origin.name, self.origin.source, self.origin.vintage, self.columns)

    def summary(self) -> str:
        """Its size in a few words."""
        rows = len(next(iter(self.columns.values())))
        return f"{rows:,} row{'' if rows == 1 else 's'} of {len(self.columns)} columns"


def to_bytes(table: StoredTable) -> bytes:
    """The table as strict JSON, in the current format."""
    columns = {
        name: {"type": _TYPE_NAMES[values.dtype.kind], "values": _plain(values)}
        for name, values in table.columns.items()
    }
    whole = {"format": FORMAT, "kind": table.kind, "origin": asdict(table.origin)}
    return json.dumps(whole | {"columns": columns}, allow_nan=False, separators=(",", ":")).encode()


def from_bytes(content: bytes) -> StoredTable:
    """Open a stored table of this format or an earlier one."""
    try:
        whole = json.loads(content)
        if whole["format"] <= FORMAT:
            columns = {name: _array(held) for name, held in whole["columns"].items()}
            if len({len(values) for values in columns.values()}) != 1:
                raise ValueError("ragged columns")
            return StoredTable(str(whole["kind"]), stored_origin(whole["origin"]), columns)
    except DAMAGE:
        raise InputError("It is damaged.") from None
    raise InputError(f"It has format {whole['format']}, which needs a later housedash.")


def _plain(values: NDArray[Any]) -> list[Any]:
    cells: list[Any] = values.tolist()
    if values.dtype.kind != "f":
        return cells
    if (np.abs(values) < 2**53).all() and (values == values.round()).all():
        return list(values.astype(np.int64).tolist())  # Shorter, and quicker to write and read.
    return [None if math.isnan(x) else x for x in cells] if np.isnan(values).any() else cells


def _array(held: Any) -> NDArray[Any]:
    """Read-only, because every request shares the one copy."""
    values: NDArray[Any] = np.array(held["values"], dtype=_TYPES[held["type"]])
    if values.ndim != 1 or (values.dtype.kind == "f" and np.isinf(values).any()):
        raise ValueError("not a column")
    values.flags.writeable = False
    return values
