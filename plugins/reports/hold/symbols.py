"""What the rule's symbols mean, for a reader who has the report without the rule."""

from ..document import Facts, Section, Symbols

_MEANINGS = {
    "t, t_c, t_net": "gross thickness, corrosion deduction and net thickness, mm",
    "σ_F, τ_a": "minimum upper yield stress and allowable shear stress, N/mm²",
    "s, h": "stiffener spacing, taken as the shorter side of the panel; height of a strip of a cut; mm",
    "A_f, A_g": "net area of the weakest cut of a floor next to the hopper, or of a girder next to the stool, mm²",
    "A_f,h, A_g,h": "net area of the weakest cut through an opening of the outer bay, mm²",
    "S_f1, S_g1, S_f2, S_g2": "shear strength of those cuts, kN: 1 at the support, with η1; 2 at the opening, with η2",
    "C_h, C_e": "shear capacity of the double bottom, with and without the floors' openings, kN",
    "S_i, s1": "spacing of a floor; distance from the knuckle to the nearest inner bottom longitudinal; m",
    "B_DB, B_DB,h": "breadth between the hopper knuckles, and between the centres of a floor's two openings, m",
    "A_DB,h, A_DB,e": "the areas of double bottom that load C_h and C_e, m²",
    "Z, X": "pressure that the double bottom can carry, and the cargo pressure that this allows, kN/m²",
    "X1, X2": "X with the cargo below the flood water, and with it standing above",
    "D, d_f, E": "depth at side, flooding level and draught when flooded, m above the baseline; k is d_f / D",
    "h_f, h1": "head of flood water and allowable height of cargo, m above the inner bottom",
    "ρ, ρ_c, perm": "density of sea water and of the cargo, t/m³; permeability of the cargo",
    "V, F, W": "hold volume up to h1, m³; the rule's factor for the kind of cargo; allowable loading, t",
}


def symbols() -> Section:
    return Section(
        "Symbols", [Facts([(Symbols(name), Symbols(meaning)) for name, meaning in _MEANINGS.items()])]
    )
