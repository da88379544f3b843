"""Small OCX, STEP and IGES files written out as text, and measures of what was read."""

import numpy as np

from holdcheck.extractor.gmsh_session import import_gmsh
from holdcheck.extractor.readers import read_model


def read_text(tmp_path, name, text, encoding="utf-8"):
    path = tmp_path / name
    if path.suffix in (".step", ".stp", ".iges", ".igs"):
        import_gmsh()  # the reader starts gmsh in another process, which could not skip the test
    path.write_bytes(text.encode(encoding))
    return read_model(path)


def areas(model):
    """The area of each plate, by id."""
    a, b, c = (model.nodes[model.shells[:, corner]] for corner in range(3))
    sizes = np.linalg.norm(np.cross(b - a, c - a), axis=1) / 2
    return {int(number): sizes[model.shell_ids == number].sum() for number in np.unique(model.shell_ids)}


def area(model):
    return sum(areas(model).values())


def inner_extent(model):
    """The lowest and highest corner of the openings in the standard floor."""
    nodes = model.nodes[np.unique(model.shells)]
    inner = nodes[(np.abs(nodes[:, 1] - 3) < 2.99) & (np.abs(nodes[:, 2] - 1) < 0.99)]
    return inner.min(axis=0), inner.max(axis=0)


def codes(messages):
    return sorted(message.code for message in messages)


# OCX. The standard floor stands at x = 10, from y = 0 to 6 and z = 0 to 2.

FLOOR = [(10, 0, 0), (10, 6, 0), (10, 6, 2), (10, 0, 2)]


def words(values):
    return " ".join(repr(float(value)) for value in values)


def point(tag, at, more=""):
    return f'<{tag} coordinates="{words(at)}" unit="Um" {more}/>'


def direction(tag, vector):
    return f'<{tag} direction="{words(vector)}"/>'


def value(tag, number, unit="Um"):
    return f'<{tag} numericvalue="{number}" unit="{unit}"/>'


def tag(path, *content):
    """Nested elements, from a path like 'A id="1"/B'."""
    text = "".join(content)
    for name in path.split("/")[::-1]:
        text = f"<{name}>{text}</{name.split()[0]}>"
    return text


def line(start, end):
    return tag("Line3D", point("StartPoint", start), point("EndPoint", end))


def arc(start, middle, end):
    return tag(
        "CircumArc3D", point("StartPoint", start), point("IntermediatePoint", middle), point("EndPoint", end)
    )


def circle(centre, diameter, normal=(1, 0, 0)):
    return tag("Circle3D", value("Diameter", diameter), point("Center", centre), direction("Normal", normal))


def polygon(corners):
    return "".join(line(a, b) for a, b in zip(corners, [*corners[1:], corners[0]], strict=True))


def plate(curves=None, more="", thickness=None, name="P1"):
    contour = "" if curves == "" else tag("OuterContour", curves or polygon(FLOOR))
    steel = tag('PlateMaterial localRef="steel"', thickness or value("Thickness", 12, "Umm"))
    return tag(f'Plate id="{name}" name="{name}"', contour, steel, more)


def panel(plates=None, more=""):
    return tag('Panel id="panel" name="Floor 1"', tag("ComposedOf", plates or plate()), more)


def placed(at=(10, 3, 1), primary=(0, 1, 0), secondary=(0, 0, 1), reference='localRef="hole"'):
    axes = direction("PrimaryAxis", primary) + direction("SecondaryAxis", secondary)
    return tag(
        "CutBy/Hole2DContour", f"<HoleRef {reference}/>", tag("Transformation", point("Origin", at), axes)
    )


def ocx(vessel, shape="", units="", yield_stress=None):
    steel = tag(
        'MaterialCatalogue/Material id="steel" name="S1"', yield_stress or value("YieldStress", 315e6, "UPa")
    )
    holes = tag('HoleShapeCatalogue/Hole2D id="hole" GUIDRef="{AB-12}"', shape)
    content = tag("Vessel", vessel) + tag("ClassCatalogue", steel, holes) + tag("UnitsML/UnitSet", units)
    return f'<ocxXML xmlns="urn:ocx" schemaVersion="3.1.0">{content}</ocxXML>'


class Step:
    """A STEP file of one part, whose faces are polygons in planes of constant z."""

    def __init__(self, unit="SI_UNIT(.MILLI.,.METRE.)"):
        self.records = []
        length = self.add(f"(LENGTH_UNIT()NAMED_UNIT(*){unit})")
        angle = self.add("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))")
        self.context = self.add(
            f"(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT(({length},{angle}))"
            "REPRESENTATION_CONTEXT('',''))"
        )

    def add(self, record):
        self.records.append(record)
        return f"#{len(self.records)}"

    def point(self, at):
        return self.add("CARTESIAN_POINT('',({:f},{:f},{:f}))".format(*at))

    def axes(self, at):
        return self.add(f"AXIS2_PLACEMENT_3D('',{self.point(at)},$,$)")

    def face(self, name, width, height, z):
        corners = ",".join(
            self.point((x, y, z)) for x, y in ((0, 0), (width, 0), (width, height), (0, height))
        )
        bound = self.add("FACE_OUTER_BOUND('',{},.T.)".format(self.add(f"POLY_LOOP('',({corners}))")))
        plane = self.add(f"PLANE('',{self.axes((0, 0, z))})")
        return self.add(f"FACE_SURFACE('{name}',({bound}),{plane},.T.)")

    def shell(self, *faces):
        shell = self.add(f"OPEN_SHELL('',({','.join(faces)}))")
        return self.add(f"SHELL_BASED_SURFACE_MODEL('',({shell}))")

    def curve(self, name, *points):
        curve = self.add(f"POLYLINE('{name}',({','.join(map(self.point, points))}))")
        return self.add(f"GEOMETRIC_CURVE_SET('',({curve}))")

    def paint(self, item, colour):
        style = self.add(colour)
        for link in (
            "FILL_AREA_STYLE_COLOUR('',{})",
            "FILL_AREA_STYLE('',({}))",
            "SURFACE_STYLE_FILL_AREA({})",
            "SURFACE_SIDE_STYLE('',({}))",
            "SURFACE_STYLE_USAGE(.BOTH.,{})",
            "PRESENTATION_STYLE_ASSIGNMENT(({}))",
        ):
            style = self.add(link.format(style))
        return self.add(f"STYLED_ITEM('',({style}),{item})")

    def shape(self, *items):
        return self.add(f"SHAPE_REPRESENTATION('',({','.join(items)}),{self.context})")

    def text(self, *items):
        application = self.add("APPLICATION_CONTEXT('')")
        frame = self.add(f"PRODUCT_CONTEXT('',{application},'mechanical')")
        product = self.add(f"PRODUCT('Block 7','Block 7','',({frame}))")
        version = self.add(f"PRODUCT_DEFINITION_FORMATION('','',{product})")
        stage = self.add(f"PRODUCT_DEFINITION_CONTEXT('part definition',{application},'design')")
        definition = self.add(f"PRODUCT_DEFINITION('','',{version},{stage})")
        defined = self.add(f"PRODUCT_DEFINITION_SHAPE('','',{definition})")
        self.add(f"SHAPE_DEFINITION_REPRESENTATION({defined},{self.shape(*items)})")
        data = "".join(f"#{number}={record};\n" for number, record in enumerate(self.records, 1))
        return (
            "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n"
            f"FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));\nENDSEC;\nDATA;\n{data}ENDSEC;\nEND-ISO-10303-21;\n"
        )


class Iges:
    """An IGES file in metres."""

    def __init__(self):
        self.directory, self.data = [], []

    def add(self, kind, *values, form=0, level=0, matrix=0, colour=0, status=0, label=""):
        number, text = len(self.directory) + 1, [str(each) for each in (kind, *values)]
        rows = [",".join(text[at : at + 6]) + "," for at in range(0, len(text), 6)]
        rows[-1] = rows[-1][:-1] + ";"
        first = "".join(f"{field:8}" for field in (kind, len(self.data) + 1, 0, 0, level, 0, matrix, 0))
        second = "".join(f"{field:8}" for field in (kind, 0, colour, len(rows), form))
        self.directory += [f"{first}{status:08}", f"{second}{label:>24}{0:8}"]
        self.data += [f"{row:64}{number:8}" for row in rows]
        return number

    def patch(self, width, height, z, *tail, **fields):
        corners = [float(n) for x, y in ((0, 0), (width, 0), (0, height), (width, height)) for n in (x, y, z)]
        knots = [0.0, 0.0, 1.0, 1.0] * 2
        return self.add(128, *"111100100", *knots, *[1.0] * 4, *corners, 0.0, 1.0, 0.0, 1.0, *tail, **fields)

    def text(self):
        head = ["1H,,1H;,,,,,32,308,15,308,15,,1.,6,1HM,1,0.01,15H20240101.000000,", "1.E-6,100.,,,11,0;"]
        sections = {"S": [""], "G": head, "D": self.directory, "P": self.data}
        sections["T"] = ["".join(f"{letter}{len(rows):7}" for letter, rows in sections.items())]
        return "".join(
            f"{row:72}{letter}{number:7}\n"
            for letter, rows in sections.items()
            for number, row in enumerate(rows, 1)
        )
