"""The pictures of a checked cover: utilisation by panel, stress, deflection and the recognised structure."""

from collections.abc import Iterator, Sequence

import numpy as np
from matplotlib import colormaps
from matplotlib.artist import Artist
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize, to_rgba_array
from matplotlib.patches import Patch

from ....calc.hatch.members import Role
from ....extractor.hatch.recognition import Cover
from ....extractor.model import Floats
from ...jobs.hatch import Progress
from ...reports.hatch.wording import deflection_line, figure, subject
from ...results.hatch import CoverResult
from ..drawing_sheet import Sheet
from ..pen import line_key
from ..picture import Draft, Picture
from ..style import BLUE, CRITICAL, INK, PALE, PURPLE, SEQUENTIAL, SKY, house_style, literal
from .utilisation import utilisation_sheet
from .views import GIRDER_PT, TAG, View, painted, plans

HEADROOM = 1.1  # the scale of stress goes at least this far past the limit, so that the limit shows
SCALE_STEPS = 1024
_ROLES = {Role.TOP: "#efe3a8", Role.LOWER: "#9fd8c4", Role.WEB: SKY, Role.SKIRT: BLUE, Role.FLANGE: PURPLE}


def draw(result: CoverResult, progress: Progress = lambda _: None) -> list[Picture]:
    """Every picture, in the order of the report."""
    pictures = []
    with house_style():
        for draft in _Sheets(result).drafts():
            progress(f"Drawing {draft.stem}")
            pictures.append(draft.rendered())
    return pictures


class _Sheets:
    def __init__(self, result: CoverResult) -> None:
        self.result, self.response = result, result._analysis.evaluation.response
        self.cover, self.solution = result._analysis.cover, result._analysis.solution

    def drafts(self) -> Iterator[Draft]:
        return (sheet() for sheet in (self.utilisation, self.stress, self.deflection, self.structure))

    def utilisation(self) -> Draft:
        sheet = utilisation_sheet(self.cover, self.result._analysis.evaluation)
        return self._draft(sheet, "utilisation", "The critical members are ranked.")

    def stress(self) -> Draft:
        """Steels and load cases have their own limits, so the scale is the share of each."""
        worst = next(check.worst for check in self.result.checks if check.key == "stress" and check.worst)
        limits = self.response.allowed_share * self.cover.net.yield_mpa
        shares = (self.response.von_mises / limits).max(axis=0)
        peak = f"{figure(worst.demand)} of {figure(worst.capacity)} N/mm²"
        sheet = Sheet(
            "Equivalent stress",
            "At the centre of each element's mid-plane, in the load case in which it is nearest to its limit. The "
            f"worst is element {worst.element_ids[0]}, with {peak} in the case “{literal(worst.case or '')}”.",
        )
        # With one limit throughout, the scale can stay in N/mm².
        limit, label = 1.0, "σ_v / σ_a. The line marks the limit."
        if np.ptp(limits) == 0:
            limit, label = (
                worst.capacity,
                f"σ_v (N/mm²). The line marks the limit, σ_a = {figure(worst.capacity)}.",
            )
        scale = _limit_scale(limit, limit * float(shares.max()))
        views = painted(sheet, self.cover, scale.to_rgba(limit * shares), shares)
        _tag(views, self.cover, int(shares.argmax()), peak)
        sheet.colour_bar(scale, label, limit)
        return self._draft(sheet, "stress", "The envelope of all load cases.")

    def deflection(self) -> Draft:
        cover, cases = self.cover, self.result.load_cases
        sheet = Sheet(
            "Deflection",
            f"Under the weather load the primary members deflect {deflection_line(self.result)}. "
            "Plating and stiffeners sag further between them.",
        )
        laden = [case for case in cases if case.kind != "weather"]
        shown = [cases[0], *sorted(laden, key=lambda case: -case.deflection_mm)[:1]]
        top = np.flatnonzero(cover.roles.shell == Role.TOP)
        sags = [-self.solution.displacements[case.number - 1, cover.mesh.shells, 2] for case in shown]
        scale = _scale(np.array(sags)[:, top])
        for view, sag in zip(
            plans(sheet, cover, [(literal(c.name, 90), top) for c in shown]), sags, strict=True
        ):
            view.paint(scale.to_rgba(sag.mean(axis=1)))
            row, corner = np.unravel_index(np.argmax(np.abs(sag[top])), (len(top), 4))
            _mark(view, tuple(view.corners[row, corner]), f"{sag[top[row], corner]:.1f} mm")
        sheet.colour_bar(scale, "deflection of the top plating, downwards (mm)")
        cargo = ", and under the cargo that deflects it most" if len(shown) > 1 else ""
        return self._draft(sheet, "deflection", f"Under the weather load{cargo}.")

    def structure(self) -> Draft:
        cover, sheet = (
            self.cover,
            Sheet("Recognised structure", "A wrong colour or a missing line is a wrong recognition."),
        )
        colours = to_rgba_array([_ROLES.get(role, PALE) for role in Role])[cover.roles.shell]
        views = painted(sheet, self.cover, colours, cover.roles.depth)
        keys: list[Artist] = [
            Patch(color=c, label=role.label) for role, c in _ROLES.items() if role in cover.roles.shell
        ]
        stiffener = {"color": BLUE, "linewidth": 0.8}
        self._stiffeners(views, range(len(cover.stiffeners)), **stiffener)
        keys += [
            line_key("primary member", color=INK, linewidth=GIRDER_PT),
            line_key("stiffener", **stiffener),
        ]
        loaded = sorted({node for case in self.response.cases for node in case.forces})
        marks = (
            ("support", np.concatenate(cover.supports.spots), {"marker": "^", "color": INK}),
            (
                "stopper",
                np.flatnonzero(cover.supports.fixed[:, :2].any(axis=1)),
                {"marker": "s", "color": INK, "markerfacecolor": "none", "markersize": 8},
            ),
            ("loaded node", loaded, {"marker": "o", "color": CRITICAL, "markersize": 3}),
        )
        for name, nodes, style in marks:
            if len(nodes):
                style = {"linestyle": "", "markersize": 4.5, **style}
                views[0].pen.lines([np.unique(cover.mesh.nodes[nodes, :2], axis=0) / 1000], zorder=3, **style)
                keys.append(line_key(name, **style))
        sheet.legend(keys)
        return self._draft(
            sheet, "structure", "Plating, girders, stiffeners, supports and the points of load."
        )

    def _stiffeners(self, views: list[View], indices: Sequence[int], **style: object) -> None:
        for view, role in zip(views, (Role.TOP, Role.LOWER), strict=False):
            chosen = (self.cover.stiffeners[i] for i in indices)
            view.pen.lines(
                [each.ends[:, :2] / 1000 for each in chosen if each.plating == role], zorder=2.1, **style
            )

    def _draft(self, sheet: Sheet, stem: str, caption: str) -> Draft:
        result = self.result
        facts = [
            literal(subject(result), 70),
            f"UR {result.rule}",
            "net thickness",
            f"holdcheck {result.program_version}",
        ]
        return Draft(stem, sheet.title, f"{sheet.title}. {caption}", stem, None, sheet.finished(facts))


def _scale(values: Floats) -> ScalarMappable:
    return ScalarMappable(Normalize(min(values.min(), 0), max(values.max(), 1e-9)), colormaps[SEQUENTIAL])


def _limit_scale(limit: float, peak: float) -> ScalarMappable:
    """The usual colours up to the limit, and one colour of alarm beyond it."""
    top = max(peak, HEADROOM * limit)
    shares = np.linspace(0, top / limit, SCALE_STEPS)
    colours = colormaps[SEQUENTIAL](shares.clip(max=1))
    colours[shares > 1] = to_rgba_array(CRITICAL)
    return ScalarMappable(Normalize(0, top), ListedColormap(colours))


def _tag(views: list[View], cover: Cover, shell: int, text: str) -> None:
    """Mark a shell where it is shown, or else where it lies in plan."""
    shown = ((view, at) for view in views if (at := view.middle(np.array([shell]))) is not None)
    _mark(*next(shown, (views[0], tuple(cover.mesh.centre[shell, :2] / 1000))), text)


def _mark(view: View, at: tuple[float, float], text: str) -> None:
    view.pen.lines(
        [[at]], marker="o", markersize=5, color=CRITICAL, markeredgecolor="white", zorder=4, clip_on=False
    )
    view.pen.write_near(text, at, (6, 14, 28, 48), **TAG)
