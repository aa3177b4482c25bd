"""The label and the form of the estimates that ship with housedash. No series ships."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from housedash.core.result import Floats, Table

SOURCE = "OECD, Analytical House Price Indicators"
VINTAGE = "early 2024"
COMMAND = "housedash data import oecd_house_prices.csv && python -m housedash.cli.ship"
LABEL = f"{SOURCE}, vintage of {VINTAGE}"
_DECIMALS = 6


def to_text(**content: Any) -> str:
    """A shipped file: its label, then its content, with one record to a line."""
    entries = []
    for name, value in {
        "source": SOURCE,
        "vintage": VINTAGE,
        "command": COMMAND,
        **content,
    }.items():
        plain = _plain(value)
        if isinstance(plain, list) and plain and isinstance(plain[0], dict):
            entries.append(f'"{name}": [\n' + ",\n".join(map(json.dumps, plain)) + "\n]")
        else:
            entries.append(f'"{name}": {json.dumps(plain)}')
    return "{\n" + ",\n".join(entries) + "\n}\n"


def rows_of(table: Table) -> list[dict[str, Any]]:
    """A result's table as records, which is how a shipped file holds it."""
    return [dict(zip(table, row, strict=True)) for row in zip(*table.values(), strict=True)]


def read(path: Path) -> dict[str, Any]:
    """A shipped file's content, with NaN in place of null."""

    def with_nan(record: dict[str, Any]) -> dict[str, Any]:
        return {name: np.nan if value is None else value for name, value in record.items()}

    return dict(json.loads(path.read_bytes(), object_hook=with_nan))


def frozen(values: Any) -> Floats:
    """An array that every caller can share, because none can change it."""
    array = np.array(values, dtype=float)
    array.setflags(write=False)
    return array


def _plain(value: Any) -> Any:
    """The value in JSON's own types, rounded, with null for NaN."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {name: _plain(each) for name, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    if isinstance(value, float):
        return round(value, _DECIMALS) if np.isfinite(value) else None
    return value
