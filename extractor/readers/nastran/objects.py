"""A model that pyNastran holds: a script's BDF object, or the geometry of an OP2 file."""

from collections.abc import Iterator
from itertools import chain
from typing import Any

from ...model import InputFile, Model
from ..assembly import Report
from .bulk import Bulk
from .cards import Card
from .mechanics import selected_sets
from .reader import WANTED, to_model
from .tables import IN_BULK

_ONE_CARD_EACH = (
    "nodes",
    "coords",
    "elements",
    "rigid_elements",
    "properties",
    "materials",
    "MATS1",
    "tables",
)
_SEVERAL_EACH = ("spcs", "spcadds", "mpcs")
_SPACING = 10_000  # between the places given to cards, so that a comment fits before each


def from_bdf(bdf: Any, name: str, form: str = "Nastran", inputs: tuple[InputFile, ...] = ()) -> Model:
    """The object's cards go the way of a deck's. It need not be cross-referenced, and is not changed."""
    report = Report(lambda _: name)
    if bdf.grdset is not None and bdf.grdset.cp:
        raise report.error(
            0, "pyNastran has ignored GRDSET's coordinate system. Give the deck's path instead."
        )
    if bdf.superelement_models:
        report.fault("unread-part", 0, "superelements are not read. Export the model as one flat deck.")
    bulk = Bulk(report, WANTED)
    bulk.add(_cards(bdf, bulk))
    for kind in bdf.card_count.keys() - WANTED - IN_BULK - {"ENDDATA"}:
        report.skipped.setdefault(kind, bdf.card_count[kind])
    return to_model(bulk, name, form, inputs, selected_sets(str(bdf.case_control_deck or "").encode()))


def _cards(bdf: Any, bulk: Bulk) -> Iterator[Card]:
    single = (card for kind in _ONE_CARD_EACH for card in getattr(bdf, kind).values())
    several = (card for kind in _SEVERAL_EACH for cards in getattr(bdf, kind).values() for card in cards)
    for number, card in enumerate(chain(single, several, filter(None, (bdf.baror, bdf.beamor))), 1):
        if card.comment:
            bulk.names.read(
                card.comment.encode(errors="replace"), number * _SPACING - card.comment.count("\n")
            )
        if card.type not in WANTED and card.type not in IN_BULK:
            bulk.report.skip(card.type)
            continue
        try:
            fields = [
                b"" if value is None else str(value).upper().encode() for value in card.repr_fields()[1:]
            ]
        except Exception as error:  # pyNastran checks a card as it writes it, with any kind of exception
            raise bulk.report.error(
                0, f"pyNastran cannot write a {card.type} ({error!r:.200}). Correct it."
            ) from error
        yield Card(
            card.type, [b"" if field == b"NAN" else field for field in fields], number * _SPACING, bulk.report
        )
