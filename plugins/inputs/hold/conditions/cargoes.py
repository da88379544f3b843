"""Which cargo a row of the table loads: one of the ship file, or a new one by its density."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from .....calc.hold.measured import Cargo
from .....calc.messages import HoldcheckError
from .cells import is_filled, number, tonnes
from .headings import Key, folded

_STEEL_PRODUCT = re.compile(
    r"steel|coil|billet|slab|bloom|rebar|\b(plate|pipe|rod|beam)s?\b|[钢鋼]|コイル|강재|철강|코일|стал[ьи]|прокат|рулон|celik|rulo"
)
# The same limits as in the ship file, and the stowage factors of anything from steel to wood chips.
_DENSITIES_T_M3, _STOWAGE_M3_T = (0.1, 25), (0.1, 3)
# A stowage factor is given to two figures, so the density that follows from it is this uncertain.
_STOWAGE_ROUNDING = 0.05


def density_of(given: Mapping[Key, str], heading: str, place: str) -> float | None:
    """In t/m³: the density under `heading`, or else the one that follows from a stowage factor."""
    cell, stowage, density = given.get("density", ""), given.get("stowage", ""), None
    if is_filled(cell):
        in_kg = re.search(r"(kg|кг) ?(/|m|м)", folded(heading))
        density = (tonnes(cell)[0] or 0) / 1000 if in_kg else number(cell) or 0
        if not _DENSITIES_T_M3[0] <= density <= _DENSITIES_T_M3[1]:
            raise HoldcheckError(f"{place}: {cell[:40]!r} is no density. Write it in t/m³, such as 3.0.")
    if not is_filled(stowage):
        return density
    factor = number(stowage) or 0
    if not _STOWAGE_M3_T[0] <= factor <= _STOWAGE_M3_T[1]:
        if density:
            return density  # in cubic feet, most likely
        raise HoldcheckError(
            f"{place}: {stowage[:40]!r} is no stowage factor in m³/t. Correct it, or add a Density column."
        )
    if density and 1 / factor > density * (1 + _STOWAGE_ROUNDING):
        raise HoldcheckError(
            f"{place}: a stowage factor of {factor:g} m³/t is a denser cargo than {density:g} t/m³. Correct one."
        )
    return density or float(f"{1 / factor:.3g}")


class Cargoes:
    """The ship file's cargoes, and those that the table has added so far."""

    def __init__(self, cargoes: Sequence[Cargo]) -> None:
        self.all = list(cargoes)

    def find(self, name: str, density: float | None, permeability: str, place: str) -> Cargo:
        """The cargo of a row."""
        cargo = self._cargo(name, density, place)
        share = (number(permeability[:-1]) or 0) / 100 if permeability.endswith("%") else number(permeability)
        if cargo.kind == "bulk" and is_filled(permeability) and share != cargo.permeability:
            raise HoldcheckError(
                f"{place}: {cargo.name!r} is assessed with a permeability of {cargo.permeability:g}, not "
                f"{permeability[:40]!r}. Set it under [[cargo]] in the ship file."
            )
        return cargo

    def _named(self, name: str) -> Cargo | None:
        alike = [cargo for cargo in self.all if folded(cargo.name) == folded(name)]
        return min(alike, key=lambda cargo: cargo.name.casefold() != name.casefold(), default=None)

    def _cargo(self, name: str, density: float | None, place: str) -> Cargo:
        known = self._named(name)
        if known and (density is None or known.kind == "steel" or abs(density - known.density_t_m3) < 1e-6):
            return known
        if not name or density is None:
            names = ", ".join(repr(cargo.name) for cargo in self.all)
            raise HoldcheckError(
                f"{place}: no cargo is called {name!r}. Use one of {names}, add it to the ship file as "
                "[[cargo]], or add a Density column."
            )
        if known:
            cargo = replace(known, name=f"{known.name} at {density:g} t/m³", density_t_m3=density)
        elif _STEEL_PRODUCT.search(folded(name)):
            raise HoldcheckError(
                f'{place}: add {name!r} to the ship file as [[cargo]], with kind = "steel" or "bulk".'
            )
        else:
            cargo = Cargo(name, density)
        if cargo not in self.all:
            self.all.append(cargo)
        return cargo
