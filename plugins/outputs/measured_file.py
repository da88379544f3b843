"""Writing the measured holds as a file that people can read and edit."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import asdict, fields, replace
from typing import Any

from ...calc.hold.evaluation import rule_notices
from ...calc.hold.measured import Cut, Floor, Girder, Hold, MemberEnd
from ...calc.hold.rules import Ship
from ..inputs.hold.measured_file import FORMAT
from ..inputs.hold.ship_file import FORMAT_VERSION
from ..inputs.toml_file import comment, quoted
from ..results.hold import Assessment

_GUIDE = """\
# `holdcheck assess` takes this file in place of a model. Thicknesses are gross.
# Each member end has `cut`, in the panel at its support (A_f, A_g), and `opening_cut`, through the openings of
# its outer bay (A_f,h, A_g,h). Of several cuts the weakest counts. `strips` are the steel that a cut crosses."""
_ABOUT_PARTICULARS = {
    "condition-not-checked",
    "implausible-figure",
    "implausible-mass",
    "permeability-assumed",
    "encoding-guessed",
    "thousands-assumed",
}


def measured_text(result: Assessment) -> str:
    """The file for an assessment's holds, with its ship, cargoes, conditions and the model's warnings."""
    lines = [comment(f"Measured by holdcheck {result.program_version} on:")]
    lines += [comment(f"  {file.name}, SHA-256 {file.sha256}") for file in result.inputs]
    lines += [_GUIDE, *_pairs({"format": FORMAT, "format_version": FORMAT_VERSION})]
    lines += _pairs({"thickness_basis": result.thickness_basis})
    given = {f.name: value for f in fields(Ship) if (value := getattr(result.ship, f.name)) != f.default}
    lines += _table("[ship]", {"rule": result.ship.rule} | given)
    for cargo in result.cargoes:
        lines += _table(
            "[[cargo]]", asdict(cargo) if cargo.kind == "bulk" else {"name": cargo.name, "kind": "steel"}
        )
    masses: dict[tuple[str, str, int], dict[str, float]] = {}
    earlier: Counter[tuple[str, str, int]] = Counter()  # conditions may share a name
    for row in result.conditions:
        load = row.name, row.cargo, row.hold
        masses.setdefault((row.name, row.cargo, earlier[load]), {})[str(row.hold)] = row.mass_t
        earlier[load] += 1
    for (name, cargo, _), mass in masses.items():
        lines += _table("[[condition]]", {"name": name, "cargo": cargo, "mass_t": mass})
    # What follows from the particulars is worked out anew on every run.
    anew = _ABOUT_PARTICULARS | {notice.code for notice in rule_notices(result.measured, result.ship)}
    for notice in (notice for notice in result.warnings if notice.code not in anew):
        lines += _table("[[warning]]", {"code": notice.code, "message": notice.message})
    for override in result.structure.overrides if result.structure else result.overrides:
        lines += _table("[[override]]", asdict(override))
    return "\n".join([*lines, *(line for hold in result.measured for line in _hold(hold)), ""])


def _hold(hold: Hold) -> Iterator[str]:
    keys = ("number", "design_mass_t", "x_aft_m", "x_fwd_m", "depth_m", "inner_bottom_height_m")
    yield from _table("[[hold]]", {key: getattr(hold, key) for key in keys})
    rows = [_value(row) + "," for row in zip(hold.volume.heights_m, hold.volume.volumes_m3, strict=True)]
    yield "volume_m3 = [  # height above the inner bottom in m, and the volume up to it"
    yield from ("  " + " ".join(rows[start : start + 6]) for start in range(0, len(rows), 6))
    yield "]"
    for floor in hold.floors:
        yield from _member("floor", floor, {"x_m": floor.x_m, "B_DB_m": floor.B_DB_m}, hold)
    for girder in hold.girders:
        yield from _member("girder", girder, {"y_m": girder.y_m}, hold)


def _member(kind: str, member: Floor | Girder, place: dict[str, float], hold: Hold) -> Iterator[str]:
    yield from _table(f"[[hold.{kind}]]", {"name": member.name} | place)
    for name, end in member.ends.items():
        if end:
            header = f"hold.{kind}.{name}"
            settings = _pairs({"s1_m": end.s1_m if kind == "floor" else None, "eta2": end.eta2})
            yield from ("  " + line for line in (f"[{header}]", *settings))
            for key, cuts in (("cut", end.cuts), ("opening_cut", end.opening_cuts)):
                yield from (
                    "    " + line for cut in cuts for line in _cut(f"[[{header}.{key}]]", cut, end, hold)
                )


def _cut(header: str, cut: Cut, end: MemberEnd, hold: Hold) -> Iterator[str]:
    opening = cut.opening
    if opening and opening.height_mm and opening.kind != "suspected thin patch":
        # A slanting opening is taller than any cut through it, which the reader would take for a slip.
        like = [other for other in (*end.cuts, *end.opening_cuts) if other.opening == opening]
        steel = min(sum(strip.height_mm for strip in other.strips) for other in like)
        opening = replace(
            opening, height_mm=min(opening.height_mm, max(1000 * hold.inner_bottom_height_m - steel, 1))
        )
    yield header
    yield from _pairs(
        {"position_m": cut.position_m, "depth_mm": cut.depth_mm, "opening": opening and asdict(opening)}
    )
    yield "strips = ["
    yield from (f"  {_value(asdict(strip))}," for strip in cut.strips)
    yield "]"


def _table(header: str, content: Mapping[str, Any]) -> list[str]:
    return ["", header, *_pairs(content)]


def _pairs(content: Mapping[str, Any]) -> list[str]:
    return [f"{key} = {_value(value)}" for key, value in content.items() if value not in (None, ())]


def _value(value: Any) -> str:
    if isinstance(value, str):
        return quoted(value)
    if isinstance(value, Mapping):
        return "{ " + ", ".join(_pairs(value)) + " }"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_value, value)) + "]"
    return f"{round(value, 7) + 0.0:.10g}" if isinstance(value, float) else str(value).lower()
