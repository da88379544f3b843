"""The measures that advice may use, how far each may go, and what each costs."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...messages import HoldcheckError
from ..equations import ETA1, ETA2_FLOOR, STEEL_T_M3
from ..rules import require_range

INSERT, STIFFENER = "insert", "stiffener"
CLOSED, SMALLER, REINFORCED = "closed-opening", "smaller-opening", "reinforced-opening"
MEASURES = (INSERT, STIFFENER, CLOSED, SMALLER, REINFORCED)
LEAST_STEEL, LEAST_WORK = AIMS = ("least-steel", "least-work")
# These leave every opening as it is, and need no decision of the society.
YARD_MEASURES = (INSERT, STIFFENER)
THICKNESS_STEP_MM = 0.5
# A yard has the even thicknesses in stock, and cuts out no plate for less than this gain.
STOCK_STEP_MM = 2.0
OPENING_STEP_MM = 50
# A square metre of plate, 1 mm thick, weighs as many kg as a cubic metre weighs tonnes.
KG_M2_MM = STEEL_T_M3
# Meshes round an opening's size; no advice is given to make up for that.
_ROUNDING_MM = 10
# A deck rounds thicknesses, so that 13.96 mm is 14 mm.
_SAME_THICKNESS_MM = 0.05
# Work is counted in kg of new plate. A metre of weld costs about as much as fitting 50 kg. Opening, cleaning,
# staging, testing and coating the tank at one more end costs about as much as 20 m of weld.
WELD_KG_M, END_KG = 50.0, 1000.0

# The area in m² and the gross thickness in mm of each plate in a panel.
Plating = Sequence[tuple[float, float]]


@dataclass(frozen=True)
class Scope:
    """What the search may do. Sizes are in mm; `flat_bar_mm` is the bar of stiffeners and of rings."""

    measures: tuple[str, ...] = MEASURES
    max_added_mm: float = 10.0
    flat_bar_mm: tuple[float, float] = (150.0, 12.0)
    least_opening_mm: tuple[float, float] = (600.0, 400.0)
    eta2: float = ETA1
    aim: str = LEAST_STEEL

    def __post_init__(self) -> None:
        aim = str(self.aim).strip().casefold().replace("_", "-").replace(" ", "-")
        if aim not in AIMS:
            raise HoldcheckError(f"No aim is called {self.aim!r}. Choose {' or '.join(AIMS)}.")
        object.__setattr__(self, "aim", aim)
        object.__setattr__(self, "measures", tuple(m for m in self.measures if m in self.offered))
        require_range("The most that an insert may add, in mm,", self.max_added_mm, self.step_mm, 30)
        require_range("The flat bar's height in mm", max(self.flat_bar_mm), 50, 500)
        require_range("The flat bar's thickness in mm", min(self.flat_bar_mm), 5, 50)
        for size in self.least_opening_mm:
            require_range("A side of the least opening, in mm,", size, 100, 2000)
        require_range("eta2 of a reinforced opening", self.eta2, ETA1, ETA2_FLOOR)

    @property
    def least_work(self) -> bool:
        """Whether the yard's work is to be least, and not the steel that the ship gains."""
        return self.aim == LEAST_WORK

    @property
    def offered(self) -> tuple[str, ...]:
        """The measures of this aim, before any is ruled out."""
        return YARD_MEASURES if self.least_work else MEASURES

    @property
    def step_mm(self) -> float:
        """The step between the thicknesses of inserts."""
        return STOCK_STEP_MM if self.least_work else THICKNESS_STEP_MM

    @property
    def bar_kg_m(self) -> float:
        """The mass of a metre of flat bar."""
        return math.prod(self.flat_bar_mm) / 1000 * KG_M2_MM

    @property
    def bar_name(self) -> str:
        """The flat bar as a drawing names it."""
        return f"flat bar {max(self.flat_bar_mm):g} × {min(self.flat_bar_mm):g}"

    def thicknesses(self, thinnest_mm: float, *others_mm: float) -> list[float]:
        """The inserts that may replace some plates."""
        first = math.floor((thinnest_mm + _SAME_THICKNESS_MM) / self.step_mm) + 1
        last = math.floor((thinnest_mm + self.max_added_mm + _SAME_THICKNESS_MM) / self.step_mm)
        sizes = [step * self.step_mm for step in range(first, last + 1) if INSERT in self.measures]
        if not self.least_work:
            return sizes
        least_gain = STOCK_STEP_MM - _SAME_THICKNESS_MM
        plates = (thinnest_mm, *others_mm)
        return [size for size in sizes if not any(0 < size - own < least_gain for own in plates)]

    def heights(self, width_mm: float, height_mm: float) -> list[float]:
        """The heights that a manhole may be given, the lowest first. 0 closes it."""
        short, long = sorted(self.least_opening_mm)
        found = [0.0] if CLOSED in self.measures else []
        if SMALLER in self.measures and width_mm > short - _ROUNDING_MM:
            height = short if width_mm > long - _ROUNDING_MM else long
            count = math.ceil((height_mm - _ROUNDING_MM - height) / OPENING_STEP_MM)
            found += [float(height + step * OPENING_STEP_MM) for step in range(count)]
        return found


def measures_without(ruled_out: str | Iterable[str]) -> tuple[str, ...]:
    """The measures that are left. A name may be plural, or cut short: "close" rules out closed-opening."""
    left = list(MEASURES)
    for text in [ruled_out] if isinstance(ruled_out, str) else ruled_out:
        for name in filter(None, map(str.strip, text.split(","))):
            key = name.casefold().replace("_", "-").replace(" ", "-").removesuffix("s")
            meant = [measure for measure in MEASURES if measure.startswith(key) and len(key) > 3]
            if not meant:
                raise HoldcheckError(f"No measure is called {name!r}. Choose from {', '.join(MEASURES)}.")
            left = [measure for measure in left if measure not in meant]
    return tuple(left)


def insert_kg(plating: Plating, thickness_mm: float) -> float:
    """What an insert weighs more than the thinner plates that it replaces."""
    return KG_M2_MM * sum(area * max(thickness_mm - own, 0) for area, own in plating)


def renewed_kg(plating: Plating, thickness_mm: float) -> float:
    """What an insert itself weighs."""
    return KG_M2_MM * thickness_mm * sum(area for area, own in plating if own < thickness_mm)


class Bar(NamedTuple):
    """A stiffener across a panel: upright at a distance from the support, or else level at a height."""

    panel: int
    upright: bool
    at_m: float


@dataclass(frozen=True)
class Plan:
    """What is done at one end, in terms that also fit its mirror image.

    Panels and openings are numbered from the support. `heights` pairs openings with their new height,
    `inserts` pairs panels with their new thickness, and `rings` reinforces every opening that is left.
    """

    heights: tuple[tuple[int, float], ...] = ()
    bars: tuple[Bar, ...] = ()
    inserts: tuple[tuple[int, float], ...] = ()
    rings: bool = False

    def __add__(self, other: "Plan") -> "Plan":
        return Plan(
            self.heights + other.heights,
            self.bars + other.bars,
            self.inserts + other.inserts,
            self.rings or other.rings,
        )


@dataclass(frozen=True, kw_only=True)
class Change:
    """One piece of work at one member end.

    `steel_kg` is what the ship gains, `plate_kg` the new plate that is fitted, and `weld_m` the length of its joints.
    `u_m` (y in a floor, x in a girder) and `z_m` are the limits of the insert, of the stiffener, or of the
    opening as it was; None without a model. `element_ids` are the shells there.
    """

    measure: str
    member: str
    name: str
    end: str
    panel: str
    description: str
    steel_kg: float
    plate_kg: float = 0.0
    weld_m: float = 0.0
    thickness_mm: float | None = None
    height_mm: float | None = None
    eta2: float | None = None
    u_m: tuple[float, float] | None = None
    z_m: tuple[float, float] | None = None
    element_ids: tuple[int, ...] = ()
    yield_mpa: float | None = None  # of an insert in a model: the greatest of the plates in its panel

    @property
    def specification(self) -> str:
        """The description, with what a yard needs to order an insert."""
        if not (self.u_m and self.z_m and self.yield_mpa):
            return self.description
        length, height = (1000 * (high - low) for low, high in (self.u_m, self.z_m))
        return f"{self.description}, {length:.0f} × {height:.0f} mm, yield {self.yield_mpa:.0f} N/mm²"


@dataclass(frozen=True)
class Work:
    """What some changes come to: the member ends, the new plate, the welds, and the steel that the ship gains."""

    ends: int
    plate_t: float
    weld_m: float
    steel_t: float

    @classmethod
    def of(cls, changes: Sequence[Change]) -> "Work":
        """The totals of some changes."""
        return cls(
            len({(change.member, change.name, change.end) for change in changes}),
            sum(change.plate_kg for change in changes) / 1000,
            sum(change.weld_m for change in changes),
            sum(change.steel_kg for change in changes) / 1000,
        )

    @property
    def text(self) -> str:
        """All but the steel, in words."""
        ends = "1 member end" if self.ends == 1 else f"{self.ends} member ends"
        plate = f"{self.plate_t:.2f} t of new plate" if self.plate_t else "no new plate"
        return f"{plate} and {self.weld_m:.0f} m of weld, at {ends}"
