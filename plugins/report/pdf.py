"""A Document as an A4 PDF for signing: every page names the ship and the program, and is counted."""

import io
from collections.abc import Iterator, Sequence

from reportlab import platypus
from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import CondPageBreak, Flowable, Spacer

from . import pdf_tables
from .document import (
    Block,
    Document,
    Facts,
    Figure,
    Formulas,
    Notices,
    Paragraph,
    Section,
    Table,
    numbered,
    whereabouts,
)
from .pdf_parts import Contents, Heading, Picture
from .pdf_tables import WIDTH, box, grid
from .pdf_text import ACCENT, BODY_PT, EDGES, GREY, INK, REGULAR, RULE, TABLE_PT, WASH, Setter, style

_LEFT, _TOP, _BOTTOM = 18 * mm, 20 * mm, 18 * mm
_HEIGHT = A4[1] - _TOP - _BOTTOM
_SUBSTITUTED = (
    "A character that this file's font cannot print is given as its Unicode code point, such as [U+8239]. "
    "report.html and result.json have the text itself."
)


def to_pdf(document: Document) -> bytes:
    """The file's bytes."""
    writer, buffer = _Writer(document), io.BytesIO()
    frame = platypus.Frame(_LEFT, _BOTTOM, WIDTH, _HEIGHT, 0, 0, 0, 0)
    pages = platypus.BaseDocTemplate(
        buffer,
        pagesize=A4,
        pageTemplates=[
            platypus.PageTemplate(frames=[frame], onPage=lambda canvas, _: writer.margins(canvas))
        ],
        title=document.title,
        subject=writer.setter.plain(document.subject),
        author="",
        creator=document.program,
        initialFontName=REGULAR,
        lang="en",
    )
    pages.build(writer.story())
    return buffer.getvalue()


class _Writer:
    def __init__(self, document: Document) -> None:
        self.document, self.setter = document, Setter()
        self.headings: list[Heading] = []

    def story(self) -> list[Flowable]:
        document, write, verdict = self.document, self.setter.paragraph, self.document.verdict
        headline = write(verdict.headline, style(12, True, EDGES.get(verdict.tone, ACCENT)))
        front = [
            write(document.title, style(17, True, ACCENT)),
            write(document.subject, style(12)),
            Spacer(0, 9),
            box([headline, write(verdict.detail, style())], verdict.tone, padding=8),
            *self.blocks(document.summary),
        ]
        body = list(self.blocks([*document.sections, document.record()]))
        # The checksums stand on the page that is signed.
        body.insert(
            body.index(self.headings[-1]), CondPageBreak(min(85 + 5 * len(document.inputs), 200) * mm)
        )
        if self.setter.substituted:
            front += self.block(Paragraph(_SUBSTITUTED, "warn"))
        contents = Contents([heading for heading in self.headings if heading.level < 2])
        return [*front, *contents.flowables(), *body, self.signatures(), contents.page_numbers()]

    def blocks(self, blocks: Sequence[Block], prefix: str = "") -> Iterator[Flowable]:
        for label, block in numbered(blocks, prefix):
            if isinstance(block, Section):
                self.headings.append(Heading(label, block.title, self.setter))
                first = block.blocks[0] if block.blocks else None
                room = Picture(first.png, _HEIGHT - 45 * mm).height if isinstance(first, Figure) else 0
                yield CondPageBreak(_HEIGHT - 1 if block.new_page else room + (28 if room else 42) * mm)
                yield self.headings[-1]
                yield from self.blocks(block.blocks, label)
            else:
                yield from self.block(block)

    def block(self, block: Block) -> Iterator[Flowable]:
        setter = self.setter
        match block:
            case Paragraph(text, tone) if tone in EDGES:
                yield box([setter.paragraph(text, style())], tone)
            case Paragraph(text, tone):
                muted = tone == "muted"
                yield setter.paragraph(
                    text, style(TABLE_PT if muted else BODY_PT, tone == "strong", GREY if muted else INK)
                )
                yield Spacer(0, 5)
            case Facts(rows) if rows:
                yield pdf_tables.facts(block, setter)
            case Notices(notices, prominent):
                for notice in notices:
                    code, text = (
                        setter.markup(notice.code),
                        setter.markup(f"{notice.message} {whereabouts(notice)}"),
                    )
                    line = platypus.Paragraph(f"<b>{code}</b>&nbsp; {text}", style(8))
                    yield box([line], "warn" if notice.code in prominent else "")
            case Table(rows=rows) if rows:
                yield from self.caption(block.caption)
                yield pdf_tables.table(block, setter)
            case Formulas(steps) if steps:
                yield from self.caption(block.caption)
                yield pdf_tables.formulas(block, setter)
            case Figure(caption, png):
                picture = Picture(png, _HEIGHT - 45 * mm)
                yield platypus.KeepTogether(
                    [picture, setter.paragraph(caption, style(TABLE_PT, colour=GREY))]
                )
                yield Spacer(0, 10)

    def caption(self, text: str) -> Iterator[Flowable]:
        yield CondPageBreak(26 * mm)
        if text:
            yield from (Spacer(0, 3), self.setter.paragraph(text, style(8, bold=True)), Spacer(0, 3))

    def signatures(self) -> Flowable:
        roles = [[self.setter.paragraph(role, style()), "", "", ""] for role in self.document.signatories]
        commands = [
            ("GRID", (0, 0), (-1, -1), 0.5, GREY),
            ("BACKGROUND", (0, 0), (-1, 0), WASH),
            ("VALIGN", (0, 0), (-1, -1), "MIDDLE"),
        ]
        widths = [share * WIDTH for share in (0.17, 0.33, 0.17, 0.33)]
        heights = [6 * mm] + [14 * mm] * len(roles)
        cells = [["", "Name", "Date", "Signature"], *roles]
        return platypus.KeepTogether(
            [grid(cells, widths, commands, rowHeights=heights, spaceBefore=10, spaceAfter=0)]
        )

    def margins(self, canvas: Canvas) -> None:
        document, right, top, foot = self.document, _LEFT + WIDTH, A4[1] - 13 * mm, 10 * mm
        canvas.saveState()
        canvas.setFont(REGULAR, TABLE_PT)
        canvas.setFillColor(GREY)
        canvas.setStrokeColor(RULE)
        if canvas.getPageNumber() > 1:
            canvas.drawString(_LEFT, top, self.shortened(document.subject, 0.55 * WIDTH))
            canvas.drawRightString(right, top, self.shortened(document.title, 0.42 * WIDTH))
            canvas.line(_LEFT, top - 4, right, top - 4)
        sums = [f"{self.shortened(file.name, 36 * mm)} {file.sha256[:12]}" for file in document.inputs]
        sums[1:-1] = ["…"] * (len(sums) > 2)
        canvas.drawString(_LEFT, foot, "  ·  ".join([document.program, *sums]))
        canvas.line(_LEFT, foot + 10, right, foot + 10)
        canvas.drawRightString(right - 5 * mm, foot, f"Page {canvas.getPageNumber()} of ")
        canvas.translate(right - 5 * mm, foot)
        canvas.doForm(Contents.PAGE_COUNT)
        canvas.restoreState()

    def shortened(self, text: str, width: float) -> str:
        whole = " ".join(self.setter.plain(text).split())
        shown = whole[:200]
        while stringWidth(shown + "…", REGULAR, TABLE_PT) > width:
            shown = shown[:-1]
        return shown if shown == whole else shown + "…"
