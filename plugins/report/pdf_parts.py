"""The PDF's headings, contents and pictures."""

import hashlib
import io
import zlib
from collections.abc import Sequence

from PIL import Image
from reportlab import platypus
from reportlab.lib.units import mm
from reportlab.pdfbase.pdfdoc import PDFImageXObject
from reportlab.platypus import Flowable, Spacer

from .pdf_tables import WIDTH, grid
from .pdf_text import ACCENT, GREY, INK, REGULAR, TABLE_PT, Setter, style


class Heading(Flowable):
    """A section's title, with its bookmark. It knows its page once it is drawn."""

    def __init__(self, label: str, title: str, setter: Setter) -> None:
        super().__init__()
        self.label, self.level, self.page = label, label.count("."), 0
        self.outline, self.markup = f"{label} {setter.plain(title)}", setter.markup(title)
        size = (12.5, 10.5, 9)[min(self.level, 2)]
        self.text = platypus.Paragraph(f"{label}&nbsp; {self.markup}", style(size, True, ACCENT))
        self.spaceBefore, self.spaceAfter = size, 4 if self.level else 8

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        self.width, self.height = self.text.wrap(aW, aH)
        return self.width, self.height

    def draw(self) -> None:
        canvas, self.page = self.canv, self.canv.getPageNumber()
        canvas.bookmarkHorizontal(self.label, 0, self.height + 6)
        canvas.addOutlineEntry(self.outline, self.label, self.level, closed=True)
        self.text.drawOn(canvas, 0, 0)
        if not self.level:
            canvas.setStrokeColor(ACCENT)
            canvas.line(0, -1, WIDTH, -1)


class Contents:
    """The list of sections. Page numbers are forms filled in at the end, which saves setting it all twice."""

    PAGE_COUNT = "pages"

    def __init__(self, headings: Sequence[Heading]) -> None:
        self.headings = headings if len(headings) <= 36 else [h for h in headings if not h.level]

    def flowables(self) -> list[Flowable]:
        rows = [
            [
                heading.label,
                platypus.Paragraph(
                    f'<a href="#{heading.label}">{heading.markup}</a>', style(7.6, not heading.level)
                ),
                platypus.flowables.CallerMacro(
                    lambda this, name=f"page{heading.label}": this.canv.doForm(name)
                ),
            ]
            for heading in self.headings
        ]
        commands = [
            *((side + "PADDING", (0, 0), (-1, -1), 0.4) for side in ("TOP", "BOTTOM", "LEFT")),
            ("VALIGN", (2, 0), (2, -1), "BOTTOM"),
        ]
        half, widths = (len(rows) + 1) // 2, [9 * mm, WIDTH / 2 - 17 * mm, 2 * mm]
        columns = [grid(part, widths, commands) for part in (rows[:half], rows[half:]) if part]
        title = platypus.Paragraph("Contents", style(10.5, True, ACCENT))
        listed = grid([columns], [WIDTH / 2] * len(columns), [("LEFTPADDING", (0, 0), (-1, -1), 0)])
        return [platypus.KeepTogether([Spacer(0, 8), title, listed])]

    def page_numbers(self) -> Flowable:
        """The last flowable of the story."""

        def fill_in(this: Flowable) -> None:
            canvas = this.canv
            for heading in self.headings:
                canvas.beginForm(f"page{heading.label}", -30, -5, 5, 15)
                canvas.setFont(REGULAR, 7.6)
                canvas.setFillColor(INK)
                canvas.drawRightString(0, 2.8, str(heading.page))
                canvas.endForm()
            canvas.beginForm(self.PAGE_COUNT, 0, -5, 40, 15)
            canvas.setFont(REGULAR, TABLE_PT)
            canvas.setFillColor(GREY)
            canvas.drawString(0, 0, str(canvas.getPageNumber()))
            canvas.endForm()

        return platypus.flowables.CallerMacro(fill_in)


class Picture(Flowable):
    """A PNG at the width of the text, or at the greatest height allowed."""

    def __init__(self, png: bytes, tallest: float) -> None:
        super().__init__()
        self.png, self.hAlign = png, "CENTER"
        self.pixels = Image.open(io.BytesIO(png))
        scale = min(WIDTH / self.pixels.width, tallest / self.pixels.height)
        self.width, self.height = scale * self.pixels.width, scale * self.pixels.height

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        return self.width, self.height

    def draw(self) -> None:
        # drawImage would hash the pixels, pack them hard and spell them in ASCII, at five times the cost.
        name, canvas = hashlib.sha256(self.png).hexdigest()[:16], self.canv
        if not canvas.hasForm(name):
            image = PDFImageXObject(name)
            image.width, image.height = self.pixels.size
            image.bitsPerComponent, image.colorSpace, image._filters = 8, "DeviceRGB", ("FlateDecode",)
            image.streamContent = zlib.compress(self.pixels.convert("RGB").tobytes(), 3)
            canvas._doc.addForm(name, image)
        self.pixels.close()
        canvas.scale(self.width, self.height)
        canvas.doForm(name)
