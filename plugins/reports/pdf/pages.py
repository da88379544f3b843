"""A Document as an A4 PDF for signing: every page names the ship and the program, and is counted."""

import io
from collections.abc import Iterator, Sequence

from reportlab import platypus, rl_config
from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import CondPageBreak, Flowable, Spacer

from ....calc.messages import Notice
from ...results.wording import SETTLE, price
from ..document import (
    Block,
    Document,
    Facts,
    Figure,
    Formulas,
    Notices,
    Paragraph,
    Section,
    Table,
    Tone,
    notice_heading,
    numbered,
    whereabouts,
)
from . import tables as pdf_tables
from .headings import Contents, Heading, Picture
from .tables import WIDTH, box, grid
from .text import ACCENT, BODY_PT, EDGES, GREY, INK, REGULAR, RULE, TABLE_PT, WASH, Setter, style

_LEFT, _TOP, _BOTTOM = 18 * mm, 20 * mm, 18 * mm
_HEIGHT = A4[1] - _TOP - _BOTTOM
_KEPT_WHOLE = 0.42 * _HEIGHT
_SUBSTITUTED = (
    "A character that this file's font cannot print is given as its Unicode code point, such as [U+05D0]. "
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
            platypus.PageTemplate(frames=[frame], onPageEnd=lambda canvas, _: writer.margins(canvas))
        ],
        title=document.title,
        subject=writer.setter.plain(document.subject),
        author=writer.setter.plain(dict(document.title_block).get("Author", "")),
        creator=document.program,
        initialFontName=REGULAR,
        lang="en",
    )
    # Spelling the pictures in ASCII, as is the default, is slow and makes the file a quarter larger.
    spelled, rl_config.useA85 = rl_config.useA85, 0
    try:
        pages.build(writer.story())
    finally:
        rl_config.useA85 = spelled
    return buffer.getvalue()


def _lead(flowables: Sequence[Flowable]) -> float:
    """The height of what must follow a heading on its page: any text, and the first picture or table."""
    height = 0.0
    for flowable in flowables[:3]:
        if isinstance(flowable, Picture):
            return height + flowable.least
        if isinstance(flowable, CondPageBreak):
            return height + flowable.height
        height += flowable.wrap(WIDTH, _HEIGHT)[1]
        if height > 30 * mm:
            break
    return min(height, _KEPT_WHOLE)


class _EndOfFirstPage(CondPageBreak):
    """The first page is for the verdict alone. If that has run on to the second, the text follows it there."""

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        self.height = _HEIGHT if self.canv.getPageNumber() == 1 else 0
        return super().wrap(aW, aH)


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
            *pdf_tables.title_block(document.title_block, self.setter),
            box([headline, write(verdict.detail, style())], verdict.tone, padding=8),
            *self.blocks(document.summary),
        ]
        body = list(self.blocks([*document.sections, document.record()]))
        # The checksums stand on the page that is signed.
        signed = min(85 + 5 * len(document.inputs), 200) * mm
        body.insert(body.index(self.headings[-1]), CondPageBreak(signed))
        signatures = self.signatures()
        if self.setter.substituted:
            front += self.block(Paragraph(_SUBSTITUTED, "warn"))
        contents = Contents([heading for heading in self.headings if heading.level < 2])
        return [*front, *contents.flowables(), _EndOfFirstPage(0), *body, signatures, contents.page_numbers()]

    def blocks(self, blocks: Sequence[Block], prefix: str = "") -> Iterator[Flowable]:
        for label, block in numbered(blocks, prefix):
            if isinstance(block, Section):
                heading = Heading(label, block.title, self.setter)
                self.headings.append(heading)
                inner = list(self.blocks(block.blocks, label))
                yield CondPageBreak(
                    _HEIGHT - 1 if block.new_page else min(_lead(inner) + 14 * mm, _HEIGHT - 1)
                )
                yield from (heading, *inner)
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
            case Notices(notices):
                yield from (self.notice(notice, block.tone(notice)) for notice in notices)
            case Table(rows=rows) if rows:
                yield from self.captioned(pdf_tables.table(block, setter), block.caption, len(rows))
            case Formulas(steps) if steps:
                yield from self.captioned(pdf_tables.formulas(block, setter), block.caption, len(steps))
            case Figure(caption, png):
                yield Picture(png, setter.paragraph(caption, style(TABLE_PT, colour=GREY)), _HEIGHT - 20 * mm)

    def notice(self, notice: Notice, tone: Tone) -> Flowable:
        parts = (notice_heading(notice), notice.message, price(notice), whereabouts(notice))
        text = "<b>{}</b>&nbsp; {} <b>{}</b> {}".format(*map(self.setter.markup, parts))
        lines: list[Flowable] = [platypus.Paragraph(text, style(8))]
        if notice.settle and notice.severity != "note":
            lines += [Spacer(0, 3), self.setter.paragraph(SETTLE, style(TABLE_PT, colour=GREY))]
            lines.append(self.setter.paragraph(notice.settle.strip(), style(TABLE_PT)))
        return box(lines, tone)

    def captioned(self, table: Flowable, caption: str, rows: int) -> Iterator[Flowable]:
        """A short table stays on one page with its caption; a long one starts with a few rows."""
        height = table.wrap(WIDTH, _HEIGHT)[1] if rows <= 20 else _HEIGHT
        yield CondPageBreak(9 * mm + (height if height < _KEPT_WHOLE else 30 * mm))
        if caption:
            yield from (Spacer(0, 3), self.setter.paragraph(caption, style(8, bold=True)), Spacer(0, 3))
        yield table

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
        page = canvas.getPageNumber()
        canvas.saveState()
        canvas.setFont(REGULAR, TABLE_PT)
        canvas.setFillColor(GREY)
        canvas.setStrokeColor(RULE)
        if page > 1:
            subject, reference = (
                self.shortened(text, 0.28 * WIDTH) for text in (document.subject, document.reference)
            )
            head = (
                f"{subject}  ·  {reference}" if reference else self.shortened(document.subject, 0.55 * WIDTH)
            )
            canvas.drawString(_LEFT, top, head)
            canvas.drawRightString(right, top, self.shortened(self.running_title(page), 0.42 * WIDTH))
            canvas.line(_LEFT, top - 4, right, top - 4)
        sums = [f"{self.shortened(file.name, 36 * mm)} {file.sha256[:12]}" for file in document.inputs]
        if len(sums) > 2:
            sums[1:-1] = ["…"]
        canvas.drawString(_LEFT, foot, "  ·  ".join([document.program, *sums]))
        canvas.line(_LEFT, foot + 10, right, foot + 10)
        canvas.drawRightString(right - 5 * mm, foot, f"Page {page} of ")
        canvas.translate(right - 5 * mm, foot)
        canvas.doForm(Contents.PAGE_COUNT)
        canvas.restoreState()

    def running_title(self, page: int) -> str:
        """The last main section begun, so that a loose page tells which hold it is of."""
        begun = [heading.title for heading in self.headings if not heading.level and 0 < heading.page <= page]
        return begun[-1] if begun else self.document.title

    def shortened(self, text: str, width: float) -> str:
        whole = " ".join(self.setter.plain(text).split())
        shown = whole[:200]
        while stringWidth(shown + "…", REGULAR, TABLE_PT) > width:
            shown = shown[:-1]
        return shown if shown == whole else shown + "…"
