"""Materials, and the sections that give elements their thickness or profile."""

from dataclasses import dataclass, field, replace

import numpy as np

from ...model import BeamSection, Group, Material
from ..number_columns import number
from ..source import label
from .keywords import Keyword, name_key
from .vocabulary import in_full

_PLATES = ("SHELLSECTION", "SHELLGENERALSECTION", "MEMBRANESECTION")
SECTIONS = (*_PLATES, "SOLIDSECTION", "BEAMSECTION", "BEAMGENERALSECTION", "FRAMESECTION")
_OFFSETS = {"SPOS": 0.5, "SNEG": -0.5, "": 0.0}
_PROFILES = ("RECT", "CIRC", "PIPE", "BOX", "I", "L", "GENERAL")


@dataclass
class Materials:
    """Materials in the order of their first mention."""

    found: list[Material] = field(default_factory=list)
    anisotropic: set[int] = field(default_factory=set)
    defined: set[int] = field(default_factory=set)
    _indices: dict[str, int] = field(default_factory=dict)
    _current: int | None = None

    def index(self, name: bytes) -> int:
        """Where a material is in `found`; a blank one is added for a new name."""
        key = name_key(name)
        if key not in self._indices:
            self._indices[key] = len(self.found)
            self.found.append(Material(name=label(name.strip(b"\"'"))))
        return self._indices[key]

    def take(self, keyword: Keyword) -> bool:
        """Take in a keyword, if it is one of a material's."""
        if keyword.name == "MATERIAL":
            keyword.need("NAME")
            self._current = self.index(keyword.parameters["NAME"])
            if self._current in self.defined:
                raise keyword.error(f"{keyword.get('NAME')} is defined twice. Remove or rename one.")
            self.defined.add(self._current)
            return True
        if self._current is None or keyword.name not in ("ELASTIC", "DENSITY", "PLASTIC"):
            return False
        first, second, *_ = (*keyword.reals(0, 2), None, None)
        material = self.found[self._current]
        if keyword.name == "DENSITY":
            material = replace(material, density=first)
        elif keyword.name == "PLASTIC":
            stresses = filter(None, (material.yield_stress, _yield_stress(keyword, material.name)))
            material = replace(material, yield_stress=min(stresses, default=None))  # one for each strain rate
        elif keyword.get("TYPE").upper()[:3] in ("", "ISO"):
            material = replace(material, youngs_modulus=first, poisson=second)
        else:
            self.anisotropic.add(self._current)
        self.found[self._current] = material
        return True


def _yield_stress(keyword: Keyword, name: str) -> float | None:
    """The first stress of *PLASTIC. Each further one without plastic strain is for another temperature."""
    hardening = in_full(name_key(keyword.parameters.get("HARDENING", b"")), ("USER", "ISOTROPIC"))
    rows = [
        (keyword.real(place, words, 0), keyword.real(place, words, 1)) for place, words in keyword.lines()
    ]
    if hardening == "USER" or not rows or not rows[0][0]:
        return None
    first, lower = (
        rows[0][0],
        [stress for stress, strain in rows if strain == 0 and stress and stress < rows[0][0]],
    )
    if lower and hardening in ("", "ISOTROPIC"):
        text = (
            f"the yield stress of {name} falls from {first:g} to {min(lower):g} with temperature or a field."
        )
        cure = "The first is used. If it does not hold in service, set it under [model.yield_mpa]."
        keyword.report.notice("yield-varies", keyword.place, f"{text} {cure}", severity="high")
    return first * keyword.factor("SCALESTRESS", 1.0)


@dataclass(frozen=True)
class Section:
    """`unsupported` names what a plain solver would miss.

    A plate's `offset` runs to its mid-surface, in thicknesses; `distribution` names its thicknesses.
    A beam's `centroid` is along its two axes. `turned_over`: its profile stands against the second axis.
    """

    group: Group
    thickness: float = np.nan
    nodal: bool = False
    distribution: str = ""
    offset: float = 0.0
    centroid: tuple[float, float] = (0.0, 0.0)
    first_axis: tuple[float, ...] = (0.0, 0.0, 0.0)
    turned_over: bool = False
    unsupported: str = ""


def plate_section(keyword: Keyword, materials: Materials) -> Section:
    """A section as shells have it. The thickness stays NaN unless it is that of one isotropic material."""
    group = Group(name=keyword.need("ELSET"))
    if "COMPOSITE" in keyword.parameters:
        plies = [
            (keyword.real(place, words, 0) or 0.0, b"".join(words[2:3])) for place, words in keyword.lines()
        ]
        names = {name_key(name) for _, name in plies}
        thickness = sum(ply for ply, _ in plies) * (2 if "SYMMETRIC" in keyword.parameters else 1)
        name = plies[0][1] if len(names) == 1 else b""
    else:
        thickness, name = (*keyword.reals(0, 1), np.nan)[0], keyword.parameters.get("MATERIAL", b"")
    material = materials.index(name) if name else None
    if material is None or material in materials.anisotropic or "BENDINGONLY" in keyword.parameters:
        return Section(replace(group, material=material), unsupported="layered or anisotropic plate")
    word = keyword.get("OFFSET").upper()
    offset = _OFFSETS.get(word, number(word.encode()))
    unsupported = "shell offset from a distribution" if offset is None else ""
    if "MEMBRANEONLY" in keyword.parameters:
        unsupported = "MEMBRANE ONLY"
    varying = keyword.parameters.get("SHELLTHICKNESS") or keyword.parameters.get("MEMBRANETHICKNESS")
    return Section(
        replace(group, material=material),
        np.nan if varying else thickness,
        nodal="NODALTHICKNESS" in keyword.parameters,
        distribution=name_key(varying or b""),
        offset=-(offset or 0.0),
        unsupported=unsupported,
    )


def beam_section(keyword: Keyword, materials: Materials, calculix: bool | None = None) -> Section:
    """A section as beams have it. Heights are along Abaqus' second axis, which becomes the orientation.

    `calculix` tells whether the file is for that solver; None if nothing shows it.
    """
    name = keyword.parameters.get("MATERIAL")
    group = Group(name=keyword.need("ELSET"), material=materials.index(name) if name else None)
    if keyword.name == "SOLIDSECTION":
        return Section(replace(group, section=BeamSection((*keyword.reals(0, 1), 1.0)[0], shape="ROD-ONLY")))
    kind = in_full(keyword.get("SECTION").upper() or "GENERAL", _PROFILES)
    if kind not in _PROFILES:
        return Section(replace(group, section=BeamSection()), unsupported=f"beam section {kind}")
    sizes = _padded(keyword.reals(0, 7), 7)
    if kind == "CIRC":
        sizes = _diameters(keyword, sizes, calculix)
    found = _profile(kind, *sizes)
    # CalculiX says where the beam's line lies in the section, as shares of its two sizes.
    shares = np.array([keyword.factor(f"OFFSET{axis}", 0.0) for axis in (1, 2)])
    shift = -shares * sizes[:2]
    if group.material is None or (shares.any() and kind not in ("RECT", "CIRC")):
        found = replace(found, unsupported=f"beam section {kind}")
    for option in keyword.options:
        shift += _padded(option.reals(0, 2), 2)
    axis = _padded(keyword.reals(1, 3), 3)
    return replace(
        found,
        group=replace(group, section=found.group.section),
        centroid=tuple((shift + found.centroid).tolist()),
        first_axis=axis if any(axis) else (0.0, 0.0, -1.0),
    )


def _padded(values: list[float], count: int) -> tuple[float, ...]:
    return (*values, *[0.0] * count)[:count]


def _diameters(keyword: Keyword, sizes: tuple[float, ...], calculix: bool | None) -> tuple[float, float]:
    """Abaqus gives a radius. CalculiX gives two diameters, or one for both."""
    if sizes[1] or calculix or keyword.parameters.keys() & {"OFFSET1", "OFFSET2"}:
        return sizes[0], sizes[1] or sizes[0]
    if calculix is None:
        text = f"the size of {keyword.get('ELSET')}, {sizes[0]:g}, is taken as a radius, as in Abaqus."
        cure = "CalculiX means a diameter: if the file is for CalculiX, write the size twice on its line."
        keyword.report.notice("radius-assumed", keyword.place, f"{text} {cure}", severity="high")
    return 2 * sizes[0], 2 * sizes[0]


def _profile(kind: str, *sizes: float) -> Section:
    """The profile in Nastran's terms, in a section that has nothing else yet."""
    a, b, *more = sizes
    if kind == "I":
        return _flanged(*sizes)
    if kind == "RECT":
        profile = BeamSection(shape="BAR", dimensions=(a, b))
    elif kind == "PIPE":
        profile = BeamSection(shape="TUBE", dimensions=(a, a - b))
    elif kind == "CIRC" and a == b:
        profile = BeamSection(shape="ROD", dimensions=(a / 2,))
    elif kind == "CIRC":
        area = np.pi * a * b / 4
        torsion = area * a * a * b * b / (4 * (a * a + b * b))
        profile = BeamSection(area, area * b * b / 16, area * a * a / 16, torsion=torsion)
    elif kind == "GENERAL":  # Nastran's z runs against the first axis, so the product changes sign
        profile = BeamSection(a, b, more[1], -more[0], more[2])
    elif kind == "BOX" and more[:2] == more[2:4]:
        profile = BeamSection(shape="BOX", dimensions=(a, b, more[1], more[0]))
    elif kind == "BOX":
        area = a * b - (a - more[0] - more[2]) * (b - more[1] - more[3])
        return Section(Group(section=BeamSection(area)), unsupported="beam section BOX with unequal walls")
    else:  # an L, which is the mirror image of Nastran's
        area = a * more[0] + (b - more[0]) * more[1]
        return Section(Group(section=BeamSection(area)), unsupported="beam section L")
    return Section(Group(section=profile))


def _flanged(origin: float, height: float, *sizes: float) -> Section:
    """An I, or a T if it lacks a flange. `origin` is the height of the beam's line above the bottom."""
    b_lower, b_upper, t_lower, t_upper, t_web = sizes
    t_lower, t_upper = t_lower * (b_lower > 0), t_upper * (b_upper > 0)
    web = height - t_lower - t_upper
    parts = [
        (b_lower * t_lower, t_lower / 2),
        (t_web * web, t_lower + web / 2),
        (b_upper * t_upper, height - t_upper / 2),
    ]
    offset = sum(area * z for area, z in parts) / (sum(area for area, _ in parts) or 1) - origin
    if t_lower and t_upper:
        profile = BeamSection(shape="I", dimensions=(height, b_lower, b_upper, t_web, t_lower, t_upper))
    elif t_lower or t_upper:
        profile = BeamSection(
            shape="T", dimensions=(b_lower if t_lower else b_upper, height, t_lower + t_upper, t_web)
        )
    else:
        profile = BeamSection(shape="BAR", dimensions=(t_web, height))
    # Nastran's T has its flange on top.
    return Section(Group(section=profile), centroid=(0.0, offset), turned_over=bool(t_lower and not t_upper))
