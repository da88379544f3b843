"""The model put on ship axes: whole, in metres, with gross thicknesses."""

from dataclasses import dataclass, replace

import numpy as np

from ...calc.messages import HoldcheckError, Notice
from ..geometry.arrays import stations
from ..geometry.plating import Plating, X, Y, Z, plating_of, stiffener_nodes, without_strays
from ..geometry.rays import cast
from ..geometry.tolerances import CAD_GAP, IN_PLANE, MERGED, MESH_GAP, NOISE
from ..model import Floats, Model
from .axes import Direction, NoDoubleBottom, find_axes, inner_skin
from .options import ModelOptions
from .scantlings import Scantlings, resolve_scantlings, unused_yield_keys
from .units import detect_units


@dataclass(frozen=True)
class Placement:
    """How the model lies. Centreline and baseline are coordinates on the model's own axes, in m.

    `extent` is "full", or "port" or "starboard" for the half that is modelled.
    """

    units: str
    length_m: float
    units_evidence: str
    forward: str
    port: str
    up: str
    extent: str
    centreline_m: float
    baseline_m: float

    def to_model(self, points: Floats) -> Floats:
        """Points (..., 3) on ship axes, in the model's own axes and units."""
        result = np.empty_like(points)
        origins = (0.0, self.centreline_m, self.baseline_m)
        for axis, direction in enumerate(map(Direction.parse, (self.forward, self.port, self.up))):
            result[..., direction.axis] = direction.sign * points[..., axis] + origins[axis]
        return result / self.length_m


@dataclass(frozen=True)
class Hull:
    """Both sides of the ship on ship axes. `stiffeners` (k, 2, 3) are the ends of bars, beams and rods."""

    model: Model
    placement: Placement
    plating: Plating
    stiffeners: Floats
    scantlings: Scantlings
    inner_bottom_m: float  # the commonest level; each hold finds its own
    thickness_basis: str
    notices: tuple[Notice, ...]

    @property
    def gap_m(self) -> float:
        """The widest gap between two plates that still is a joint."""
        return CAD_GAP if self.model.is_cad else MESH_GAP

    def frame_at(self, x: float) -> str | None:
        """The name of the frame at x on ship axes, if the model has a frame table."""
        scale = self.placement.length_m * Direction.parse(self.placement.forward).sign
        frames = {f"Fr {name}" if name[:1].isdigit() else name: at * scale for name, at in self.model.frames}
        return next((name for name, at in frames.items() if abs(at - x) < MERGED), None)


def inner_bottom_level(plating: Plating, start: float, end: float) -> float | None:
    """The inner bottom's z between two x."""
    skin = inner_skin(cast(plating, Z, stations(start, end, 19), stations(*plating.extent(Y), 23)))
    return skin and skin[0]


def place(model: Model, options: ModelOptions) -> Hull:
    """Detect units, axes, centreline and baseline, and mirror a half model."""
    try:
        units = detect_units(model, options.units)
    except HoldcheckError as error:
        raise NoDoubleBottom(f"{error} As it stands, no hold or double bottom can be found in it.") from error
    scantlings = resolve_scantlings(model, options, units)
    plating, bars = plating_of(model, units.length_m, scantlings), stiffener_nodes(model, units.length_m)
    if not len(plating):
        raise NoDoubleBottom(f"{model.name}: none of its shells has any area. Export the model again.")
    plating, strays = without_strays(plating)
    if model.format == "OCX" and not (options.up or options.forward):
        options = options.model_copy(update={"up": "z", "forward": "x"})  # as the standard lays down
    up, forward, notices = find_axes(plating, plating.nodes[bars], options, model.name)
    across = 3 - up.axis - forward.axis
    port = Direction(across, up.sign * forward.sign * (1 if (forward.axis - up.axis) % 3 == 1 else -1))
    plating = plating.moved((forward.axis, across, up.axis), (forward.sign, port.sign, up.sign), (0, 0, 0))

    level = inner_bottom_level(plating, *plating.extent(X))
    if level is None:
        raise NoDoubleBottom(f"{model.name}: no flat inner bottom found. Check units and up under [model].")
    given = None if options.centreline_m is None else port.sign * options.centreline_m
    extent, centreline = _find_centreline(plating, level, options.extent, given, model.name)
    if extent != "full" and centreline and given is None:
        text = f"The half model is mirrored at its edge, {port.sign * centreline:.3f} m on its {str(port)[1]} axis."
        notices.append(Notice("centreline-assumed", f"{text} Confirm it with centreline_m under [model]."))
    keel = _find_baseline(plating)
    baseline = keel if options.baseline_m is None else up.sign * options.baseline_m
    if abs(baseline - keel) > 0.05:
        text = f"baseline_m is {options.baseline_m:g}, but the bottom plating is at {up.sign * keel:.3f} m."
        notices.append(Notice("override-differs", f"{text} The ship file's value is used: check it."))
    plating = plating.moved((X, Y, Z), (1, 1, 1), (0, centreline, baseline))

    thickness, basis, assumed = _gross_thickness(model, plating, options, extent != "full")
    plating, stiffeners = replace(plating, thickness_mm=thickness), plating.nodes[bars]
    if extent != "full":
        plating = plating.with_mirror_image(~plating.within(Y, -IN_PLANE, IN_PLANE))
        stiffeners = np.concatenate([stiffeners, stiffeners * (1, -1, 1)])
    placement = Placement(
        units.name,
        units.length_m,
        units.evidence,
        *map(str, (forward, port, up)),
        extent=extent,
        centreline_m=port.sign * centreline + 0.0,
        baseline_m=up.sign * baseline + 0.0,
    )
    notices += strays + assumed + unused_yield_keys(model, options)
    return Hull(model, placement, plating, stiffeners, scantlings, level - baseline, basis, tuple(notices))


def _tidy(coordinate: float) -> float:
    """Rounding noise must not shift a model that was built on its centreline and baseline."""
    return 0.0 if abs(coordinate) < 0.001 else coordinate


def _find_baseline(plating: Plating) -> float:
    """The flat of bottom, or the keel of a bottom with deadrise. A faired CAD plate may dip a little below."""
    tilt, lows = np.abs(plating.normal[Z]), plating.low[Z]
    lowest = float(lows[tilt > 0.7].min())
    flat = np.flatnonzero(
        (tilt > 0.9999) & (plating.high[Z] < lowest + 0.03) & (plating.high[Z] - lows < NOISE)
    )
    if plating.area[flat].sum() < 5:
        return _tidy(lowest)
    return _tidy(float(np.average(plating.centre(Z)[flat], weights=plating.area[flat])))


def _find_centreline(
    plating: Plating, level: float, extent: str | None, centreline: float | None, name: str
) -> tuple[str, float]:
    """A half model has side plating on one side of its inner bottom only."""
    flat = plating.within(Z, level - IN_PLANE, level + IN_PLANE)
    edges = float(plating.low[Y][flat].min()), float(plating.high[Y][flat].max())
    (low, high), top, middle = plating.extent(Y), plating.extent(Z)[1], sum(edges) / 2
    if top - level > 1.0:
        heights = level + (top - level) * stations(0.1, 0.7, 5)
        hits = cast(plating, Y, stations(*plating.extent(X), 31), heights)
        walls = hits.share(hits.depth < middle), hits.share(hits.depth > middle)
        open_side = int(np.argmin(walls))
        half = walls[open_side] < 0.4 * walls[1 - open_side]
    else:
        # A bare double bottom has no sides to go by.
        open_side = int(abs(edges[1] - (centreline or 0)) < abs(edges[0] - (centreline or 0)))
        half = abs(edges[open_side] - (centreline or 0)) < IN_PLANE
    if extent == "full" or (extent is None and not half):
        found, origin = "full", _tidy(_middle(plating)) if centreline is None else centreline
    else:
        origin = _tidy(edges[open_side]) if centreline is None else centreline
        found = "port" if middle > origin else "starboard"
    reach = sorted((origin - low, high - origin))
    if found != "full" and reach[0] > 0.5:
        raise HoldcheckError(
            f"{name}: taken as a half model, but it reaches {reach[0]:.2f} m past the centreline. "
            'Set extent = "full", or the right centreline_m, under [model].'
        )
    if found == "full" and reach[0] < 0.5 * reach[1]:
        raise HoldcheckError(
            f"{name}: the centreline given is far from the model's middle. Check centreline_m."
        )
    return found, origin


def _middle(plating: Plating) -> float:
    """Half way between the sides, as most rays across the ship find them."""
    hits = cast(plating, Y, stations(*plating.extent(X), 15), stations(*plating.extent(Z), 9))
    first, last = hits.first(), hits.reversed().first()
    apart = -last.depth - first.depth > 1
    return float(np.median((first.depth - last.depth)[apart]) if apart.any() else sum(plating.extent(Y))) / 2


def _gross_thickness(
    model: Model, plating: Plating, options: ModelOptions, half: bool
) -> tuple[Floats, str, list[Notice]]:
    thickness, deducted, notices = plating.thickness_mm, options.thickness_deducted_mm, []
    halved = options.centreline_thickness == "half"
    if model.is_cad:
        if deducted or halved:
            text = (
                "A CAD model holds whole, gross thicknesses: thickness_deducted_mm and centreline_thickness"
            )
            notices.append(Notice("unused-setting", f"{text} are not applied."))
        return thickness, "gross, as in the CAD model", notices

    if deducted:
        basis = f"net in the model; {deducted:g} mm is added to give gross"
    else:
        basis = "gross" if deducted == 0 else "gross (assumed; for a net model set thickness_deducted_mm)"
    on_centreline = plating.within(Y, -IN_PLANE, IN_PLANE)
    if half and halved:
        thickness = np.where(on_centreline, 2 * thickness, thickness)
        basis += "; centreline plates are doubled"
    elif halved:
        notices.append(
            Notice("unused-setting", "centreline_thickness is not applied: the model has both sides.")
        )
    elif half and options.centreline_thickness is None and on_centreline.any():
        text = (
            "The centreline plates of this half model are taken at the thickness modelled, which is the safe side. "
            'Set centreline_thickness = "half" or "full" under [model].'
        )
        notices.append(Notice("centreline-thickness-assumed", text))
    return np.asarray(thickness + (deducted or 0.0)), basis, notices
