"""The engineer's last word on members: which tables of the ship file apply to which web."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np
from shapely import Polygon

from ...calc.messages import HoldcheckError
from ..options import PlateOption, table_text
from .knuckles import SIDES
from .options import END_KEYS, EndSettings, MemberOption, OpeningOption
from .structure import Override
from .webs.openings import opening_shape
from .webs.web import Web, band

# A position in the ship file picks the member within this distance.
_PICK_M = 0.15
# A web whose two ends differ by less than this is described by one position.
_ONE_PLACE_M = 0.02
# More members than this are counted and not named.
_MOST_NAMED = 6
Option = MemberOption | OpeningOption | PlateOption
_TABLES = {MemberOption: "member", OpeningOption: "opening", PlateOption: "model.plate"}


@dataclass(frozen=True)
class Choices:
    """The tables, and a record of where each has been applied. `voluntary_mm` is the addition under [model]."""

    members: Sequence[MemberOption] = ()
    openings: Sequence[OpeningOption] = ()
    plates: Sequence[PlateOption] = ()
    voluntary_mm: float = 0.0
    _reached: dict[int, dict[str, None]] = field(default_factory=dict)
    _met: set[tuple[int, str, float]] = field(default_factory=set)

    def unused(self) -> "Choices":
        """The same tables with a record of their own, so that holds can be measured side by side."""
        return Choices(self.members, self.openings, self.plates, self.voluntary_mm)

    def take_record(self, other: "Choices") -> None:
        """Add the record of such a copy to this one."""
        for option, webs in other._reached.items():
            self._reached.setdefault(option, {}).update(webs)
        self._met.update(other._met)

    def _note(self, option: Option, web: Web, u: float | None = None) -> None:
        """Record that a table was applied to a web, and an opening at u in it, and by which of its positions."""
        self._reached.setdefault(id(option), {})[describe(web)] = None
        offsets, along = web.path[:, 1], np.array([np.nan if u is None else u])
        for key, places in zip(
            ("x_m", "y_m"), (offsets, along) if web.member == "floor" else (along, offsets), strict=True
        ):
            for value in getattr(option, key) or ():
                if _distances([value, -value if key == "y_m" else value], places).min() <= _PICK_M:
                    self._met.add((id(option), key, value))

    def for_end(self, web: Web, end: str, hold: int | None) -> EndSettings:
        """The settings of one end, as far as they are given. Later tables win."""
        settings = {}
        for option in self.members:
            side = end if web.member == "floor" else side_of(web)
            chosen = option.member == web.member and option.hold in (None, hold) and _picks(option, web)
            if chosen and option.side in (None, side) and option.end in (None, end):
                settings |= option.model_dump(include=set(END_KEYS), exclude_none=True)
                self._note(option, web)
        return EndSettings(**settings)

    def with_plates(self, web: Web) -> Web:
        """Apply each [[model.plate]] that selects by role."""
        for option in self.plates:
            if option.role != web.member or not _picks(option, web):
                continue
            if web.member == "floor" or option.side in (None, side_of(web)):
                sign = SIDES[option.side] if option.side and web.member == "floor" else 0
                region = band(0 if sign > 0 else web.runs.min() - 1, 0 if sign < 0 else web.runs.max() + 1)
                web = web.with_plate(region, option.thickness_mm, option.yield_mpa)
                if option.thickness_mm and self.voluntary_mm:
                    web = web.with_added_thickness(region, -self.voluntary_mm)
                self._note(option, web)
        return web

    def gives_steel(self, web: Web) -> bool:
        """Whether a [[model.plate]] sets the yield stress of a whole web by its role."""
        whole = (plate for plate in self.plates if plate.role == web.member and plate.side is None)
        return any(plate.yield_mpa and _picks(plate, web) for plate in whole)

    def gives_thickness(self, web: Web, end: str) -> bool:
        """Whether a [[model.plate]] sets the thickness at an end by its role. That thickness is gross."""
        side = end if web.member == "floor" else side_of(web)
        there = (plate for plate in self.plates if plate.role == web.member and plate.side in (None, side))
        return any(plate.thickness_mm and _picks(plate, web) for plate in there)

    def openings_in(self, web: Web, stations: Sequence[float]) -> list[Polygon]:
        """Each [[opening]] of a web. `stations` are the hold's ends and floors, which bound a girder's bays."""
        shapes = []
        for option in self.openings:
            for u in _opening_places(option, web, stations) if option.member == web.member else ():
                bottom, top = web.depth_at(u) if web.run_at(u, 0) else (0, 0)
                z = (bottom + top) / 2 if option.z_m is None else option.z_m
                if bottom < z < top:
                    size = option.width_mm / 1000, option.height_mm / 1000
                    shapes.append(opening_shape(u, z, *size, option.shape == "oval"))
                    self._note(option, web, u)
        return shapes

    def overrides(self, elsewhere: Callable[[float], bool]) -> list[Override]:
        """Each table with the members that it reached. A position that meets none is a mistake, and is refused.

        `elsewhere` tells the x that lie in the model but in no hold that was assessed.
        """
        found = []
        for options in (self.plates, self.openings, self.members):
            for number, option in enumerate(options, 1):
                if isinstance(option, PlateOption) and option.role is None:
                    continue
                table, reached = f"[[{_TABLES[type(option)]}]]", list(self._reached.get(id(option), {}))
                if not reached and option.x_m and all(map(elsewhere, option.x_m)):
                    continue
                given = [("x_m", x) for x in option.x_m or () if not elsewhere(x)] + [
                    ("y_m", y) for y in option.y_m or ()
                ]
                missed = [
                    f" at {key[0]} = {at:g} m" for key, at in given if (id(option), key, at) not in self._met
                ]
                if missed or not reached:
                    raise HoldcheckError(
                        f"{table} no. {number} ({table_text(option)}) meets no member{''.join(missed[:1])} in the "
                        "holds assessed. Correct or remove it; `holdcheck inspect` lists the members."
                    )
                names = "; ".join(reached) if len(reached) <= _MOST_NAMED else f"{len(reached)} members"
                found.append(Override(table, f"{table_text(option)}: {names}"))
        return found


def describe(web: Web) -> str:
    """A web by its place."""
    low, high = (round(float(value), 2) + 0.0 for value in (web.path[:, 1].min(), web.path[:, 1].max()))
    place = f"{low:.2f}" if high - low < _ONE_PLACE_M else f"{low:.2f} to {high:.2f}"
    return f"{web.member} at {'x' if web.member == 'floor' else 'y'} = {place} m"


def side_of(girder: Web) -> str:
    """Port, starboard or centre."""
    y = girder.path[:, 1].mean()
    return "centre" if abs(y) < _PICK_M else "port" if y > 0 else "starboard"


def _distances(positions: Sequence[float], offsets: np.ndarray) -> np.ndarray:
    return np.abs(positions - np.clip(positions, offsets.min(), offsets.max()))


def _picks(option: MemberOption | PlateOption, web: Web) -> bool:
    """A positive y picks the girders on both sides, a negative one the starboard girder."""
    if web.member == "floor":
        return option.x_m is None or bool(_distances(option.x_m, web.path[:, 1]).min() <= _PICK_M)
    ys = option.y_m and [*option.y_m, *(-y for y in option.y_m if y > 0)]
    return ys is None or bool(_distances(ys, web.path[:, 1]).min() <= _PICK_M)


def _nearest_y(option: OpeningOption, girder: Web) -> float:
    return option.y_m[int(_distances(np.abs(option.y_m).tolist(), np.abs(girder.path[:, 1])).argmin())]


def _opening_places(option: OpeningOption, web: Web, stations: Sequence[float]) -> list[float]:
    if web.member == "floor":
        if option.x_m is not None and _distances(option.x_m, web.path[:, 1]).min() > _PICK_M:
            return []
        signs = [SIDES[option.side]] if option.side else SIDES.values()
        return sorted({sign * abs(y) + 0.0 for y in option.y_m for sign in signs})
    near = _distances([abs(_nearest_y(option, web))], np.abs(web.path[:, 1]))[0] <= _PICK_M
    if not near or side_of(web) not in (option.side or side_of(web), "centre"):
        return []
    if option.x_m is not None:
        return [x for x in option.x_m if stations[0] < x < stations[-1]]
    return [(aft + fwd) / 2 for aft, fwd in zip(stations[:-1], stations[1:], strict=True)]
