"""What the rule is evaluated on: plain data, from a mesh or from drawings.

Ship axes: x forward, y to port from the centreline, z up from the baseline.
"""

from bisect import bisect_right
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Literal, TypeVar

from ..messages import HoldcheckError, Notice
from .equations import STEEL_T_M3
from .rules import RULE_PERMEABILITY, require_range

# A smaller opening is a slot, a scallop or a drain hole, even in the coarsest mesh.
MANHOLE_MM = 250
# A person passes about 400 by 600 mm. The chords of a mesh take up to a tenth off that.
PASSABLE_MM = (360, 540)
# The fields of a Hold that another reading of the model may change, beside its members and its volume.
HOLD_SIZES = ("x_aft_m", "x_fwd_m", "depth_m", "inner_bottom_height_m")
OpeningKind = Literal["true shape", "deleted elements", "suspected thin patch", "ship file"]


@dataclass(frozen=True)
class Strip:
    """A stretch of a vertical cut in one plate and one panel. The thickness is gross."""

    height_mm: float
    thickness_mm: float
    yield_mpa: float
    spacing_mm: float
    panel: str = ""
    element_ids: tuple[int, ...] = ()
    z_m: float | None = None  # its lower edge

    def __post_init__(self) -> None:
        require_range("A strip's height_mm", self.height_mm, 0, 20_000)
        require_range("A strip's thickness_mm", self.thickness_mm, 0, 10_000)
        require_range("A strip's yield_mpa", self.yield_mpa, 1, 1000)
        require_range("A strip's spacing_mm", self.spacing_mm, 1, 100_000)


@dataclass(frozen=True)
class Opening:
    """An opening in a web. `centre_m` is y in a floor and x in a girder."""

    centre_m: float
    width_mm: float | None = None
    height_mm: float | None = None
    z_m: float | None = None
    kind: OpeningKind = "true shape"
    element_ids: tuple[int, ...] = ()  # the elements at its edge

    @property
    def is_manhole(self) -> bool:
        """False for drain holes, scallops and the slots of longitudinals."""
        return min(self.width_mm or MANHOLE_MM, self.height_mm or MANHOLE_MM) >= MANHOLE_MM

    @property
    def gives_access(self) -> bool:
        """Whether a person can pass it, or the manhole that it stands for. False for pipe holes too."""
        if self.width_mm is None or self.height_mm is None:
            return self.is_manhole
        lesser, greater = sorted((self.width_mm, self.height_mm))
        # Whole elements may be lower than the manhole that they stand for.
        least = PASSABLE_MM[0] if self.kind in ("true shape", "ship file") else MANHOLE_MM
        return lesser >= least and greater >= PASSABLE_MM[1]


@dataclass(frozen=True)
class Cut:
    """A vertical section over the whole depth of a web, at y (floor) or x (girder)."""

    strips: tuple[Strip, ...]
    position_m: float | None = None
    opening: Opening | None = None
    depth_mm: float | None = None  # with the openings filled in


@dataclass(frozen=True)
class MemberEnd:
    """Every cut that can be the weakest at one end; which one is depends on the rule.

    `cuts` lie in the panels at the support, `opening_cuts` run through the openings of the outer bay.
    Both are ordered from the support inwards.
    """

    cuts: tuple[Cut, ...]
    opening_cuts: tuple[Cut, ...] = ()
    s1_m: float = 0.0  # floors only
    eta2: float | None = None  # None: the ship's
    t_c_mm: float | None = None  # under the CSR, from the spaces on its two sides; None: the ship's

    def __post_init__(self) -> None:
        if not self.cuts:
            raise HoldcheckError("A member end needs at least one cut at its support.")
        if any(cut.opening is None for cut in self.opening_cuts):
            raise HoldcheckError("A cut through an opening needs that opening's centre.")
        require_range("s1_m", self.s1_m, 0, 15)


@dataclass(frozen=True)
class Floor:
    """A floor that counts. An end that is not attached is None."""

    name: str
    x_m: float
    B_DB_m: float
    port: MemberEnd | None
    starboard: MemberEnd | None

    def __post_init__(self) -> None:
        require_range(f"B_DB_m of floor {self.name}", self.B_DB_m, 0.5, 100)
        for end in filter(None, self.ends.values()):
            require_range(f"s1_m of floor {self.name}", end.s1_m, 0, self.B_DB_m / 2 + 0.01)
            for opening in filter(None, (cut.opening for cut in end.opening_cuts)):
                name = f"|y| of an opening in floor {self.name}"
                require_range(name, abs(opening.centre_m), 0, self.B_DB_m)

    @property
    def ends(self) -> dict[str, MemberEnd | None]:
        """Both ends by name."""
        return {"port": self.port, "starboard": self.starboard}


@dataclass(frozen=True)
class Girder:
    """A girder that counts. An end that does not reach the stool is None."""

    name: str
    y_m: float
    aft: MemberEnd | None
    fwd: MemberEnd | None

    @property
    def ends(self) -> dict[str, MemberEnd | None]:
        """Both ends by name."""
        return {"aft": self.aft, "fwd": self.fwd}


Member = TypeVar("Member", Floor, Girder)


@dataclass(frozen=True)
class VolumeCurve:
    """Hold volume against height above the inner bottom, straight between its points, from (0, 0)."""

    heights_m: tuple[float, ...]
    volumes_m3: tuple[float, ...]

    def __post_init__(self) -> None:
        heights, volumes = self.heights_m, self.volumes_m3
        rising = all(a < b for a, b in pairwise(heights)) and all(a <= b for a, b in pairwise(volumes))
        if len(heights) != len(volumes) or len(heights) < 2 or heights[0] or volumes[0] or not rising:
            raise HoldcheckError(
                "The volume table must start at [0, 0], and rise in both height (m above the inner bottom) "
                "and volume (m³)."
            )

    @classmethod
    def from_rows(cls, rows: Iterable[tuple[float, float]]) -> "VolumeCurve":
        """From rows of height and volume, with or without the first one, (0, 0)."""
        heights, volumes = zip((0.0, 0.0), *(row for row in rows if any(row)), strict=True)
        return cls(heights, volumes)

    def at(self, height_m: float) -> float:
        """The volume up to a level; above the top, the whole hold."""
        if height_m >= self.heights_m[-1]:
            return self.volumes_m3[-1]
        i = max(bisect_right(self.heights_m, height_m), 1)
        (h0, h1), (v0, v1) = self.heights_m[i - 1 : i + 1], self.volumes_m3[i - 1 : i + 1]
        return v0 + (v1 - v0) * (max(height_m, 0) - h0) / (h1 - h0)


@dataclass(frozen=True)
class Doubt:
    """Something that the model cannot tell, with the hold measured again as a real ship could have it.

    `worst` is the least favourable reading, and `best` the most favourable. Where the hold as measured is
    that reading already, or where there is no telling, it is None.
    """

    notice: Notice
    worst: "Hold | None" = None
    best: "Hold | None" = None


@dataclass(frozen=True)
class Hold:
    """One measured hold. Floors run aft to forward, girders from starboard to port.

    `worst_members` is the hold with all doubts of its floors and girders at their least favourable together.
    It is needed only where two doubts meet at one member end; other doubts are combined field by field.
    `manholes_judged` tells that `doubts` has whatever a model left open about its manholes. Of a hold that was
    typed from drawings, only the cuts can tell.
    """

    x_aft_m: float
    x_fwd_m: float
    depth_m: float
    inner_bottom_height_m: float
    floors: tuple[Floor, ...]
    girders: tuple[Girder, ...]
    volume: VolumeCurve
    number: int | None = None  # 1 is the foremost
    design_mass_t: float | None = None
    doubts: tuple[Doubt, ...] = field(default=(), repr=False)
    worst_members: "Hold | None" = field(default=None, repr=False)
    manholes_judged: bool = field(default=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        require_range("depth_m", self.depth_m, 2, 60)
        require_range("inner_bottom_height_m", self.inner_bottom_height_m, 0.2, self.depth_m)
        stations = [self.x_aft_m, *(floor.x_m for floor in self.floors), self.x_fwd_m]
        if not self.floors or not all(a < b for a, b in pairwise(stations)):
            raise HoldcheckError(f"{self.name} needs floors, in order from aft to forward, between its ends.")

    @property
    def name(self) -> str:
        """What messages and plots call it."""
        return hold_name(self.number, self.x_aft_m, self.x_fwd_m)

    def with_particulars(self, **changes: float | None) -> "Hold":
        """With another number, depth or design mass, in the readings of its doubts too."""

        def changed(reading: Hold | None) -> Hold | None:
            return reading and replace(reading, **changes)

        doubts = tuple(
            Doubt(doubt.notice, changed(doubt.worst), changed(doubt.best)) for doubt in self.doubts
        )
        return replace(self, doubts=doubts, worst_members=changed(self.worst_members), **changes)


def hold_name(number: int | None, x_aft_m: float, x_fwd_m: float) -> str:
    """A hold's number, or else its place."""
    return f"Hold {number}" if number else f"Hold at x = {(x_aft_m + x_fwd_m) / 2:.1f} m"


@dataclass(frozen=True)
class Cargo:
    """A bulk cargo, or steel products, which the rule takes as solid steel."""

    name: str
    density_t_m3: float = STEEL_T_M3
    permeability: float = RULE_PERMEABILITY
    kind: Literal["bulk", "steel"] = "bulk"
    repose_deg: float | None = None  # for the bulkheads; None: the rule's

    def __post_init__(self) -> None:
        require_range(f"density_t_m3 of {self.name!r}", self.density_t_m3, 0.1, 25)
        require_range(f"permeability of {self.name!r}", self.permeability, 0, 1)
        if self.kind not in ("bulk", "steel"):
            raise HoldcheckError(f'The kind of {self.name!r} must be "bulk" or "steel".')


DEFAULT_CARGOES = (Cargo("iron ore", 3.0), Cargo("steel products", kind="steel"))


@dataclass(frozen=True)
class Condition:
    """A loading condition: the mass of one cargo in each hold, by hold number."""

    name: str
    cargo: str
    mass_t: Mapping[int, float]
