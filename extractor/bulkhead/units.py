"""One unit of a corrugated bulkhead: a web, with half of the flange on each side."""

import math

import numpy as np

from ...calc.bulkhead.measured import Face, Plate, Unit
from ...calc.messages import HoldcheckError
from ..geometry.arrays import merge_intervals, stations
from ..geometry.plating import Plating, X, Y, Z
from ..geometry.tolerances import CAD_GAP
from .ends import find_ends
from .fittings import Trough, find_fittings
from .plates import Plane, across, in_line, mm, overlapping, steel_of, strakes_of
from .profile import AFT, FWD, Profile, Web

# Shedders and gussets stand in this lowest share of the span. Higher plates are stringers or trunks.
_FOOT_SHARE = 0.35
# Where on a flange, as a share of its width from the unit's web, the trough before it is sighted.
_SIGHT = 0.2719
_LINES = 5  # up each plate, along which holes are looked for


class UnitMeasurer:
    """Measures the unit round one web. `z_m` is a height within its span, and `deck_m` that of the lowest deck."""

    def __init__(
        self, plating: Plating, profile: Profile, web: Web, z_m: float, deck_m: float, meshed: bool
    ) -> None:
        self.profile, self.web, self.meshed = profile, web, meshed
        self.run = abs(web.folds[FWD] - web.folds[AFT])
        edges = [y for flange in web.flanges for y in flange]
        self.near = near = plating.take(plating.reaches(Y, min(edges) - self.run, max(edges) + self.run))
        normal = np.array([web.folds[FWD] - web.folds[AFT], -profile.depth_m, 0.0])
        plane = Plane(np.array([profile.x_m, web.y_m, z_m]), normal / np.linalg.norm(normal))
        self.shells = near.take(plane.holds(near) & overlapping(near, X, *profile.planes))
        if not len(self.shells):
            raise HoldcheckError("its corrugations are not upright")
        self.lower, self.upper = find_ends(near, self.shells, (profile.x_m, web.y_m, z_m), deck_m)

    def unit(self) -> Unit:
        """Raises HoldcheckError with the reason, if it cannot be measured."""
        profile, lower, upper = self.profile, self.lower, self.upper
        depth = mm(profile.depth_m)
        return Unit(
            y_m=mm(self.web.y_m),
            depth_m=depth,
            z_le_m=mm(lower.z_m),
            z_top_m=mm(upper.z_m),
            web=self._plate(self.shells, math.hypot(depth, mm(self.run)), X, profile.planes),
            aft=self._face(AFT),
            fwd=self._face(FWD),
            stool_slope_deg=0.0 if lower.on_wing_tank else round(lower.slope_deg, 1),
            web_bracketed=lower.web_goes_on,
            on_hopper=lower.on_wing_tank,
            under_topside=upper.on_wing_tank,
            port_face="aft" if self.web.flanges[AFT] > self.web.flanges[FWD] else "fwd",
        )

    def _sight(self, face: int) -> float:
        """y of a line up the unit's half of a flange."""
        fold = self.web.folds[face]
        return fold + _SIGHT * (sum(self.web.flanges[face]) - 2 * fold)

    def _plate(self, shells: Plating, width: float, axis: int, stretch: tuple[float, float]) -> Plate:
        """From the shells in a plate's plane, where a stool's side or a bracket may lie too.

        `stretch` is its extent along an axis.
        """
        x, y, z = shells.corners().mean(axis=1).T
        shells = shells.take((z > self.lower.plane.z_at(x, y)) & (z < self.upper.plane.z_at(x, y)))
        shells = shells.take(overlapping(shells, Z, self.lower.z_m, self.upper.z_m))
        lines = (shells.reaches(axis, at, at) for at in stations(*stretch, count=_LINES))
        broken = any(len(merge_intervals(shells.low[Z][on], shells.high[Z][on], CAD_GAP)) > 1 for on in lines)
        if broken or shells.low[Z].min(initial=math.inf) > self.lower.z_m + self.profile.depth_m:
            raise HoldcheckError("its plating has holes")
        return Plate(width, strakes_of(shells, self.lower.z_m, self.upper.z_m, self.meshed))

    def _face(self, face: int) -> Face:
        near, x, (start, end) = self.near, self.profile.planes[face], self.web.flanges[face]
        shells = near.take(across(x).holds(near) & overlapping(near, Y, start, end))
        flange = self._plate(shells, mm(end - start), Y, (start, end))
        if self.lower.on_wing_tank:
            return Face(flange)
        foot = float(self.lower.plane.z_at(x, self.web.y_m))
        half = sorted((self.web.folds[face], (start + end) / 2))
        support = in_line(near, x, foot, (half[0], half[1]), start - end)
        back = self.web.flanges[1 - face]
        trough = Trough(
            mouth_x=x,
            back_x=self.profile.planes[1 - face],
            mouth=(back[0] - self.run, back[1] + self.run),
            back=back,
            y_m=self._sight(1 - face),
            lower=self.lower,
            highest_m=self.lower.z_m + _FOOT_SHARE * (self.upper.z_m - self.lower.z_m),
        )
        return Face(flange, *find_fittings(near, trough), None if support is None else steel_of(support))
