"""Steel renewal from gauged thicknesses (UR S21 Rev.6, 7.2)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ....calc.hatch import corrosion
from ....calc.hatch.checks import Item
from ....calc.messages import HoldcheckError
from ....extractor.hatch.net_scantlings import PARTS, groups_named
from ....extractor.hatch.recognition import Cover
from ....extractor.model import Ints
from ...inputs.hatch.cover_file import Gauging
from ..site import Site
from .ledger import Ledger

MOST_IDS = 200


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
    if not renewals and not site.file.cover.new_building:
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


def assess_gaugings(site: Site, gaugings: Sequence[Gauging]) -> tuple[Renewal, ...]:
    return tuple(_renewal(site, gauging, number) for number, gauging in enumerate(gaugings, 1))


def _renewal(site: Site, gauging: Gauging, number: int) -> Renewal:
    """Of a group with several net thicknesses, the greatest counts."""
    cover, label = site.cover, f"gauging {gauging.name or number}"
    net, part, ids = gauging.net_mm, gauging.part, ()
    if gauging.element is not None or gauging.group is not None:
        shells = _shells(cover, gauging, label)
        thickest = shells[np.argmax(cover.net.thickness[shells])]
        net, part = net or float(cover.net.thickness[thickest]), part or PARTS[cover.net.part[thickest]]
        ids = cover.ids(shells[:MOST_IDS])
    assert net is not None and part is not None
    t_c = corrosion.corrosion_addition(site.file.ship.edition.ship, part)
    action = corrosion.renewal_action(gauging.gauged_mm, net, t_c, part)
    place = f"group {gauging.group}" if gauging.group else f"element {ids[0]}" if ids else label
    limits = corrosion.renewal_limits(net, t_c, part)
    return Renewal(gauging.name or place, part, gauging.gauged_mm, net, t_c, *limits, action, ids)


def _shells(cover: Cover, gauging: Gauging, label: str) -> Ints:
    model = cover.model
    if gauging.group is None:
        shells = np.flatnonzero(model.shell_ids == gauging.element)
    else:
        shells = np.flatnonzero(np.isin(model.shell_group, groups_named(model, gauging.group, label)))
    if not len(shells):
        raise HoldcheckError(
            f"{label}: {gauging.group or gauging.element} is no shell of {model.name}. Correct it; for a "
            "beam or a part outside the model, give net_mm and part instead."
        )
    return shells
