"""The tables of a hold's floors and girders, and of its critical panels."""

from collections.abc import Iterator, Sequence

from ....calc.hold.evaluation import HoldResult
from ....calc.hold.shear import CutResult, StripResult
from ...plots.picture import Picture
from ...results.hold import ExcludedMember
from ...results.hold_likeness import grouped, like_panels
from ...results.wording import name_ends
from ..document import Block, Figure, Paragraph, Row, Section, Symbols, Table, id_ranges
from .ends import End, area_symbol, describe_opening, ends_of, part_key

_GAINS_SHOWN = 4
_MEASURES = ("h\nmm", "t\nmm", "t_net\nmm", "σ_F\nN/mm²", "s\nmm", "τ_a\nN/mm²")
_CUT_HEADINGS = ("Strip", "Panel", *map(Symbols, _MEASURES), "Limit", "Elements")


def figure(picture: Picture) -> Figure:
    return Figure(picture.caption or picture.title, picture.png, picture.svg)


class MemberTables:
    """`excluded` are this hold's own; `index` is its place among the holds."""

    def __init__(self, hold: HoldResult, index: int, excluded: Sequence[ExcludedMember]) -> None:
        self.hold, self.index, self.excluded, self.ends = hold, index, excluded, list(ends_of(hold))
        self.like_ends = grouped(self.ends, End.is_like)

    def strengths(self) -> Section:
        """Like ends in one line, and what is not counted."""
        left_out = [
            Row((m.name, f"{m.position_m:.3f}", m.reason), key=part_key(self.index, m.name))
            for m in self.excluded
        ]
        note = (
            "Areas are net. Each τ_a is the mean over its cut, weighted by area. "
            "w is the share of a floor that counts: half for the first and the last. "
            "Ends whose figures agree to 0.15 % share a row, which gives those of the first."
        )
        return Section(
            "Floors and girders",
            [
                Paragraph(Symbols(note), "muted"),
                self._overview("floor"),
                self._overview("girder"),
                Table(("Member", "x or y, m", "Reason"), left_out, (1,), "Not counted in the capacity"),
            ],
        )

    def _overview(self, kind: str) -> Table:
        rows, letter = [], kind[0]
        for like in (like for like in self.like_ends if like[0].kind == kind):
            end = like[0]
            start = (_names(like), str(len(like)), f"{end.weight:g}")
            if end.result is None:
                rows.append(Row((*start, "not counted"), "muted", part_key(self.index, end.member.name)))
                continue
            values = [value for cut in end.cuts.values() for value in _strength_cells(cut)]
            panel = end.critical.panel if end.critical else end.member.name
            cells = (*start, *(values + ["–"] * 3)[:6], Symbols(end.result.governs))
            rows.append(Row(cells, key=part_key(self.index, panel)))
        cuts = f"A_{letter}\nmm²|τ_a\nN/mm²|S_{letter}1\nkN|A_{letter},h\nmm²|τ_a\nN/mm²|S_{letter}2\nkN"
        headings = (f"{kind.capitalize()}s", "Ends", "w", *map(Symbols, cuts.split("|")), "Lesser")
        return Table(headings, rows, range(1, 9), strong=(5, 8))

    def critical_panels(self) -> Section:
        """Like panels share a row, and the mark that they have on the plan."""
        cargoes, rows = [cargo.name for cargo in self.hold.cargoes][:_GAINS_SHOWN], []
        for like in like_panels(self.hold):
            first, ranks = like.first, id_ranges(panel.rank for panel in like.panels)
            cells = (like.mark, ranks, first.panel or "–", like.ends, Symbols(first.symbol), first.cause)
            gains = (f"{round(first.gain_t_per_mm[name], 1) + 0:.1f}" for name in cargoes)
            figures = (f"{first.strength_kN:.0f}", f"{first.lost_kN:.0f}", *gains)
            rows.append(Row((*cells, *figures), key=part_key(self.index, first.panel)))
        headings = ("Mark", "Ranks", "Panel", "Like ends", "Sets", "Cause", "S, kN", "Lost, kN")
        note = (
            f"The rule adds up the strengths of all ends. These panels set each end's share of {self.hold.governs}. "
            "They are ranked by the capacity that they lose, against the same plating with no opening and no "
            "buckling limit. The figure under a cargo is the gain of W, in tonnes, if the panels that the cut "
            "crosses at one end are 1 mm thicker."
        )
        table = Table((*headings, *cargoes), rows, range(6, 8 + len(cargoes)), strong=(7,))
        return Section("Critical panels", [Paragraph(Symbols(note), "muted"), table])

    def cuts(self, elevations: Sequence[Picture], earlier: Sequence["MemberTables"] = ()) -> Section:
        """What the cuts of each kind of end cross, down to elements, under the elevation that shows it.

        Ends that are like those of an `earlier` hold are only named.
        """
        note = (
            "These are the weakest vertical cuts at each support and through the openings of each outer bay. "
            "A strip is the part of a cut in one plate and one panel, counted from the bottom; t is gross. "
            "The panels and elements are those of the first end named. The workbook has them for every end."
        )
        blocks: list[Block] = [Paragraph(note, "muted")]
        new, repeated = [], []
        for like in (like for like in self.like_ends if like[0].result):
            twins = ((tables.hold, end) for tables in earlier for end in tables.ends if end.is_like(like[0]))
            if twin := next(twins, None):
                same = f"{twin[0].name}, {name_ends([(twin[1].member.name, twin[1].side)])}"
                repeated.append(Row((_names(like), same), key=part_key(self.index, like[0].member.name)))
            else:
                new.append(like)
        for elevation in elevations:
            shown = [
                like
                for like in new
                if like[0].kind == elevation.kind and like[0].member.name in elevation.members
            ]
            # A solved hold has its own stresses on every elevation.
            if shown or self.hold.direct or not earlier:
                blocks += [figure(elevation), *map(self._cut_table, shown)]
            new = [like for like in new if like not in shown]
        blocks += map(self._cut_table, new)
        caption = "Ends that are like those of an earlier hold"
        return Section("Member by member", [*blocks, Table(("Ends", "As"), repeated, caption=caption)])

    def _cut_table(self, like: Sequence[End]) -> Table:
        return Table(_CUT_HEADINGS, list(self._cut_rows(like[0])), range(2, 8), _names(like))

    def _cut_rows(self, end: End) -> Iterator[Row]:
        for symbol, cut in end.cuts.items():
            text = f"{symbol} = {cut.strength_kN:.1f} kN, {area_symbol(symbol)} = {cut.area_mm2:.0f} mm²"
            if place := end.position(cut.position_m):
                text += f" at {place}"
            if cut.opening:
                text += f"; opening {describe_opening(cut.opening)}"
            yield Row(
                (Symbols(text),), "band", part_key(self.index, cut.strips[0].panel if cut.strips else "")
            )
            for numbers, strips in _like_strips(cut):
                yield Row((numbers, *_strip_cells(strips)), key=part_key(self.index, strips[0].panel))


def _names(ends: Sequence[End]) -> str:
    return name_ends((end.member.name, end.side) for end in ends)


def _strip_cells(strips: Sequence[StripResult]) -> tuple[str, ...]:
    first, heights = strips[0], [strip.height_mm for strip in strips]
    sizes = (first.thickness_mm, first.t_net_mm, first.yield_mpa, round(first.spacing_mm))
    return (
        first.panel or "–",
        " + ".join(f"{height:.0f}" for height in (heights if len(heights) <= 3 else [sum(heights)])),
        *(f"{size:.5g}" for size in sizes),
        f"{first.tau_a_mpa:.1f}",
        first.limit,
        id_ranges((i for strip in strips for i in strip.element_ids), most=8) or "–",
    )


def _strength_cells(cut: CutResult) -> tuple[str, str, str]:
    return f"{cut.area_mm2:.0f}", f"{cut.tau_a_mpa:.1f}", f"{cut.strength_kN:.1f}"


def _like_strips(cut: CutResult) -> Iterator[tuple[str, list[StripResult]]]:
    """The strips by plate and panel, each group with its strips' numbers."""
    groups: dict[tuple, list[int]] = {}
    for index, strip in enumerate(cut.strips):
        groups.setdefault((strip.panel, strip.thickness_mm, strip.yield_mpa, strip.spacing_mm), []).append(
            index
        )
    for indices in groups.values():
        yield id_ranges(index + 1 for index in indices), [cut.strips[index] for index in indices]
