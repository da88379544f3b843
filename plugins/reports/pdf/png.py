"""A PNG on a page. A PDF reads a PNG's compressed rows as they are, and unpacking them took most of its time."""

import hashlib
import io
import struct
from collections.abc import Iterator

from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfdoc import PDFDictionary, PDFName, PDFStream
from reportlab.pdfgen.canvas import Canvas

from ..document import png_size

# The end of the header of a PNG with 8 bits for each of red, green and blue, and no interlacing.
_PLAIN_RGB = b"\x08\x02\x00\x00\x00"
_PNG_PREDICTORS = 15


def draw_png(canvas: Canvas, png: bytes, x: float, y: float, width: float, height: float) -> None:
    """Draw it in a box whose lower left corner is at x and y."""
    if png[24:29] != _PLAIN_RGB:
        canvas.drawImage(ImageReader(io.BytesIO(png)), x, y, width, height)
        return
    name, (columns, rows) = hashlib.sha256(png).hexdigest()[:16], png_size(png)
    if not canvas.hasForm(name):
        entries = {
            "Type": PDFName("XObject"),
            "Subtype": PDFName("Image"),
            "Width": columns,
            "Height": rows,
            "BitsPerComponent": 8,
            "ColorSpace": PDFName("DeviceRGB"),
            "Filter": PDFName("FlateDecode"),
            "DecodeParms": PDFDictionary({"Predictor": _PNG_PREDICTORS, "Colors": 3, "Columns": columns}),
        }
        image = PDFStream(PDFDictionary(entries), b"".join(_compressed_rows(png)))
        canvas._doc.addForm(name, image)  # pyright: ignore[reportAttributeAccessIssue]
    canvas.saveState()
    canvas.transform(width, 0, 0, height, x, y)
    canvas.doForm(name)
    canvas.restoreState()


def _compressed_rows(png: bytes) -> Iterator[bytes]:
    """After the signature, each chunk has a length, a kind, its data and a checksum."""
    start = 8
    while start < len(png):
        length, kind = struct.unpack_from(">I4s", png, start)
        if kind == b"IDAT":
            yield png[start + 8 : start + 8 + length]
        start += 12 + length
