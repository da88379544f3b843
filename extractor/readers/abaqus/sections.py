"""Materials, and the sections that give elements their thickness or profile."""

from dataclasses import dataclass, field, replace

import numpy as np

from ...model import BeamSection, Group, Material
from ..number_columns import number
from ..source import label
from .keywords import Keyword

_PLATES = ("SHELLSECTION", "SHELLGENERALSECTION", "MEMBRANESECTION")
SECTIONS = (*_PLATES, "SOLIDSECTION", "BEAMSECTION", "BEAMGENERALSECTION", "FRAMESECTION")
_OFFSETS = {"SPOS": 0.5, "SNEG": -0.5, "": 0.0}
_SHAPES = {"RECT": ("BAR", 2), "CIRC": ("ROD", 1), "PIPE": ("TUBE2", 2), "I": ("I", 7)}


@dataclass
class Materials:
    """Materials in the order of their first mention."""

    found: list[Material] = field(default_factory=list)
    anisotropic: set[int] = field(default_factory=set)
    defined: set[int] = field(default_factory=set)
    _indices: dict[str, int] = field(default_factory=dict)
    _current: int | None = None

    def index(self, name: str) -> int:
        """Where a material is in `found`; a blank one is added for a new name."""
        if name.upper() not in self._indices:
            self._indices[name.upper()] = len(self.found)
            self.found.append(Material(name=name))
        return self._indices[name.upper()]

    def take(self, keyword: Keyword) -> bool:
        """Take in a keyword, if it is one of a material's."""
        if keyword.name == "MATERIAL":
            self._current = self.index(keyword.need("NAME"))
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
            material = replace(material, yield_stress=material.yield_stress or first)
        elif keyword.get("TYPE").upper()[:3] in ("", "ISO"):
            material = replace(material, youngs_modulus=first, poisson=second)
        else:
            self.anisotropic.add(self._current)
        self.found[self._current] = material
        return True


@dataclass(frozen=True)
class Section:
    """`unsupported` names what a plain solver would miss.

    `offset` runs to a plate's mid-surface, in thicknesses, or to a beam's centroid, along its second axis.
    """

    group: Group
    thickness: float = np.nan
    nodal: bool = False
    offset: float = 0.0
    first_axis: tuple[float, ...] = (0.0, 0.0, 0.0)
    unsupported: str = ""


def plate_section(keyword: Keyword, materials: Materials) -> Section:
    """A section as shells have it. The thickness stays NaN unless it is that of one isotropic material."""
    group = Group(name=keyword.need("ELSET"))
    if "COMPOSITE" in keyword.parameters:
        plies = [
            (keyword.real(place, words, 0) or 0.0, label(b"".join(words[2:3])))
            for place, words in keyword.lines()
        ]
        names = {name.upper() for _, name in plies}
        thickness = sum(ply for ply, _ in plies) * (2 if "SYMMETRIC" in keyword.parameters else 1)
        name = plies[0][1] if len(names) == 1 else ""
    else:
        thickness, name = (*keyword.reals(0, 1), np.nan)[0], keyword.get("MATERIAL")
    material = materials.index(name) if name else None
    varies = {"SHELLTHICKNESS", "MEMBRANETHICKNESS"} & keyword.parameters.keys()
    if material is None or material in materials.anisotropic or varies:
        return Section(replace(group, material=material), unsupported="layered or anisotropic plate")
    word = keyword.get("OFFSET").upper()
    offset = _OFFSETS.get(word, number(word.encode()))
    return Section(
        replace(group, material=material),
        thickness,
        nodal="NODALTHICKNESS" in keyword.parameters,
        offset=-(offset or 0.0),
        unsupported="shell offset from a distribution" if offset is None else "",
    )


def beam_section(keyword: Keyword, materials: Materials) -> Section:
    """A section as beams have it. Heights are along Abaqus' second axis, which becomes the orientation."""
    name = keyword.get("MATERIAL")
    group = Group(name=keyword.need("ELSET"), material=materials.index(name) if name else None)
    if keyword.name == "SOLIDSECTION":
        return Section(replace(group, section=BeamSection((*keyword.reals(0, 1), 1.0)[0], shape="ROD-ONLY")))
    kind = keyword.get("SECTION").upper() or "GENERAL"
    shifted = any(number(keyword.get(key).upper().encode()) for key in ("OFFSET1", "OFFSET2"))
    if kind not in _SHAPES or group.material is None or shifted:
        return Section(replace(group, section=BeamSection()), unsupported=f"beam section {kind}")
    shape, count = _SHAPES[kind]
    sizes = tuple((keyword.reals(0, count) + [0.0] * count)[:count])
    axis = tuple((keyword.reals(1, 3) + [0.0] * 3)[:3])
    found = Section(
        replace(group, section=BeamSection(shape=shape, dimensions=sizes)),
        first_axis=axis if any(axis) else (0.0, 0.0, -1.0),
    )
    return _flanged(found, *sizes) if kind == "I" else found


def _flanged(section: Section, origin: float, height: float, *sizes: float) -> Section:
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
    if t_lower and not t_upper:  # a T has its flange on top, so the axes are turned over
        section, offset = replace(section, first_axis=tuple(-part for part in section.first_axis)), -offset
    return replace(section, group=replace(section.group, section=profile), offset=offset)
