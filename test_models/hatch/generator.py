"""A parametric hatch cover, as a neutral model and as a Nastran deck.

The girders span athwartships between two side skirts, and rest on a pad at each end. The stiffeners run
lengthwise.
"""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

import numpy as np

from ...calc.hatch.profile import Profile
from ...extractor.model import BeamSection, Floats, Group, Material, Mechanics, Model

GROUPS = ("top", "lower", "web", "skirt", "flange", "stiffener", "stiffener flange", "bracket", "bar")


@dataclass(frozen=True)
class CoverSpec:
    """Dimensions in mm. x runs from 0, y from the middle, and z from the bottom."""

    bays: int = 3
    bay: float = 2400.0
    fields: int = 12
    spacing: float = 600.0
    depth: float = 720.0
    double_skin: bool = False
    stiffeners: Literal["shell", "beam", "rod"] = "shell"
    profile: Profile = Profile("flat", 150, 9)
    top_mm: float = 9.0
    lower_mm: float = 7.0
    web_mm: float = 9.0
    skirt_mm: float = 10.0
    flange: tuple[float, float] = (400.0, 20.0)
    centre_girder: bool = False
    camber: float = 0.0
    per_bay: int = 6
    per_field: int = 2
    web_rows: int = 4
    triangles: bool = False

    @property
    def length(self) -> float:
        return self.bays * self.bay

    @property
    def breadth(self) -> float:
        return self.fields * self.spacing

    @property
    def shell_depth(self) -> float:
        """Of a shell stiffener, between mid-planes."""
        return self.profile.h_w + (self.top_mm + self.profile.t_f) / 2


def _plate(x: Floats | list[float], y: Floats | list[float], z: Floats | list[float]) -> Floats:
    """The quadrilaterals (k, 4, 3) of a grid in which one coordinate is single."""
    grid = np.stack(np.meshgrid(x, y, z, indexing="ij"), axis=-1).squeeze()
    return np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=2).reshape(-1, 4, 3)


def _marks(*parts: Floats | list[float]) -> Floats:
    return np.unique(np.round(np.concatenate(parts), 6))


def _plates(spec: CoverSpec) -> tuple[list[tuple[str, Floats]], Floats]:
    """Every plate's group and quadrilaterals, and the ends (k, 2, 3) of the stiffener beams."""
    half, top, profile, shells = spec.breadth / 2, spec.depth, spec.profile, spec.stiffeners == "shell"
    frames = np.linspace(0, spec.length, spec.bays + 1)
    lines = [y for y in np.linspace(-half, half, spec.fields + 1)[1:-1] if y or not spec.centre_girder]
    reach = {
        "T": [-profile.b_f / 2, 0, profile.b_f / 2],
        "angle": [0, profile.b_f],
        "U": [0, 2 * profile.b_f],
    }
    across = np.array(reach.get(profile.shape, [0]) if shells else [0])
    x = np.linspace(0, spec.length, spec.bays * spec.per_bay + 1)
    y = _marks(np.linspace(-half, half, spec.fields * spec.per_field + 1), *(line + across for line in lines))
    # Each skin with the level of its stiffeners' free edges.
    skins = [(top, top - spec.shell_depth)] + [(0.0, spec.shell_depth)] * spec.double_skin
    z = np.linspace(0, top, spec.web_rows + 1)
    if shells:
        z = np.linspace(skins[-1][1] * spec.double_skin, skins[0][1], spec.web_rows - spec.double_skin)
        z = _marks(z, [0, top])
    if not spec.double_skin:
        edges = np.append(frames[1:] - spec.flange[0] / 2, frames[:-1] + spec.flange[0] / 2)
        inner = np.linspace(edges[spec.bays :], edges[: spec.bays], spec.per_bay - 1)
        x = _marks(frames, inner.ravel())

    plates = [("top", _plate(x, y, [top]))] + [("lower", _plate(x, y, [0]))] * spec.double_skin
    plates += [("skirt", _plate(x, [side], z)) for side in (-half, half)]
    plates += [("web", _plate(x, [0], z))] * spec.centre_girder
    for frame in frames:
        plates.append(("web" if 0 < frame < spec.length else "skirt", _plate([frame], y, z)))
        if not spec.double_skin:
            plates.append(("flange", _plate(frame + np.array([-0.5, 0, 0.5]) * spec.flange[0], y, [0])))
    bars = [np.zeros((0, 2, 3))]
    for line in lines:
        for level, free in skins:
            if not shells:
                bars.append(_plate(x, [line, line + 1], [level])[:, :2])
                continue
            webs = line + (across if profile.shape == "U" else across[:1] * 0)
            plates += [("stiffener", _plate(x, [web], [level, free])) for web in webs]
            if len(across) > 1:
                covered = y[(y > line + across[0] - 1e-3) & (y < line + across[-1] + 1e-3)]
                plates.append(("stiffener flange", _plate(x, covered, [free])))
    return plates, np.vstack(bars)


def _bar_section(spec: CoverSpec) -> BeamSection:
    profile = spec.profile
    h, t, b, f = profile.h_w, profile.t_w, profile.b_f, profile.t_f
    if spec.stiffeners == "rod":
        return BeamSection(area=profile.area, shape="ROD-ONLY")
    inertia = (profile.with_plating(0, 0).inertia, (h * t**3 + f * b**3) / 12)
    shape, sizes = ("T", (b, h + f, f, t)) if b else ("BAR", (t, h))
    return BeamSection(profile.area, *inertia, 0.0, (h * t**3 + b * f**3) / 3, shape, sizes)


def cover_model(spec: CoverSpec | None = None) -> Model:
    """The cover in mm and N, with z up. Pads hold it vertically; two stoppers hold it in plan."""
    spec = spec or CoverSpec()
    plates, bars = _plates(spec)
    group = np.concatenate([np.full(len(quads), GROUPS.index(name)) for name, quads in plates])
    corners = np.vstack([quads for _, quads in plates])
    points = np.round(np.vstack([corners.reshape(-1, 3), bars.reshape(-1, 3)]), 4) + 0.0
    nodes, index = np.unique(points, axis=0, return_inverse=True)
    shells, beams = (
        index.ravel()[: 4 * len(corners)].reshape(-1, 4),
        index.ravel()[4 * len(corners) :].reshape(-1, 2),
    )
    if spec.triangles:
        shells, group = np.vstack([shells[:, [0, 1, 2, 2]], shells[:, [0, 2, 3, 3]]]), np.tile(group, 2)

    x, y, z = nodes.T
    pads = (
        np.isclose(np.abs(y), spec.breadth / 2) & np.isclose(x / spec.bay, np.round(x / spec.bay)) & (x >= 0)
    )
    fixed = np.zeros((len(nodes), 6), dtype=bool)
    fixed[pads, 2] = True
    fixed[pads & (y < 0) & (z == 0) & ((x == 0) | (x == spec.length)), 1] = True
    fixed[pads & (y < 0) & (z == 0) & (x == 0), 0] = True
    inward = np.outer(np.where(z[beams[:, 0]] > 0, -1.0, 1.0), [0, 0, spec.stiffeners == "beam"]).astype(
        float
    )
    plating = np.where(z[beams[:, :1]] > 0, spec.top_mm, spec.lower_mm)
    offsets = inward * (plating / 2 + spec.profile.with_plating(0, 0).centroid)
    z += spec.camber * (1 - np.abs(y) / (spec.breadth / 2)) * z / spec.depth

    sizes = (
        spec.top_mm,
        spec.lower_mm,
        spec.web_mm,
        spec.skirt_mm,
        spec.flange[1],
        spec.profile.t_w,
        spec.profile.t_f,
    )
    groups = [Group(number, name, 0) for number, name in enumerate(GROUPS, 1)]
    return Model(
        name="cover.bdf",
        format="Nastran",
        nodes=nodes,
        node_ids=np.arange(len(nodes)) + 1,
        shells=shells,
        shell_ids=np.arange(len(shells)) + 1,
        shell_group=group,
        shell_thickness=np.array(sizes, dtype=float)[group],
        groups=(*groups[:-1], replace(groups[-1], section=_bar_section(spec))),
        materials=(Material(1, "AH36", 206_000.0, 0.3),),
        beams=beams,
        beam_ids=np.arange(len(beams)) + len(shells) + 1,
        beam_group=np.full(len(beams), len(GROUPS) - 1),
        mechanics=Mechanics(inward, np.stack([offsets, offsets], axis=1), np.zeros(len(shells)), fixed),
    )


def transformed(model: Model, axes: Floats, scale: float = 1.0, shift: Floats | float = 0.0) -> Model:
    """The same cover with forward, port and up along the rows of `axes`, and its lengths scaled."""
    assert model.mechanics is not None
    mechanics, order = model.mechanics, np.abs(axes).argmax(axis=0)

    def scaled(section: BeamSection) -> BeamSection:
        powers = {"area": 2, "i1": 4, "i2": 4, "i12": 4, "torsion": 4}
        values = {
            key: (value := getattr(section, key)) and value * scale**power for key, power in powers.items()
        }
        return replace(section, dimensions=tuple(size * scale for size in section.dimensions), **values)

    return replace(
        model,
        nodes=model.nodes @ axes * scale + shift,
        shell_thickness=model.shell_thickness * scale,
        groups=tuple(replace(g, section=g.section and scaled(g.section)) for g in model.groups),
        materials=tuple(replace(m, youngs_modulus=206_000 / scale**2) for m in model.materials),
        mechanics=replace(
            mechanics,
            beam_orientation=mechanics.beam_orientation @ axes,
            beam_offsets=mechanics.beam_offsets @ axes * scale,
            fixed=mechanics.fixed[:, np.append(order, order + 3)],
        ),
    )


def _card(*fields: object) -> str:
    """Free field, eight to a line."""
    texts = [f"{value:.9E}" if isinstance(value, float) else str(value) for value in fields]
    return texts[0] + "," + "\n,".join(",".join(texts[i : i + 8]) for i in range(1, len(texts), 8))


def write_cover(model: Model, path: Path) -> Path:
    """A generated cover as a Nastran deck."""
    assert model.mechanics is not None
    mechanics, ids = model.mechanics, model.node_ids
    cards = [
        "SOL 101",
        "CEND",
        "SPC = 1",
        "BEGIN BULK",
        _card("MAT1", 1, model.materials[0].youngs_modulus, "", 0.3),
    ]
    groups, first = np.unique(model.shell_group, return_index=True)
    cards += [
        _card("PSHELL", g + 1, 1, t, 1, "", 1)
        for g, t in zip(groups, model.shell_thickness[first], strict=True)
    ]
    cards += [
        _card("GRID", number, "", *point) for number, point in zip(ids, model.nodes.tolist(), strict=True)
    ]
    for number, group, nodes in zip(
        model.shell_ids, model.shell_group, ids[model.shells].tolist(), strict=True
    ):
        name, used = ("CTRIA3", nodes[:3]) if nodes[2] == nodes[3] else ("CQUAD4", nodes)
        cards.append(_card(name, number, group + 1, *used))
    section, pid = model.groups[-1].section, len(GROUPS)
    if section and len(model.beams):
        rod = section.shape == "ROD-ONLY"
        library = ("PBARL", pid, 1, "", section.shape, "", "", "", "", *map(float, section.dimensions))
        cards.append(_card("PROD", pid, 1, float(section.area or 0)) if rod else _card(*library))
        for i, (number, nodes) in enumerate(zip(model.beam_ids, ids[model.beams], strict=True)):
            placed = (
                *mechanics.beam_orientation[i].tolist(),
                "",
                "",
                "",
                *mechanics.beam_offsets[i].ravel().tolist(),
            )
            cards.append(
                _card("CROD", number, pid, *nodes) if rod else _card("CBAR", number, pid, *nodes, *placed)
            )
    for node in np.flatnonzero(mechanics.fixed.any(axis=1)):
        cards.append(
            _card("SPC1", 1, "".join(str(k + 1) for k in np.flatnonzero(mechanics.fixed[node])), ids[node])
        )
    for number, (master, dofs, slaves) in enumerate(mechanics.rigid_links, 900_001):
        cards.append(_card("RBE2", number, ids[master], dofs, *ids[list(slaves)]))
    path.write_text("\n".join([*cards, "ENDDATA", ""]), encoding="ascii")
    return path
