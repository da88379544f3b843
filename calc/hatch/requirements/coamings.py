"""The coamings that the cover file describes (UR S21 Rev.6, 5.1 to 5.4)."""

from collections.abc import Iterator

from ...messages import HoldcheckError, Notice
from .. import coamings, corrosion, weather
from ..checks import Item
from ..ledger import Ledger
from ..particulars import Coaming
from ..profile import Profile
from ..site import Site

Outcome = tuple[str, Item | str]  # a check's key, and its item or the input that it lacks
_WALLS = ("front", "aft", "side")


def check_coamings(ledger: Ledger, site: Site) -> None:
    file = site.given
    outcomes = [outcome for wall in file.coaming for outcome in _Wall(site, wall).outcomes()]
    if missing := [name for name in _WALLS if all(wall.wall != name for wall in file.coaming)]:
        keys = _keys(file.ship.edition.ship_type)
        outcomes += [(key, f"Give a [[coaming]] table for each wall: {', '.join(missing)}.") for key in keys]
    for key in dict.fromkeys(key for key, _ in outcomes):
        found = [outcome for name, outcome in outcomes if name == key]
        ledger.add(key, (item for item in found if isinstance(item, Item)))
        if reasons := [reason for reason in found if isinstance(reason, str)]:
            ledger.skip(key, " ".join(reasons))


def _keys(ship_type: int) -> list[str]:
    """The checks that every wall needs."""
    shear = ["coaming_stiffener_shear_area"] if ship_type == 1 else []
    return ["coaming_plating", "coaming_stiffener_modulus", *shear, "stay_modulus", "stay_web", "stay_weld"]


def coaming_notices(site: Site) -> list[Notice]:
    ship = site.given.ship.edition.ship
    if not any(
        wall.corrosion_mm is None
        and wall.thickness == "gross"
        and corrosion.left_to_society(ship, "coaming", hull_girder=wall.hull_girder)
        for wall in site.given.coaming
    ):
        return []
    text = (
        f"The rule leaves this coaming's corrosion addition to the society: {corrosion.SOCIETY_ADDITION_MM}"
    )
    return [Notice("coaming-corrosion-assumed", f"{text} mm is taken. Set corrosion_mm under [[coaming]].")]


class _Wall:
    def __init__(self, site: Site, table: Coaming) -> None:
        self.site, self.table, edition = site, table, site.given.ship.edition
        self.name, self.ship_type = table.name or f"{table.wall} coaming", edition.ship_type
        given, self.sigma_F = table.corrosion_mm, site.usable(table.yield_mpa)
        self.t_c = corrosion.corrosion_addition(edition.ship, "coaming") if given is None else given
        self.deducted = self.t_c if table.thickness == "gross" else 0.0
        self.t_p = table.plate_mm - self.deducted
        if self.t_p <= 0:
            raise HoldcheckError(f"[[coaming]] {self.name}: plate_mm is no more than its corrosion addition.")

    def outcomes(self) -> Iterator[Outcome]:
        table, file = self.table, self.site.given
        if file.cargo.pressure_kN_m2:
            yield (
                "stay_spacing",
                Item(table.stay_spacing_m, coamings.MAX_STAY_SPACING_WITH_DECK_CARGO_M, self.name),
            )
        if (p := self._pressure()) is None:
            yield from self._lacks("above_load_line_m", *_keys(self.ship_type))
            return
        needed = coamings.plating(self.ship_type, file.ship.L, table.spacing_m, p, self.sigma_F)
        yield "coaming_plating", self._item(needed, self.t_p, p=p, s=table.spacing_m)
        yield from self._stiffener(p)
        yield from self._stay(p)

    def _pressure(self) -> float | None:
        """At the deck, where it is greatest."""
        table, site = self.table, self.site
        if self.ship_type == 2:
            return weather.type_2_coaming_pressure(exposed_front=table.wall == "front" and site.exposed_front)
        z = table.above_load_line_m
        return None if z is None else site.p_A(table.wall, z, table.x_m)

    def _item(self, demand: float, capacity: float, **values: float) -> Item:
        return Item(demand, capacity, self.name, values={**values, "σ_F": self.sigma_F})

    def _lacks(self, what: str, *keys: str) -> Iterator[Outcome]:
        return ((key, f"Give {what} of the {self.name}.") for key in keys)

    def _stiffener(self, p: float) -> Iterator[Outcome]:
        table = self.table
        if table.stiffener is None:
            yield from self._lacks("stiffener", *(key for key in _keys(self.ship_type) if "stiffener" in key))
            return
        profile = table.stiffener.less(self.deducted)
        load = (p, table.spacing_m, table.stay_spacing_m, self.sigma_F)
        values = {"p": p, "s": table.spacing_m, "l": table.stay_spacing_m}
        needed = coamings.stiffener_modulus(self.ship_type, *load, sniped=table.sniped)
        Z = profile.with_plating(1000 * table.spacing_m, self.t_p).modulus_cm3
        yield "coaming_stiffener_modulus", self._item(needed, Z, **values)
        if self.ship_type == 1:
            needed = coamings.stiffener_shear_area(*load, sniped=table.sniped)
            yield "coaming_stiffener_shear_area", self._item(needed, profile.shear_area_cm2, **values)
            if table.sniped:
                needed = coamings.gross_plating_at_snipe(*load)
                yield "coaming_snipe", self._item(needed, self.t_p + self.t_c, **values)

    def _stay(self, p: float) -> Iterator[Outcome]:
        table = self.table
        if table.stay is None or table.height_m is None:
            yield from self._lacks("stay and height_m", "stay_modulus", "stay_web", "stay_weld")
            return
        stay, e, h_s = table.stay.less(self.deducted), table.stay_spacing_m, table.height_m
        h_w, values = (table.stay.h_w + table.stay.t_f) / 1000, {"p": p, "e": e, "h_s": h_s}
        if stay.shape == "flat":
            yield "stay_modulus", f"The stay of the {self.name} has no flange, so it needs an FE analysis."
        else:
            counted = stay if table.stay_flange_welded else Profile("flat", stay.h_w, stay.t_w)
            # The coaming plate counts over the narrower of the stay spacing and a third of twice the height.
            Z = counted.with_plating(1000 * min(e, 2 * h_s / 3), self.t_p).modulus_cm3
            yield "stay_modulus", self._item(coamings.stay_modulus(p, e, h_s, self.sigma_F), Z, **values)
        t_w = coamings.stay_web(p, e, h_s, h_w, self.sigma_F)
        yield "stay_web", self._item(t_w, stay.t_w, h_w=h_w, **values)
        if table.stay_throat_mm is None:
            yield from self._lacks("stay_throat_mm", "stay_weld")
        else:
            yield (
                "stay_weld",
                Item(
                    coamings.stay_weld_throat(stay.t_w),
                    table.stay_throat_mm,
                    self.name,
                    values={"t_w": stay.t_w},
                ),
            )
