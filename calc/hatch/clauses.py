"""Every check of a cover: its title, its clause in each edition, its unit and its formula as printed."""

from dataclasses import dataclass

from .edition import Rule


@dataclass(frozen=True)
class Clause:
    """`rs` is the paragraph of RS Part III, with "?" where the number is inferred.

    `verified`: the RS text of the whole requirement was seen. Otherwise S21A borrows the Rev.6 form.
    """

    title: str
    s21: str
    rs: str
    unit: str
    formula: str
    verified: bool = False
    s35: str = ""

    def cite(self, rule: Rule) -> str:
        """The clause as a report gives it. Buckling is never cited as S21A."""
        if self.s35:
            return f"UR S35 {self.s35}; UR S21 Rev.6 {self.s21}"
        if rule == "S21" or not self.rs:
            return f"UR S21 Rev.6 {self.s21}"
        paragraph = f"RS III {self.rs.replace('?', ' (inferred)')}"
        return paragraph if self.verified else f"{paragraph}; UR S21 Rev.6 {self.s21}"

    def unverified(self, rule: Rule) -> bool:
        """Whether a Rev.6 form stands in for S21A text that was not seen."""
        return rule == "S21A" and not self.verified


_MPA = "N/mm²"
_PLATE = (
    "η = max((X^e − B (X Y)^(e/2) + Y^e + U^e)^(1/e), (X^e + U^e)^(1/e), (Y^e + U^e)^(1/e), U) ≤ η_all, with "
    "X = σ_x / (C_x σ_F), Y = σ_y / (C_y σ_F) and U = √3 τ / (C_τ σ_F). With σ_x or σ_y in tension, its own "
    "term is left out and the first is σ_v / σ_F"
)
_OUTSTAND = (
    "η = (X^e + U^e)^(1/e) ≤ η_all, with X = σ_x / (C_x σ_F) and U = √3 τ / (C_τ σ_F) of an outstand of width b "
    "with one long edge free (Table 3, cases 3 and 18)"
)
_ROOT = "√(p / (0.95 σ_F))"
CLAUSES: dict[str, Clause] = {
    "mesh_aspect_ratio": Clause("Mesh: aspect ratio", "3.5.1", "7.10.6.23", "", "length / width ≤ 3"),
    "mesh_element_width": Clause("Mesh: element width", "3.5.1", "7.10.6.23", "mm", "width ≤ s"),
    "mesh_web_rows": Clause(
        "Mesh: elements over a web's height", "3.5.1", "7.10.6.23", "", "h_web / h_element ≥ 3", True
    ),
    "mesh_stiffeners": Clause(
        "Mesh: loaded stiffeners can bend", "3.5.1", "7.10.6.23", "", "spans modelled as rods = 0", True
    ),
    "recognition": Clause("Every element is part of a member", "3.6.1", "", "", "", True),
    "equilibrium": Clause("Reactions balance the load", "3.5", "", "%", "|ΣF + ΣR| / Σ|F| ≤ tolerance", True),
    "results_match": Clause(
        "The result file is of the net model", "1.5", "", "%", "difference ≤ tolerance", True
    ),
    "liquid_pressure": Clause("Strength under ballast or liquid cargo", "2.1", "", "", ""),
    "cargo_loads": Clause("Strength under cargo and containers", "2.3, 2.4", "7.10.6.9 to .12", "", ""),
    "stress": Clause(
        "Equivalent stress in plates",
        "3.1.1",
        "7.10.6.14",
        _MPA,
        "σ_v = √(σ_x² − σ_x σ_y + σ_y² + 3 τ²) ≤ σ_a",
        True,
    ),
    "beam_stress": Clause("Axial stress in beams and rods", "3.1.1", "7.10.6.14", _MPA, "|σ| ≤ σ_a"),
    "flange_edge_stress": Clause(
        "Stress at the edges of flanges", "3.1.1", "7.10.6.14", _MPA, "|σ| ≤ σ_a", True
    ),
    "deflection": Clause("Deflection under weather load", "3.1.2", "7.10.6.15?", "mm", "w ≤ 0.0056 l_g"),
    "top_plating": Clause("Top plating", "3.2", "7.10.6.16", "mm", f"t ≥ max(15.8 F_p s {_ROOT}, 10 s, 6)"),
    "plating_point_load": Clause("Top plating under point loads", "3.2.1", "7.10.6.16", "", ""),
    "lower_plating": Clause(
        "Lower plating", "3.2.2", "7.10.6.17", "mm", "t ≥ 5; with project cargo also t ≥ 6.5 s"
    ),
    "stiffener_modulus": Clause(
        "Stiffener section modulus", "3.3", "7.10.6.18", "cm³", "Z ≥ k p s l² / σ_F", True
    ),
    "stiffener_shear_area": Clause(
        "Stiffener shear area", "3.3", "7.10.6.18", "cm²", "A_s ≥ k p s l / σ_F", True
    ),
    "stiffener_web": Clause("Stiffener web thickness", "3.3", "7.10.6.18", "mm", "t_w ≥ 4", True),
    "stiffener_ends": Clause("Stiffener ends are not sniped", "1.4", "", "", "sniped spans = 0"),
    "stiffener_combined_stress": Clause(
        "Stiffener: girder plus local stress",
        "3.3",
        "7.10.6.18",
        _MPA,
        "|σ_girder| + 1000 p s l² / (f_bc Z) ≤ σ_a",
    ),
    "stiffener_point_load_stress": Clause(
        "Stiffener stress under point loads",
        "3.3",
        "7.10.6.18",
        _MPA,
        "max(|σ| at the free edge, √3 τ in the web) ≤ σ_a",
        True,
    ),
    "primary_web": Clause("Primary member web", "3.4.1", "7.10.6.19?", "mm", "t ≥ max(6.5 s, 5)"),
    "primary_flange": Clause(
        "Primary member flange breadth", "3.6.2", "", "mm", "b_f ≥ 0.4 h where unsupported over 3 m"
    ),
    "skirt_minimum": Clause("Skirt: least thickness", "3.4.2", "7.10.6.20?", "mm", "t ≥ max(8.5 s, 5)"),
    "skirt_pressure": Clause(
        "Skirt under horizontal weather load",
        "3.4.2",
        "7.10.6.20?",
        "mm",
        f"t ≥ 15.8 s {_ROOT}",
    ),
    "plate_buckling": Clause("Plate buckling", "3.6.3", "", "", _PLATE, s35="Sec 5, 2.2"),
    "flange_buckling": Clause("Girder flange buckling", "3.4.1, 3.6.3", "", "", _OUTSTAND, s35="Sec 5, 2.2"),
    "strut_buckling": Clause("Buckling of struts", "3.6.1", "", "", ""),
    "opening_buckling": Clause("Buckling beside openings", "3.6.3", "", "", _PLATE, s35="Sec 5, 2.4"),
    "panel_buckling": Clause(
        "Overall panel buckling", "3.6.3", "", "", "η = 1 / γ_GEB ≤ η_all", s35="Sec 5, 2.1"
    ),
    "stiffener_buckling": Clause(
        "Stiffener buckling",
        "3.6.3",
        "",
        "",
        "η = max(η_SI, η_PI) ≤ η_all, for failure at the flange and at the plating; "
        "each is 1 / γ at which γ σ_a + (M_0 + M_1 + M_2) / Z + σ_w = σ_F. "
        "The moments and σ_w are those of the greater η, at its γ",
        s35="Sec 5, 2.3",
    ),
    "stiffener_slenderness": Clause(
        "Stiffener slenderness",
        "3.6.2",
        "",
        "mm",
        "t_w ≥ (h_w / C_w) √(σ_F / 235); b_f ≥ 0.2 h_w. A flange counts up to b_out = 12 t_f √(235 / σ_F)",
        s35="Sec 2, 2.1",
    ),
    "coaming_plating": Clause(
        "Coaming plating",
        "5.1",
        "",
        "mm",
        f"Type-1: t ≥ max(14.2 s {_ROOT}, 6 + L_1 / 100); Type-2: t ≥ max(16 s {_ROOT}, 9.5)",
    ),
    "coaming_stiffener_modulus": Clause(
        "Coaming stiffener modulus",
        "5.2",
        "",
        "cm³",
        "Type-1: Z ≥ 1000 p s l² / (f_bc σ_F); Type-2: Z ≥ 1210 p s l² / (f_bc c_p σ_F)",
    ),
    "coaming_stiffener_shear_area": Clause(
        "Coaming stiffener shear area", "5.2", "", "cm²", "A_s ≥ 10 p s l / σ_F, times 1.35 if sniped"
    ),
    "coaming_snipe": Clause(
        "Coaming plating at a snipe, gross", "5.2", "", "mm", "t ≥ 19.6 √(p s (l − 0.5 s) / σ_F)"
    ),
    "stay_modulus": Clause(
        "Coaming stay modulus", "5.3.1", "7.10.6.39", "cm³", "Z ≥ 1000 p e h_s² / (1.9 σ_F)"
    ),
    "stay_web": Clause("Coaming stay web", "5.3.1", "7.10.6.39", "mm", "t_w ≥ 2 p e h_s / (h_w σ_F)"),
    "stay_weld": Clause("Coaming stay weld throat", "5.3.1", "7.10.6.39", "mm", "a ≥ 0.44 t_w"),
    "stay_spacing": Clause("Coaming stay spacing with deck cargo", "5.4", "", "m", "e ≤ 1.5"),
    "securing_area": Clause("Securing device section", "6.1.4", "", "cm²", "A ≥ 0.28 q S k_l"),
    "securing_diameter": Clause("Securing rod diameter", "6.1.4", "", "mm", "d ≥ 19 on hatches over 5 m²"),
    "edge_girder_inertia": Clause("Edge girder stiffness", "6.1.4", "", "cm⁴", "I ≥ 6 q S⁴"),
    "anti_lifting": Clause("Anti-lifting devices", "6.1.5", "7.10.6.48", _MPA, "σ_v ≤ 150 / k_l"),
    "support_uplift": Clause("Pads carry no tension", "3.5.1", "", "kN", "pull ≤ 1 % of the load", True),
    "support_pressure": Clause(
        "Bearing pressure on supports", "6.2.2", "7.10.6.50?", _MPA, "P_v / A ≤ d p_n"
    ),
    "support_stress": Clause(
        "Supports under load and friction", "6.2.2", "7.10.6.50?", _MPA, "σ_v ≤ σ_a under P_v and μ P_v / √d"
    ),
    "stopper_pressure": Clause("Bearing pressure on stoppers", "6.2.3", "7.10.6.51", _MPA, "F / A ≤ d p_n"),
    "stopper_stress": Clause("Stress in stoppers", "6.2.3", "7.10.6.51", _MPA, "σ_v ≤ σ_a"),
    "renewal": Clause("Steel renewal", "7.2", "7.10.6.53", "mm", "t_gauged ≥ renewal thickness"),
}
LOADS: dict[str, Clause] = {
    "p_H": Clause("Vertical weather load", "2.1", "7.10.6.6?", "kN/m²", "Table 1"),
    "p_A": Clause(
        "Horizontal weather load", "2.2.1", "7.10.6.8", "kN/m²", "max(f_n f_c (f_b c_L C_w − z), p_min)"
    ),
    "a_v": Clause("Vertical acceleration", "2.3.1", "7.10.6.9", "", "0.11 m v_0 / √L"),
    "p_L": Clause("Distributed cargo load", "2.3.1", "7.10.6.9", "kN/m²", "p_C (1 + a_v)"),
    "P": Clause("Foot force, upright", "2.4.2", "7.10.6.11", "kN", "9.81 (M / 4) (1 + a_v)", True),
    "A_z": Clause("Foot force, heeled, high side", "2.4.3", "7.10.6.11", "kN", "2 P (0.45 − 0.42 h_m / b)"),
    "B_z": Clause("Foot force, heeled, low side", "2.4.3", "7.10.6.11", "kN", "2 P (0.45 + 0.42 h_m / b)"),
    "B_y": Clause("Foot force, heeled, sideways", "2.4.3", "7.10.6.11", "kN", "2.4 M"),
    "t_c": Clause("Corrosion addition", "7.1", "7.10.6.52", "mm", "Table 8"),
}
