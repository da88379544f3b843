"""The schema's versions and parts that are known. Any other that could be plating is named to the user."""

import re
from collections import Counter

from ...source import label
from ..parts import Parts
from .document import Document, attribute, kind

KNOWN = "OCX 2.8 to 3.2"
_VERSIONS = ("2.8", "3.0", "3.1", "3.2")
_ANYWHERE = (
    "Description CustomProperties ExternalGeometryRef PhysicalProperties MassProperties PointOnSurface"
)
_SHAPE = "OuterContour UnboundedGeometry LimitedBy CutBy"
_PLATING = (
    f"{_SHAPE} PlateMaterial Offset PlateCutBy InnerContour Hole2DContour SlotContour StiffenedBy NetArea"
)
# What may stand in each part that holds plating, and is either read or no plating.
_CONTENT = {
    "Vessel": """Panel Plate Bracket Stiffener Member Pillar CoordinateSystem ClassificationData BuilderInformation
        TonnageData StatutoryData ShipDesignation DesignView Arrangement ReferenceSurfaces DistanceTolerance
        AngleTolerance""",
    "Panel": f"{_SHAPE} ComposedOf StiffenedBy SplitBy Penetration",
    "ComposedOf": "Plate Bracket Pillar",
    "StiffenedBy": "Stiffener EdgeReinforcement",
    "Plate": _PLATING,
    "Bracket": f"{_PLATING} BracketParameters",
    "PlateMaterial": "Thickness RenewalThickness VoluntaryThicknessAddition",
}
_ALLOWED = {name: frozenset(f"{words} {_ANYWHERE}".split()) for name, words in _CONTENT.items()}


def note_unknown(document: Document, parts: Parts) -> None:
    """Warn of a schema, and of elements, that are not known."""
    stated = label(attribute(document.root, "schemaVersion").encode(), 20)
    version = re.match(r"[Vv]?(\d+\.\d+)", stated)
    if stated and not (version and version[1] in _VERSIONS):
        advice = f"It is read like {KNOWN}. Check the drawing of `holdcheck inspect`, or export one of those."
        parts.note("ocx-version-unknown", advice, f"the schema version {stated} is not known")
    found, lines = Counter[str](), {}
    for owner in document.vessel.iter(*("{*}" + name for name in _ALLOWED)):
        for element in owner.iterchildren("{*}*"):
            if kind(element) not in _ALLOWED[kind(owner)]:
                name = f"{label(kind(element).encode(), 40)} in {kind(owner)}"
                found[name] += 1
                lines.setdefault(name, element.sourceline)
    parts.skipped.update(found)
    advice = (
        "If it defines or changes plating, an opening or a thickness, the result is wrong. Check what it is."
    )
    for name, count in found.items():
        parts.note("unknown-input", advice, f"{name} (line {lines[name]}, {count} in all) is not read")
