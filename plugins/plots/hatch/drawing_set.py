"""The pictures of a checked cover: utilisation by panel, stress, deflection and the recognised structure."""

from collections.abc import Iterator, Sequence

import numpy as np
from matplotlib import colormaps
from matplotlib.artist import Artist
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize, to_rgba_array
from matplotlib.patches import Patch

from ....calc.hatch.checks import ROUNDING
from ....calc.hatch.members import Role
from ....extractor.model import Floats, Ints
from ...jobs.hatch import Progress
from ...reports.hatch.wording import RANKING_HEADINGS, deflection_line, figure, ranking_cells, subject
from ...results.hatch import CoverResult
from ..drawing_sheet import FULL, MARGIN, Sheet
from ..pen import line_key
from ..picture import Draft, Picture
from ..style import BLUE, CRITICAL, GREY, INK, ORANGE, PALE, PURPLE, SEQUENTIAL, SKY, house_style, literal
from .views import View, elevations, plans, skins

# Upper limit, colour and name of each band. Blues pass; oranges fail.
_BANDS = (
    (0.4, "#eff5fb", "up to 0.4"),
    (0.6, "#c6dbef", "to 0.6"),
    (0.8, "#8fbfe0", "to 0.8"),
    (1 + ROUNDING, "#4a90c8", "to 1.0"),
    (1.5, ORANGE, "FAILS, to 1.5"),
    (np.inf, CRITICAL, "FAILS, over 1.5"),
)
_ROLES = {Role.TOP: "#efe3a8", Role.LOWER: "#9fd8c4", Role.WEB: SKY, Role.SKIRT: BLUE, Role.FLANGE: PURPLE}
_TAG = {"weight": "bold", "bbox": {"facecolor": "white", "edgecolor": INK, "linewidth": 0.5, "pad": 1.2}}
_THIN = {"color": GREY, "linewidth": 0.35}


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
        result, cover = self.result, self.cover
        sheet = Sheet(
            "Utilisation by panel",
            "The greatest demand over capacity of each panel, of all its checks and load cases; of flanges, "
            "that of their stress. Numbers are ranks.",
        )
        by_panel = np.array([panel.utilisation or 0 for panel in result.panels])[cover.panel_of]
        used = np.where(cover.panel_of < 0, result._analysis.evaluation.ledger.of_shell, by_panel)
        limits, colours, names = zip(*_BANDS, strict=True)
        views = self._painted(sheet, to_rgba_array(colours)[np.searchsorted(limits[:-1], used)], used)
        keys: list[Artist] = [
            Patch(facecolor=colour, edgecolor=GREY, linewidth=0.3, label=name)
            for colour, name in zip(colours, names, strict=True)
        ]
        if failing := [i for i, stiffener in enumerate(result.stiffeners) if stiffener.fails]:
            style = {"color": INK, "linewidth": 1.0, "linestyle": (0, (1, 1))}
            self._stiffeners(views, failing, **style)
            keys.append(line_key("stiffener that FAILS", **style))
        sheet.legend(keys)
        self._ranking(sheet, views)
        return self._draft(sheet, "utilisation", "The critical panels are ranked.")

    def _ranking(self, sheet: Sheet, views: list[View]) -> None:
        rows, ranked = [["Rank", "Panel", *RANKING_HEADINGS]], list(enumerate(self.result.critical_panels, 1))
        for rank, panel in ranked:
            _tag(views, self.cover.panels[panel.id - 1].shells, str(rank), (0, 5, 14, 28))
            rows.append([str(rank), *map(literal, ranking_cells(panel))])
        failed = [rank for rank, panel in ranked if panel.fails]
        sheet.top = sheet.table(rows, "><<><<", MARGIN, sheet.top + 0.05, FULL, failed)

    def stress(self) -> Draft:
        stress, check = (
            self.response.von_mises.max(axis=0),
            next(c for c in self.result.checks if c.key == "stress"),
        )
        assert check.worst is not None
        peak = f"{figure(check.worst.demand)} of {figure(check.worst.capacity)} N/mm²"
        sheet = Sheet(
            "Equivalent stress",
            "At the centre of each element's mid-plane: the greatest of all load cases. Nearest to its limit is "
            f"element {check.worst.element_ids[0]}, with {peak} in the case “{literal(check.worst.case or '')}”.",
        )
        scale = _scale(stress)
        views = self._painted(sheet, scale.to_rgba(stress), stress)
        shell = np.flatnonzero(self.cover.model.shell_ids == check.worst.element_ids[0])
        _tag(views, shell, peak)
        _colour_bar(sheet, scale, "von Mises stress (N/mm²)")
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
        _colour_bar(sheet, scale, "deflection of the top plating, downwards (mm)")
        cargo = ", and under the cargo that deflects it most" * (len(shown) > 1)
        return self._draft(sheet, "deflection", f"Under the weather load{cargo}.")

    def structure(self) -> Draft:
        cover, sheet = (
            self.cover,
            Sheet("Recognised structure", "A wrong colour or a missing line is a wrong recognition."),
        )
        colours = to_rgba_array([_ROLES.get(role, PALE) for role in Role])[cover.roles.shell]
        views = self._painted(sheet, colours, cover.roles.depth)
        keys: list[Artist] = [
            Patch(color=c, label=role.label) for role, c in _ROLES.items() if role in cover.roles.shell
        ]
        stiffener = {"color": BLUE, "linewidth": 0.8}
        self._stiffeners(views, range(len(cover.stiffeners)), **stiffener)
        keys += [line_key("primary member", color=INK, linewidth=1.0), line_key("stiffener", **stiffener)]
        loaded = sorted({node for case in self.response.cases for node in case.forces})
        marks = (
            ("support", np.flatnonzero(cover.supports.fixed[:, 2]), {"marker": "^", "color": INK}),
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

    def _painted(self, sheet: Sheet, colours: np.ndarray, severity: Floats) -> list[View]:
        views = [*skins(sheet, self.cover), *elevations(sheet, self.cover, severity)]
        for view in views:
            view.paint(colours)
            view.outline(self.cover, self.cover.panel_of, **_THIN)
        return views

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


def _colour_bar(sheet: Sheet, scale: ScalarMappable, label: str) -> None:
    axes = sheet.axes(MARGIN + FULL / 4, sheet.top + 0.05, FULL / 2, 0.12)
    sheet.figure.colorbar(scale, cax=axes, orientation="horizontal", label=label)


def _tag(views: list[View], shells: Ints, text: str, reach: Sequence[float] | None = None) -> None:
    """Label shells where they are shown: on the spot if `reach` is given, else beside a mark."""
    for view in views:
        if (at := view.middle(shells)) is not None:
            if reach is None:
                _mark(view, at, text)
            elif not view.pen.write_near(text, at, reach, **_TAG):
                view.pen.write(text, at, **_TAG)
            return


def _mark(view: View, at: tuple[float, float], text: str) -> None:
    view.pen.lines(
        [[at]], marker="o", markersize=5, color=CRITICAL, markeredgecolor="white", zorder=4, clip_on=False
    )
    view.pen.write_near(text, at, (6, 14, 28, 48), **_TAG)
