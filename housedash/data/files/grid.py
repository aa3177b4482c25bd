"""From bytes to sheets. The content tells the kind of file, whatever its name says."""

import gzip
import io
import zipfile
import zlib
from pathlib import Path

from housedash.core.errors import InputError
from housedash.data.files.sheet import MAX_WORKBOOK_BYTES, USUAL, Limits, Sheet, too_large
from housedash.data.files.text import read_text
from housedash.data.files.workbook import read_workbook

_ZIP, _GZIP, _XLS = b"PK\x03\x04", b"\x1f\x8b", b"\xd0\xcf\x11\xe0"
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_DAMAGED = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


def read_bytes(path: Path, limits: Limits = USUAL) -> bytes:
    """A file's content, of which no more is read than shows it to be past the limit."""
    try:
        with path.open("rb") as file:
            return file.read(limits.size + 1)
    except OSError as error:
        raise InputError(f"It cannot be read. {error.strerror}.") from None


def read_sheets(content: bytes, encoding: str | None = None, limits: Limits = USUAL) -> list[Sheet]:
    """The sheets of a workbook, or the one of a text file, which may be zipped."""
    if len(content) > limits.size:
        raise too_large("It is", limits.size, limits.advice)
    if content.startswith(_XLS):
        return read_workbook(content)
    try:
        if content.startswith(_GZIP):
            content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(limits.size + 1)
        elif content.startswith(_ZIP):
            archive = zipfile.ZipFile(io.BytesIO(content))
            if sum(member.file_size for member in archive.infolist()) > MAX_WORKBOOK_BYTES:
                raise too_large("It unpacks to", MAX_WORKBOOK_BYTES, f"{limits.advice}, or use CSV")
            if _WORKBOOK_PARTS & set(archive.namelist()):
                return read_workbook(content)
            content = _only_table(archive, limits.size)
    except InputError:
        raise
    except _DAMAGED:
        raise InputError("It is damaged, cut short or locked. Save or download it again.") from None
    if len(content) > limits.size:
        raise too_large("It unpacks to", limits.size, limits.advice)
    return [read_text(content, encoding, limits)]


def _only_table(archive: zipfile.ZipFile, most: int) -> bytes:
    tables = [
        member
        for member in archive.infolist()
        if member.filename.lower().endswith((".csv", ".tsv", ".txt"))
        and not member.filename.startswith("__MACOSX")
    ]
    # Only deflate unpacks piece by piece; other methods could fill the memory in one step.
    if len(tables) != 1 or tables[0].compress_type > zipfile.ZIP_DEFLATED:
        raise InputError("It is a zip archive, but not of one CSV file. Unzip it first.")
    with archive.open(tables[0]) as file:
        return file.read(most + 1)
