"""The search in a hold of a model: each choice is drawn on the webs, which are then measured again."""

from collections.abc import Mapping
from dataclasses import replace

from ....calc.hold.advice.end_site import Site
from ....calc.hold.advice.measures import Plan, Scope
from ....calc.hold.advice.search import HoldSearch, Outcome
from ....calc.hold.capacity import FloorResult, GirderResult
from ....calc.hold.evaluation import HoldResult
from ....calc.hold.measured import Cargo, Floor, Girder, Hold, MemberEnd
from ....calc.hold.rules import Ship
from ..structure import HoldStructure
from ..webs.web import Web
from .drawn_site import DrawnSite


class Search(HoldSearch):
    """Without a model `structure` is None, and the search has the cuts alone."""

    def __init__(
        self,
        hold: Hold,
        before: HoldResult,
        structure: HoldStructure | None,
        ship: Ship,
        cargo: Cargo,
        scope: Scope,
    ) -> None:
        super().__init__(hold, before, ship, cargo, scope)
        self.structure = structure

    def site(
        self, member: Floor | Girder, result: FloorResult | GirderResult, name: str, end: MemberEnd
    ) -> Site:
        if self.structure is None:
            return super().site(member, result, name, end)
        drawn = self.structure.member(member.name)
        return DrawnSite(drawn.web, drawn.bays[name], result, name, end, self.ship, self.scope)

    def measure(self, plans: Mapping[Site, Plan]) -> tuple[dict[Site, MemberEnd], Mapping[str, Web]]:
        if self.structure is None:
            return super().measure(plans)
        webs: dict[str, Web] = {}
        sites = [site for site in plans if isinstance(site, DrawnSite)]
        for site in sites:
            webs[site.result.name] = site.altered(webs.get(site.result.name, site.web), plans[site])
        return {site: site.measure(webs[site.result.name], plans[site]) for site in sites}, webs

    def reinforced_structure(self, outcome: Outcome) -> HoldStructure | None:
        """The hold's members with the changed webs."""
        if self.structure is None:
            return None
        members = (replace(one, web=outcome.webs.get(one.name, one.web)) for one in self.structure.members)
        return replace(self.structure, hold=outcome.hold, members=tuple(members))
