"""Where the cover stands on the ship, and the rule's pressures and accelerations there."""

import datetime
from dataclasses import dataclass

from ..messages import Notice, Severity
from . import cargo, weather
from .edition import Rule, clamp
from .measured import MeasuredCover
from .members import Side
from .particulars import Particulars

_SIDES: tuple[tuple[Side, Side], ...] = (("aft", "front"), ("starboard", "port"))
_S21_FROM = datetime.date(2024, 7, 1)
_S21A_FROM = datetime.date(2012, 7, 1)
FORWARD_QUARTER = 0.75  # of the length
FREEBOARD_COUNTS_FROM_M = 100.0  # in a shorter ship, p_H does not depend on the type of freeboard
_GUESSES: dict[str, Severity] = {
    "type": "note",
    "length_m": "note",
    "load_line_length_m": "note",
    "freeboard_type": "low",
    "block_coefficient": "low",
    "breadth_ratio": "low",
    "hatch_number": "low",
}


@dataclass(frozen=True)
class Site:
    """Methods take positions in the cover's own mm, and default to its middle."""

    given: Particulars
    cover: MeasuredCover

    @property
    def rule(self) -> Rule:
        return self.given.ship.edition.rule

    @property
    def exposed(self) -> tuple[Side, ...]:
        """The edges that the sea washes. The image of such an edge in a plane of symmetry is one too."""
        sides = list(self.given.cover.exposed)
        for mirror in self.cover.mirrors:
            modelled, image = _SIDES[mirror.axis][:: mirror.beyond]
            if modelled in sides and image not in sides:
                sides.append(image)
        return tuple(sides)

    def ship_x(self, x_mm: float | None = None) -> float:
        """Metres from the aft end."""
        return self.given.cover.x_m + (0 if x_mm is None else (x_mm - self.cover.bounds[:, 0].mean()) / 1000)

    @property
    def reduced_freeboard(self) -> bool:
        return self.given.ship.freeboard_type not in ("B", "B+")

    @property
    def deck(self) -> str:
        """What chooses the line of the weather load table, beside the position."""
        if self.given.cover.raised:
            return "raised deck"
        return "freeboard less than type B" if self.reduced_freeboard else "freeboard type B"

    def p_H(self, x_mm: float | None = None) -> float:
        ship, table = self.given.ship, self.given.cover
        x = clamp(self.ship_x(x_mm), 0, ship.L_LL)
        return weather.vertical_pressure(
            ship.L_LL, x, table.position, reduced_freeboard=self.reduced_freeboard, raised=table.raised
        )

    def a_v(self, x_mm: float | None = None) -> float:
        ship = self.given.ship
        return cargo.vertical_acceleration(ship.L, clamp(self.ship_x(x_mm), 0, ship.L), ship.speed_kn or 0)

    @property
    def a_v_amidships(self) -> float:
        """F, where m is 1."""
        ship = self.given.ship
        return cargo.vertical_acceleration(ship.L, ship.L / 2, ship.speed_kn or 0)

    def p_L(self, x_mm: float | None = None) -> float:
        return cargo.dynamic_load(self.given.cargo.pressure_kN_m2 or 0, self.a_v(x_mm))

    def p_A(self, side: str, z_m: float, x_m: float | None = None) -> float:
        """On the "front", the "aft" end or a side, z_m above the load line."""
        return self.horizontal_load(side, z_m, x_m)["p_A"]

    def horizontal_load(self, side: str, z_m: float, x_m: float | None = None) -> dict[str, float]:
        """p_A with its factors. A side takes its worst piece."""
        ship, protected = self.given.ship, self.given.cover.protected_front
        aft, fwd = (self.ship_x(float(x)) for x in self.cover.bounds[:, 0])
        wall: weather.Wall = "aft" if side == "aft" else "side"
        stations = [aft] if side == "aft" else weather.side_stations(ship.L, aft, fwd)
        if side == "front":
            wall, stations = "protected front" if protected else "unprotected front", [fwd]
        loads = (self._on_wall(wall, clamp(x, 0, ship.L), z_m) for x in (stations if x_m is None else [x_m]))
        return max(loads, key=lambda load: load["p_A"])

    def _on_wall(self, wall: weather.Wall, x: float, z: float) -> dict[str, float]:
        ship, ratio = self.given.ship, self.given.cover.breadth_ratio or 1.0
        L, C_B, excess = ship.L, ship.block_coefficient or 0.6, ship.excess_freeboard
        return {
            "p_A": weather.horizontal_pressure(
                L, x, z, wall, C_B=C_B, breadth_ratio=ratio, excess_freeboard=excess
            ),
            "x": x,
            "z": z,
            "f_n": weather.wall_factor(L, x, wall, excess_freeboard=excess),
            "f_c": weather.breadth_factor(ratio),
            "f_b": weather.position_factor(L, x, C_B, wall),
            "C_w": weather.wave_coefficient(L),
            "p_min": weather.least_horizontal_pressure(L, wall),
        }

    def usable(self, yield_mpa: float) -> float:
        """σ_F of a coaming, pad or stopper: no more than the society lets count."""
        return min(yield_mpa, self.given.cover.highest_yield_mpa)

    @property
    def exposed_front(self) -> bool:
        """Hatch No. 1 with no forecastle. With no number given, any hatch in the forward quarter may be."""
        table, ship = self.given.cover, self.given.ship
        foremost = table.hatch_number == 1 if table.hatch_number else table.x_m > FORWARD_QUARTER * ship.L
        return foremost and not ship.forecastle

    def notices(self) -> list[Notice]:
        """What was assumed of the ship, where it bears on the result."""
        ship, table, edition = self.given.ship, self.given.cover, self.given.ship.edition
        forward = self.ship_x(float(self.cover.bounds[1, 0])) > FORWARD_QUARTER * ship.L_LL
        by_freeboard = forward and ship.L_LL > FREEBOARD_COUNTS_FROM_M
        horizontal = table.above_load_line_m is not None or any(
            wall.above_load_line_m is not None for wall in self.given.coaming
        )
        kind = "a Type-2 ship" if edition.ship_type == 2 else "a general cargo ship, and so no bulk carrier"
        guesses = [
            ("type", ship.type is None, kind),
            ("length_m", ship.length_m is None, "equal to the load line length"),
            ("load_line_length_m", ship.load_line_length_m is None, "equal to the rule length"),
            ("freeboard_type", ship.freeboard_type is None and by_freeboard, "less than type B"),
            ("block_coefficient", ship.block_coefficient is None and horizontal, "0.6"),
            ("breadth_ratio", table.breadth_ratio is None and horizontal, "1"),
            (
                "hatch_number",
                table.hatch_number is None and edition.ship_type == 2 and self.exposed_front,
                "1",
            ),
        ]
        text = "The cover file gives no {}: it is taken as {}."
        notices = [
            Notice("ship-data-assumed", text.format(key, value), severity=_GUESSES[key])
            for key, missing, value in guesses
            if missing
        ]
        parts = filter(None, (*self.given.coaming, self.given.pads, self.given.stoppers))
        if any(part.yield_mpa > table.highest_yield_mpa for part in parts):
            text = f"Coamings, pads and stoppers count with at most {table.highest_yield_mpa:g} N/mm²."
            notices.append(
                Notice(
                    "yield-capped",
                    f"{text} If the society allows more, set highest_yield_mpa.",
                    severity="low",
                )
            )
        if date := ship.contract_date:
            earliest = _S21_FROM if edition.rule == "S21" else _S21A_FROM
            if date < earliest or (edition.rule == "S21A" and date >= _S21_FROM):
                periods = "UR S21A applies to contracts from 1 July 2012, and UR S21 Rev.6 from 1 July 2024"
                notices.append(Notice("edition-date", f"{periods}; this one is of {ship.contract_date}."))
        if edition.rule == "S21A":
            text = (
                "Checks marked (u) or unverified take the form of UR S21 Rev.6: the S21A text was not seen."
            )
            notices.append(Notice("rule-unverified", f"{text} Buckling is to UR S35, not to S21A."))
        return notices
