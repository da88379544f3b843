"""The PDF's headings, contents and pictures."""

from collections.abc import Callable, Sequence
from functools import partial

from reportlab import platypus
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable, Spacer

from ..document import png_size
from .png import draw_png
from .tables import WIDTH, grid
from .text import ACCENT, GREY, INK, REGULAR, TABLE_PT, Setter, style

_LEAST_SCALE = 0.86


class Heading(Flowable):
    """A section's title, with its bookmark. It knows its page once it is drawn."""

    def __init__(self, label: str, title: str, setter: Setter) -> None:
        super().__init__()
        self.label, self.title, self.level, self.page = label, title, label.count("."), 0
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


class _Stamp(Flowable):
    """Draws on the canvas, and takes no room."""

    def __init__(self, action: Callable[[Canvas], None]) -> None:
        super().__init__()
        self.action = action

    def draw(self) -> None:
        self.action(self.canv)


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
                _Stamp(partial(Canvas.doForm, name=f"page{heading.label}")),
            ]
            for heading in self.headings
        ]
        commands = [
            *((side + "PADDING", (0, 0), (-1, -1), 0.4) for side in ("TOP", "BOTTOM", "LEFT")),
            ("VALIGN", (2, 0), (2, -1), "BOTTOM"),
        ]
        half, widths = (len(rows) + 1) // 2, [9 * mm, WIDTH / 2 - 21 * mm, 2 * mm]
        columns = [grid(part, widths, commands) for part in (rows[:half], rows[half:]) if part]
        title = platypus.Paragraph("Contents", style(10.5, True, ACCENT))
        listed = grid([columns], [WIDTH / 2] * len(columns), [("LEFTPADDING", (0, 0), (-1, -1), 0)])
        return [platypus.KeepTogether([Spacer(0, 8), title, listed])]

    def page_numbers(self) -> Flowable:
        """The last flowable of the story."""

        def fill_in(canvas: Canvas) -> None:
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

        return _Stamp(fill_in)


class Picture(Flowable):
    """A PNG at the width of the text, over its caption. It shrinks a little rather than leave a page half empty."""

    def __init__(self, png: bytes, caption: platypus.Paragraph, tallest: float) -> None:
        super().__init__()
        self.png, self.caption, self.spaceAfter = png, caption, 8
        self.caption_height = caption.wrap(WIDTH, tallest)[1] + 2
        width, height = png_size(png)
        self.aspect, self.full = width / height, min(WIDTH * height / width, tallest - self.caption_height)
        self.least = _LEAST_SCALE * self.full + self.caption_height

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        self.width, self.height = WIDTH, min(max(aH, self.least), self.full + self.caption_height)
        return self.width, self.height

    def draw(self) -> None:
        height = self.height - self.caption_height
        width = height * self.aspect
        draw_png(self.canv, self.png, (WIDTH - width) / 2, self.caption_height, width, height)
        self.caption.drawOn(self.canv, 0, 0)
