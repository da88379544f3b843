"""Nastran bulk data, from any pre-processor."""

from dataclasses import replace

from ...model import InputFile, Model
from .. import assembly
from ..source import Source
from . import design, materials, mechanics, properties, systems
from .bulk import Bulk
from .deck import Deck
from .vocabulary import judge_skipped

WANTED = frozenset((*systems.CARDS, *materials.CARDS, *properties.CARDS, *mechanics.CARDS, *design.CARDS))
_CONTROL_BYTES = 2**20  # so much of each stretch before BEGIN BULK is searched; real ones are a few pages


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
    return to_model(bulk, source.name, "Nastran", inputs, control)


def to_model(bulk: Bulk, name: str, form: str, inputs: tuple[InputFile, ...], control: bytes) -> Model:
    """The model of some cards. `control` is the executive and case control."""
    report = bulk.report
    grids = assembly.in_order(systems.with_defaults(bulk.take_grids(), bulk), "GRID", report)
    index = assembly.Index(grids.ids)
    frames = systems.Systems(bulk, grids, index)
    nodes = replace(grids, values=frames.positions())
    steels = materials.Materials(bulk)
    groups = properties.Properties(bulk, steels, design.Design(bulk, design.is_optimisation(control)))
    shells = groups.for_shells(assembly.connect(bulk.take_shells(), index, report, properties.card_name))
    beams = mechanics.with_bar_defaults(bulk.take_beams(), bulk)
    beams = assembly.connect(beams, index, report, properties.card_name)
    beams = groups.for_beams(assembly.without_outlines(shells, beams, report) if groups.absent else beams)
    judge_skipped(report)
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
            shells, beams, groups, mechanics.selected_sets(control)
        ),
    )
