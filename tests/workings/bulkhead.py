"""UR S18 for a generated bulkhead, from its design alone. It shares no code with the product.

Pressures are integrated numerically, and a section is summed from thin strips, so that no closed form is
used twice.
"""

import math

import numpy as np

G, SEA, E, ADDITION_MM = 9.81, 1.025, 206_000, 3.5
STRIPS = 20_000


def pressure(z, d_f, cargo=None):
    """Of water, and of a cargo (level, density, repose) whose grains the water buoys up."""
    water = SEA * G * np.maximum(d_f - z, 0)
    if cargo is None:
        return water
    level, density, repose = cargo
    dry = np.maximum(level - np.maximum(z, d_f), 0)
    wet = np.maximum(min(level, d_f) - z, 0)
    return (
        water
        + G * (density * dry + (density - 0.7 * SEA) * wet) * math.tan(math.radians(45 - repose / 2)) ** 2
    )


def modulus(pressed, pulled, web, depth_m, added_cm2=0.0, web_share=1.0):
    """In cm³. Each plate is (width in m, net thickness in mm, yield stress)."""
    beta = 1000 * pressed[0] / pressed[1] * math.sqrt(pressed[2] / E)
    effective = 2.25 / beta - 1.25 / beta**2 if beta > 1.25 else 1
    flanges = [
        100 * width / 2 * t / 10 + added_cm2 / 2
        for width, t in ((effective * pressed[0], pressed[1]), pulled[:2])
    ]
    places = np.r_[0, 100 * depth_m, 100 * depth_m * (np.arange(STRIPS) + 0.5) / STRIPS]
    areas = np.r_[flanges, np.full(STRIPS, web_share * 100 * web[0] * web[1] / 10 / STRIPS)]
    axis = np.average(places, weights=areas)
    return float(areas @ (places - axis) ** 2 / axis)


class Corrugation:
    """A unit near the centreline. The bulkhead's `widths_m` must be given, and its fittings be effective."""

    def __init__(self, design, bulkhead):
        self.bulkhead, stool, self.d = bulkhead, bulkhead.stool, bulkhead.corrugation_m
        self.a_aft, run, self.a_fwd = bulkhead.widths_m
        self.c, self.s1 = math.hypot(run, self.d), run + (self.a_aft + self.a_fwd) / 2
        self.z_le = design.double_bottom_m + (stool.height_m if stool else 0)
        top = deck = design.depth_m + design.camber_m
        if bulkhead.upper_stool_m:
            counted = (3 if bulkhead.upper_stool_flare else 2) * self.d
            top = max(design.depth_m - bulkhead.upper_stool_m, deck - counted)
        self.span = top - self.z_le
        self.slope = stool.top_slope_deg if stool else 0
        self.web_share = 1.0 if stool and stool.web_brackets_m else min(0.3 + 0.7 * self.slope / 45, 1)
        # On a sloping top, the fittings of the low face end lower.
        sill = self.z_le - self.d / 2 * math.tan(math.radians(self.slope))
        self.h_g = max(sill + (bulkhead.gusset_m or bulkhead.shedder_m) - self.z_le, 0)
        self.sheltered = sill + bulkhead.gusset_m + bulkhead.shedder_m if bulkhead.shedder_m else self.z_le

    def plates(self, low, high):
        """The aft flange, the forward flange and the web, at their thinnest between two heights."""
        strakes = self.bulkhead.strakes
        tops = [z for z, *_ in strakes[1:]] + [math.inf]
        found = [strake for strake, top in zip(strakes, tops, strict=True) if strake[0] <= high and top > low]
        flange, web = (
            (min(s[i].thickness_mm for s in found) - ADDITION_MM, min(s[i].yield_mpa for s in found))
            for i in (1, 2)
        )
        return (self.a_aft, *flange), (self.a_fwd, *flange), (self.c, *web)

    def section(self, low, high, **more):
        """The modulus and the yield stress."""
        aft, fwd, web = self.plates(low, high)
        return min(modulus(*pair, web, self.d, **more) for pair in ((aft, fwd), (fwd, aft))), min(
            aft[2], web[2]
        )

    def added_area(self, t_f):
        if self.bulkhead.gusset_m:
            mouth = 2 * self.s1 - max(self.a_aft, self.a_fwd)
            return min(7 * self.h_g * t_f, 10 * mouth * t_f)
        t_sh = self.bulkhead.fittings.thickness_mm - ADDITION_MM
        return 2.5 * min(self.a_aft, self.a_fwd) * math.sqrt(t_f * min(t_sh, t_f)) if self.h_g else 0.0

    def plating(self, d_f, cargo):
        shares = []
        for z in (self.z_le, *(z for z, *_ in self.bulkhead.strakes[1:])):
            p = 1.05 * pressure(self.sheltered if z == self.z_le else z, d_f, cargo)
            *flanges, web = self.plates(z, z)
            for flange in flanges:
                (s_n, t_n, steel_n), (s_w, t_w, steel_w) = sorted((flange, web))
                needed = 14.9 * s_w * math.sqrt(p / steel_w)
                if t_n != t_w:
                    shares.append(14.9 * s_n * math.sqrt(p / steel_n) / t_n)
                    needed = max(
                        needed, math.sqrt(max(440 * s_w**2 * p / steel_w - min(t_n, needed) ** 2, 0))
                    )
                shares.append(needed / t_w)
        return max(shares)

    def worked(self, d_f, cargo=None):
        """The keys of a load case's result."""
        z_le, span = self.z_le, self.span
        step = (max(d_f, cargo[0] if cargo else 0) - z_le) / STRIPS
        F = self.s1 * step * pressure(z_le + step * (np.arange(STRIPS) + 0.5), d_f, cargo).sum()
        M, Q = F * span / 8, 0.8 * F
        lower, middle, upper = (
            (z_le + a * span, z_le + b * span) for a, b in ((0, 0.15), (0.15, 0.7), (0.7, 1))
        )
        added = self.added_area(self.plates(*lower)[0][1])
        Z_le, steel_le = self.section(*lower, added_cm2=added, web_share=self.web_share)
        if h_g := self.h_g:
            Z_g, steel = self.section(z_le + h_g, z_le + h_g)
            p_g = pressure(z_le + h_g / 2, d_f, cargo)
            Z_le = min(Z_le, Z_g + 1000 * (Q * h_g - 0.5 * h_g**2 * self.s1 * p_g) / steel)
        Z_m, steel_m = self.section(*middle)
        Z_m = min(Z_m, 1.15 * Z_le)
        Z_u, steel_u = self.section(*upper)
        shear, buckling = [], []
        for force, part in ((Q, lower), (0.2 * F, upper)):
            c, t, steel = self.plates(*part)[2]
            tau = 1000 * force / (1000 * c * t * math.sin(math.asin(self.d / c)))
            elastic, yielding = 0.9 * 6.34 * E * (t / (1000 * c)) ** 2, steel / math.sqrt(3)
            critical = elastic if elastic <= yielding / 2 else yielding * (1 - yielding / (4 * elastic))
            shear.append(tau / (0.5 * steel))
            buckling.append(tau / critical)
        required = max(1000 * M / 0.95 - 0.5 * Z_le * steel_le, 0) / steel_m
        utilisation = {
            "bending": 1000 * M / (0.5 * Z_le * steel_le + Z_m * steel_m) / 0.95,
            "shear": max(shear),
            "shear_buckling": max(buckling),
            "plating": self.plating(d_f, cargo),
            "upper_modulus": 0.75 * required * steel_m / steel_u / Z_u,
        }
        return {"F_kN": F, "M_kNm": M, "Q_kN": Q, "Z_le_cm3": Z_le, "Z_m_cm3": Z_m} | utilisation
