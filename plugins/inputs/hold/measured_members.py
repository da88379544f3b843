"""The tables of a measured-hold file that give floors and girders by their cuts."""

from typing import Annotated

from pydantic import Field

from ....calc.hold.corrosion import LEAST_MM
from ....calc.hold.measured import (
    Cut,
    Floor,
    Girder,
    MemberEnd,
    Opening,
    OpeningKind,
    Strip,
)
from ....calc.messages import HoldcheckError
from ....extractor.options import Label, Lower, Number, Numbers, Table

# Typed heights may add up to this share more than the web's depth.
_ROUNDING = 0.01
_Size = Annotated[Number, Field(gt=0, le=20_000)]


class StripTable(Table):
    """Steel on a cut: its height, without any opening, and its gross thickness."""

    height_mm: Annotated[Number, Field(ge=0, le=20_000)]
    thickness_mm: Annotated[Number, Field(ge=0, le=10_000)]
    yield_mpa: Annotated[Number, Field(ge=150, le=700)]
    spacing_mm: Annotated[Number, Field(ge=10, le=100_000)] | None = None
    panel: Label = ""
    z_m: Number | None = None
    element_ids: tuple[int, ...] = ()


class OpeningTable(Table):
    """The opening that a cut runs through."""

    centre_m: Number
    width_mm: _Size | None = None
    height_mm: _Size | None = None
    z_m: Number | None = None
    kind: Annotated[OpeningKind, Lower] = "true shape"
    element_ids: tuple[int, ...] = ()


class CutTable(Table):
    """A vertical section."""

    strips: tuple[StripTable, ...]
    opening: OpeningTable | None = None
    position_m: Number | None = None
    depth_mm: _Size | None = None

    def cut(self, label: str, depth_mm: float, sign: int) -> Cut:
        """With no spacing given, a panel is as wide as the web is deep. `sign` puts a floor's y on its side."""

        def placed(u: float) -> float:
            return sign * abs(u) if sign else u

        strips = tuple(
            Strip(
                **strip.model_dump()
                | {"spacing_mm": strip.spacing_mm or depth_mm, "panel": strip.panel or label}
            )
            for strip in self.strips
        )
        opening = self.opening and Opening(
            placed(self.opening.centre_m), **self.opening.model_dump(exclude={"centre_m"})
        )
        return Cut(strips, self.position_m and placed(self.position_m), opening, self.depth_mm)


class EndTable(Table):
    """One end of a floor or girder."""

    cut: Annotated[tuple[CutTable, ...], Field(min_length=1)]
    opening_cut: tuple[CutTable, ...] = ()
    s1_m: Number = 0.0
    eta2: Number | None = None
    t_c_mm: Annotated[Number, Field(ge=LEAST_MM, le=10)] | None = None

    def end(self, label: str, depth_mm: float, sign: int = 0) -> MemberEnd:
        """The end as the rule takes it. More steel than the web is deep is a slip that would raise W."""
        cuts = tuple(table.cut(f"{label}1", depth_mm, sign) for table in self.cut)
        through = tuple(table.cut(f"{label}2", depth_mm, sign) for table in self.opening_cut)
        for cut in (*cuts, *through):
            like = (
                [other for other in (*cuts, *through) if other.opening == cut.opening]
                if cut.opening
                else [cut]
            )
            steel = min(sum(strip.height_mm for strip in other.strips) for other in like)
            gap = (
                (cut.opening.height_mm or 0)
                if cut.opening and cut.opening.kind != "suspected thin patch"
                else 0
            )
            depth = max(depth_mm, cut.depth_mm or 0)
            if steel + gap > (1 + _ROUNDING) * depth:
                raise HoldcheckError(
                    f"a cut of {label} has {steel:g} mm of strips{f' and {gap:g} mm of opening' if gap else ''} in "
                    f"a web {depth:g} mm deep. The strips are the steel that is left: correct their heights"
                )
        return MemberEnd(cuts, through, self.s1_m, self.eta2, self.t_c_mm)


class _MemberTable(Table):
    name: Label = ""
    both: EndTable | None = None

    def _ends(
        self, first: EndTable | None, second: EndTable | None
    ) -> tuple[EndTable | None, EndTable | None]:
        if self.both and (first or second) or not (self.both or first or second):
            raise HoldcheckError("give a member either `both`, or each of its attached ends by name")
        return first or self.both, second or self.both


class FloorTable(_MemberTable):
    """[[hold.floor]]: one floor, or several alike."""

    x_m: Numbers
    B_DB_m: Number
    port: EndTable | None = None
    starboard: EndTable | None = None

    def floor(self, name: str, x: float, depth_mm: float) -> Floor:
        """The floor at one of its places."""
        port, starboard = self._ends(self.port, self.starboard)
        ends = (
            port and port.end(f"{name}-P", depth_mm, 1),
            starboard and starboard.end(f"{name}-S", depth_mm, -1),
        )
        return Floor(name, x, self.B_DB_m, *ends)


class GirderTable(_MemberTable):
    """[[hold.girder]]: one girder, or several alike. Port and starboard girders are both listed."""

    y_m: Numbers
    aft: EndTable | None = None
    fwd: EndTable | None = None

    def girder(self, name: str, y: float, depth_mm: float) -> Girder:
        """The girder at one of its places."""
        aft, fwd = self._ends(self.aft, self.fwd)
        return Girder(name, y, aft and aft.end(f"{name}-A", depth_mm), fwd and fwd.end(f"{name}-F", depth_mm))
