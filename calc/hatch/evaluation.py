"""A measured cover and its response, judged by every requirement of the rule."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..arrays import Ints
from ..messages import Notice
from .checks import Item
from .ledger import Ledger
from .load_cases import Loading
from .requirements import buckling, closing, coamings, mesh, plating, renewal, stiffeners, strength
from .response import Response
from .site import Site


@dataclass(frozen=True)
class Evaluation:
    site: Site
    loading: Loading
    response: Response
    ledger: Ledger
    deflections: list[Item]
    renewals: tuple[renewal.Renewal, ...]
    notices: tuple[Notice, ...]


def evaluate(site: Site, loading: Loading, response: Response, gauged: Sequence[Ints] = ()) -> Evaluation:
    """`gauged` holds the shells that each of the gaugings is of."""
    cover, ledger = site.cover, Ledger(site.rule, len(site.cover.shells.ids))
    deflections = strength.deflections(site, response)
    ledger.add("deflection", deflections)
    renewals = renewal.assess_gaugings(site, gauged)
    renewal.check_renewal(ledger, site, renewals)
    strength.check_solution(ledger, site, loading, response)
    mesh.check_mesh(ledger, cover, site.rule)
    strength.check_strength(ledger, cover, response)
    plating.check_plating(ledger, site, response)
    stiffeners.check_stiffeners(ledger, site, response)
    buckling.check_buckling(ledger, cover, response)
    coamings.check_coamings(ledger, site)
    closing.check_closing(ledger, site, response)
    notices = (*strength.support_notices(cover, response), *coamings.coaming_notices(site))
    return Evaluation(site, loading, response, ledger, deflections, renewals, notices)
