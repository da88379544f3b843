"""Stresses, deflection and equilibrium of the direct calculation (UR S21 Rev.6, 3.1 and 3.3)."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...arrays import Floats, Ints
from .. import scantlings
from ..checks import Item
from ..ledger import Ledger
from ..load_cases import LoadCase, Loading
from ..measured import MeasuredCover
from ..members import Role, place
from ..response import Provenance, Response
from ..site import Site
from .stiffeners import cut_back_ratio

BALANCE_PERCENT = 0.1  # far above round-off, and far below a lost load


def results_evidence(cover: MeasuredCover, cases: Sequence[LoadCase], source: Provenance) -> Iterator[Item]:
    """In per cent. There is none where the file lacks the stresses of some shells."""
    if np.isnan(source.thickness).any():
        return
    net = cover.shells.thickness
    for case, thickness, scatter in zip(cases, source.thickness, source.scatter.tolist(), strict=True):
        error = 100 * np.abs(thickness / net - 1)
        shell = int(np.argmax(error))
        values = {"t_solved": float(thickness[shell]), "t_net": float(net[shell])}
        where, ids = f"thickness of {cover.where(shell)}", cover.ids([shell])
        yield Item(float(error[shell]), 100 * source.thickness_tolerance, where, case.name, ids, values)
        where = "the file's stresses against those of its displacements, which must be in the basic system"
        yield Item(100 * scatter, 100 * source.scatter_tolerance, where, case.name)


def check_solution(ledger: Ledger, site: Site, loading: Loading, response: Response) -> None:
    """Whether the solution is of this cover, under every load that the rule asks for."""
    if source := response.provenance:
        evidence = list(results_evidence(site.cover, response.cases, source))
        ledger.add("results_match", evidence)
        if not evidence:
            text = "It lacks the stresses of some shells at both faces. Ask for STRESS = ALL."
            ledger.skip("results_match", text)
        if source.unread:
            text = (
                f"The model has {source.unread}. Only shells, by their corners, and plain beams are checked."
            )
            ledger.skip("stress", f"{text} Check the rest in your post-processor.")
    if response.imbalance is None:
        ledger.skip("equilibrium", "The result file holds no reactions. Ask for SPCFORCES = ALL.")
    else:
        left = zip((100 * response.imbalance).tolist(), response.cases, strict=True)
        ledger.add("equilibrium", (Item(value, BALANCE_PERCENT, case=case.name) for value, case in left))
    if bare := loading.on_bare_plate:
        text = f"{len(bare)} feet or point loads stand on bare plating, the first at {place(bare[0])}."
        ledger.skip(
            "plating_point_load", f"{text} Model their backing, or use the society's wheel load rule."
        )
    if not site.given.cargo_is_known:
        text = (
            "Give [cargo], [[point_load]] or [[stack]]. For no cargo, set pressure_kN_m2 = 0 under [cargo]."
        )
        ledger.skip("cargo_loads", text)


def check_strength(ledger: Ledger, cover: MeasuredCover, response: Response) -> None:
    _plates(ledger, cover, response)
    _beams(ledger, cover, response)
    _flange_edges(ledger, cover, response)
    _under_point_loads(ledger, cover, response)


def deflections(site: Site, response: Response) -> list[Item]:
    """Of the primary members of each leaf, under the weather load alone: even, and varying with x."""
    cover, items = site.cover, []
    for sag in response.sags:
        l_g = site.given.cover.primary_span_m or cover.leaves[sag.leaf].primary_span / 1000
        limit, case = scantlings.deflection_limit_mm(l_g), response.cases[sag.case]
        items.append(Item(sag.deflection, limit, sag.where, case.name, cover.ids([sag.shell]), {"l_g": l_g}))
    return items


def _limit(response: Response, stress: Floats, yields: Floats | float) -> tuple[Floats, Ints]:
    """For each column of `stress`: its greatest utilisation, and the case that gives it."""
    usage = np.abs(stress) / (response.allowed_share * yields)
    return usage.max(axis=0), usage.argmax(axis=0)


def _item(response: Response, case: int, stress: float, sigma_F: float, where: str, ids: tuple) -> Item:
    load = response.cases[case]
    allowed = scantlings.allowable_stress(float(sigma_F), load.kind)
    return Item(abs(float(stress)), allowed, where, load.name, ids, {"σ_F": float(sigma_F)})


def _plates(ledger: Ledger, cover: MeasuredCover, response: Response) -> None:
    yields = cover.shells.yield_mpa
    usage, cases = _limit(response, response.von_mises, yields)

    def item(shell: int) -> Item:
        case, where, ids = int(cases[shell]), cover.where(shell), cover.ids([shell])
        found = _item(response, case, response.von_mises[case, shell], yields[shell], where, ids)
        parts = dict(zip(("σ_x", "σ_y", "τ"), response.stress[case, shell].tolist(), strict=True))
        return replace(found, values={**parts, **found.values})

    ledger.field("stress", usage, item)
    for member in cover.members:
        if len(member.shells):
            ledger.note("stress", member, item(int(member.shells[usage[member.shells].argmax()])))


def _beams(ledger: Ledger, cover: MeasuredCover, response: Response) -> None:
    beams = cover.beams
    usage, cases = _limit(response, response.beam_axial, beams.yield_mpa)

    def item(i: int) -> Item:
        where, stress = f"beam {beams.ids[i]} at {place(beams.middle[i])}", response.beam_axial[cases[i], i]
        return _item(response, int(cases[i]), stress, beams.yield_mpa[i], where, cover.ids(beams=[i]))

    ledger.field("beam_stress", usage, item)
    for member in cover.members:
        if len(member.beams):
            ledger.note("beam_stress", member, item(int(member.beams[usage[member.beams].argmax()])))


def _flange_edges(ledger: Ledger, cover: MeasuredCover, response: Response) -> None:
    """The centre of an element misses the peak in a flange that bends sideways or lags in shear."""
    shells, stress = response.flange_shells, response.flange_stress
    yields = cover.shells.yield_mpa[shells]
    usage, cases = _limit(response, stress, yields)

    def item(i: int) -> Item:
        where, ids = cover.where(shells[i]), cover.ids([shells[i]])
        return _item(response, int(cases[i]), stress[cases[i], i], yields[i], where, ids)

    ledger.field("flange_edge_stress", usage, item)
    panels = cover.shells.panel[shells]
    for index in np.unique(panels[panels >= 0]):
        worst = int(np.argmax(np.where(panels == index, usage, -1)))
        ledger.note("flange_edge_stress", cover.panels[index], item(worst))


def _under_point_loads(ledger: Ledger, cover: MeasuredCover, response: Response) -> None:
    """The formulas for stiffeners assume an even pressure. Under feet, the FE stress at the edge counts."""
    concentrated = np.array([case.is_concentrated for case in response.cases])
    if not concentrated.any():
        return
    key, found, unknown = "stiffener_point_load_stress", [], []
    for index, stiffener in enumerate(cover.stiffeners):
        if index in response.stiffener_peaks:
            stress, sigma_F = response.stiffener_peaks[index] * concentrated, stiffener.yield_mpa
            stress = stress * cut_back_ratio(cover, stiffener)
            case = int(_limit(response, stress[:, None], sigma_F)[1][0])
            item = _item(response, case, stress[case], sigma_F, stiffener.where, cover.ids_of(stiffener))
            found.append((stiffener, item))
        elif stiffener.plating == Role.TOP:
            unknown.append(stiffener)
    ledger.members(key, found)
    if unknown:
        text = f"{len(unknown)} spans are rods, or beams of unknown shape; the first is {unknown[0].where}."
        ledger.leave(
            key, f"{text} Model them as beams, and give their shape under [[model.stiffener]].", unknown
        )
