"""Properties: a group for each one that elements use, and the shells' thicknesses."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from ....calc.messages import listed
from ...model import BeamSection, Group, Ints
from ..assembly import Rows, distinct
from .bulk import Bulk
from .cards import Card
from .design import Design
from .materials import Materials
from .tables import BLANK, ELEMENTS

_LAMINATES = ("PCOMP", "PCOMPG")
# The LAM options under which all plies carry shear in their plane, and how often the listed plies stand in the
# plate. BEND has no membrane stiffness, and the core of SMCORE and of the sandwich options carries none.
_STACKS = {"": 1, "MEM": 1, "SMEAR": 1, "SMEARZ0": 1, "SME": 1, "SYM": 2, "SYMEM": 2, "SYSMEAR": 2}
_SOLID_BENDING = 1e-3  # 12 I / T³ this near 1 is that of a solid plate
_OTHER_SHELLS = ("PCOMPP", "PLPLANE", "PSHELL1", "PPLANE")
_OTHER_BARS = ("PBCOMP", "PBMSECT", "PBRSECT")
# Real decks give the same id to properties of different families.
_FAMILIES = {
    "shell": ("PSHELL", *_LAMINATES, *_OTHER_SHELLS),
    "CSHEAR": ("PSHEAR",),
    "CBAR": ("PBAR", "PBARL", "PBRSECT"),
    "CBEAM": ("PBEAM", "PBEAML", "PBCOMP", "PBMSECT"),
    "CROD": ("PROD",),
    "CTUBE": ("PTUBE",),
}
_KIN = {"shell": "CSHEAR", "CSHEAR": "shell", "CBAR": "CBEAM", "CBEAM": "CBAR"}
CARDS = tuple(name for names in _FAMILIES.values() for name in names)
_DIMENSIONS = {"ROD": 1, "TUBE": 2, "TUBE2": 2, "BAR": 2, "HEXA": 3, "HAT1": 5, "I": 6, "BOX1": 6, "DBOX": 10}
ROD = "ROD-ONLY"


def card_name(rows: Rows) -> str:
    """The name of the first element's card."""
    return ELEMENTS[rows["card"][0]]


@dataclass
class Properties:
    """`unsupported` holds, by feature, the groups that a solver of plain plates and beams would get wrong."""

    bulk: Bulk
    materials: Materials
    design: Design
    groups: list[Group] = field(default_factory=list)
    unsupported: dict[str, list[int]] = field(default_factory=dict)
    _thickness: dict[int, float] = field(default_factory=dict)
    _cards: dict[tuple[str, int], Card] = field(default_factory=dict)
    _indices: dict[tuple[str, int], int] = field(default_factory=dict)
    _not_plates: list[Card] = field(default_factory=list)

    def __post_init__(self) -> None:
        families = {name: family for family, names in _FAMILIES.items() for name in names}
        for card in self.bulk.named(*CARDS):
            other = self._cards.setdefault((families[card.name], card.integer(0)), card)
            if other is not card and not card.repeats(other):
                raise card.conflict(other)

    @property
    def absent(self) -> bool:
        """Whether the deck is a bare mesh, as gmsh writes it."""
        return not self._cards

    def for_shells(self, shells: Rows) -> Rows:
        """Add the columns "group" and "thickness"."""
        groups = self._groups(shells)
        thickness = np.array([self._thickness.get(index, np.nan) for index in range(len(self.groups))])[
            groups
        ]
        if not np.isnan(shells["least"]).all():
            corner = np.where(shells["relative"], shells["least"] * thickness, shells["least"])
            least = np.where(shells["partly"], np.minimum(corner, thickness), corner)
            thickness = np.where(np.isnan(shells["least"]), thickness, least)
        self.design.report()
        if self._not_plates:
            self.bulk.report.notice(
                "not-a-steel-plate",
                self._not_plates[0].place,
                f"{listed(f'{card.name} {card.word(0)}' for card in self._not_plates)}: layered, "
                "anisotropic or without membrane stiffness, so no plate thickness is taken. "
                "Give it under [[model.plate]].",
                severity="low",
            )
        return shells.with_columns(group=groups, thickness=thickness)

    def for_beams(self, beams: Rows) -> Rows:
        """Add the column "group"."""
        return beams.with_columns(group=self._groups(beams))

    def _groups(self, elements: Rows) -> Ints:
        groups = np.zeros(len(elements), np.int64)
        pids = np.where(elements["pid"] == BLANK, elements.ids, elements["pid"])
        for kind in np.flatnonzero(np.bincount(elements["card"])):
            name, rows = ELEMENTS[kind], np.flatnonzero(elements["card"] == kind)
            if name == "CONROD":
                groups[rows] = self._rod_groups(elements.take(rows))
                continue
            family = name if name in _FAMILIES else "shell"
            used, which = distinct(pids[rows])
            keys = [self._key(family, pid) for pid in used.tolist()]
            groups[rows] = np.array([self._group(key) for key in keys])[which]
            lacking = rows[np.array([key not in self._cards for key in keys])[which]]
            if len(lacking) and not self.absent:
                more = f" {len(lacking) - 1} more {name} lack theirs." if len(lacking) > 1 else ""
                self.bulk.report.fault(
                    "missing-property",
                    elements.places[lacking[0]],
                    f"{name} {elements.ids[lacking[0]]} uses property {pids[lacking[0]]}, which no "
                    f"{_FAMILIES[family][0]} defines.{more} Export the model with its properties.",
                    elements.ids[lacking],
                )
        return groups

    def _key(self, family: str, pid: int) -> tuple[str, int]:
        kin = (_KIN.get(family, family), pid)
        return kin if (family, pid) not in self._cards and kin in self._cards else (family, pid)

    def _group(self, key: tuple[str, int]) -> int:
        if key not in self._indices:
            self._indices[key] = len(self.groups)
            if key not in self._cards:
                self.groups.append(Group(key[1]))
            else:
                card = self._cards[key]
                name = self.bulk.names.of(card)
                is_shell = key[0] in ("shell", "CSHEAR")
                mid = self._plate(card) if is_shell else card.integer(1, 0)
                section = None if is_shell else _section(card, self._flag)
                self.groups.append(
                    Group(key[1], name, self.materials.index(mid, card.place), section=section)
                )
        return self._indices[key]

    def _rod_groups(self, rods: Rows) -> Ints:
        sections = np.column_stack([np.maximum(rods["pid"], 0), np.nan_to_num(rods["vector"][:, :2])])
        found, first, which = np.unique(sections, axis=0, return_index=True, return_inverse=True)
        for (mid, area, torsion), row in zip(found.tolist(), first, strict=True):
            material = self.materials.index(int(mid), rods.places[row])
            section = BeamSection(area, torsion=torsion, shape=ROD)
            self.groups.append(Group(None, f"CONROD {rods.ids[row]}", material, section=section))
        return which.ravel() + len(self.groups) - len(found)

    def _flag(self, feature: str) -> None:
        """Note a feature of the group that is being made."""
        self.unsupported.setdefault(feature, []).append(len(self.groups))

    def _plate(self, card: Card) -> int:
        """Note the thickness of the group that is being made, and give its material's id."""
        mid, thickness = 0, None
        if card.name in ("PSHELL", "PSHEAR"):
            mid, thickness = card.integer(1, 0), self.design.thickness(card, card.real(2))
        elif card.name in _LAMINATES:
            mid, thickness = _laminate(card)
        if card.name == "PSHELL":
            if card.integer(3, 0) <= 0:
                self._flag("PSHELL without bending stiffness")
            elif (
                card.integer(3) != mid or abs((card.real(4) or 1) - 1) > _SOLID_BENDING or card.integer(10, 0)
            ):
                self._flag("PSHELL with a bending stiffness of its own")
        elif card.name not in _LAMINATES or card.word(1) or card.word(7) not in ("", "SYM"):
            self._flag(card.name)
        if mid > 0 and self.materials.kind(mid) == "MAT1":
            self._thickness[len(self.groups)] = np.nan if thickness is None else thickness
        else:
            self._not_plates.append(card)
            self._flag("layered or anisotropic plate")
        return mid


def _laminate(card: Card) -> tuple[int, float | None]:
    """Material and thickness if all plies are of one material: that is a solid plate. Blanks repeat."""
    step, first = (4, 8) if card.name == "PCOMP" else (8, 9)
    mids, total, mid, ply = set(), 0.0, 0, 0.0
    for at in range(first, len(card.fields), step):
        if any(card.fields[at - first % 8 : at + 4]):
            mid, ply = card.integer(at, mid), card.real(at + 1) or ply
            mids.add(mid)
            total += ply
    if len(mids) != 1 or card.word(7) not in _STACKS:
        return 0, None
    return mid, total * _STACKS[card.word(7)]


def _section(card: Card, flag: Callable[[str], None]) -> BeamSection:
    """The section at end A."""
    if card.name == "PROD":
        return BeamSection(card.real(2), torsion=card.real(3) or 0.0, shape=ROD)
    if card.name == "PTUBE":
        outer = card.real(2) or 0.0
        inner = outer - 2 * (card.real(3) or outer / 2)
        area = np.pi / 4 * (outer * outer - inner * inner)
        return BeamSection(area, torsion=area * (outer * outer + inner * inner) / 8, shape=ROD)
    if card.name == "PBAR":
        area, i1, i2, torsion, i12 = (card.real(index) or 0.0 for index in (2, 3, 4, 5, 18))
        return BeamSection(area, i1, i2, i12, torsion)
    if card.name == "PBEAM":
        _flag_beam(card, flag)
        area, i1, i2, i12, torsion = (card.real(index) or 0.0 for index in range(2, 7))
        return BeamSection(area, i1, i2, i12, torsion)
    if card.name in _OTHER_BARS:
        flag(card.name)
        return BeamSection()
    count = _DIMENSIONS.get(card.word(3), 4)
    sizes = tuple(card.real(8 + index) or 0.0 for index in range(count))
    for station in range(9 + count, len(card.fields), count + 3) if card.name == "PBEAML" else ():
        if _differs(card, station + 2, sizes):
            flag("tapered beam")
    return BeamSection(shape=card.word(3), dimensions=sizes, on_shear_centre=card.name == "PBEAML")


def _flag_beam(card: Card, flag: Callable[[str], None]) -> None:
    """Stations follow end A, with or without stress points; then come shear factors and the neutral axis."""
    stations = ("YES", "YESA", "NO")
    at = 8 if card.word(8) in stations else 16
    while card.word(at) in stations:
        if _differs(card, at + 2, tuple(card.real(index) or 0.0 for index in (2, 3, 4))):
            flag("tapered beam")
        at += 16 if card.word(at) == "YES" and card.word(at + 8) not in stations else 8
    if any(card.real(index) for index in range(at + 12, at + 16)):
        flag("PBEAM with its neutral axis off the shear centre")


def _differs(card: Card, first: int, values: tuple[float, ...]) -> bool:
    return any(card.real(first + index) not in (None, value) for index, value in enumerate(values))
