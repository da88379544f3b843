"""UR S20 and S22 worked in closed form from a design's dimensions.

It follows the text of the rule, and shares no code with the product: no mesh is cut, and nothing of
`calc` or `extractor` is used. `work(design)` gives one dict a hold, with the keys of result.json.
"""

from dataclasses import dataclass
from itertools import pairwise
from math import hypot, inf, sqrt

from holdcheck.test_models.hold.design import Insert
from holdcheck.test_models.hold.generator import CARGOES
from holdcheck.test_models.hold.layout import Layout
from holdcheck.test_models.hold.relief import Relief

from workings.volume import hold_volume, lowest_level

HAIR = 1e-7


@dataclass(frozen=True)
class Options:
    """`rectangles`: the mesh shows each manhole as its bounding rectangle."""

    rectangles: bool = False
    cargoes: tuple = CARGOES
    t_c: float | None = None
    eta2_floor: float = 1.20
    eta2_girder: float = 1.15


def is_s22(rule):
    return rule in ("S22", "TL")


def tau_a(sigma, s=None, t_net=None):
    """Without s, buckling sets no limit."""
    yielding = sigma / sqrt(3)
    return yielding if s is None else min(yielding, 162 * sigma**0.6 / (s / t_net) ** 0.8)


def flooding_level(rule, number, deadweight, freeboard, depth):
    foremost = number == 1 or is_s22(rule)
    if deadweight < 50_000 and freeboard == "B":
        return depth * (0.95 if foremost else 0.85)
    return depth * (1.0 if foremost else 0.9)


def loading(Z, rule, depth, inner_bottom, d_f, cargo, volume, rho=1.025):
    """X, h1, V and W of one cargo. `volume` is a function of the height above the inner bottom."""
    g, h_f, E = 9.81, d_f - inner_bottom, d_f - 0.1 * depth
    if cargo.get("kind") == "steel":
        rho_c, F = 7.85, 1.00 if is_s22(rule) else 1.05
        X = (Z + rho * g * (E - h_f)) / (1 - rho / rho_c)
    else:
        rho_c, perm, F = cargo["density_t_m3"], cargo["permeability"], 1.05 if is_s22(rule) else 1.10
        perm = min(perm, 0.3) if rule == "RS" else perm
        denominator = 1 + (rho / rho_c) * (perm - 1)
        X1 = (Z + rho * g * (E - h_f)) / denominator if denominator > 0 else inf
        X = min(X1, Z + rho * g * (E - h_f * perm))
    h1 = max(X, 0) / (rho_c * g)
    V = volume(h1)
    return {"name": cargo["name"], "X_kN_m2": X, "h1_m": h1, "V_m3": V, "W_t": rho_c * V / F}


def _extent(hole):
    """The ranges of u and z that an opening takes."""
    sizes = (hole.u_m, hole.width_mm), (hole.z_m, hole.height_mm)
    return [(middle - size / 2000, middle + size / 2000) for middle, size in sizes]


class Sections:
    """Vertical sections of one floor or girder."""

    def __init__(self, layout, web, buckling, options):
        self.layout, self.web, self.buckling, self.options = layout, web, buckling, options
        self.t_c = options.t_c if options.t_c is not None else 2.0 if is_s22(layout.design.rule) else 2.5
        self.walls = sorted({*web.verticals_m, *web.crossings_m, *(u for span in web.spans_m for u in span)})
        self.relief, slots = Relief(layout), layout.design.floors.slots
        # A collar is plating of the web. A lug is not. A well's notch is an opening, which is the safe reading.
        collared = [h for h in web.openings if h.kind == "slot" and slots.closure == "collars"]
        self.holes = [h for h in web.openings if h not in collared]
        self.inserts = [*web.inserts, *(Insert(slots.plating, *_extent(h)) for h in collared)]

    def raised(self, u, z):
        """The real height of a point, where the inner bottom is not flat."""
        x, y, _ = self.layout.point(self.web, u, z)
        return (
            z + float(self.relief.rise(x, y)) if self.relief.seams and z >= self.relief.carried - HAIR else z
        )

    def gap(self, hole, u):
        """The stretch of z that an opening takes at u, or None."""
        a, b, off = hole.width_mm / 2000, hole.height_mm / 2000, abs(u - hole.u_m)
        if off >= a:
            return None
        if hole.shape == "oval" and not (self.options.rectangles and hole.kind == "manhole"):
            r = min(a, b)
            b = b - r + sqrt(r**2 - max(off - (a - r), 0) ** 2)
        return hole.z_m - b, hole.z_m + b

    def at(self, u):
        """Net area in mm², and Σ h · t_net · τ_a in kN."""
        web = self.web
        low = self.layout.bottom(web.at_m if web.member == "floor" else u)
        top = self.layout.design.double_bottom_m
        start, stop = max(w for w in self.walls if w <= u), min(w for w in self.walls if w > u)
        width, foot = stop - start, low
        if web.member == "girder":
            # A skewed girder's panel is longer than it looks from the side.
            before, after = (self.layout.girder_y(web.at_m, u + d) for d in (-HAIR / 2, HAIR / 2))
            width *= hypot(1, (after - before) / HAIR)
            # Over a rising bottom a panel has two heights. The greater is the safe one.
            foot = self.layout.bottom(start)
        shelves = [foot, top, *(bar.z_m for bar in web.horizontals if bar.u_m[0] < u < bar.u_m[1])]
        inserts = [insert for insert in self.inserts if insert.u_m[0] < u < insert.u_m[1]]
        gaps = [gap for hole in self.holes if (gap := self.gap(hole, u))]
        levels = {low, *shelves, *(z for gap in gaps for z in gap), *(z for i in inserts for z in i.z_m)}
        area = force = 0
        for z0, z1 in pairwise(sorted(z for z in levels if low <= z <= top)):
            z = (z0 + z1) / 2
            if not any(a < z < b for a, b in gaps):
                plating = [web.plating, *(i.plating for i in inserts if i.z_m[0] < z < i.z_m[1])][-1]
                above, below = min(s for s in shelves if s > z), max(s for s in shelves if s <= z)
                height = max(self.raised(side, above) - self.raised(side, below) for side in (start, stop))
                strip = self.raised(u, z1) - self.raised(u, z0)
                t_net = plating.thickness_mm - self.t_c
                if t_net > 0:
                    s = 1000 * min(width, height) if self.buckling else None
                    area += 1000 * strip * t_net
                    force += strip * t_net * tau_a(plating.yield_mpa, s, t_net)
        return area, force

    def places(self, a, b):
        """Where between a and b the least section can lie: beside a change, or at an opening's middle."""
        web = self.web
        marks = [a, b, *self.walls, *(u for part in (*self.inserts, *web.horizontals) for u in part.u_m)]
        marks += [hole.u_m + k * hole.width_mm / 2000 for hole in web.openings for k in (-1, 0, 1)]
        return [u + d for u in marks for d in (-HAIR, HAIR) if min(a, b) < u + d < max(a, b)]

    def weakest(self, places):
        return min((self.at(u) for u in places), key=lambda section: section[1])

    def end(self, support, bay_end):
        """The section at the support, that through the weakest opening of the bay, and that opening."""
        holes = [h for h in self.holes if min(support, bay_end) < h.u_m < max(support, bay_end)]
        inward = [w for w in self.walls if (w - support) * (bay_end - support) > 1e-4]
        places = self.places(support, min(inward, key=lambda w: abs(w - support)))
        clear = [u for u in places if not any(self.gap(hole, u) for hole in self.holes)]
        solid, pierced, chosen = self.weakest(clear or places), None, None
        for hole in sorted(holes, key=lambda hole: abs(hole.u_m - support)):
            reach = hole.width_mm / 2000
            section = self.weakest(self.places(hole.u_m - reach, hole.u_m + reach))
            if pierced is None or section[1] < pierced[1] * (1 - 1e-5):
                pierced, chosen = section, hole
        return solid, pierced, chosen


def _strengths(letter, solid, pierced, eta2):
    return {
        f"A_{letter}_mm2": solid[0],
        f"A_{letter}_h_mm2": pierced and pierced[0],
        f"S_{letter}1_kN": solid[1] / 1.10,
        f"S_{letter}2_kN": pierced and pierced[1] / eta2,
    }


def _floor(layout, x, spacing, outermost, options):
    """The floor's row of the result, and its B_DB − s1."""
    web, half = layout.floors[x], layout.knuckle(x)
    sections = Sections(layout, web, not outermost and not is_s22(layout.design.rule), options)
    ends, loaded, plain, centres = {"port": None, "starboard": None}, [], [], []
    for name, side in (("port", 1), ("starboard", -1)):
        girders = [side * y for y in layout.girders_at(x) if side * y < half - 1e-4]
        bars = [side * y for y in layout.longitudinals_at(x) if side * y < half - 1e-4]
        s1 = half - max(girders + bars)
        plain.append((2 * half - s1) / 2)
        loaded.append(plain[-1])
        if web.covers(side * half):
            solid, pierced, hole = sections.end(side * half, side * max([0, *girders]))
            ends[name] = end = _strengths("f", solid, pierced, options.eta2_floor) | {"s1_m": s1}
            centres += [abs(hole.u_m)] if hole else []
            if hole and end["S_f2_kN"] < end["S_f1_kN"]:
                loaded[-1] = abs(hole.u_m)
    row = {"x_m": x, "spacing_m": spacing, "weight": 0.5 if outermost else 1.0, "B_DB_m": 2 * half}
    row |= {"B_DB_i_m": sum(loaded), "B_DB_h_m": sum(centres) if len(centres) == 2 else None, "ends": ends}
    return row, sum(plain)


def _girder(layout, y, stations, options):
    web = layout.girders[y]
    sections = Sections(layout, web, not is_s22(layout.design.rule), options)
    ends = {"aft": None, "fwd": None}
    for name, (stool, floor) in (("aft", stations[:2]), ("fwd", stations[:-3:-1])):
        if web.covers(stool) and web.covers(floor + 0.01 * (floor - stool)):
            solid, pierced, _ = sections.end(stool, floor)
            ends[name] = _strengths("g", solid, pierced, options.eta2_girder)
    # A skewed girder has no one y.
    place = {} if layout.is_skewed(y) and stations[0] == layout.holds[-1][0] else {"y_m": y}
    return place | {"ends": ends}


def _least(end, letter):
    return min(s for s in (end[f"S_{letter}1_kN"], end[f"S_{letter}2_kN"]) if s is not None)


def _hold(layout, index, options):
    design, (aft, *frames, fwd) = layout.design, layout.holds[index]
    xs = [x for x in frames if any(layout.floors[x].covers(k * layout.knuckle(x)) for k in (1, -1))]
    stations = [aft, *xs, fwd]
    rows = [
        _floor(layout, x, (after - before) / 2, x in (xs[0], xs[-1]), options)
        for before, x, after in zip(stations, xs, stations[2:], strict=False)
    ]
    floors = [row for row, _ in rows]
    girders = [_girder(layout, y, stations, options) for y in layout.girders]
    girders = [girder for girder in girders if any(girder["ends"].values())]

    floor_ends = [(floor["weight"], end) for floor in floors for end in floor["ends"].values() if end]
    from_girders = sum(_least(end, "g") for girder in girders for end in girder["ends"].values() if end)
    C_h = from_girders + sum(weight * _least(end, "f") for weight, end in floor_ends)
    C_e = from_girders + sum(weight * end["S_f1_kN"] for weight, end in floor_ends)
    A_h = sum(floor["spacing_m"] * floor["B_DB_i_m"] for floor in floors)
    A_e = sum(floor["spacing_m"] * breadth for floor, breadth in rows)
    Z = min(C_h / A_h, C_e / A_e)

    number = design.foremost_number + len(layout.holds) - 1 - index
    depth, inner_bottom = design.depth_m, lowest_level(layout, index)
    d_f = flooding_level(design.rule, number, design.deadweight_t, design.freeboard_type, depth)
    volume = hold_volume(layout, index)
    return {
        "x_aft_m": aft,
        "x_fwd_m": fwd,
        "depth_m": depth,
        "inner_bottom_height_m": inner_bottom,
        "d_f_m": d_f,
        "floors": floors,
        "girders": girders,
        "C_h_kN": C_h,
        "C_e_kN": C_e,
        "A_DB_h_m2": A_h,
        "A_DB_e_m2": A_e,
        "Z_kN_m2": Z,
        "cargoes": [loading(Z, design.rule, depth, inner_bottom, d_f, c, volume) for c in options.cargoes],
    }


def work(design, **options):
    """Every complete hold, aft to forward."""
    layout = Layout(design)
    return [_hold(layout, index, Options(**options)) for index in range(len(layout.holds))]
