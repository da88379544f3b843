"""The demands on a bulkhead's arrangement (4.1, S19.6 c). Each is met, not met, or listed as not assessed."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..hold.corrosion import USUAL_MM
from .credit import ANGLE_NOISE_DEG
from .loaded import LoadedBulkhead
from .measured import Plate, Steel, Strake, Unit
from .results import Demand, Repair
from .rules import csr_stool_additions
from .strength import parts_of

LEAST_ANGLE_DEG = 55.0
STAGGERED_BELOW_DEG = 50.0
STOOLS_FROM_M = 190.0
# A size this little short of its limit meets it: the model is drawn on the plates' mid-planes.
_SIZE_NOISE_M = 0.01
# Up to this share of the units may lack plating under a flange for a local reason, such as a pipe tunnel.
_LOCAL_SHARE = 0.25
_FLANGES = ("aft flange", "fwd flange")
_PLATES = (*_FLANGES, "web")
_UNSEEN = {
    "always": (
        "Welds at the corrugations' foot, and of stool sides and floors, are of full or deep penetration.",
    ),
    "lower stool": (
        "The lower stool's top plate projects beyond the flanges by at least their thickness.",
        "The stools' side plating and stiffeners meet the society's rules, with bracketed ends and no scallops.",
        "The lower stool's diaphragms and stiffeners are in line with the girders and longitudinals.",
    ),
    "no lower stool": ("The supporting floors are joined by shear plates, and their slots are collared.",),
    "upper stool": ("The upper stool has diaphragms in line with the deck girders, and is carried by them.",),
    "no upper stool": ("A reinforced beam lies over each flange at the deck.",),
}


def arrangement(loaded: LoadedBulkhead, repairs: Sequence[Repair] = ()) -> tuple[Demand, ...]:
    """Every demand that the bulkhead's rule makes of it."""
    demands = _Demands(loaded)
    found = demands.of_s19(repairs) if loaded.edition.basis == "S19" else demands.of_s18()
    return tuple(found)


def _plating(steel: Steel) -> str:
    return f"{steel.thickness_mm:g} mm in steel of {steel.yield_mpa:g} N/mm²"


def _made_of(unit: Unit, steel: Steel, names: Sequence[str], start: float, end: float) -> Unit:
    """The unit with the plates named no thicker and no stronger than `steel` between two heights."""

    def capped(own: Steel) -> Steel:
        thickness, stress = min(own.thickness_mm, steel.thickness_mm), min(own.yield_mpa, steel.yield_mpa)
        return replace(own, thickness_mm=thickness, yield_mpa=stress)

    def changed(name: str, plate: Plate) -> Plate:
        if name not in names or all(capped(strake.steel) == strake.steel for strake in plate.strakes):
            return plate
        feet = sorted({start, end, *(strake.z_m for strake in plate.strakes)})
        steels = [capped(plate.at(z).steel) if start <= z < end else plate.at(z).steel for z in feet]
        return replace(
            plate,
            strakes=tuple(
                Strake(z, own, plate.at(z).slack_m if z == plate.at(z).z_m else 0.0)
                for z, own in zip(feet, steels, strict=True)
                if z < unit.z_top_m
            ),
        )

    return unit.with_plates(changed)


class _Demands:
    def __init__(self, loaded: LoadedBulkhead) -> None:
        self.loaded, self.bulkhead = loaded, loaded.bulkhead
        self.units = [units[0] for units in loaded.kinds]
        # A unit on the hopper's slope has neither a stool nor a floor under it, and the next may reach over it.
        level = [unit for unit in self.bulkhead.units if not unit.on_hopper]
        self.inboard = level[1:-1] or level
        self.standing = list({unit.likeness: unit for unit in self.inboard}.values())
        self.d, self.angle = self.bulkhead.centre.depth_m, min(unit.angle_deg for unit in self.units)

    def _demand(
        self, text: str, met: bool | None, found: str = "", *, firm: bool = True, clause: str = "4.1"
    ) -> Demand:
        citation = self.loaded.edition.clause(clause)
        if met is None:
            return Demand(citation, text, "not assessed", found)
        if met:
            return Demand(citation, text, "met", found)
        return Demand(citation, text, "not met" if firm else "departs", found)

    def _size(self, text: str, size: float | None, depths: float, *, firm: bool = True) -> Demand:
        if size is None:
            return self._demand(text, None)
        found = f"{size:.2f} m, or {size / self.d:.2f} d"
        return self._demand(text, size >= depths * self.d - _SIZE_NOISE_M, found, firm=firm)

    def of_s18(self) -> Iterator[Demand]:
        """S18.4.1, which the CSR repeat."""
        lower, upper, length = (
            self.bulkhead.lower_stool,
            self.bulkhead.upper_stool,
            self.loaded.site.ship.length_m,
        )
        steep = self.angle >= LEAST_ANGLE_DEG - ANGLE_NOISE_DEG
        yield self._demand("The corrugation angle φ is at least 55°.", steep, f"{self.angle:.1f}°")
        short = None if length is None else length < STOOLS_FROM_M
        told = "length_m is not given" if length is None else f"L = {length:g} m"
        if not lower:
            yield self._demand("From L = 190 m a lower stool is fitted.", short, f"none; {told}")
            if self.loaded.edition.basis == "CSR" and (length is None or 150 <= length < STOOLS_FROM_M):
                yield self._demand(
                    "From L = 150 m, an FE analysis proves a bulkhead without a lower stool.", None
                )
        if not upper:
            text = "From L = 190 m an upper stool is generally fitted."
            yield self._demand(text, short, f"none; {told}", firm=False)
        yield from self._lower_stool() if lower else self._floors()
        yield from self._upper_stool()
        yield from self._welds()
        kinds = (
            "always",
            "lower stool" if lower else "no lower stool",
            "upper stool" if upper else "no upper stool",
        )
        yield from (self._demand(text, None) for kind in kinds for text in _UNSEEN[kind])

    def _welds(self) -> Iterator[Demand]:
        if any(strength.credit.height_m for strength in self.loaded.strengths):
            text = "Shedders and gussets have penetration welds, on which their credit rests."
            yield self._demand(text, None, clause="4.2")

    def _supports(self) -> list[tuple[Unit, Steel]]:
        return [
            (unit, face.support) for unit in self.standing for face in unit.faces.values() if face.support
        ]

    def _in_line(self, text: str) -> Demand:
        bare = [unit.y_m for unit in self.inboard if not (unit.aft.support and unit.fwd.support)]
        if not self._supports():
            return self._demand(text, None, "no plating in line is known")
        found = f"none under {len(bare)} of the units, the first at y = {bare[0]:.2f} m" if bare else ""
        return self._demand(text, not bare, found, firm=len(bare) > _LOCAL_SHARE * len(self.inboard))

    def _lower_stool(self) -> Iterator[Demand]:
        stool = self.bulkhead.lower_stool
        assert stool
        yield self._size("The lower stool is generally at least 3 d high.", stool.height_m, 3, firm=False)
        yield self._size("The lower stool's foot is at least 2.5 d wide.", stool.foot_width_m, 2.5)
        yield self._demand("The lower stool's foot stands on floors.", stool.on_floors)
        yield self._demand("The lower stool's sides are not knuckled.", stool.straight_sides)
        text = "The lower stool's sides are in line with the flanges."
        yield self._in_line(text) if stool.sides_in_line is None else self._demand(text, stool.sides_in_line)
        tops = [(unit, stool.top_plate) for unit in self.standing if stool.top_plate]
        text = "The lower stool's top plate is no thinner or weaker than the plating above it needs to be."
        yield self._as_required(text, tops, "le", _PLATES)
        text = "The lower stool's sides, to a depth a, are no thinner or weaker than the flanges need to be."
        yield self._as_required(text, self._supports(), "le", _FLANGES)

    def _floors(self) -> Iterator[Demand]:
        yield self._in_line("Floors stand under both flanges.")
        pairs = [
            (face.support, face.flange.at(unit.z_le_m).steel)
            for unit in self.standing
            for face in unit.faces.values()
            if face.support
        ]
        yield self._as_fitted("Those floors are as thick and as strong as the flanges.", pairs, USUAL_MM)

    def _upper_stool(self) -> Iterator[Demand]:
        stool, deck = self.bulkhead.upper_stool, self.bulkhead.deck_m
        if stool is None:
            return
        height = (deck or self.loaded.site.depth_m) - stool.bottom_m
        usual = 2 * self.d - _SIZE_NOISE_M <= height <= 3 * self.d + _SIZE_NOISE_M
        text = "The upper stool is generally 2 d to 3 d high."
        yield self._demand(text, usual, f"{height:.2f} m, or {height / self.d:.2f} d", firm=False)
        if not stool.rectangular:
            yield self._size("The upper stool's top is at least 2 d wide.", stool.top_width_m, 2)
        hanging = [unit for unit in self.units if not unit.under_topside]
        below = [plate.strakes[-1].steel for unit in hanging for plate in unit.plates.values()]
        text = "The upper stool's bottom plate is as thick and as strong as the plating under it."
        pairs = [(stool.bottom_plate, steel) for steel in below if stool.bottom_plate]
        yield self._as_fitted(text, pairs, csr_stool_additions(self.loaded.site.ship.notation)[1])
        text = "The lower part of the upper stool's sides has 80 % of the thickness that the upper plating needs."
        sides = [(unit, stool.side) for unit in hanging if stool.side]
        yield self._as_required(text, sides, "u", _PLATES, share=0.8)

    def _as_fitted(self, text: str, pairs: Sequence[tuple[Steel, Steel]], csr_t_c: float) -> Demand:
        """Each pair is a plate, whose addition under the CSR is `csr_t_c`, and the one that it must equal.

        The CSR work in net thicknesses, so a plate that falls short only as built is no sure failure.
        """
        spare = max(self.loaded.corrosion.t_c_mm - csr_t_c, 0) if self.loaded.edition.basis == "CSR" else 0
        for allowance, firm in ((spare, True), (0, False)):
            for own, other in pairs:
                if own.thickness_mm + allowance < other.thickness_mm or own.yield_mpa < other.yield_mpa:
                    return self._demand(text, False, f"{_plating(own)}, against {_plating(other)}", firm=firm)
        return self._demand(text, True, _plating(pairs[0][0])) if pairs else self._demand(text, None)

    def _as_required(
        self,
        text: str,
        plates: Sequence[tuple[Unit, Steel]],
        part: str,
        names: Sequence[str],
        share: float = 1,
    ) -> Demand:
        """A plate is as the corrugation needs to be if the corrugation, made of it, would do no worse than pass."""
        for unit, steel in dict.fromkeys(plates):
            equal = Steel(steel.thickness_mm / share, steel.yield_mpa)
            changed = _made_of(unit, equal, names, *parts_of(unit, self.bulkhead)[part])
            if changed != unit and self.loaded.highest(changed) > max(1.0, self.loaded.highest(unit)):
                return self._demand(text, False, _plating(steel))
        if not plates:
            return self._demand(text, None)
        return self._demand(
            text, True, _plating(min((steel for _, steel in plates), key=lambda s: s.thickness_mm))
        )

    def of_s19(self, repairs: Sequence[Repair]) -> Iterator[Demand]:
        """S19.4.1 and S19.6 c."""
        if self.angle < STAGGERED_BELOW_DEG - ANGLE_NOISE_DEG:
            text = "With φ under 50°, a row of staggered shedders is fitted at mid-depth."
            yield self._demand(text, None, f"φ = {self.angle:.1f}°")
        yield self._weak_stool(repairs)
        yield from self._welds()

    def _weak_stool(self, repairs: Sequence[Repair]) -> Demand:
        text = (
            "Where the stool side or floor has no more than 80 % of the flange's thickness times yield stress, "
            "gussets with shedders reach 0.1 l, or strips are fitted."
        )
        if not self._supports():
            return self._demand(text, None, "no plating in line is known", clause="6 c")
        for unit in self.standing:
            start, end = parts_of(unit, self.bulkhead)["le"][0], parts_of(unit, self.bulkhead)["u"][1]
            for name, face in unit.faces.items():
                strake, side = face.flange.at(start), face.support
                renewed = [
                    repair.renewed_mm
                    for repair in repairs
                    if repair.renewed_mm
                    and unit.y_m in repair.y_m
                    and (repair.part, repair.z_m) == (f"{name} flange", strake.z_m)
                ]
                t_fl = max(renewed, default=strake.steel.gauged_mm or strake.steel.thickness_mm)
                fitted = (
                    face.gusset
                    and face.shedder
                    and face.shedder.top_m >= start + 0.1 * (end - start) - _SIZE_NOISE_M
                )
                if (
                    side
                    and not fitted
                    and 0.8 * strake.steel.yield_mpa * t_fl >= side.yield_mpa * side.thickness_mm
                ):
                    found = f"a flange of {t_fl:g} mm on {_plating(side)}, without such gussets; strips are not seen"
                    # A flange that is not gauged may have wasted until the demand no longer arises.
                    return self._demand(
                        text, None if strake.steel.gauged_mm is None else False, found, clause="6 c"
                    )
        return self._demand(text, True, clause="6 c")
