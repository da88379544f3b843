"""What the rule asks of each member, so that no check can be left out in silence."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from .ledger import Ledger
from .measured import MOST_IDS, MeasuredCover
from .members import FaceBar, Girder, Member, Opening, Outstand, Panel, Role, Stiffener, Strut, WebStiffener
from .response import Response
from .site import Site


@dataclass(frozen=True)
class Exclusion:
    """A demand of the rule that is never checked here, with its clause in UR S21 Rev.6."""

    clause: str
    subject: str


NEVER_CHECKED = (
    Exclusion("1.3", "The grades of steel"),
    Exclusion("1.4", "The continuity of primary members, and end connections that the model does not show"),
    Exclusion("2.2.1", "Stiffeners on skirts under the horizontal weather load"),
    Exclusion("3.2.1", "Wheel loads"),
    Exclusion(
        "3.6.2", "The proportions of girder webs and flanges, which UR S35 Sec 2, 3.1.1 leaves to the society"
    ),
    Exclusion("3.6.3.1", "The buckling of coamings"),
    Exclusion("4.1", "Container foundations that the model does not show"),
    Exclusion("4.2, 5.4.5", "Gaskets and drainage"),
    Exclusion("5.3.1", "The toe welds of Type-2 stays, and the deck structure under stays"),
    Exclusion("5.3.2, 6.2.2", "Fatigue under friction"),
    Exclusion("5.4", "Coamings in the hull girder, their end brackets and their lower edge"),
    Exclusion("6.1.1 to 6.1.3", "The design of cleats, apart from their section"),
    Exclusion("6.2.2, 6.2.3", "The structure behind supports and stoppers under horizontal forces"),
)


@dataclass(frozen=True)
class Coverage:
    """How many members of one kind there are, and on how many a check that the rule asks for was not made."""

    kind: str
    members: int
    not_checked: int


def demands(site: Site, response: Response) -> dict[Member, list[str]]:
    """The keys of the checks that the rule asks of each member."""
    cover, asked = site.cover, {}
    exposed = [girder for girder in cover.girders if girder.side in site.exposed]
    washed = {panel for girder in exposed for panel in cover.panels_of(girder)}
    for member in cover.members:
        asked[member] = list(_of_member(site, response, member, washed))
        if len(member.shells):
            asked[member].append("stress")
        if len(member.beams):
            asked[member].append("beam_stress")
    return asked


def _of_member(site: Site, response: Response, member: Member, washed: set[Panel]) -> Iterator[str]:
    match member:
        case Outstand():
            yield from ("flange_edge_stress", "flange_buckling")
        case FaceBar():
            yield "flange_buckling"
        case Panel():
            yield from _of_panel(member, washed)
        case Stiffener():
            yield from _of_stiffener(site, response, member)
        case WebStiffener():
            yield from ("panel_buckling", "stiffener_buckling", "stiffener_slenderness")
        case Opening():
            yield "opening_buckling"
        case Strut():
            yield "strut_buckling"
        case Girder():
            yield "primary_flange"
            if member.at_edge:
                yield "edge_girder_inertia"
        case _:
            yield from ("support_pressure", "support_stress", "support_uplift")
            if any(case.is_lashed for case in response.cases):
                yield "anti_lifting"


def _of_panel(panel: Panel, washed: set[Panel]) -> Iterator[str]:
    yield "plate_buckling"
    if panel.role in (Role.TOP, Role.LOWER):
        yield "top_plating" if panel.role == Role.TOP else "lower_plating"
    elif panel in washed:
        yield from ("skirt_minimum", "skirt_pressure")
    elif panel.role in (Role.WEB, Role.SKIRT):
        yield "primary_web"


def _of_stiffener(site: Site, response: Response, stiffener: Stiffener) -> Iterator[str]:
    yield from ("stiffener_ends", "panel_buckling", "stiffener_buckling")
    loaded = stiffener.plating == Role.TOP
    if stiffener.inside is None:
        yield "stiffener_web"
        if loaded or site.given.cover.liquid_hold:
            yield "stiffener_slenderness"
    if loaded:
        yield from ("stiffener_modulus", "stiffener_shear_area", "stiffener_combined_stress")
        if any(case.is_concentrated for case in response.cases):
            yield "stiffener_point_load_stress"


def settle_coverage(ledger: Ledger, site: Site, response: Response) -> tuple[Coverage, ...]:
    """List as not made whatever no check has claimed, and count the members."""
    cover, forgotten = site.cover, {}
    for member, keys in demands(site, response).items():
        for key in keys:
            if not ledger.is_settled(key, member):
                forgotten.setdefault(key, []).append(member)
    for key, members in forgotten.items():
        text = f"The check could not be applied to {members[0].where} ({len(members)} in all)."
        ledger.leave(key, f"{text} Correct the model there, or make this check separately.", members)
    counts = Counter(member.kind for member in cover.members)
    left = Counter(member.kind for member in ledger.left)
    found = [Coverage(kind, count, left[kind]) for kind, count in counts.items()]
    if strays := _list_strays(ledger, cover):
        found.append(Coverage("element of no recognised member", strays, strays))
    return tuple(found)


def _list_strays(ledger: Ledger, cover: MeasuredCover) -> int:
    """Elements that belong to no member. A beam that stiffens nothing needs only its stress checked."""
    shells = np.ones(len(cover.shells.ids), dtype=bool)
    beams = np.isin(cover.beams.role, (Role.STIFFENER, Role.FLANGE))
    for member in cover.members:
        shells[member.shells] = beams[member.beams] = False
    ids = cover.ids(np.flatnonzero(shells), np.flatnonzero(beams))
    if ids:
        first = cover.where(int(np.argmax(shells))) if shells.any() else f"beam {ids[0]}"
        ledger.skip(
            "recognition",
            f"{len(ids)} elements are part of no panel, flange or stiffener, so only their stress is checked. "
            f"The first is {first}. Say what such shells are under [[model.part]], and model each stiffener "
            "as one line of beams.",
            ids[:MOST_IDS],
        )
    return len(ids)
