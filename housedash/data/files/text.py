"""Text files: their encoding and their separator."""

import codecs
import csv
import gc
import io
import itertools
import re

from housedash.core.errors import InputError, quote
from housedash.data.files.sheet import USUAL, Cell, Limits, Sheet, too_many_cells

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1252", "cp1250", "mac_roman", "cp850", "cp1251", "cp1253", "cp932"]
_SEPARATORS = "\t;|,"  # The comma loses a tie, since it may be a decimal mark.
_KINDS = "housedash reads CSV, xlsx, xls and ods."


def read_text(content: bytes, encoding: str | None = None, limits: Limits = USUAL) -> Sheet:
    """Split a text file into cells."""
    text, notes = _decode(content, encoding)
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if not text.strip():
        raise InputError("It is empty.")
    if "\0" in text or text.startswith("%PDF"):
        raise InputError(f"It is not a table. {_KINDS}")
    if re.match(r"\s*(<[!?a-zA-Z]|[\[{]\s*[\"{\[])", text[:1000]):
        raise InputError(f"It is a web page, XML or JSON, not a table. {_KINDS}")
    separator = _separator(text[:200_000])
    if separator == " ":
        text = re.sub("(?m)^ +", "", text)
        is_aligned = len(re.findall(r"\d  +[-\d.]", text)) > text.count("\n") / 2
        text, separator = re.sub("  +" if is_aligned else " +", "\t", text), "\t"
    lines = max(text.count("\n"), text.count("\r"))
    if lines > limits.lines:
        raise InputError(f"It has more than the limit of {limits.lines:,} lines.")
    if lines + text.count(separator) > limits.cells:
        raise too_many_cells(limits)
    rows = _split(text, separator)
    width = max(map(len, rows))
    if width * len(rows) > limits.cells:
        raise too_many_cells(limits)
    for row in rows:
        if len(row) < width:
            row.extend([""] * (width - len(row)))
    return Sheet(rows, separator=separator, notes=notes)


def _decode(content: bytes, encoding: str | None) -> tuple[str, tuple[str, ...]]:
    encoding = encoding or _marked_encoding(content)
    try:
        return content.decode(encoding or "utf-8"), ()
    except LookupError:
        raise InputError(f"Unknown encoding {quote(encoding)}. Try utf-8 or cp1252.") from None
    except UnicodeError:
        if encoding:
            raise InputError(f"It is not {encoding} text. Name another with --encoding.") from None
    guess = _code_page(content)
    note = f"It is not UTF-8, so it was read as {guess}. If letters look wrong, use --encoding."
    return content.decode(guess, errors="replace"), (note,)


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    for start, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        high_bytes = content[start:400:2]
        if high_bytes.count(0) > 0.8 * len(high_bytes):
            return encoding
    return None


def _code_page(content: bytes) -> str:
    """The code page with the most orderly text. A few accents prove little, so 1252 wins ties."""
    from charset_normalizer import from_bytes  # noqa: PLC0415 - slow to import, and seldom needed

    lines = dict.fromkeys(line for line in content[:1_000_000].splitlines() if not line.isascii())
    matches = from_bytes(b"\n".join(lines)[:20_000], cp_isolation=_CODE_PAGES)
    chaos = {page: match.chaos for match in matches for page in match.could_be_from_charset}
    return min(_CODE_PAGES, key=lambda page: round(chaos.get(page, 1.0), 1))


def _separator(sample: str) -> str:
    """The separator that sets the most numbers and dates apart, or " " if none does."""
    if declared := re.match(r'"?sep=([\t;|,])', sample, re.IGNORECASE):
        return declared[1]
    lines = sample.splitlines()[:300]

    def cells_set_apart(separator: str) -> int:
        rows = (next(csv.reader([line[:20_000]], delimiter=separator), []) for line in lines)
        cells = itertools.chain.from_iterable(row for row in rows if len(row) > 1)
        return sum(bool(re.fullmatch(r"[^\t;|\d]*\d[^\t;|]*", cell)) for cell in cells)

    counts = {separator: cells_set_apart(separator) for separator in _SEPARATORS}
    best = max(counts, key=counts.__getitem__ if any(counts.values()) else sample.count)
    spaced = sum(bool(re.fullmatch(r"\s*\S+( +[-\d.]+)+\s*", line)) for line in lines)
    return " " if spaced > counts[best] else best


def _split(text: str, separator: str) -> list[list[Cell]]:
    # `StringIO` would hold four bytes for each character.
    content = io.BytesIO(text.encode(errors="surrogatepass"))
    lines = io.TextIOWrapper(content, "utf-8", "surrogatepass", newline="")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    rows: list[list[Cell]] = []
    was_collecting = gc.isenabled()
    gc.disable()  # Rows hold no cycles, and searching a million of them would double the time.
    try:
        for row in reader:
            if reader.line_num - len(rows) > 20:
                raise csv.Error
            rows.append(list(map(str.strip, row)))
            while len(rows) < reader.line_num:  # A cell with line breaks: keep the numbering.
                rows.append([])
    except csv.Error:
        raise InputError(
            f"Line {len(rows) + 1} has a quotation mark that is not closed, or an overlong cell."
        ) from None
    finally:
        if was_collecting:
            gc.enable()
    return rows
