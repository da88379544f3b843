"""The blocks of the PDF that are grids: tables, facts, formulas and boxes."""

from collections.abc import Sequence
from typing import Any

from reportlab import platypus
from reportlab.lib.units import mm
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.platypus import Flowable, Paragraph

from ....calc.steps import number
from ..document import Facts, Formulas, Row, Symbols, Table
from .text import (
    BODY_PT,
    BOLD,
    EDGES,
    FILLS,
    GREY,
    INK,
    LEADING,
    REGULAR,
    RULE,
    TABLE_PT,
    WASH,
    Setter,
    style,
)

WIDTH = 178 * mm
_PAD, _GAP = 3, 7
_ALL = ((0, 0), (-1, -1))


def grid(
    cells: list[list[Any]], widths: Sequence[float], commands: Sequence[tuple], **options: Any
) -> Flowable:
    """A table in the report's style. Only a row taller than a page is parted."""
    base = [
        ("FONT", *_ALL, REGULAR, TABLE_PT, TABLE_PT * LEADING),
        ("TEXTCOLOR", *_ALL, INK),
        ("VALIGN", *_ALL, "TOP"),
        *((side + "PADDING", *_ALL, _PAD) for side in ("LEFT", "RIGHT")),
        *((side + "PADDING", *_ALL, 1.8) for side in ("TOP", "BOTTOM")),
    ]
    options = {"spaceAfter": 7, "splitInRow": 1, "hAlign": "LEFT", **options}
    return platypus.Table(cells, list(widths), style=[*base, *commands], **options)


def box(content: list[Flowable], tone: str, padding: float = 4) -> Flowable:
    """Paragraphs on a tint, with a bar beside them."""
    commands = [
        ("BACKGROUND", *_ALL, FILLS.get(tone, WASH)),
        ("LINEBEFORE", *_ALL, 3, EDGES.get(tone, RULE), "butt"),
        ("LEFTPADDING", *_ALL, 9),
        *((side + "PADDING", *_ALL, padding) for side in ("TOP", "BOTTOM")),
    ]
    return grid([[content]], [WIDTH], commands, spaceAfter=padding)


def title_block(entries: Sequence[tuple[str, str]], setter: Setter) -> list[Flowable]:
    """A row of framed fields, each as wide as its entry needs."""
    if not entries:
        return []
    cells = [
        [
            setter.paragraph(label, style(TABLE_PT - 1, colour=GREY)),
            setter.paragraph(entry or "\u00a0", style()),
        ]
        for label, entry in entries
    ]
    needs = [
        min(max(_width(setter.plain(text), True) for text in pair), WIDTH / 3) + _GAP for pair in entries
    ]
    widths = [WIDTH * need / sum(needs) for need in needs]
    return [grid([cells], widths, [("GRID", *_ALL, 0.5, GREY)], spaceAfter=9)]


def facts(block: Facts, setter: Setter) -> Flowable:
    cells = [
        [setter.paragraph(name, style(colour=GREY)), setter.paragraph(value, style())]
        for name, value in block.rows
    ]
    labels = max(stringWidth(setter.plain(name), REGULAR, BODY_PT) for name, _ in block.rows)
    first = min(labels + 14, 0.4 * WIDTH)
    return grid(cells, [first, WIDTH - first], [("LEFTPADDING", *_ALL, 0), ("TOPPADDING", *_ALL, 0.5)])


def formulas(block: Formulas, setter: Setter) -> Flowable:
    cells = []
    for step in block.steps:
        formula, numbers = setter.markup(Symbols(step.formula)), setter.markup(Symbols(step.numbers))
        short = len(step.formula + step.numbers) < 64
        working = f"= {formula}{' ' if short else '<br/>'}= {numbers}" if numbers else formula
        cells.append(
            [
                setter.paragraph(Symbols(step.symbol), style(TABLE_PT, bold=True)),
                Paragraph(working, style(TABLE_PT, colour=INK if numbers else GREY)),
                f"= {number(step.value)} {setter.plain(step.unit)}",
                setter.plain(step.clause),
            ]
        )
    value, clause = (
        max(stringWidth(row[column], font, TABLE_PT) for row in cells) + 3 * _PAD
        for column, font in ((2, BOLD), (3, REGULAR))
    )
    value = max(value, 30 * mm)
    commands = [
        ("LINEABOVE", (0, 0), (-1, 0), 0.4, RULE),
        ("LINEBELOW", *_ALL, 0.4, RULE),
        ("VALIGN", (2, 0), (-1, -1), "BOTTOM"),
        ("FONTNAME", (2, 0), (2, -1), BOLD),
        ("TEXTCOLOR", (3, 0), (3, -1), GREY),
        ("ALIGN", (3, 0), (3, -1), "RIGHT"),
    ]
    if block.note:
        cells.append([setter.paragraph(block.note, style(TABLE_PT, colour=GREY)), "", "", ""])
        commands.append(("SPAN", (0, len(cells) - 1), (-1, len(cells) - 1)))
    return grid(cells, [27 * mm, WIDTH - 27 * mm - value - clause, value, clause], commands)


def table(block: Table, setter: Setter) -> Flowable:
    rows, count = [Row(block.headings, "strong"), *block.rows], len(block.headings)
    # Text that follows a number needs more room between them.
    parted = [
        column for column in range(1, count) if column - 1 in block.numeric and column not in block.numeric
    ]
    widths = _column_widths(block, rows, setter, WIDTH - _GAP * len(parted))
    commands: list[tuple] = [
        ("BACKGROUND", (0, 0), (-1, 0), WASH),
        ("VALIGN", (0, 0), (-1, 0), "BOTTOM"),
        ("LINEBELOW", (0, 1), (-1, -1), 0.4, RULE),
        ("LINEBELOW", (0, 0), (-1, 0), 0.6, GREY),
        *(("ALIGN", (column, 0), (column, -1), "RIGHT") for column in block.numeric),
        *(("FONTNAME", (column, 0), (column, -1), BOLD) for column in block.strong),
        *(("LEFTPADDING", (column, 0), (column, -1), _PAD + _GAP) for column in parted),
    ]
    cells = []
    for index, row in enumerate(rows):
        colour, whole = {"muted": GREY, "fail": EDGES["fail"]}.get(row.tone, INK), ((0, index), (-1, index))
        commands.append(("TEXTCOLOR", *whole, colour))
        if row.tone in FILLS:
            commands.append(("BACKGROUND", *whole, FILLS[row.tone]))
        if _bold(block, row, -1):
            commands.append(("FONTNAME", *whole, BOLD))
        line: list[Any] = [""] * count
        for column, text in enumerate(row.cells):
            spread, bold = column == len(row.cells) - 1 < count - 1, _bold(block, row, column)
            if spread:
                commands.append(("SPAN", (column, index), (-1, index)))
            # A plain string is many times quicker to set than a paragraph.
            line[column] = setter.plain(text)
            if spread or isinstance(text, Symbols) or _width(line[column], bold) > widths[column] + 0.01:
                right = column in block.numeric and not spread
                line[column] = setter.paragraph(text, style(TABLE_PT, bold, colour, right))
        cells.append(line)
    return grid(cells, [w + _GAP if i in parted else w for i, w in enumerate(widths)], commands, repeatRows=1)


def _bold(block: Table, row: Row, column: int) -> bool:
    return row.tone in ("strong", "fail") or column in block.strong


def _width(text: str, bold: bool) -> float:
    return max(stringWidth(line, BOLD if bold else REGULAR, TABLE_PT) for line in text.split("\n")) + 2 * _PAD


def _column_widths(block: Table, rows: Sequence[Row], setter: Setter, room: float) -> list[float]:
    """As a browser does it: each column gets its longest word, and the rest is shared by need."""
    count = len(block.headings)
    least, most = [2.0 * _PAD] * count, [2.0 * _PAD] * count
    for index, row in enumerate(rows):
        for column, cell in enumerate(row.cells if len(row.cells) == count else row.cells[:-1]):
            text, bold = setter.plain(cell), _bold(block, row, column)
            text = text.replace("_", "") if isinstance(cell, Symbols) else text
            word = text if index and column in block.numeric else max(text.split() or [""], key=len)
            least[column] = max(least[column], min(_width(word, bold) + 1, room / 4))
            most[column] = max(most[column], least[column], min(_width(text, bold) + 1, room))
    if sum(most) <= room or sum(least) >= room:
        chosen = most if sum(most) <= room else least
        return [width * room / sum(chosen) for width in chosen]
    share = (room - sum(least)) / (sum(most) - sum(least))
    return [low + share * (high - low) for low, high in zip(least, most, strict=True)]
