"""Assessments for the tests of the reports, and the reports as text."""

import io
from functools import cache

import lxml.html
import pypdf

import holdcheck
from holdcheck.calc.hold.measured import (
    Cargo,
    Condition,
    Cut,
    Floor,
    Girder,
    Hold,
    MemberEnd,
    Opening,
    Strip,
    VolumeCurve,
)
from holdcheck.calc.hold.rules import Ship
from holdcheck.extractor.model import InputFile
from holdcheck.plugins.reports.document import Section
from holdcheck.plugins.reports.html import to_html
from holdcheck.plugins.reports.pdf.pages import to_pdf
from holdcheck.plugins.results.hold import evaluate
from holdcheck.test_models.hold.design import Design
from holdcheck.test_models.hold.generator import build, ship_file
from holdcheck.test_models.hold.practice import Practice

SHIP_NAME = "<i>M/V & Co</i> Волга Şığ İzmir"
FORMULA_NAME, SCRIPT_NAME = "=77+11 $x_$", "</script><script>window.hacked=1</script>"
CHECKSUM = "0123456789abcdef" * 4
CARGOES = (
    Cargo(FORMULA_NAME, 3.0),
    Cargo(SCRIPT_NAME, 1.05, 0.4),
    Cargo("<r>chips</r>", 0.5),
    Cargo("coils", kind="steel"),
)


def floor_end(sign, outer_mm=13.0, inner_mm=13.5, hole_mm=750.0):
    """Two cuts at the support, and two openings in plates of their own."""

    def through(y, t):
        strips = (Strip((1800 - hole_mm) / 2, t, 315, 820, f"P{y}", (int(10 * y),)),) * 2
        return Cut(strips, sign * y, Opening(sign * y, 500, 750))

    strakes = (Strip(1000, 14.0, 235, 820, "P1", (1, 2, 3)), Strip(800, 15.0, 355, 820, "P1", (7,)))
    support = (Cut(strakes, sign * 11.2), Cut((Strip(1800, 14.5, 315, 820, "P1"),), sign * 10.9))
    return MemberEnd(support, (through(10.2, outer_mm), through(9.4, inner_mm)), s1_m=0.82)


def typed_hold(number=3, design_mass_t=12_500.0, girders=True, manholes=True, **second_port):
    """A hold without a model. The keywords are those of `floor_end`, for the port end of F2."""

    def end(sign, **changes):
        whole = floor_end(sign, **changes)
        return whole if manholes else MemberEnd(whole.cuts, s1_m=0.82)

    floors = (
        Floor("F1", 102.5, 23.0, end(1), end(-1)),
        Floor("F2", 105.0, 23.0, end(1, **second_port), end(-1)),
        Floor("F3", 107.6, 22.0, None, end(-1)),
        Floor("F4", 110.0, 21.0, end(1), end(-1)),
    )
    solid = Cut((Strip(1800, 16.0, 315, 850),))
    pierced = (Cut((Strip(1100, 16.0, 315, 850),), None, Opening(101.2)),) * manholes
    webs = (
        Girder("G1", -4.0, MemberEnd((solid,), pierced, eta2=1.1), None),
        Girder("G2", 4.0, MemberEnd((solid,)), MemberEnd((solid,), pierced)),
    )
    volume = VolumeCurve((0, 2, 4.2, 12, 19), (0, 1150, 2600, 8300, 12_000))
    return Hold(100.0, 112.5, 19.0, 1.8, floors, webs * girders, volume, number, design_mass_t)


def typed_result(*holds, loads=None, name=SHIP_NAME, **particulars):
    ship = Ship(name, deadweight_t=75_000, freeboard_type="B", **particulars)
    conditions = [Condition(SCRIPT_NAME, FORMULA_NAME, loads)] if loads else []
    inputs = [InputFile("<b>holds</b>.toml", CHECKSUM)]
    return evaluate(holds or [typed_hold()], ship, CARGOES, conditions, inputs=inputs)


@cache
def modelled_result(holds=1):
    """Short holds from the generator, with names that look like markup."""
    design, practice = Design(holds=((2.55,) * 4,) * holds, outfitted=False, overhang_bays=1), Practice()
    ship = ship_file(design, practice)
    ship["ship"]["name"] = SHIP_NAME
    ship["cargo"] = [{"name": name, "density_t_m3": 3.0} for name in (FORMULA_NAME, SCRIPT_NAME)]
    ship["condition"] = [{"name": SCRIPT_NAME, "cargo": FORMULA_NAME, "mass_t": {"3": 1000}}]
    return holdcheck.assess(build(design, practice), ship=ship)


def pdf_pages(document):
    return [
        " ".join(page.extract_text().split()) for page in pypdf.PdfReader(io.BytesIO(to_pdf(document))).pages
    ]


def page_tree(document):
    return lxml.html.document_fromstring(to_html(document))


def blocks_of(blocks):
    for block in blocks:
        yield from blocks_of(block.blocks) if isinstance(block, Section) else [block]
