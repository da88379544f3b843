"""The lines of the ship file that settle a doubt, in as few tables as will do."""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ..choices import side_of
from .site import Finding, Site

# Sizes are rounded to this, as on a drawing, so that like openings share a table.
_ROUND_MM = 5


def settling_lines(findings: Sequence[Finding], advice: str, hold: int | None) -> str:
    """Tables that reach the ends in doubt and no others, under a comment that says what to put in them."""
    tables = [*_opening_tables(findings), *_member_tables(findings, hold)]
    return f"# {advice}\n" + "\n\n".join(tables)


def _opening_tables(findings: Sequence[Finding]) -> Iterator[str]:
    places: dict[tuple, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for finding in findings:
        site = finding.site
        for shape in finding.manholes:
            u0, z0, u1, z1 = shape.bounds
            x, y, z = site.member.web.point((u0 + u1) / 2, (z0 + z1) / 2)
            size = tuple(_ROUND_MM * round(1000 * length / _ROUND_MM) for length in (u1 - u0, z1 - z0))
            places[site.kind, round(abs(y), 2), round(z, 2), size][_side(site)].append(round(x, 2))
    tables = defaultdict(list)
    for (kind, y, z, size), sides in places.items():
        for side, xs in _both_sides(sides):
            tables[kind, side, xs, z, size].append(y)
    for (kind, side, xs, z, size), ys in tables.items():
        place = {"x_m": xs, "y_m": sorted(ys), "z_m": z, "side": side}
        yield _table("opening", {"member": kind, **place, "width_mm": size[0], "height_mm": size[1]})


def _member_tables(findings: Sequence[Finding], hold: int | None) -> Iterator[str]:
    floors: dict[tuple, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    girders: dict[tuple, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for finding in (finding for finding in findings if finding.settings):
        site, settings = finding.site, tuple(finding.settings.items())
        if site.kind == "floor":
            floors[settings][site.end].append(round(site.member.position_m, 2))
        else:
            y = round(abs(site.member.web.offset(site.bay.support_m)), 2)
            girders[settings, site.end][_side(site)].append(y)
    for settings, sides in floors.items():
        for side, xs in _both_sides(sides):
            yield _table("member", {"member": "floor", "x_m": xs, "side": side, **dict(settings)})
    for (settings, end), sides in girders.items():
        for side, ys in _both_sides(sides):
            place = {"hold": hold, "y_m": ys, "side": side, "end": end}
            yield _table("member", {"member": "girder", **place, **dict(settings)})


def _side(site: Site) -> str:
    return site.end if site.kind == "floor" else side_of(site.member.web)


def _both_sides(sides: Mapping[str, list[float]]) -> Iterator[tuple[str | None, tuple[float, ...]]]:
    """The positions that both sides have, which need no side, and then those of each side alone."""
    port, starboard, centre = (set(sides.get(side, ())) for side in ("port", "starboard", "centre"))
    for side, places in (
        (None, port & starboard | centre),
        ("port", port - starboard),
        ("starboard", starboard - port),
    ):
        if places:
            yield side, tuple(sorted(places))


def _table(name: str, keys: Mapping[str, Any]) -> str:
    lines = (f"{key} = {json.dumps(value)}" for key, value in keys.items() if value is not None)
    return "\n".join([f"[[{name}]]", *lines])
