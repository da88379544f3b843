"""The gross thicknesses of a bulkhead in a CSR model, which holds each plate at gross less half its addition."""

from dataclasses import replace

from ...calc.bulkhead.measured import Bulkhead, Steel
from ...calc.bulkhead.rules import csr_corrosion, csr_stool_additions


def with_gross_restored(
    bulkhead: Bulkhead, added_mm: float, notation: str | None, depth_m: float
) -> Bulkhead:
    """`added_mm` is in every thickness already: it is what a floor lacks, and floors keep it."""
    corrosion, (lower_t_c, upper_t_c) = (
        csr_corrosion(bulkhead, notation, depth_m),
        csr_stool_additions(notation),
    )

    def gross(steel: Steel, t_c: float) -> Steel:
        return replace(steel, thickness_mm=round(steel.thickness_mm - added_mm + t_c / 2, 2))

    lower, upper, units = bulkhead.lower_stool, bulkhead.upper_stool, []
    for unit in bulkhead.units:
        unit = unit.with_steel(lambda _, strake: gross(strake.steel, corrosion.addition(strake.z_m)))
        unit = unit.with_faces(lambda face: face.with_fittings(lambda steel: gross(steel, corrosion.t_c_mm)))
        if lower:
            unit = unit.with_faces(
                lambda face: replace(face, support=face.support and gross(face.support, lower_t_c))
            )
        units.append(unit)
    if lower:
        lower = replace(lower, top_plate=lower.top_plate and gross(lower.top_plate, lower_t_c))
    if upper:
        plate, side = (steel and gross(steel, upper_t_c) for steel in (upper.bottom_plate, upper.side))
        upper = replace(upper, bottom_plate=plate, side=side)
    return replace(bulkhead, units=tuple(units), lower_stool=lower, upper_stool=upper)
