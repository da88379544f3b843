"""A STEP file made ready for OpenCASCADE: one copy with its faces marked, one with its stiffeners."""

import re

from ..source import Source
from .kernel import paint
from .labels import Labelled, stiffener_curves
from .step_text import LOOKS, MODEL, SETS, StepFile

_CURVE = re.compile(r".*CURVE(?!_SET|_BOUNDED).*|POLYLINE|CIRCLE|ELLIPSE|.*WIREFRAME_MODEL")
_PLACING = ("AXIS2_PLACEMENT_3D", "MAPPED_ITEM")
_STYLE_CHAIN = (
    "FILL_AREA_STYLE_COLOUR('',#{})",
    "FILL_AREA_STYLE('',(#{}))",
    "SURFACE_STYLE_FILL_AREA(#{})",
    "SURFACE_SIDE_STYLE('',(#{}))",
    "SURFACE_STYLE_USAGE(.BOTH.,#{})",
    "PRESENTATION_STYLE_ASSIGNMENT((#{}))",
)


def labelled(source: Source) -> Labelled:
    """The file's faces, and the copies of it that the kernel is given."""
    step = StepFile(source)
    items = {item for shape in step.shapes for item in step.leaves(shape)}
    faces = sorted(item for item in items if step.is_face(item))
    curves = {item for item in items if _CURVE.fullmatch(step.kind(item)) and not step.is_face(item)}
    stiffeners, named = stiffener_curves({curve: step.near_names(curve) for curve in curves})
    return Labelled(
        format="STEP",
        suffix=".step",
        faces=[step.face(face) for face in faces],
        painted=_painted(step, faces),
        stiffeners=_with_only(step, stiffeners) if stiffeners else None,
        stiffeners_named=named,
        curves=len(curves),
    )


class _Copy:
    """The file without its own colours and layers, open to changes."""

    def __init__(self, step: StepFile) -> None:
        self._header, self._last = step.header, max(step.records, default=0)
        self._records = {n: record for n, record in step.records.items() if step.kinds[n] not in LOOKS}

    def put(self, number: int, record: str) -> None:
        self._records[number] = record.encode()

    def add(self, record: str) -> int:
        self._last += 1
        self.put(self._last, record)
        return self._last

    def text(self) -> bytes:
        records = (b"#%d=%s;\n" % each for each in self._records.items())
        return b"".join([*self._header, *records, b"ENDSEC;\nEND-ISO-10303-21;\n"])


def _painted(step: StepFile, faces: list[int]) -> bytes:
    """gmsh finds the colour of a face only in a shell of its own, and in an assembly only on a whole part."""
    copy, targets = _Copy(step), {face: [face] for face in faces}
    placed = {
        n for link in step.of_kind(["NEXT_ASSEMBLY_USAGE_OCCURRENCE"]) for n in step.references(link)[1:]
    }
    for model in step.of_kind([MODEL]):
        inside = [face for face in step.leaves(model) if face in targets]
        shells = [copy.add(f"OPEN_SHELL('',(#{face}))") for face in inside]
        chain = step.upwards(model)
        products = [n for n in chain if step.kinds[n] == "PRODUCT_DEFINITION"]
        shapes = [n for n in chain if step.kinds[n].endswith("SHAPE_REPRESENTATION")]
        if len(inside) == 1 and all(_geometry(step, shape) in ([], [model]) for shape in shapes):
            targets[inside[0]].append(model)
        elif products and products[0] in placed and len(shapes) <= 2:
            for face, shell in zip(inside, shells, strict=True):
                targets[face].append(_as_part(step, copy, shell, products[0], shapes))
            shells = []
        copy.put(model, f"{MODEL}('',{_listed(shells)})")
    styled = []
    for mark, face in enumerate(faces, 1):
        style = copy.add("COLOUR_RGB('',{:.6f},{:.6f},{:.6f})".format(*paint(mark)))
        for wrapper in _STYLE_CHAIN:
            style = copy.add(wrapper.format(style))
        styled += [copy.add(f"STYLED_ITEM('',(#{style}),#{target})") for target in targets[face]]
    if styled:
        context = max(map(step.references, step.shapes), key=len)[-1]
        copy.add(f"MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',{_listed(styled)},#{context})")
    return copy.text()


def _geometry(step: StepFile, shape: int) -> list[int]:
    return [item for item in step.references(shape)[:-1] if step.kinds[item] != _PLACING[0]]


def _as_part(step: StepFile, copy: _Copy, shell: int, parent: int, shapes: list[int]) -> int:
    """Make a shell a part of its product, in the same place. Gives the part's surface model."""
    add, context = copy.add, step.references(shapes[0])[-1]
    origin = add("CARTESIAN_POINT('',(0.,0.,0.))")
    axes = add(f"AXIS2_PLACEMENT_3D('',#{origin},$,$)")
    model = add(f"{MODEL}('',(#{shell}))")
    shape = add(f"MANIFOLD_SURFACE_SHAPE_REPRESENTATION('',(#{axes},#{model}),#{context})")
    part = add(step.records[parent].decode(errors="replace"))
    defined = add(f"PRODUCT_DEFINITION_SHAPE('','',#{part})")
    add(f"SHAPE_DEFINITION_REPRESENTATION(#{defined},#{shape})")
    use = add(f"NEXT_ASSEMBLY_USAGE_OCCURRENCE('{shell}','','',#{parent},#{part},$)")
    used = add(f"PRODUCT_DEFINITION_SHAPE('','',#{use})")
    shift = add(f"ITEM_DEFINED_TRANSFORMATION('','',#{axes},#{axes})")
    link = add(
        f"(REPRESENTATION_RELATIONSHIP('','',#{shape},#{shapes[-1]})"
        f"REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#{shift})SHAPE_REPRESENTATION_RELATIONSHIP())"
    )
    add(f"CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#{link},#{used})")
    return model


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
