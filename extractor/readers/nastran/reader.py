"""Nastran bulk data, from any pre-processor."""

import re
from dataclasses import replace

from ...model import InputFile, Model
from .. import assembly
from ..source import Source
from . import materials, mechanics, properties, systems
from .bulk import Bulk
from .deck import Deck

WANTED = frozenset((*systems.CARDS, *materials.CARDS, *properties.CARDS, *mechanics.CARDS))
_SOLID = re.compile(r"CHEX|CPENT|CTETR|CPYR")
_MOVES_NODES = re.compile(r"(SELOC|SEMPLN|RELOC|INSTNCE|MDLOC|MDMOVE|MDMIR\d|MDROT\d|MDTRAN)$")
# Cards with an element's C that are surely no plating.
_KNOWN = re.compile(
    r"C(ONM|MASS|DAMP|VISC|ORD|SET|AERO|HBDY|ONV|REEP|AMPB|SSCHD|ELAS|BUSH|GAP|WELD|FAST|SEAM|BEND|BEAM3|"
    r"SUP|LOAD|Y[A-Z]|ONTACT|BARAO|END$)"
)
_MOST_NOTICES = 50
_CONTROL_BYTES = 2**20


def read(source: Source) -> Model:
    """Read a deck and the files that it includes."""
    deck = Deck.open(source)
    bulk = Bulk(deck.report, WANTED)
    bulk.read(deck)
    control = b"\n".join(
        part.text[part.start : min(part.stop, part.start + _CONTROL_BYTES)] for part in deck.control
    )
    inputs = tuple(dict.fromkeys(deck.files.inputs))
    del deck  # with it goes the text of the included files
    return to_model(bulk, source.name, "Nastran", inputs, mechanics.selected_sets(control))


def to_model(bulk: Bulk, name: str, form: str, inputs: tuple[InputFile, ...], restraints: set[int]) -> Model:
    """The model of some cards. `restraints` are the SPC sets that the case control selects."""
    report = bulk.report
    grids = assembly.in_order(systems.with_defaults(bulk.take_grids(), bulk), "GRID", report)
    index = assembly.Index(grids.ids)
    frames = systems.Systems(bulk, grids, index)
    nodes = replace(grids, values=frames.positions())
    steels = materials.Materials(bulk)
    groups = properties.Properties(bulk, steels)
    shells = groups.for_shells(assembly.connect(bulk.take_shells(), index, report, properties.card_name))
    beams = mechanics.with_bar_defaults(bulk.take_beams(), bulk)
    beams = assembly.connect(beams, index, report, properties.card_name)
    beams = groups.for_beams(assembly.without_outlines(shells, beams, report) if groups.absent else beams)
    _judge_skipped(report)
    return assembly.build(
        nodes,
        shells,
        beams,
        report,
        name=name,
        format=form,
        inputs=inputs,
        groups=tuple(groups.groups),
        materials=tuple(steels.found),
        mechanics=mechanics.MechanicsReader(bulk, nodes, index, frames).read(
            shells, beams, groups, restraints
        ),
    )


def _judge_skipped(report: assembly.Report) -> None:
    """Speak up about skipped cards that may be structure."""
    for name, count in report.skipped.items():
        place, cards = report.first_places.get(name, 0), f"{count} {name} cards are not read."
        if _MOVES_NODES.match(name):
            report.fault("unread-part", place, f"{cards} They move nodes: export the model as one flat deck.")
        elif len(report.notices) > _MOST_NOTICES:
            continue
        elif _SOLID.match(name):
            report.notice("skipped-elements", place, f"{cards} Plating must be modelled with shells.")
        elif name.startswith("C") and not _KNOWN.match(name):
            text = "If they are shells, each leaves a false manhole: write them as CQUAD4 or CTRIA3."
            report.notice("skipped-elements", place, f"{cards} {text}")
