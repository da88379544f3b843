"""A measured cover and its response, judged by every requirement of the rule."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ..arrays import Ints
from ..messages import Notice
from .checks import Item
from .coverage import Coverage, settle_coverage
from .half_models import leave_doubtful
from .ledger import Ledger
from .load_cases import Loading
from .members import Girder, Opening
from .ranking import Rank, ranks
from .requirements import (
    buckling,
    closing,
    coamings,
    flanges,
    mesh,
    plating,
    renewal,
    stiffened_panels,
    stiffeners,
    strength,
    supports,
)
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
    coverage: tuple[Coverage, ...]
    notices: tuple[Notice, ...]

    @cached_property
    def ranks(self) -> list[Rank]:
        """Of the plates, stiffeners and supports. Girders and openings show in their panels."""
        members = self.site.cover.members
        return ranks(self.ledger, (member for member in members if not isinstance(member, Girder | Opening)))


def evaluate(
    site: Site,
    loading: Loading,
    response: Response,
    gauged: Sequence[Ints] = (),
    at_full_size: Response | None = None,
) -> Evaluation:
    """`gauged` holds the shells that each of the gaugings is of.

    Where a half model does not tell whether the members in its plane were halved, `at_full_size` is its
    response if they were not.
    """
    cover, ledger = site.cover, Ledger(site.rule, site.cover)
    deflections = strength.deflections(site, response)
    ledger.add("deflection", deflections)
    renewals = renewal.assess_gaugings(site, gauged)
    renewal.check_renewal(ledger, site, renewals)
    strength.check_solution(ledger, site, loading, response)
    mesh.check_mesh(ledger, cover, site.rule)
    strength.check_strength(ledger, cover, response)
    plating.check_plating(ledger, site, response)
    stiffeners.check_stiffeners(ledger, site, response)
    flanges.check_flanges(ledger, cover, response)
    plates = buckling.loaded_plates(cover, response)
    buckling.check_buckling(ledger, cover, response, plates)
    stiffened_panels.check_stiffened_panels(ledger, cover, response, plates)
    coamings.check_coamings(ledger, site)
    closing.check_closing(ledger, site, response)
    supports.check_supports(ledger, site, response)
    if at_full_size:
        leave_doubtful(ledger, evaluate(site, loading, at_full_size, gauged).ledger)
    coverage = settle_coverage(ledger, site, response)
    notices = (*supports.support_notices(cover, response), *coamings.coaming_notices(site))
    return Evaluation(site, loading, response, ledger, deflections, renewals, coverage, notices)
