"""Net scantlings and slenderness of the stiffeners (UR S21 Rev.6, 3.3; UR S35 Sec 2)."""

from collections.abc import Iterator

import numpy as np

from .. import scantlings
from ..checks import Item
from ..ledger import Ledger
from ..measured import MeasuredCover
from ..members import Role, Stiffener
from ..profile import Profile, least_flange, least_web_thickness
from ..response import Response
from ..site import Site
from .plating import design_pressures

MOST_GROUPS = 10
SEVERAL_SPANS = 1.5  # a skirt that spans this much further than a stiffener lacks a pad at some girder
_LOADED = ("stiffener_modulus", "stiffener_shear_area", "stiffener_combined_stress")
_PROPORTIONS = {"t_w": "web thickness", "t_f": "flange thickness", "b_f": "flange breadth"}
_ALL = (*_LOADED, "stiffener_web", "stiffener_slenderness")


def check_stiffeners(ledger: Ledger, site: Site, response: Response) -> None:
    found: dict[str, list[tuple[Stiffener, Item]]] = {key: [] for key in _ALL}
    for stiffener in site.cover.stiffeners:
        if stiffener.profile is None:
            continue
        items = list(_proportions(site, stiffener, stiffener.profile))
        if stiffener.plating == Role.TOP:
            items += _under_pressure(site, response, stiffener, stiffener.profile)
        for key, item in items:
            found[key].append((stiffener, item))
    if any(stiffener.fixed_ends < 2 for stiffener, _ in found["stiffener_modulus"]):
        ledger.borrow("stiffener_modulus")  # RS's coefficients are for clamped ends
    for key, pairs in found.items():
        ledger.members(key, pairs)
    unknown = [stiffener for stiffener in site.cover.stiffeners if stiffener.profile is None]
    if unknown:
        for key in _ALL if any(stiffener.plating == Role.TOP for stiffener in unknown) else ["stiffener_web"]:
            ledger.skip(key, unknown_profiles(site.cover, unknown))
    if site.given.cover.liquid_hold:
        ledger.skip(
            "liquid_pressure", "The rule leaves the pressure of ballast or liquid cargo to the society."
        )


def unknown_profiles(cover: MeasuredCover, stiffeners: list[Stiffener]) -> str:
    groups = dict.fromkeys(cover.beams.group[beam] for stiffener in stiffeners for beam in stiffener.beams)
    labels = ", ".join(map(repr, list(groups)[:MOST_GROUPS]))
    return (
        f"The shape of {len(stiffeners)} spans is not known. Give group {labels} under [[model.stiffener]]."
    )


def section_modulus(cover: MeasuredCover, stiffener: Stiffener, profile: Profile) -> float:
    """Z in cm³, with plating as wide as the spacing."""
    t_p = min(cover.panels[index].thickness for index in stiffener.panels)
    return profile.with_plating(stiffener.spacing, t_p).modulus_cm3


def _proportions(site: Site, stiffener: Stiffener, profile: Profile) -> Iterator[tuple[str, Item]]:
    if profile.shape == "U":
        return
    where, ids = f"{stiffener.where}, {profile}", site.cover.ids_of(stiffener)
    yield "stiffener_web", Item(scantlings.LEAST_STIFFENER_WEB_MM, profile.t_w, where, None, ids)
    if stiffener.plating == Role.TOP or site.given.cover.liquid_hold:
        sigma_F = stiffener.yield_mpa
        needs = (least_web_thickness(profile, sigma_F), *least_flange(profile, sigma_F))
        for (name, label), needed in zip(_PROPORTIONS.items(), needs, strict=True):
            values = {"h_w": profile.h_w, "b_f": profile.b_f, "σ_F": sigma_F}
            yield (
                "stiffener_slenderness",
                Item(needed, getattr(profile, name), f"{where}: {label}", None, ids, values),
            )


def _under_pressure(
    site: Site, response: Response, stiffener: Stiffener, profile: Profile
) -> Iterator[tuple[str, Item]]:
    cover, rule, sigma_F = site.cover, site.rule, stiffener.yield_mpa
    panels = [cover.panels[index] for index in stiffener.panels]
    where, ids = f"{stiffener.where}, {profile}", cover.ids_of(stiffener)
    s, span, clamped = stiffener.spacing / 1000, stiffener.span / 1000, stiffener.fixed_ends == 2
    if not stiffener.sniped and not stiffener.overhangs:
        span = scantlings.bracketed_span(span, site.given.cover.bracket_arm_m)
    Z = section_modulus(cover, stiffener, profile)
    # The mean over a span leaves out the stiffener's own bending, which the formula adds.
    shells = np.concatenate([panel.shells for panel in panels])
    along = response.in_axes(shells, np.array([stiffener.direction] * 2))[:, :, 0]
    girder_stress = np.average(along, axis=1, weights=cover.shells.area[shells])
    for number, p in design_pressures(site, response, int(shells[0]), float(stiffener.ends[:, 0].mean())):
        case, values = response.cases[number], {"p": p, "s": s, "l": span, "σ_F": sigma_F}
        load, place = (p, s, span, sigma_F), (where, case.name, ids)
        Z_needed, A_needed = (
            scantlings.stiffener_modulus(rule, case.kind, *load, clamped=clamped),
            scantlings.stiffener_shear_area(rule, case.kind, *load),
        )
        k_Z, k_A = (value * sigma_F / (p * s * span) for value in (Z_needed / span, A_needed))
        yield "stiffener_modulus", Item(Z_needed, Z, *place, {"k": k_Z, **values})
        yield "stiffener_shear_area", Item(A_needed, profile.shear_area_cm2, *place, {"k": k_A, **values})
        if _beside_a_girder(cover, stiffener):
            sigma = float(girder_stress[number])
            total = scantlings.combined_stress(sigma, p, s, span, Z, clamped=clamped)
            more = {"σ_girder": sigma, "f_bc": 12 if clamped else 8, "Z": Z, **values}
            yield (
                "stiffener_combined_stress",
                Item(total, scantlings.allowable_stress(sigma_F, case.kind), *place, more),
            )


def _beside_a_girder(cover: MeasuredCover, stiffener: Stiffener) -> bool:
    """Whether a primary member runs parallel to it. A skirt with a pad at every span does not bend."""
    return any(
        girder.is_parallel_to(stiffener) and (not girder.side or girder.span > SEVERAL_SPANS * stiffener.span)
        for girder in cover.girders
    )
