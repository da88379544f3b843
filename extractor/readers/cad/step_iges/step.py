"""A STEP file made ready for OpenCASCADE: one copy with its faces marked, one with its stiffeners."""

import re

from ...source import Source
from .labels import Labelled, stiffener_curves
from .marks import END, marker
from .step_text import FACES, MODELS, SETS, StepFile

_CURVE = re.compile(r".*CURVE(?!_SET|_BOUNDED).*|POLYLINE|CIRCLE|ELLIPSE|.*WIREFRAME_MODEL")
# Items of a shape that are no plating, or are solids, which the reader speaks of itself.
_NO_PLATING = re.compile(
    r".*(CONTEXT|PLACEMENT|POINT|BREP|ANNOTATION|DRAUGHTING|STYLED_ITEM|TRANSFORMATION|_REPRESENTATION_ITEM).*|"
    r"MAPPED_ITEM|LINE|PLANE|DIRECTION|VECTOR"
)
_PLACING = ("AXIS2_PLACEMENT_3D", "MAPPED_ITEM")


def labelled(source: Source) -> Labelled:
    """The file's faces, and the copies of it that the kernel is given."""
    step = StepFile(source)
    items = {item for shape in step.shapes for item in step.leaves(shape)}
    faces = sorted(item for item in items if step.is_face(item))
    curves = {item for item in items if _CURVE.fullmatch(step.kind(item)) and not step.is_face(item)}
    stiffeners, named = stiffener_curves({curve: step.near_names(curve) for curve in curves})
    others = sorted(step.kind(item) for item in items.difference(faces, curves))
    return Labelled(
        format="STEP",
        suffix=".step",
        faces=[step.face(face) for face in faces],
        marked=_marked(step, faces),
        stiffeners=_with_only(step, stiffeners) if stiffeners else None,
        stiffeners_named=named,
        curves=len(curves),
        unknown=tuple(kind for kind in others if not _NO_PLATING.fullmatch(kind)),
    )


class _Copy:
    """The file, open to changes."""

    def __init__(self, step: StepFile) -> None:
        self._header, self._last = step.header, max(step.records, default=0)
        self._records = dict(step.records)

    def put(self, number: int, record: str) -> None:
        self._records[number] = record.encode()

    def add(self, record: str) -> int:
        self._last += 1
        self.put(self._last, record)
        return self._last

    def text(self) -> bytes:
        records = (b"#%d=%s;\n" % each for each in self._records.items())
        return b"".join([*self._header, *records, b"ENDSEC;\nEND-ISO-10303-21;\n"])


def _marked(step: StepFile, faces: list[int]) -> bytes:
    """Each face goes in a shell of its own, so that the kernel does not reorder them."""
    copy, numbers = _Copy(step), {face: number for number, face in enumerate(faces, 1)}

    def bracketed(item: int) -> list[int]:
        if item not in numbers:
            return [item]
        add = _marker_face if step.kinds[item] in FACES else _marker_surface
        return [add(copy, numbers[item]), item, add(copy, END)]

    for model in step.of_kind(MODELS):
        items = [each for face in step.leaves(model) if face in numbers for each in bracketed(face)]
        shells = [copy.add(f"OPEN_SHELL('',(#{item}))") for item in items]
        copy.put(model, f"SHELL_BASED_SURFACE_MODEL('',{_listed(shells)})")
    for holder in (*step.of_kind(SETS), *step.shapes):
        items = step.references(holder)
        if not numbers.keys().isdisjoint(items):
            context = "" if step.kinds[holder] in SETS else f",#{items.pop()}"
            listed = _listed([each for item in items for each in bracketed(item)])
            copy.put(holder, f"{step.kinds[holder]}('',{listed}{context})")
    return copy.text()


def _corners(copy: _Copy, number: int) -> list[int]:
    return [copy.add("CARTESIAN_POINT('',({:.15f},{:.15f},{:.1f}))".format(*at)) for at in marker(number)]


def _marker_face(copy: _Copy, number: int) -> int:
    corners = _corners(copy, number)
    loop = copy.add(f"POLY_LOOP('',{_listed(corners)})")
    bound = copy.add(f"FACE_OUTER_BOUND('',#{loop},.T.)")
    axes = copy.add(f"AXIS2_PLACEMENT_3D('',#{corners[0]},$,$)")
    plane = copy.add(f"PLANE('',#{axes})")
    return copy.add(f"FACE_SURFACE('',(#{bound}),#{plane},.T.)")


def _marker_surface(copy: _Copy, number: int) -> int:
    a, b, c, d = _corners(copy, number)
    return copy.add(
        f"B_SPLINE_SURFACE_WITH_KNOTS('',1,1,((#{a},#{d}),(#{b},#{c})),.UNSPECIFIED.,.F.,.F.,.F.,"
        "(2,2),(2,2),(0.,1.),(0.,1.),.UNSPECIFIED.)"
    )


def _with_only(step: StepFile, curves: set[int]) -> bytes:
    """The file with these curves where they were, and no other geometry."""
    copy = _Copy(step)
    sets = {n for n in step.of_kind(SETS) if not curves.isdisjoint(step.references(n))}
    for number in sets:
        copy.put(
            number, f"{step.kinds[number]}('',{_listed([n for n in step.references(number) if n in curves])})"
        )
    for number in step.shapes:
        *items, context = step.references(number) or [number]
        kept = [n for n in items if n in curves or n in sets or step.kinds[n] in _PLACING]
        copy.put(number, f"SHAPE_REPRESENTATION('',{_listed(kept)},#{context})")
    return copy.text()


def _listed(numbers: list[int]) -> str:
    return "(" + ",".join(f"#{number}" for number in numbers) + ")"
