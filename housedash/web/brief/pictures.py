"""The charts that the browser draws for a Word file. Only the expected PNG files are let in."""

import base64
import struct
import zlib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from housedash.core.errors import InputError

MAX_WORD_REQUEST_BYTES = 16_000_000
MAX_PICTURE_BYTES = 2_000_000
SCALE = 2  # A picture's pixels for each of its figure's, as in assets/export/images.mjs.
_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_CHANNELS = {2: 3, 6: 4}  # By PNG's colour type: without and with transparency.


def checked(images: object, figures: Sequence[Mapping[str, Any]]) -> list[bytes]:
    """One PNG file for each figure, from base 64, with nothing in it but its pixels."""
    if not isinstance(images, list) or len(images) != len(figures):
        raise InputError(f"This brief needs {len(figures)} pictures of its charts. Try again.")
    pictures = []
    for number, (text, figure) in enumerate(zip(images, figures, strict=True), 1):
        size = [SCALE * figure["layout"][side] for side in ("width", "height")]
        try:
            if len(text) > MAX_PICTURE_BYTES * 4 / 3:
                limit = f"{MAX_PICTURE_BYTES / 1e6:g} MB"
                raise InputError(f"The picture of chart {number} is over the limit of {limit}.")
            pictures.append(_pixels_only(base64.b64decode(text, validate=True), *size))
        except InputError:
            raise
        except (ValueError, TypeError, LookupError, struct.error, zlib.error):
            raise InputError(
                f"The picture of chart {number} is not a whole PNG file of {size[0]} by {size[1]} "
                "pixels. Try again."
            ) from None
    return pictures


def _pixels_only(file: bytes, width: int, height: int) -> bytes:
    chunks = list(_chunks(file))
    header = dict(chunks)[b"IHDR"]
    *size, depth, colour_type, methods = struct.unpack(">IIBB3s", header)
    if (size, depth, methods) != ([width, height], 8, bytes(3)):
        raise ValueError
    pixels = b"".join(content for kind, content in chunks if kind == b"IDAT")
    expected = height * (1 + width * _CHANNELS[colour_type])
    unpacker = zlib.decompressobj()
    if len(unpacker.decompress(pixels, expected + 1)) != expected or not unpacker.eof:
        raise ValueError
    pixels = pixels[: len(pixels) - len(unpacker.unused_data)]
    kept = {b"IHDR": header, b"IDAT": pixels, b"IEND": b""}
    return _SIGNATURE + b"".join(
        struct.pack(">I", len(content))
        + kind
        + content
        + struct.pack(">I", zlib.crc32(kind + content))
        for kind, content in kept.items()
    )


def _chunks(file: bytes) -> Iterator[tuple[bytes, bytes]]:
    if not file.startswith(_SIGNATURE):
        raise ValueError
    at = len(_SIGNATURE)
    while at < len(file):
        length, kind = struct.unpack_from(">I4s", file, at)
        yield kind, file[at + 8 : at + 8 + length]
        at += length + 12
