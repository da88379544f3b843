"""Stresses, deflection and equilibrium of the direct calculation (UR S21 Rev.6, 3.1 and 3.3)."""

from dataclasses import replace
from itertools import product

import numpy as np

from ....calc.hatch import scantlings
from ....calc.hatch.checks import Item
from ....calc.messages import Notice
from ....extractor.hatch.cover_mesh import dot, place
from ....extractor.hatch.recognition import Cover
from ....extractor.hatch.roles import Role
from ....extractor.hatch.stiffeners import Stiffener
from ....extractor.model import Floats, Ints
from ..response import Response
from .ledger import Ledger

BALANCE_PERCENT = 0.1
RESTRAINT_SHARE = 0.05  # of the weather load; horizontal reactions beyond it are arch or clamping action
PULL_SHARE = 0.01


def check_strength(ledger: Ledger, response: Response) -> None:
    _equilibrium(ledger, response)
    _plates(ledger, response)
    _beams(ledger, response)
    _flange_edges(ledger, response)
    _under_point_loads(ledger, response)


def deflections(response: Response, given_span_m: float | None) -> list[Item]:
    """Of the primary members of each leaf, under the weather load alone: even, and varying with x."""
    cover, items = response.cover, []
    weather = [
        (i, case) for i, case in enumerate(response.cases) if case.kind == "weather" and not case.forces
    ]
    for (number, case), leaf in product(weather, cover.leaves):
        girders = cover.girders_of(leaf)
        shells = np.concatenate([girder.shells for girder in girders]) if girders else leaf
        moves = np.abs(response.solution.displacements[number, cover.mesh.shells[shells], 2])
        row, corner = np.unravel_index(np.argmax(moves), moves.shape)
        node, l_g = cover.mesh.shells[shells[row], corner], given_span_m or cover.primary_span(leaf) / 1000
        where = f"node {cover.model.node_ids[node]} at {place(cover.mesh.nodes[node])}"
        limit, ids = scantlings.deflection_limit_mm(l_g), cover.ids([shells[row]])
        items.append(Item(float(moves[row, corner]), limit, where, case.name, ids, {"l_g": l_g}))
    return items


def support_notices(response: Response) -> list[Notice]:
    """Supports that do more under the weather load than pads can, and so flatter the cover."""
    reactions, forces, cover = response.solution.reactions, response.support_forces, response.cover
    if reactions is None or forces is None:
        return []
    notices, load = [], -response.solution.loads[0, :, 2].sum()
    depth = max(float(np.ptp(cover.mesh.corners[:, :, 2])), 100.0)
    at_pads = np.abs(reactions[0, ~cover.supports.on_mirrors(cover.mesh.nodes)])
    sideways = at_pads[:, :2].sum() + at_pads[:, 3:].sum() / depth
    pulls = np.array([_pull(cover, spot, reactions[0, spot, 2]) for spot in cover.supports.spots])
    lines = cover.supports.are_lines(cover.mesh.nodes)
    # A pad that is held at several places clamps the girder: some of them then pull.
    net = -1000 * forces[0].clip(max=0)
    prying = float(np.where(lines, 0, pulls - net).sum())
    held_down = np.where(lines, pulls, net)
    if (sideways := sideways + prying) > RESTRAINT_SHARE * load:
        text = (
            f"Under the weather load the supports push sideways or clamp, with {sideways / load:.0%} of the "
            "load. That lowers stress and deflection, and pads cannot do it. Fix each pad vertically "
            "at one place, and hold the cover in plan at two stoppers."
        )
        notices.append(Notice("supports-restrain", text))
    if held_down[worst := int(np.argmax(held_down))] > PULL_SHARE * load:
        spot = cover.mesh.nodes[cover.supports.spots[worst]].mean(axis=0)
        what, cure = ("line of supports", "keep only its pads") if lines[worst] else ("support", "remove it")
        text = (
            f"Under the weather load the {what} at {place(spot)} holds the cover down with "
            f"{held_down[worst] / 1000:.0f} kN. Unless devices there can do that, {cure} and run again."
        )
        notices.append(Notice("supports-pull", text))
    return notices


def _pull(cover: Cover, spot: Ints, upward: Floats) -> float:
    """The sum of a support's downward forces. Nodes one above another act as one."""
    column = np.unique(np.round(cover.mesh.nodes[spot, :2], -1), axis=0, return_inverse=True)[1].ravel()
    return float(-np.bincount(column, upward).clip(max=0).sum())


def _equilibrium(ledger: Ledger, response: Response) -> None:
    if response.solution.reactions is None:
        return ledger.skip("equilibrium", "The result file holds no reactions. Ask for SPCFORCES = ALL.")
    left = 100 * response.solution.imbalance(response.cover.mesh.nodes)
    items = zip(left.tolist(), response.cases, strict=True)
    return ledger.add("equilibrium", (Item(value, BALANCE_PERCENT, case=case.name) for value, case in items))


def _limit(response: Response, stress: Floats, yields: Floats | float) -> tuple[Floats, Ints]:
    """For each column of `stress`: its greatest utilisation, and the case that gives it."""
    usage = np.abs(stress) / (response.allowed_share * yields)
    return usage.max(axis=0), usage.argmax(axis=0)


def _item(response: Response, case: int, stress: float, sigma_F: float, where: str, ids: tuple) -> Item:
    load = response.cases[case]
    allowed = scantlings.allowable_stress(float(sigma_F), load.kind)
    return Item(abs(float(stress)), allowed, where, load.name, ids, {"σ_F": float(sigma_F)})


def _plates(ledger: Ledger, response: Response) -> None:
    cover, yields = response.cover, response.cover.net.yield_mpa
    usage, cases = _limit(response, response.von_mises, yields)

    def item(shell: int) -> Item:
        case = int(cases[shell])
        found = _item(
            response,
            case,
            response.von_mises[case, shell],
            yields[shell],
            cover.where(shell),
            cover.ids([shell]),
        )
        parts = dict(zip(("σ_x", "σ_y", "τ"), response.solution.stress[case, shell].tolist(), strict=True))
        return replace(found, values={**parts, **found.values})

    ledger.field("stress", usage, item)
    np.maximum(ledger.of_shell, usage, out=ledger.of_shell)
    for index, panel in enumerate(cover.panels):
        ledger.of_panel.setdefault(index, {})["stress"] = item(
            int(panel.shells[usage[panel.shells].argmax()])
        )


def _beams(ledger: Ledger, response: Response) -> None:
    cover = response.cover
    yields = np.array([beam.yield_mpa for beam in cover.beams])[cover.beam_kind]
    usage, cases = _limit(response, response.beam_axial, yields)

    def item(i: int) -> Item:
        ids, middle = cover.ids(beams=[i]), cover.mesh.nodes[cover.mesh.beams[i]].mean(axis=0)
        stress = response.beam_axial[cases[i], i]
        return _item(response, int(cases[i]), stress, yields[i], f"beam {ids[0]} at {place(middle)}", ids)

    ledger.field("beam_stress", usage, item)


def _flange_edges(ledger: Ledger, response: Response) -> None:
    """The centre of an element misses the peak in a flange that bends sideways or lags in shear."""
    cover, mesh = response.cover, response.cover.mesh
    sides = np.flatnonzero((cover.roles.shell == Role.FLANGE)[mesh.side_shell] & mesh.is_free[mesh.side_edge])
    shells, stress = mesh.side_shell[sides], response.along_sides(sides)
    yields = cover.net.yield_mpa[shells]
    usage, cases = _limit(response, stress, yields)

    def item(i: int) -> Item:
        where, ids = cover.where(shells[i]), cover.ids([shells[i]])
        return _item(response, int(cases[i]), stress[cases[i], i], yields[i], where, ids)

    ledger.field("flange_edge_stress", usage, item)
    np.maximum.at(ledger.of_shell, shells, usage)


def _under_point_loads(ledger: Ledger, response: Response) -> None:
    """The formulas for stiffeners assume an even pressure. Under feet, the FE stress at the edge counts."""
    cover, mesh, key = response.cover, response.cover.mesh, "stiffener_point_load_stress"
    concentrated = np.array([case.source in ("point", "containers") for case in response.cases])
    if not concentrated.any():
        return
    sides = np.flatnonzero(cover.roles.shells(Role.STIFFENER, Role.STIFFENER_FLANGE)[mesh.side_shell])
    items, unknown = {}, []
    for index, stiffener in enumerate(cover.stiffeners):
        if stiffener.plating != Role.TOP:
            continue
        if len(stiffener.beams) and (
            not stiffener.profile or any(cover.beam(i).is_rod for i in stiffener.beams)
        ):
            unknown.append(stiffener)
            continue
        stress = _extreme_stress(response, stiffener, sides) * concentrated
        case = int(_limit(response, stress[:, None], stiffener.yield_mpa)[1][0])
        ids = cover.ids(stiffener.shells, stiffener.beams)
        items[index] = _item(response, case, stress[case], stiffener.yield_mpa, stiffener.where, ids)
    ledger.stiffeners(key, items)
    if unknown:
        text = f"{len(unknown)} spans are rods, or beams of unknown shape; the first is {unknown[0].where}."
        ledger.skip(key, f"{text} Model them as beams, and give their shape under [[model.stiffener]].")


def _extreme_stress(response: Response, stiffener: Stiffener, sides: Ints) -> Floats:
    mesh = response.cover.mesh
    own = sides[np.isin(mesh.side_shell[sides], stiffener.shells)]
    own = own[np.abs(dot(mesh.edge_direction[mesh.side_edge[own]], stiffener.direction)) > 0.9]
    columns = list(np.abs(response.along_sides(own)).T)
    if stiffener.profile and len(stiffener.beams):
        columns += [response.beam_extreme(i, stiffener.profile, np.eye(3)[2]) for i in stiffener.beams]
        shear = response.span_shear(np.unique(mesh.beams[stiffener.beams]), stiffener.ends)
        columns.append(3**0.5 * shear / (100 * stiffener.profile.shear_area_cm2))
    return np.max(columns, axis=0)
