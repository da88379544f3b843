"""Steel renewal from gauged thicknesses (UR S21 Rev.6, 7.2)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...arrays import Ints
from .. import corrosion
from ..checks import Item
from ..ledger import Ledger
from ..measured import MOST_IDS, PARTS
from ..particulars import Gauging
from ..site import Site


@dataclass(frozen=True)
class Renewal:
    """One gauged thickness, the limits for its part, and what it calls for."""

    name: str
    part: corrosion.Part
    gauged_mm: float
    net_mm: float
    corrosion_mm: float
    renew_below_mm: float
    watch_below_mm: float
    action: corrosion.Action
    element_ids: tuple[int, ...]


def check_renewal(ledger: Ledger, site: Site, renewals: Sequence[Renewal]) -> None:
    if not renewals and not site.given.cover.new_building:
        ledger.skip("renewal", "Give --gaugings or [[gauging]], or set new_building = true under [cover].")
    items = (
        Item(
            r.renew_below_mm,
            r.gauged_mm,
            r.name,
            None,
            r.element_ids,
            {"t_net": r.net_mm, "t_c": r.corrosion_mm},
        )
        for r in renewals
    )
    ledger.add("renewal", items)


def assess_gaugings(site: Site, gauged: Sequence[Ints]) -> tuple[Renewal, ...]:
    """`gauged` holds the shells that each gauging is of."""
    pairs = enumerate(zip(site.given.gauging, gauged, strict=True), 1)
    return tuple(_renewal(site, gauging, shells, number) for number, (gauging, shells) in pairs)


def _renewal(site: Site, gauging: Gauging, shells: Ints, number: int) -> Renewal:
    """Of a group with several net thicknesses, the greatest counts."""
    cover, label = site.cover, f"gauging {gauging.name or number}"
    net, part, ids = gauging.net_mm, gauging.part, ()
    if len(shells):
        thickest = shells[np.argmax(cover.shells.thickness[shells])]
        net, part = net or float(cover.shells.thickness[thickest]), part or PARTS[cover.shells.part[thickest]]
        ids = cover.ids(shells[:MOST_IDS])
    assert net is not None and part is not None
    t_c = corrosion.corrosion_addition(site.given.ship.edition.ship, part)
    action = corrosion.renewal_action(gauging.gauged_mm, net, t_c, part)
    place = f"group {gauging.group}" if gauging.group else f"element {ids[0]}" if ids else label
    limits = corrosion.renewal_limits(net, t_c, part)
    return Renewal(gauging.name or place, part, gauging.gauged_mm, net, t_c, *limits, action, ids)
