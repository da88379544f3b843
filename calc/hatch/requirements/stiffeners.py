"""Net scantlings and slenderness of the stiffeners (UR S21 Rev.6, 3.3; UR S35 Sec 2)."""

from collections.abc import Iterator, Sequence

import numpy as np

from .. import scantlings
from ..checks import Item
from ..ledger import Ledger
from ..measured import MeasuredCover
from ..members import Member, Role, Stiffener, WebStiffener
from ..profile import Profile, least_flange, least_web_thickness
from ..response import Response
from ..site import Site
from .plating import design_pressures

MOST_GROUPS = 10
SEVERAL_SPANS = 1.5  # a skirt that spans this much further than a stiffener lacks a pad at some girder


def check_stiffeners(ledger: Ledger, site: Site, response: Response) -> None:
    cover = site.cover
    found: dict[str, list[tuple[Member, Item]]] = {}
    unknown: dict[str, list[Member]] = {}
    for stiffener in (*cover.stiffeners, *cover.web_stiffeners):
        keys = list(_applicable(ledger, site, stiffener))
        if stiffener.profile is None:
            for key in keys:
                unknown.setdefault(key, []).append(stiffener)
            continue
        items = list(_proportions(cover, stiffener, stiffener.profile))
        if isinstance(stiffener, Stiffener) and stiffener.plating == Role.TOP:
            items += _under_pressure(
                site, response, stiffener, stiffener.profile.effective(stiffener.yield_mpa)
            )
            if stiffener.fixed_ends < 2:
                ledger.borrow("stiffener_modulus")  # RS's coefficients are for clamped ends
        for key, item in items:
            if key in keys:
                found.setdefault(key, []).append((stiffener, item))
    for key, pairs in found.items():
        ledger.members(key, pairs)
    for key, members in unknown.items():
        ledger.leave(key, unknown_profiles(cover, members), members)
    ends = (
        (each, Item(int(each.sniped), 0, each.where, None, cover.ids_of(each))) for each in cover.stiffeners
    )
    ledger.members("stiffener_ends", ends)
    if site.given.cover.liquid_hold:
        ledger.skip(
            "liquid_pressure", "The rule leaves the pressure of ballast or liquid cargo to the society."
        )


def unknown_profiles(cover: MeasuredCover, stiffeners: Sequence[Member]) -> str:
    groups = dict.fromkeys(cover.beams.group[beam] for stiffener in stiffeners for beam in stiffener.beams)
    labels = ", ".join(map(repr, list(groups)[:MOST_GROUPS]))
    return (
        f"The shape of {len(stiffeners)} spans is not known. Give group {labels} under [[model.stiffener]]."
    )


def section_modulus(cover: MeasuredCover, stiffener: Stiffener, profile: Profile) -> float:
    """Z in cm³, with plating as wide as the spacing."""
    t_p = min(cover.panels[index].thickness for index in stiffener.panels)
    return profile.with_plating(stiffener.spacing, t_p).modulus_cm3


def cut_back_ratio(cover: MeasuredCover, stiffener: Stiffener) -> float:
    """How much the model's bending stress grows when only the effective flange counts."""
    assert stiffener.profile is not None
    effective = stiffener.profile.effective(stiffener.yield_mpa)
    return section_modulus(cover, stiffener, stiffener.profile) / section_modulus(cover, stiffener, effective)


def _applicable(ledger: Ledger, site: Site, stiffener: Stiffener | WebStiffener) -> Iterator[str]:
    """The keys of this module's checks that apply to a stiffener."""
    if isinstance(stiffener, WebStiffener):
        if stiffener.is_bracket:
            ledger.waive("stiffener_slenderness", stiffener)
        else:
            yield "stiffener_slenderness"
        return
    loaded = stiffener.plating == Role.TOP
    if stiffener.inside is None:
        yield "stiffener_web"
        if loaded or site.given.cover.liquid_hold:
            yield "stiffener_slenderness"
    if loaded:
        yield from ("stiffener_modulus", "stiffener_shear_area")
        if _beside_a_girder(site.cover, stiffener):
            yield "stiffener_combined_stress"
        else:
            ledger.waive("stiffener_combined_stress", stiffener)


def _proportions(
    cover: MeasuredCover, stiffener: Stiffener | WebStiffener, profile: Profile
) -> Iterator[tuple[str, Item]]:
    where, ids, sigma_F = f"{stiffener.where}, {profile}", cover.ids_of(stiffener), stiffener.yield_mpa
    yield "stiffener_web", Item(scantlings.LEAST_STIFFENER_WEB_MM, profile.t_w, where, None, ids)
    values = {"h_w": profile.h_w, "b_f": profile.b_f, "σ_F": sigma_F}
    for label, needed, fitted in (
        ("web thickness", least_web_thickness(profile, sigma_F), profile.t_w),
        ("flange breadth", least_flange(profile, sigma_F)[1], profile.b_f),
    ):
        yield "stiffener_slenderness", Item(needed, fitted, f"{where}: {label}", None, ids, values)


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
        sigma = float(girder_stress[number])
        total = scantlings.combined_stress(sigma, p, s, span, Z, clamped=clamped)
        more = {"σ_girder": sigma, "f_bc": 12 if clamped else 8, "Z": Z, **values}
        allowed = scantlings.allowable_stress(sigma_F, case.kind)
        yield "stiffener_combined_stress", Item(total, allowed, *place, more)


def _beside_a_girder(cover: MeasuredCover, stiffener: Stiffener) -> bool:
    """Whether a primary member runs parallel to it. A skirt with a pad at every span does not bend."""
    return any(
        girder.is_parallel_to(stiffener) and (not girder.side or girder.span > SEVERAL_SPANS * stiffener.span)
        for girder in cover.girders
    )
