"""One unit's corrugation in section, and the pressures on it."""

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes

from ....calc.bulkhead.checks import Load
from ....calc.bulkhead.results import LoadCase, UnitResult
from ...results.bulkhead import case_name
from ..lettering import SMALL_PT
from ..pen import Pen, line_key, to_scale
from ..style import BLUE, GREEN, GREY, INK, ORANGE, PALE, PURPLE, literal

# The governing case, and then the others.
_CURVES = ((INK, "-"), (BLUE, "--"), (ORANGE, "-."), (GREEN, ":"), (PURPLE, (0, (6, 2, 1, 2, 1, 2))))
MOST_CURVES = len(_CURVES)


def plot_corrugation(axes: Axes, result: UnitResult, aspect: float) -> None:
    """A level cut, with forward upwards. `aspect` is the axes' height over their width."""
    unit, d, s1 = result.measured, result.depth_m, result.s1_m
    a, b = unit.aft.flange.width_m, unit.fwd.flange.width_m
    run = s1 - (a + b) / 2
    width = max(1.4 * (a + run + b), 1.7 * d / aspect)
    middle = (b + run - a) / 2
    across, up = (
        (middle - width / 2, middle + width / 2),
        (d / 2 - aspect * width / 2, d / 2 + aspect * width / 2),
    )
    pen = to_scale(axes, across, up, ("", ""))
    axes.set_axis_off()
    whole = [(-a - run / 4, d / 4), (-a, 0), (0, 0), (run, d), (run + b, d), (run + b + run / 4, 3 * d / 4)]
    own = [(-a / 2, 0), (0, 0), (run, d), (run + b / 2, d)]
    pen.lines([whole], color=GREY, linewidth=1.0)
    pen.lines([own], color=INK, linewidth=2.4, solid_joinstyle="miter")
    pen.keep_clear(whole, 3)
    below, above = pen.moved((0, 0), up=-15)[1], pen.moved((0, d), up=9)[1]
    pen.dimension(f"a = {a:.3f} m", (-a, below), (0, below), [(-a, 0), (0, 0)])
    pen.dimension(f"a = {b:.3f} m", (run, above), (run + b, above), [(run, d), (run + b, d)])
    pen.dimension(f"d = {d:.3f} m", (-a / 2, 0), (-a / 2, d), [(-a / 2, 0), (run, d)])
    sizes = f"the unit (heavy line):\ns_1 = {s1:.3f} m\nc = {result.c_m:.3f} m\nφ = {result.angle_deg:.1f}°"
    pen.write(sizes, (0.75 * run, 0.3 * d), (1, 0), 5)
    pen.write("forward", (across[0], d), (1, 0), color=GREY)
    pen.write("aft", (across[0], 0), (1, 0), color=GREY)


def plot_pressures(axes: Axes, unit: UnitResult, cases: Sequence[LoadCase], rho: float) -> list[Artist]:
    """The resultant pressure over the unit's height, in the cases given. Returns the legend's keys."""
    top = unit.z_le_m + unit.span_m
    levels = [heap.d1_m for case in cases for heap in (case.flooded, case.dry) if heap]
    knees = [unit.z_le_m, top, *levels, *(case.d_f_m for case in cases)]
    zs = np.unique(np.maximum(knees, unit.z_le_m)).tolist()
    curves = [[(Load(case, rho).pressure(z), z) for z in zs] for case in cases]
    pressures = [p for curve in curves for p, _ in curve]
    room = 0.1 * (zs[-1] - zs[0])
    axes.set(xlim=(min(0, *pressures), 1.08 * max(1, *pressures)), ylim=(zs[0] - room, zs[-1] + room))
    axes.set(xlabel="resultant pressure p (kN/m²)", ylabel="z (m)", axisbelow=True)
    axes.grid(color=PALE, linewidth=0.5)
    pen, keys, right = Pen(axes), [], axes.get_xlim()[1]
    for z, text, side in ((unit.z_le_m, "lower end", -1), (top, f"upper end, l = {unit.span_m:.2f} m", 1)):
        pen.lines([[(x, z) for x in axes.get_xlim()]], color=GREY, linewidth=0.7)
        pen.write(f"{text}, z = {z:.2f} m", (right, z), (-1, side), color=GREY, size=SMALL_PT)
    for case, curve, (colour, dashes) in zip(cases, curves, _CURVES, strict=False):
        style = {"color": colour, "linestyle": dashes, "linewidth": 1.3}
        pen.lines([curve], **style)
        keys.append(line_key(literal(case_name(case), 50), **style))
    return keys
