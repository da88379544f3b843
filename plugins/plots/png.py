"""Pixels as a PNG. Pillow tries five filters on every row, and a drawing packs smaller and sooner with none."""

import struct
import zlib

import numpy as np
from PIL import Image

_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_BITS, _RGB, _PER_METRE = 8, 2, 1
_PACKING = 3  # zlib's highest level that is still quick
_INCH_M = 0.0254


def png_bytes(rgba: np.ndarray, dpi: float) -> bytes:
    """An opaque picture (rows, columns, 4), with 8 bits for each of red, green and blue."""
    height, width = rgba.shape[:2]
    rows = np.zeros((height, 1 + 3 * width), np.uint8)  # each starts with the number of its filter
    rows[:, 1:] = np.frombuffer(Image.fromarray(rgba).tobytes("raw", "RGB"), np.uint8).reshape(height, -1)
    pitch = round(dpi / _INCH_M)
    chunks = {
        b"IHDR": struct.pack(">IIBB3x", width, height, _BITS, _RGB),
        b"pHYs": struct.pack(">IIB", pitch, pitch, _PER_METRE),
        b"IDAT": zlib.compress(rows.data, _PACKING),
        b"IEND": b"",
    }
    return _SIGNATURE + b"".join(_chunk(kind, data) for kind, data in chunks.items())


def _chunk(kind: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
