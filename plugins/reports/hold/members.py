"""The tables of a hold's floors and girders, and of its critical panels."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from ....calc.hold.capacity import FloorResult
from ....calc.hold.evaluation import HoldResult
from ....calc.hold.shear import CutResult, StripResult
from ...plots.picture import Picture
from ...results.hold import ExcludedMember
from ..document import Block, Figure, Paragraph, Row, Section, Symbols, Table, id_ranges
from .ends import End, area_symbol, describe_opening, ends_of, part_key

_GAINS_SHOWN = 4
_MEASURES = ("h\nmm", "t\nmm", "t_net\nmm", "σ_F\nN/mm²", "s\nmm", "τ_a\nN/mm²")
_CUT_HEADINGS = ("End", "Strip", "Panel", *map(Symbols, _MEASURES), "Limit", "Elements")


def figure(picture: Picture) -> Figure:
    return Figure(picture.caption or picture.title, picture.png, picture.svg)


class MemberTables:
    """`excluded` are this hold's own; `index` is its place among the holds."""

    def __init__(self, hold: HoldResult, index: int, excluded: Sequence[ExcludedMember]) -> None:
        self.hold, self.index, self.excluded, self.ends = hold, index, excluded, list(ends_of(hold))

    def strengths(self) -> Section:
        """Every end in a line, and what is not counted."""
        left_out = [
            Row((m.name, f"{m.position_m:.3f}", m.reason), key=part_key(self.index, m.name))
            for m in self.excluded
        ]
        note = (
            "Areas are net. Each τ_a is the mean over its cut, weighted by area. "
            "w is the share of a floor that counts: half for the first and the last."
        )
        return Section(
            "Floors and girders",
            [
                Paragraph(Symbols(note), "muted"),
                self._overview("floor", "x"),
                self._overview("girder", "y"),
                Table(("Member", "x or y, m", "Reason"), left_out, (1,), "Not counted in the capacity"),
            ],
        )

    def _overview(self, kind: str, axis: str) -> Table:
        rows, letter = [], kind[0]
        for end in (end for end in self.ends if end.kind == kind):
            member = end.member
            place, weight = (
                (member.x_m, member.weight) if isinstance(member, FloorResult) else (member.y_m, 1)
            )
            start = (member.name, f"{place:.3f}", f"{weight:g}", end.side)
            if end.result is None:
                rows.append(Row((*start, "not counted"), "muted", part_key(self.index, member.name)))
                continue
            values = [value for cut in end.cuts.values() for value in _strength_cells(cut)]
            panel = end.critical.panel if end.critical else member.name
            cells = (*start, *(values + ["–"] * 3)[:6], Symbols(end.result.governs))
            rows.append(Row(cells, key=part_key(self.index, panel)))
        cuts = f"A_{letter}, mm²|τ_a, N/mm²|S_{letter}1, kN|A_{letter},h, mm²|τ_a, N/mm²|S_{letter}2, kN"
        headings = (kind.capitalize(), f"{axis}, m", "w", "End", *map(Symbols, cuts.split("|")), "Lesser")
        return Table(headings, rows, (1, 2, *range(4, 10)), f"{kind.capitalize()}s", strong=(6, 9))

    def critical_panels(self) -> Section:
        cargoes = [cargo.name for cargo in self.hold.cargoes][:_GAINS_SHOWN]
        rows = [
            Row(
                (
                    *(str(p.rank), p.panel or "–", f"{p.name} {p.end}", Symbols(p.symbol), p.cause),
                    *(f"{p.strength_kN:.0f}", f"{p.lost_kN:.0f}"),
                    *(f"{round(p.gain_t_per_mm[name], 1) + 0:.1f}" for name in cargoes),
                ),
                key=part_key(self.index, p.panel),
            )
            for p in self.hold.critical_panels
        ]
        headings = ("Rank", "Panel", "Member end", "Sets", "Cause", "S, kN", "Lost, kN")
        note = (
            "The capacity is a sum, so no single panel fails. "
            f"These panels set each end's share of {self.hold.governs}. "
            "They are ranked by the capacity lost against the same plating with no opening and no buckling limit. "
            "Under a cargo stand the tonnes of W gained if the panels that the cut crosses are 1 mm thicker."
        )
        table = Table((*headings, *cargoes), rows, (0, *range(5, 7 + len(cargoes))), strong=(6,))
        return Section("Critical panels", [Paragraph(Symbols(note), "muted"), table])

    def cuts(self, elevations: Sequence[Picture]) -> Section:
        """A table for each member, under the elevation that stands for it: what its cuts cross, down to elements."""
        note = (
            "The weakest vertical cut at each support, and through the openings of each outer bay. "
            "A strip is a stretch of the cut in one plate and one panel, counted from the bottom; t is gross. "
            "result.json has every element id."
        )
        members = {
            member: [row for end in ends for row in self._cut_rows(end)]
            for member, ends in groupby(self.ends, lambda end: (end.kind, end.member.name))
        }
        blocks: list[Block] = [Paragraph(note, "muted")]
        for elevation in (*elevations, None):
            blocks += [figure(elevation)] if elevation else []
            for kind, name in list(members):
                if not elevation or (kind == elevation.kind and name in elevation.members):
                    rows = members.pop((kind, name))
                    blocks.append(Table(_CUT_HEADINGS, rows, range(3, 9), f"{kind.capitalize()} {name}"))
        return Section("Member by member", blocks)

    def _cut_rows(self, end: End) -> Iterator[Row]:
        if end.result is None:
            yield Row((end.side, "not counted"), "band")
        for symbol, cut in end.cuts.items():
            place = end.position(cut.position_m)
            text = f"{symbol} = {cut.strength_kN:.1f} kN, {area_symbol(symbol)} = {cut.area_mm2:.0f} mm²"
            text += f" at {place}" * bool(place) + (
                f"; opening {describe_opening(cut.opening)}" if cut.opening else ""
            )
            yield Row(
                (end.side, Symbols(text)),
                "band",
                part_key(self.index, cut.strips[0].panel if cut.strips else ""),
            )
            for numbers, strips in _like_strips(cut):
                yield Row(("", numbers, *_strip_cells(strips)), key=part_key(self.index, strips[0].panel))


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
