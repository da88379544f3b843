"""Writing the measured holds as a file that people can read and edit."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import asdict, fields, replace
from typing import Any

from ...calc.bulkhead.evaluation import NOTICE_CODES
from ...calc.bulkhead.measured import Bulkhead
from ...calc.hold.assumptions import assumption_notices
from ...calc.hold.measured import HOLD_SIZES, Cut, Floor, Girder, Hold, MemberEnd
from ...calc.hold.rules import Ship
from ...calc.messages import Notice
from ..inputs.bulkhead.measured_tables import written
from ..inputs.hold.measured_file import FORMAT, members_checksum, number_text
from ..inputs.hold.ship_file import FORMAT_VERSION, MeasuringTables
from ..inputs.toml_file import comment, quoted
from ..results.hold import Assessment

_GUIDE = """\
# `holdcheck assess` takes this file in place of a model. Thicknesses are gross.
# Each member end has `cut`, in the panel at its support (A_f, A_g), and `opening_cut`, through the openings of
# its outer bay (A_f,h, A_g,h). Of several cuts the weakest counts. `strips` are the steel that a cut crosses."""
_DOUBT_GUIDE = """\
# What the model could not tell. `worst` and `best` hold whatever another reading has in place of the tables above.
# Once a doubt is settled, delete its [[hold.doubt]] with the tables under it, and [hold.all_doubts]."""
_ABOUT_PARTICULARS = {
    "condition-not-checked",
    "implausible-figure",
    "implausible-mass",
    "permeability-assumed",
    "encoding-guessed",
    "thousands-assumed",
    *NOTICE_CODES,
}


def measured_text(result: Assessment) -> str:
    """The file for an assessment's holds, with its ship, cargoes, conditions and the model's warnings."""
    lines = [comment(f"Measured by holdcheck {result.program_version} on:")]
    lines += [comment(f"  {file.name}, SHA-256 {file.sha256}") for file in result.inputs]
    lines += [_GUIDE, *_pairs({"format": FORMAT, "format_version": FORMAT_VERSION})]
    lines += _pairs({"thickness_basis": result.thickness_basis})
    given = {f.name: value for f in fields(Ship) if (value := getattr(result.ship, f.name)) != f.default}
    lines += _table("[ship]", {"rule": result.ship.rule} | given)
    if report := {key: text for key, text in asdict(result.report).items() if text}:
        lines += _table("[report]", report)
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
    anew = _ABOUT_PARTICULARS | {notice.code for notice in assumption_notices(result.measured, result.ship)}
    priced = {notice for hold in result.holds for notice in hold.doubts}
    for notice in result.warnings:
        if notice.code not in anew and notice not in priced:
            lines += _table("[[warning]]", _notice(notice))
    given_bulkheads = [override for override in result.overrides if override.setting == "[[bulkhead]]"]
    for override in (*result.structure.overrides, *given_bulkheads) if result.structure else result.overrides:
        lines += _table("[[override]]", asdict(override))
    if result.settings:
        used = result.settings.model_dump(include=set(MeasuringTables.model_fields), exclude_defaults=True)
        lines += _table("[measured_with]", used)
    lines += [line for hold in result.measured for line in _hold(hold)]
    lines += [line for bulkhead in result.bulkheads for line in _bulkhead(bulkhead.measured)]
    return "\n".join([*lines, ""])


def _bulkhead(bulkhead: Bulkhead) -> Iterator[str]:
    content = written(bulkhead)
    units = content.pop("units", ())
    yield from _table("[[bulkhead]]", content)
    for unit in units:
        faces = {name: unit.pop(name) for name in ("aft", "fwd")}
        yield from _table("[[bulkhead.unit]]", unit)
        for name, face in faces.items():
            yield from ("  " + line for line in (f"[bulkhead.unit.{name}]", *_pairs(face)))


def _notice(notice: Notice) -> dict[str, Any]:
    content = {key: getattr(notice, key) for key in ("code", "severity", "message", "element_ids")}
    return content | {"settle": notice.settle or None}


def _hold(hold: Hold) -> Iterator[str]:
    content = {key: getattr(hold, key) for key in ("number", "design_mass_t", *HOLD_SIZES)}
    checksum = members_checksum(hold) if hold.doubts or hold.manholes_judged else None
    yield from _table("[[hold]]", content | {"members_checksum": checksum})
    yield from _volume(hold)
    for member in (*hold.floors, *hold.girders):
        yield from _member("hold", member, hold)
    if hold.doubts:
        yield from ("", _DOUBT_GUIDE)
    for doubt in hold.doubts:
        yield from _table("[[hold.doubt]]", _notice(doubt.notice))
        yield from _reading("hold.doubt.worst", doubt.worst, hold)
        yield from _reading("hold.doubt.best", doubt.best, hold)
    yield from _reading("hold.all_doubts", hold.worst_members, hold)


def _volume(hold: Hold) -> Iterator[str]:
    rows = [_value(row) + "," for row in zip(hold.volume.heights_m, hold.volume.volumes_m3, strict=True)]
    yield "volume_m3 = [  # height above the inner bottom in m, and the volume up to it"
    yield from ("  " + " ".join(rows[start : start + 6]) for start in range(0, len(rows), 6))
    yield "]"


def _reading(path: str, reading: Hold | None, hold: Hold) -> Iterator[str]:
    """Only what differs from the hold as measured."""
    if reading is None:
        return
    members, measured = (*reading.floors, *reading.girders), (*hold.floors, *hold.girders)
    sizes = {key: getattr(reading, key) for key in HOLD_SIZES if getattr(reading, key) != getattr(hold, key)}
    gone = {member.name for member in measured} - {member.name for member in members}
    yield from _table(f"[{path}]", sizes | {"without": tuple(sorted(gone))})
    if reading.volume != hold.volume:
        yield from _volume(reading)
    for member in members:
        if member not in measured:
            yield from _member(path, member, reading)


def _member(path: str, member: Floor | Girder, hold: Hold) -> Iterator[str]:
    if isinstance(member, Floor):
        path, place = f"{path}.floor", {"x_m": member.x_m, "B_DB_m": member.B_DB_m}
    else:
        path, place = f"{path}.girder", {"y_m": member.y_m}
    yield from _table(f"[[{path}]]", {"name": member.name} | place)
    for name, end in member.ends.items():
        if end:
            header, s1_m = f"{path}.{name}", end.s1_m if isinstance(member, Floor) else None
            settings = _pairs({"s1_m": s1_m, "eta2": end.eta2, "t_c_mm": end.t_c_mm})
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
            opening,
            height_mm=min(
                opening.height_mm, max((cut.depth_mm or 1000 * hold.inner_bottom_height_m) - steel, 1)
            ),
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
    return [f"{_key(key)} = {_value(value)}" for key, value in content.items() if value not in (None, ())]


def _key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else quoted(key)


def _value(value: Any) -> str:
    if isinstance(value, str):
        return quoted(value)
    if isinstance(value, Mapping):
        return "{ " + ", ".join(_pairs(value)) + " }"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_value, value)) + "]"
    return number_text(value) if isinstance(value, float) else str(value).lower()
