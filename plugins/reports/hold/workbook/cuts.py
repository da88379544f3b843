"""A hold's sheet of cuts: from heights and thicknesses to the strength of every cut that can be the weakest."""

from collections.abc import Sequence
from dataclasses import dataclass

from .....calc.hold import equations as eq
from .....calc.hold.evaluation import HoldResult
from .....calc.hold.measured import Cut, Hold, MemberEnd, Strip
from ...document import id_ranges
from ...worksheet import (
    Book,
    Column,
    Formula,
    Input,
    Sheet,
    apply,
    choose,
    in_symbols,
    lowest,
    product,
    span,
    total,
)
from ..ends import End, describe_opening, ends_of
from .inputs import Shared

_COLUMNS = {
    "end": (Column("Member end"), 15),
    "cut": (Column("Cut"), 20),
    "panel": (Column("Panel"), 10),
    "h": (Column("h\nmm", 1), 8),
    "t": (Column("t, gross\nmm", 2), 8),
    "sigma": (Column("σ_F\nN/mm²", 0), 8),
    "s": (Column("s\nmm", 0), 7),
    "t_net": (Column("t_net\nmm", 2), 7),
    "area": (Column("h × t_net\nmm²", 0), 9),
    "tau": (Column("τ_a\nN/mm²", 2), 8),
    "eta": (Column("η", 2), 6),
    "S": (Column("S\nkN", 1), 9),
    "centre": (Column("Opening centre\nm", 3), 9),
    "least": (Column("Least S at this opening", 1), 9),
    "weakest": (Column("Among the weakest", 0), 9),
    "ids": (Column("Elements; opening"), 58),
}
_AT = {name: index for index, name in enumerate(_COLUMNS)}
_NOTE = (
    "Each cut that can be the weakest is listed, from the support inwards: its strips from the bottom up, then "
    "their sum. A plate's t and σ_F are typed once for each member end, and its other strips copy them; type over "
    "a copy to try an insert. Of openings that are equally weak, the first is taken."
)


@dataclass(frozen=True)
class EndCells:
    """An end's strength at the support and through an opening, and that opening's centre."""

    S1: Formula
    S2: Formula | None
    centre: Formula | None


def write_cuts(
    book: Book, name: str, hold: Hold, result: HoldResult, shared: Shared
) -> list[EndCells | None]:
    """The cells of each end, in the order of `ends_of`."""
    sheet = Sheet(book, name, [width for _, width in _COLUMNS.values()])
    clauses = f"{shared.rule.clause('floor')} and {shared.rule.clause('girder')}"
    sheet.line(f"{hold.name}: shear strength of each cut ({clauses})", "title")
    sheet.line(_NOTE, "note")
    equations = {"t_net": eq.net_thickness, "τ_a": eq.allowable_shear_stress, "S": eq.shear_strength}
    sheet.line(";     ".join(f"{symbol} = {in_symbols(equation)}" for symbol, equation in equations.items()))
    sheet.table(*(column for column, _ in _COLUMNS.values()))
    sheet.page.freeze_panes(sheet.row, 2)
    sheet.page.repeat_rows(sheet.row - 1)
    measured = [end for member in (*hold.floors, *hold.girders) for end in member.ends.values()]
    return [
        found and _EndWriter(sheet, end, shared).write(found)
        for end, found in zip(ends_of(result), measured, strict=True)
    ]


class _EndWriter:
    def __init__(self, sheet: Sheet, end: End, shared: Shared) -> None:
        self.sheet, self.end, self.shared = sheet, end, shared
        self.typed: dict[tuple, Formula] = {}
        self.t_c = shared.t_c

    def write(self, measured: MemberEnd) -> EndCells:
        end, limit = self.end, "buckling and yield" if self.end.member.buckling else "yield alone"
        self.sheet.line(f"{end.kind.capitalize()} {end.name}: τ_a by {limit}", "band", gap=False)
        if end.result and end.result.cut.t_c_mm is not None:
            self.put("cut", "t_c of this end, mm")
            self.t_c = self.put("t", Input(end.result.cut.t_c_mm, 0, 10))
            self.sheet.row += 1
        S1, _ = self.weakest(measured.cuts, f"S_{end.kind[0]}1", self.shared.eta1)
        if not measured.opening_cuts:
            return EndCells(S1, None, None)
        eta2 = self.shared.eta2[end.kind] if measured.eta2 is None else Input(measured.eta2, eq.ETA1, 2)
        return EndCells(S1, *self.weakest(measured.opening_cuts, f"S_{end.kind[0]}2", eta2))

    def put(self, name: str, content: Formula | Input | str, look: str = "cell") -> Formula:
        return self.sheet.put(_AT[name], content, look)

    def once(self, name: str, key: tuple, given: Input | Formula, look: str = "cell") -> Formula:
        """An input where it first appears at this end, and a copy of that after."""
        if isinstance(given, Formula):
            return self.put(name, given, look)
        cell = self.put(name, self.typed.get((name, key), given), look)
        self.typed.setdefault((name, key), cell)
        return cell

    def weakest(
        self, cuts: Sequence[Cut], symbol: str, eta: Formula | Input
    ) -> tuple[Formula, Formula | None]:
        """The strength and the opening's centre, chosen as `calc.shear.weakest` does."""
        sheet, rows, strengths, centres = self.sheet, [], [], []
        for cut in cuts:
            strengths.append(self.cut(cut, symbol, eta))
            if cut.opening:
                centres.append(
                    self.once("centre", (cut.opening,), Input(cut.opening.centre_m, -1e6), "total")
                )
                self.put("ids", f"opening: {describe_opening(cut.opening)}", "total")
            else:
                centres.append(sheet.address(sheet.row, _AT["centre"]))
            rows.append(sheet.row)
            sheet.row += 1
        least = Formula(f"MIN({span(strengths)})", min(cell.value for cell in strengths))
        if len({cut.opening for cut in cuts}) == 1:
            return least if len(cuts) > 1 else strengths[0], centres[0]
        after, flags, at_opening, tie = sheet.row, [], [], self.shared.tie
        for sheet.row, cut, S in zip(rows, cuts, strengths, strict=True):
            same = [cell for other, cell in zip(cuts, strengths, strict=True) if other.opening == cut.opening]
            at_opening.append(self.put("least", lowest(*same), "total"))
            test, holds = (
                f"{S.text} <= {least.text} * (1 + {tie.text})",
                S.value <= least.value * (1 + tie.value),
            )
            flags.append(self.put("weakest", choose(test, holds, Formula("1", 1), Formula("0", 0)), "total"))
        sheet.row, first = after, [flag.value for flag in flags].index(1)
        S, centre = (
            Formula(f"INDEX({span(cells)}, MATCH(1, {span(flags)}, 0))", cells[first].value)
            for cells in (at_opening, centres)
        )
        return S, centre

    def cut(self, cut: Cut, symbol: str, eta: Formula | Input) -> Formula:
        """Write the strips, and stay on the row of their sum."""
        label = ", ".join(filter(None, (symbol, self.end.position(cut.position_m))))
        strips = [self.strip(strip, label) for strip in cut.strips]
        areas, stresses = [area for area, _ in strips], [tau for _, tau in strips]
        self.sheet.rule("total")
        self.put("cut", label, "total")
        self.put("panel", "whole cut", "total")
        A, mean = self.put("area", total(areas), "total"), Formula("0", 0.0)
        if strips:
            force = sum(area.value * tau.value for area, tau in strips)
            quotient = Formula(
                f"SUMPRODUCT({span(areas)}, {span(stresses)}) / {A.text}", force / (A.value or 1)
            )
            mean = choose(f"{A.text} > 0", A.value > 0, quotient, mean)
        tau, factor = self.put("tau", mean, "total"), self.once("eta", (symbol,), eta, "total")
        return self.put("S", apply(eq.shear_strength, A=A, tau_a=tau, eta=factor), "total")

    def strip(self, strip: Strip, label: str) -> tuple[Formula, Formula]:
        self.sheet.rule()
        texts = {
            "end": self.end.name,
            "cut": label,
            "panel": strip.panel,
            "ids": id_ranges(strip.element_ids, 4),
        }
        for name, text in texts.items():
            self.put(name, text)
        plate = (strip.thickness_mm, strip.yield_mpa)
        h = self.put("h", Input(strip.height_mm, 0, 20_000))
        t = self.once("t", plate, Input(strip.thickness_mm, 0, 200))
        sigma = self.once("sigma", plate, Input(strip.yield_mpa, 1, 1000))
        t_net = self.put("t_net", apply(eq.net_thickness, t=t, t_c=self.t_c))
        if self.end.member.buckling:
            s = self.once("s", (strip.panel, strip.spacing_mm), Input(strip.spacing_mm, 1, 100_000))
            stress = apply(eq.allowable_shear_stress, sigma_F=sigma, s=s, t_net=t_net)
        else:
            stress = apply(eq.yield_shear_stress, sigma_F=sigma)
        cells = self.put("area", product(h, t_net)), self.put("tau", stress)
        self.sheet.row += 1
        return cells
