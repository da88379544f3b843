"""calculation.xlsx: the rule as live formulas, with the report's verdict, assumptions and checksums."""

import io
from collections.abc import Iterable, Sequence

from xlsxwriter import Workbook

from .....calc.hold.evaluation import ConditionResult
from ....results.hold import Assessment
from ....results.hold_limits import LEAST_W, bulkhead_limit, in_doubt
from ....results.wording import price
from ...bulkhead.workbook import write_bulkheads
from ...document import (
    Block,
    Document,
    Facts,
    Notices,
    Paragraph,
    Section,
    Table,
    notice_heading,
    printable,
    whereabouts,
)
from ...worksheet import Book, Column, Formula, Input, Sheet, choose, word
from ..basis import thickness_basis
from ..symbols import symbols
from ..verdict import UPPER_BOUND
from .cuts import write_cuts
from .direct import write_direct
from .inputs import write_inputs
from .loading import Loading, write_loading
from .members import write_members

_GUIDE = (
    "Blue numbers on yellow are inputs; the other numbers that lead to W are formulas. For each hold, "
    "read the sheets in order: cuts, members, loading. A change here reaches neither the report nor the model."
)
_AS_REPORTED = "It stays as reported when you change an input, and so does the bulkheads' limit."
_RED = {"font_color": "#b3261e", "bg_color": "#fceae8"}
_AMBER = {"font_color": "#a15c00", "bg_color": "#fff3dc"}


def to_xlsx(result: Assessment, document: Document) -> bytes:
    """The workbook's bytes. `document` is the report of the same result."""
    buffer = io.BytesIO()
    with Workbook(buffer, {"in_memory": True}) as workbook:
        subject = " ".join(printable(document.subject).split())
        workbook.set_properties({"title": document.title, "subject": subject, "comments": document.program})
        book = Book(workbook)
        summary, basis = (
            Sheet(book, "Summary", (24, 26, 11, 13, 13, 13, 17, 17, 13, 13)),
            Sheet(book, "Basis", (30, 110)),
        )
        shared, loadings = write_inputs(book, result), []
        for name, hold, measured in zip(_sheet_names(result), result.holds, result.measured, strict=True):
            ends = write_cuts(book, f"{name} cuts", measured, hold, shared)
            sums = write_members(book, f"{name} members", hold, ends, shared)
            loadings.append(write_loading(book, f"{name} loading", hold, sums, shared))
            if hold.direct:
                write_direct(book, f"{name} direct", hold, hold.direct, ends)
        write_bulkheads(book, result)
        _summary(summary, result, document, loadings)
        basis.line("What the calculation rests on", "title")
        _blocks(basis, [*document.sections[:2], symbols(), Section("Record", document.record().blocks)])
    return buffer.getvalue()


def _sheet_names(result: Assessment) -> list[str]:
    names = [hold.name for hold in result.holds]
    fit = len(set(names)) == len(names) and max(map(len, names)) <= 31 - len(" members")
    return names if fit else [f"No. {place} from aft" for place in range(1, len(names) + 1)]


def _summary(sheet: Sheet, result: Assessment, document: Document, loadings: Sequence[list[Loading]]) -> None:
    verdict = document.verdict
    sheet.line(document.title, "title")
    sheet.line(document.subject, "title")
    if entries := [f"{label}: {entry}" for label, entry in document.title_block if entry]:
        sheet.line("; ".join(entries))
    sheet.line(f"{result.rule}; {document.program}. Thickness: {thickness_basis(result)}", "note")
    look = "warn" if verdict.tone in ("warn", "fail") else "text"
    sheet.line(f"As reported: {verdict.headline}. {verdict.detail}", look)
    sheet.line(_GUIDE, "note")
    limits = _limits(sheet, result, loadings)
    if result.conditions:
        sheet.line("Loading conditions", "band")
        numbers = (Column("Hold", 0), Column("Mass, t", -1), Column("W, t", 0), Column("Margin, t", 0))
        sheet.table(
            Column("Condition"), Column("Cargo"), *numbers, Column("Verdict"), Column("Least W, t", 0)
        )
        first = sheet.row
        for row in result.conditions:
            W = None if row.passed is None else limits[row.hold, result.hold(row.hold).cargo(row.cargo).name]
            _condition(sheet, row, W)
        _highlight(sheet, first, 6, {"criteria": "==", "value": '"FAIL"'})
        _highlight(sheet, first, 6, {"criteria": "==", "value": '"IN DOUBT"'}, _AMBER)
    if doubts := [notice for notice in result.warnings if notice.severity == "high"]:
        sheet.line("Doubts, the most costly first", "band")
        sheet.line(f"{LEAST_W} {_AS_REPORTED}", "note")
        for notice in doubts:
            sheet.line(f"{notice.code}: {price(notice) or notice.message}", "warn")


def _limits(
    sheet: Sheet, result: Assessment, loadings: Sequence[list[Loading]]
) -> dict[tuple[int | None, str], Formula]:
    """The live W beside the reported one. Returns the live cells, by hold number and cargo."""
    sheet.line("Allowable loading, rounded down", "band")
    masses = (Column(heading, 0) for heading in ("W, t", "W as reported, t", "Change, t"))
    others = (Column("W is set by"), Column(""), Column("Least W, t", 0), Column("Bulkheads, t", 0))
    sheet.table(Column("Hold"), Column("Cargo"), Column("ρ_c, t/m³", -1), *masses, *others)
    first, limits = sheet.row, {}
    for hold, cells in zip(result.holds, loadings, strict=True):
        remark = UPPER_BOUND if result.is_upper_bound(hold) else ""
        for cargo, live in zip(hold.cargoes, cells, strict=True):
            limits[hold.number, cargo.name] = live.W
            W, reported = sheet.put(3, _rounded_down(live.W), "total"), sheet.put(4, cargo.W_t // 1)
            sheet.put(5, Formula(f"{W.text} - {reported.text}", W.value - reported.value))
            sheet.put(6, live.governs)
            sheet.put(7, remark, "warn" if remark else "cell")
            sheet.put(8, cargo.W_least_t // 1, "warn" if in_doubt(cargo) else "cell")
            sheet.put(9, bulkhead_limit(cargo) if cargo.W_bulkhead_t is None else cargo.W_bulkhead_t // 1)
            sheet.add((hold.name, cargo.name, live.rho_c))
    _highlight(sheet, first, 5, {"criteria": "!=", "value": 0})
    return limits


def _rounded_down(mass: Formula) -> Formula:
    return Formula(f"INT({mass.text})", mass.value // 1)


def _condition(sheet: Sheet, row: ConditionResult, W: Formula | None) -> None:
    start, mass = (row.name, row.cargo, row.hold), sheet.address(sheet.row, 3, row.mass_t)
    if W is None:
        sheet.add((*start, row.mass_t, None, None, "not checked"))
        return
    margin = Formula(f"{W.text} - {mass.text}", W.value - mass.value)
    # A load over the least W as reported is in doubt, unless there was no doubt.
    least, within = sheet.address(sheet.row, 7, row.W_least_t), word("pass")
    if row.W_least_t != row.W_t:
        within = choose(f"{mass.text} <= {least.text}", mass.value <= least.value, within, word("IN DOUBT"))
        sheet.put(7, row.W_least_t)
    outcome = choose(f"{mass.text} <= {W.text}", mass.value <= W.value, within, word("FAIL"))
    sheet.add((*start, Input(row.mass_t), _rounded_down(W), _rounded_down(margin), outcome))


def _highlight(sheet: Sheet, first: int, column: int, when: dict, colours: dict = _RED) -> None:
    look = sheet.book.workbook.add_format({"bold": True, **colours})
    sheet.page.conditional_format(
        first, column, sheet.row - 1, column, {"type": "cell", "format": look, **when}
    )


def _blocks(sheet: Sheet, blocks: Iterable[Block]) -> None:
    """The report's text, as labels and values. Pictures are left out."""
    for block in blocks:
        pairs: Sequence[tuple[str, str]] = ()
        match block:
            case Section(title, inner):
                sheet.line(title, "band")
                _blocks(sheet, inner)
            case Paragraph(text, tone):
                sheet.line(text, {"warn": "warn", "strong": "caption"}.get(tone, "text"))
            case Facts(rows):
                pairs = rows
            case Notices(notices):
                for notice in notices:
                    text = " ".join(filter(None, (notice.message, price(notice), whereabouts(notice))))
                    sheet.add((notice_heading(notice), text), "warn" if notice.severity == "high" else "text")
                    if notice.settle:
                        sheet.add(("lines that settle it", notice.settle.strip()), "note")
            case Table(headings, rows, caption=caption) if rows:
                sheet.line(caption or ", ".join(headings), "caption")
                pairs = [(row.cells[0], ": ".join(row.cells[1:])) for row in rows]
        for label, text in pairs:
            sheet.add((label, text), "text")
