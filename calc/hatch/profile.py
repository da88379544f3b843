"""Stiffener sections, alone and with attached plating. All dimensions in mm."""

import math
from dataclasses import dataclass, replace
from typing import Literal

from ..messages import HoldcheckError

Shape = Literal["flat", "bulb", "angle", "T", "U"]
_WEB_SLENDERNESS = {"flat": 22.0, "bulb": 45.0, "angle": 75.0, "T": 75.0}
_FLANGE_SLENDERNESS = 12.0


@dataclass(frozen=True)
class Section:
    """A profile with its plating. Heights run from the plating's outer face."""

    area: float
    centroid: float
    inertia: float
    height: float

    @property
    def modulus_at_flange(self) -> float:
        return self.inertia / (self.height - self.centroid)

    @property
    def modulus_at_plate(self) -> float:
        return self.inertia / self.centroid

    @property
    def modulus_cm3(self) -> float:
        """The lesser section modulus."""
        return min(self.modulus_at_flange, self.modulus_at_plate) / 1000


@dataclass(frozen=True)
class Profile:
    """h_w is the clear web, without the flange; of a bulb flat, the whole height.

    A "U" is one half of a U or trapezoid stiffener: one web, and half of the flange. Its h_w is square to
    the plating, and `slope` is the web's breadth over that height.
    """

    shape: Shape
    h_w: float
    t_w: float
    b_f: float = 0.0
    t_f: float = 0.0
    slope: float = 1.0

    def __str__(self) -> str:
        flange = f" + {self.b_f:.0f} x {self.t_f:.3g}" if self.b_f else ""
        return f"{'half U' if self.shape == 'U' else self.shape} {self.h_w:.0f} x {self.t_w:.3g}{flange}"

    def less(self, t_c: float) -> "Profile":
        """The net profile. A bar that lies flat loses its height, which is its thickness."""
        lies_flat = self.shape == "flat" and self.h_w < self.t_w
        if min(self.h_w if lies_flat else self.t_w, self.t_f or math.inf) <= t_c:
            raise HoldcheckError(
                f"Nothing is left of the profile {self} after the corrosion addition of {t_c:g} mm. "
                "Check its dimensions and units."
            )
        if lies_flat:
            return replace(self, h_w=self.h_w - t_c)
        return replace(self, t_w=self.t_w - t_c, t_f=max(self.t_f - t_c, 0.0))

    @property
    def web_breadth(self) -> float:
        """Along the web: h_w of UR S35 Sec 1, Figure 4."""
        return self.h_w * self.slope

    def effective(self, sigma_F: float) -> "Profile":
        """With a flange that stands out too far cut back to what counts (UR S35 Sec 2, 2.1.1)."""
        if self.shape not in ("angle", "T"):
            return self
        outstand = _FLANGE_SLENDERNESS * self.t_f * math.sqrt(235 / sigma_F)
        return replace(
            self, b_f=min(self.b_f, 2 * outstand if self.shape == "T" else outstand + self.t_w / 2)
        )

    def built_up(self) -> "Profile":
        """A bulb flat as its equivalent angle (UR S35 Sec 5, 2.3.3); any other profile as it is."""
        if self.shape != "bulb":
            return self
        h = self.h_w
        alpha = 1.1 + (120 - h) ** 2 / 3000 if h <= 120 else 1.0
        return Profile("angle", h - h / 9.2 + 2, self.t_w, alpha * (self.t_w + h / 6.7 - 2), h / 9.2 - 2)

    def with_plating(self, width: float, t_p: float) -> Section:
        """Area, neutral axis and inertia with attached plating; with t_p = 0, of the profile alone."""
        own = self.built_up()
        parts = ((width, t_p, 0.0), (own.t_w, own.h_w, t_p), (own.b_f, own.t_f, t_p + own.h_w))
        area = sum(b * h for b, h, _ in parts)
        centroid = sum(b * h * (base + h / 2) for b, h, base in parts) / area
        inertia = sum(b * h**3 / 12 + b * h * (base + h / 2 - centroid) ** 2 for b, h, base in parts)
        return Section(area, centroid, inertia, t_p + own.h_w + own.t_f)

    @property
    def area(self) -> float:
        own = self.built_up()
        return own.h_w * own.t_w + own.b_f * own.t_f

    @property
    def shear_area_cm2(self) -> float:
        """The web over the profile's height."""
        return (self.h_w + self.t_f) * self.t_w / 100


def least_web_thickness(profile: Profile, sigma_F: float) -> float:
    """t_w that keeps the web stocky enough (UR S35 Sec 2, 2.1.1). U profiles are exempt."""
    if profile.shape == "U":
        return 0.0
    return profile.h_w / _WEB_SLENDERNESS[profile.shape] * math.sqrt(sigma_F / 235)


def least_flange(profile: Profile, sigma_F: float) -> tuple[float, float]:
    """t_f and b_f of an angle or T (UR S35 Sec 2, 2.1.1 and 2.1.2); zero for other profiles."""
    if profile.shape not in ("angle", "T"):
        return 0.0, 0.0
    outstand = profile.b_f / 2 if profile.shape == "T" else profile.b_f - profile.t_w / 2
    return outstand / _FLANGE_SLENDERNESS * math.sqrt(sigma_F / 235), 0.2 * profile.h_w
