"""The model put on ship axes: whole, in metres, with gross thicknesses."""

import math
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np

from ...calc.messages import HoldcheckError, Notice
from ..geometry.arrays import stations
from ..geometry.plating import Plating, X, Y, Z, plating_of, without_strays
from ..geometry.rays import cast
from ..geometry.tolerances import CAD_GAP, IN_PLANE, MERGED, MESH_GAP
from ..model import Floats, Ints, Model
from .axes import Direction, NoDoubleBottom, find_axes, inner_skin
from .options import ModelOptions
from .origin import find_baseline, find_centreline
from .scantlings import Scantlings, resolve_scantlings, unused_yield_keys
from .structural import Structural, find_structural, without_end_plates
from .thickness import added_thickness, gross_thickness
from .tilt import find_turn
from .units import detect_units

# A baseline that is given further than this from the bottom plating is a slip, and no plate's thickness.
_BASELINE_SLIP_M = 0.05
_Vector = tuple[float, float, float]


@dataclass(frozen=True)
class Placement:
    """How the model lies. Centreline and baseline are coordinates on the model's own axes, in m.

    `extent` is "full", or "port" or "starboard" for the half that is modelled. A model with trim, heel or
    yaw is first turned back: its point p, in m, goes to `turn` @ p + `shift_m`.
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
    trim_deg: float = 0.0  # bow down
    heel_deg: float = 0.0  # starboard down
    yaw_deg: float = 0.0  # bow to port
    turn: tuple[_Vector, ...] = field(default=((1, 0, 0), (0, 1, 0), (0, 0, 1)), repr=False)
    shift_m: _Vector = field(default=(0, 0, 0), repr=False)

    def to_model(self, points: Floats) -> Floats:
        """Points (..., 3) on ship axes, in the model's own axes and units."""
        axes = _unit_vectors(*map(Direction.parse, (self.forward, self.port, self.up)))
        square = points @ axes + np.array([0.0, self.centreline_m, self.baseline_m]) @ np.abs(axes)
        return (square - self.shift_m) @ np.array(self.turn) / self.length_m

    def to_ship_vectors(self, vectors: Floats) -> Floats:
        """Vectors (..., 3) in the model's own axes and units, on ship axes and in m."""
        axes = _unit_vectors(*map(Direction.parse, (self.forward, self.port, self.up)))
        return vectors @ (axes @ np.array(self.turn)).T * self.length_m


@dataclass(frozen=True)
class Hull:
    """Both sides of the ship on ship axes. Dummies are in neither `plating` nor `stiffeners`.

    `stiffeners` (k, 2, 3) are the ends of bars, beams and rods, and `stiffener_rows` (k,) their rows in the Model.
    """

    model: Model
    placement: Placement
    plating: Plating
    stiffeners: Floats
    scantlings: Scantlings
    inner_bottom_m: float  # the commonest level; each hold finds its own
    thickness_basis: str
    notices: tuple[Notice, ...]
    structural: Structural | None = None
    stiffener_rows: Ints = field(default_factory=lambda: np.zeros(0, dtype=int))
    added_mm: float = 0.0  # what was added to the file's thicknesses to make them gross
    is_csr_model: bool = False  # the file has gross less half the corrosion addition

    @property
    def left_out(self) -> str:
        """Sentences on the plating that is in the file but not here, each after a space."""
        return _left_out(self.model, self.structural) if self.structural else self.model.lost_plating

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
    skin = inner_skin(
        cast(plating, Z, stations(start, end, count=19), stations(*plating.extent(Y), count=23))
    )
    return skin and skin[0]


def place(model: Model, options: ModelOptions) -> Hull:
    """Set dummies aside, detect units, tilt, axes, centreline and baseline, and mirror a half model."""
    try:
        units = detect_units(model, options.units)
    except HoldcheckError as error:
        raise NoDoubleBottom(f"{error} As it stands, no hold or double bottom can be found in it.") from error
    scantlings = resolve_scantlings(model, options, units)
    structural = find_structural(model, options, units.length_m, scantlings.thickness_mm)
    plating = plating_of(model, units.length_m, scantlings, structural.shells)
    if not len(plating):
        raise NoDoubleBottom(f"{model.name}: none of its shells has any area. Export the model again.")
    plating, strays = without_strays(plating)
    turn = find_turn(plating)
    if turn is not None:
        plating = plating.with_nodes(plating.nodes @ turn.T)
    rows = np.flatnonzero(structural.beams)
    bars = model.beams[rows]
    if model.format == "OCX" and not (options.up or options.forward):
        options = options.model_copy(update={"up": "z", "forward": "x"})  # as the standard lays down
    try:
        up, forward, notices = find_axes(plating, plating.nodes[bars], options, model.name)
    except NoDoubleBottom as error:
        raise NoDoubleBottom(f"{error}{_left_out(model, structural)}") from None
    across = 3 - up.axis - forward.axis
    port = Direction(across, up.sign * forward.sign * (1 if (forward.axis - up.axis) % 3 == 1 else -1))
    plating = plating.moved((forward.axis, across, up.axis), (forward.sign, port.sign, up.sign), (0, 0, 0))
    placement = Placement(
        units.name, units.length_m, units.evidence, str(forward), str(port), str(up), "", 0, 0
    )
    if turn is not None:
        plating, placement = _turned_back(plating, placement, turn)
        notices.append(_turn_notice(placement))
    structural, plating = without_end_plates(structural, plating)

    level = inner_bottom_level(plating, *plating.extent(X))
    if level is None:
        text = f"{model.name}: no inner bottom found. Check units and up under [model]."
        raise NoDoubleBottom(text + _left_out(model, structural))
    extent, centreline, baseline = _origin(plating, level, options, placement, model.name, notices)
    plating = plating.moved((X, Y, Z), (1, 1, 1), (0, centreline, baseline))
    placement = replace(
        placement,
        extent=extent,
        centreline_m=port.sign * centreline + 0.0,
        baseline_m=up.sign * baseline + 0.0,
    )

    thickness, basis, assumed = gross_thickness(model, plating, options, extent != "full")
    plating, stiffeners = replace(plating, thickness_mm=thickness), plating.nodes[bars]
    if extent != "full":
        plating = plating.with_mirror_image(~plating.within(Y, -IN_PLANE, IN_PLANE))
        stiffeners, rows = np.concatenate([stiffeners, stiffeners * (1, -1, 1)]), np.tile(rows, 2)
    notices += [*structural.notices, *strays, *assumed, *unused_yield_keys(model, options)]
    return Hull(
        model,
        placement,
        plating,
        stiffeners,
        scantlings,
        level - baseline,
        basis,
        tuple(notices),
        structural,
        rows,
        added_thickness(model, options),
        options.thickness_basis == "csr" and not model.is_cad,
    )


def _left_out(model: Model, structural: Structural) -> str:
    """Sentences for a refusal that misses some plating: what was not read, or was taken for a dummy."""
    dummies = [] if structural.shells.all() else [f" {notice.message}" for notice in structural.notices]
    return "".join([model.lost_plating, *dummies])


def _unit_vectors(*directions: Direction) -> Floats:
    return np.array([direction.sign * np.eye(3)[direction.axis] for direction in directions])


def _turned_back(plating: Plating, placement: Placement, turn: Floats) -> tuple[Plating, Placement]:
    """Record a turn about the origin. Unless that lies on the keel line, put the keel's middle back in its place."""
    axes = _unit_vectors(*map(Direction.parse, (placement.forward, placement.port, placement.up)))
    lay = axes @ turn @ axes.T  # its rows are the ship's axes, as they lay
    keel = _keel_middle(plating)
    shift = np.zeros(3) if np.abs(keel[Y:]).max() < IN_PLANE else keel @ lay - keel
    trim, heel, yaw = (round(math.degrees(math.asin(s)), 3) + 0.0 for s in (-lay[X, Z], lay[Y, Z], lay[X, Y]))
    return plating.moved((X, Y, Z), (1, 1, 1), (-shift).tolist()), replace(
        placement,
        trim_deg=trim,
        heel_deg=heel,
        yaw_deg=yaw,
        turn=tuple(map(tuple, turn.tolist())),
        shift_m=tuple((shift @ axes).tolist()),
    )


def _keel_middle(plating: Plating) -> Floats:
    baseline, centreline = find_baseline(plating), float(np.mean(plating.extent(Y)))
    level = inner_bottom_level(plating, *plating.extent(X))
    if level is not None:
        with suppress(HoldcheckError):  # the ship file may yet give the centreline
            centreline = find_centreline(plating, baseline, level, None, None, "")[1]
    return np.array([np.mean(plating.extent(X)), centreline, baseline])


def _turn_notice(placement: Placement) -> Notice:
    angles = {"trim": placement.trim_deg, "heel": placement.heel_deg, "yaw": placement.yaw_deg}
    found = " and ".join(f"{abs(angle):g}° of {name}" for name, angle in angles.items() if angle)
    text = f"The model lies with {found}, and is turned back. All positions are those of the upright ship."
    return Notice("model-turned", text)


def _origin(
    plating: Plating,
    level: float,
    options: ModelOptions,
    placement: Placement,
    name: str,
    notices: list[Notice],
) -> tuple[str, float, float]:
    """The extent, and the centreline and baseline on ship axes: as given, or else as found."""
    port, up = Direction.parse(placement.port), Direction.parse(placement.up)
    keel = find_baseline(plating)
    given = None if options.centreline_m is None else port.sign * options.centreline_m
    extent, centreline = find_centreline(plating, keel, level, options.extent, given, name)
    if extent != "full" and centreline and given is None:
        text = f"The half model is mirrored at its edge, {port.sign * centreline:.3f} m on its {str(port)[1]} axis."
        settle = f"[model]\ncentreline_m = {port.sign * centreline:.3f}"
        notices.append(
            Notice("centreline-assumed", f"{text} Confirm it with centreline_m under [model].", settle=settle)
        )
    baseline = keel if options.baseline_m is None else up.sign * options.baseline_m
    if abs(baseline - keel) > _BASELINE_SLIP_M:
        text = f"baseline_m is {options.baseline_m:g}, but the bottom plating is at {up.sign * keel:.3f} m."
        notices.append(
            Notice("override-differs", f"{text} The ship file's value is used: check it.", severity="high")
        )
    return extent, centreline, baseline
