"""Importing an OECD-sized export and a large plain table, and reading the store back."""

import csv
import io
import json
import os
import subprocess
import sys
import tempfile
import zipfile
from contextlib import suppress
from pathlib import Path

import numpy as np
import pycountry

from benchmarks.report import median_seconds, report
from housedash.core.errors import InputError
from housedash.core.tables import Column, TableKind
from housedash.data.files.sheet import MAX_WORKBOOK_BYTES
from housedash.data.options import Options
from housedash.data.reading import chosen_sheets, read
from housedash.data.store import Store
from housedash.data.table_reading import header_of, read_table
from tests.data.samples import explorer, zipped

ROWS = [
    (1970 + t // 4, t % 4 + 1, 10 * 1.011**t * (1 + t % 7 / 500), 20 * 1.007**t) for t in range(220)
]


def export(megabytes: float) -> bytes:
    """Made-up figures in the layout of the OECD Data Explorer, up to a size."""
    areas = [f'{country.alpha_3},"{country.name}"' for country in pycountry.countries]
    count = round(megabytes * 1e6 / len(explorer(areas[:1], ROWS)))
    return explorer(areas[:count], ROWS)


def _reading(megabytes: int) -> None:
    content = export(megabytes)
    ours = median_seconds(lambda: read(content, "oecd.csv").dataset(), 3)
    bare = median_seconds(lambda: list(csv.reader(io.StringIO(content.decode()))), 3)
    size = len(content) / 1e6
    report(
        f"Reading {size:.0f} MB",
        f"{ours:.2f} s, {1000 * ours / size:.0f} ms a MB",
        f"{ours / bare:.1f} times csv.reader alone",
    )


def _command_and_store(home: Path) -> None:
    file = home / "oecd.csv"
    file.write_bytes(export(16))

    def seconds(*arguments: str | Path) -> float:
        command = [sys.executable, "-m", "housedash", "data", *arguments]
        options = {"env": os.environ | {"HOUSEDASH_HOME": str(home)}, "capture_output": True}
        return median_seconds(lambda: subprocess.run(command, check=True, **options), 3)

    whole, start = seconds("import", file), seconds("--help")
    what = "`housedash data import` of 16 MB"
    report(what, f"{whole:.2f} s", f"{whole / start:.1f} times a bare start", "5 s", whole <= 5)

    store = Store(home / "data")
    (stored,) = store.folder.iterdir()
    ours = median_seconds(lambda: [store.country(code) for code in store.countries()])
    bare = median_seconds(lambda: json.loads(stored.read_bytes()))
    what = f"Reading {len(store.countries())} countries from the store"
    report(what, f"{1000 * ours:.1f} ms", f"{ours / bare:.2f} times parsing its file")


def _plain_table(home: Path, rows: int = 100_000) -> None:
    """Made-up households: an id and ten numbers, of which one in six is negative."""
    names = ["id", *"abcdefghij"]
    columns = tuple(Column(name, name) for name in names)
    kind = TableKind(name="households", label="Households", columns=columns, key=("id",))
    numbers = np.random.default_rng(1).normal(5e4, 5e4, (rows, len(names) - 1)).round(2)
    lines = (",".join(map(str, [number, *row])) for number, row in enumerate(numbers.tolist()))
    content = "\n".join([",".join(names), *lines]).encode()

    def keep() -> None:
        header = header_of(chosen_sheets(content, Options()), kind)
        Store(home / "plain").add_table(read_table(header, "households.csv", Options()).table)

    ours = median_seconds(keep, 3)
    bare = median_seconds(lambda: list(csv.reader(io.StringIO(content.decode()))), 3)
    what = f"Reading and storing a table of {rows:,} rows"
    report(what, f"{ours:.2f} s", f"{ours / bare:.1f} times csv.reader alone", "5 s", ours <= 5)


def _refusal() -> None:
    bomb = zipped({"xl/workbook.xml": bytes(MAX_WORKBOOK_BYTES + 1)})

    def refuse() -> None:
        with suppress(InputError):
            read(bomb, "bomb.xlsx")

    ours = median_seconds(refuse)
    bare = median_seconds(lambda: zipfile.ZipFile(io.BytesIO(bomb)).testzip(), 1)
    report(
        "Refusing a zip bomb", f"{1000 * ours:.2f} ms", f"unpacking it takes {1000 * bare:.0f} ms"
    )


if __name__ == "__main__":
    for megabytes in (4, 16, 48):
        _reading(megabytes)
    with tempfile.TemporaryDirectory() as folder:
        _command_and_store(Path(folder))
        _plain_table(Path(folder))
    _refusal()
