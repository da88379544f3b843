"""A cover's net model and the rule's load cases as a Nastran deck."""

from collections.abc import Sequence
from dataclasses import replace

from ....calc.fe.connections import Springs
from ....calc.hatch.load_cases import LoadCase
from ....calc.messages import Notice
from ....extractor.hatch.loading import point_forces, shell_pressure
from ....extractor.hatch.net_mesh import modelled_part
from ....extractor.hatch.recognition import Cover
from ....extractor.hatch.solving import refuse_uneven_loads, unsupported_features
from ....extractor.hatch.supports import Link
from .. import nastran_deck

DECK_NAME = "load_cases.bdf"


def deck_text(cover: Cover, cases: Sequence[LoadCase]) -> str:
    """Subcase n is load case n. A model that is not held whole is left for the user to include."""
    refuse_uneven_loads(cover, cases)
    mesh, note = modelled_part(cover), ""
    if unsupported_features(cover):
        hinges = tuple(link for link in mesh.links if isinstance(link, Link) and link.is_hinge)
        mesh = replace(mesh, links=hinges, averages=(), springs=Springs())
        note = "INCLUDE its bulk data here, with net scantlings."
    loads = [
        nastran_deck.DeckCase(
            case.name,
            shell_pressure(cover, case)[: len(mesh.shells)] / 1000,
            (point_forces(cover, case) / cover.symmetry.node_copies[:, None])[: len(mesh.nodes)],
        )
        for case in cases
    ]
    supported = not note or cover.supports.origin != "model"
    return nastran_deck.deck_text(
        "Hatch cover load cases", mesh, cover.frame, loads, include_note=note, with_supports=supported
    )


def deck_notices(cover: Cover) -> list[Notice]:
    if not (features := unsupported_features(cover)):
        return []
    text = f"{DECK_NAME} leaves out the model, which has {features}."
    return [Notice("deck-without-model", f"{text} Include your own bulk data in it, with net scantlings.")]
