"""A model that pyNastran holds: a script's BDF object, or the geometry of an OP2 file."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from ...model import InputFile, Model
from ..assembly import Report
from .bulk import Bulk
from .cards import Card
from .reader import WANTED, to_model
from .tables import IN_BULK, SHELLS

_ONE_CARD_EACH = (
    "nodes",
    "coords",
    "elements",
    "rigid_elements",
    "properties",
    "materials",
    "MATS1",
    "tables",
    "desvars",
    "dvprels",
)
_SEVERAL_EACH = ("spcs", "spcadds", "mpcs")
_SPACING = 10_000  # between the places given to cards, so that a comment fits before each


def from_bdf(
    bdf: Any,
    name: str,
    form: str = "Nastran",
    inputs: tuple[InputFile, ...] = (),
    passed_over: Iterable[str] = (),
) -> Model:
    """The object's cards go the way of a deck's. It need not be cross-referenced, and is not changed.

    `passed_over` names what the file held and the object does not.
    """
    report = Report(lambda _: name)
    if form == "Nastran" and b"CSTM" in _op2_tables(bdf) and any(node.Cp() for node in bdf.nodes.values()):
        text = "pyNastran turns the coordinate systems of a CSTM table wrongly."
        raise report.error(0, f"{text} Give the OP2 file's path instead.")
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
    for kind, count in bdf.reject_count.items():  # also those that a script has disabled
        report.skipped.setdefault(kind, count)
    for kind in passed_over:
        report.skip(kind)
    return to_model(bulk, name, form, inputs, f"SOL {bdf.sol}\n{bdf.case_control_deck or ''}".encode())


def _op2_tables(bdf: Any) -> list[bytes]:
    """The tables that the object was read from; none if it comes from a deck."""
    return getattr(bdf, "table_names", [])


def _fields(card: Any, from_op2: bool) -> list[Any]:
    """As they would be written, but for corner thicknesses: pyNastran writes 1.0 as a blank."""
    fields = card.repr_fields()[1:]
    layout = SHELLS.get(card.type)
    if layout and layout.thickness:
        # An OP2 file stores a blank as -1, which pyNastran keeps for some elements and makes 1.0 for others.
        blanks = (-1.0, 1.0) if from_op2 else ()
        fields += [None] * (max(layout.thickness + layout.corners, layout.flag + 1) - len(fields))
        for corner in range(layout.corners):
            value = getattr(card, f"T{corner + 1}")
            fields[layout.thickness + corner] = None if value in blanks else value
    return fields


def _cards(bdf: Any, bulk: Bulk) -> Iterator[Card]:
    single = (card for kind in _ONE_CARD_EACH for card in getattr(bdf, kind).values())
    several = (card for kind in _SEVERAL_EACH for cards in getattr(bdf, kind).values() for card in cards)
    from_op2 = bool(_op2_tables(bdf))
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
                b"" if value is None else str(value).upper().encode() for value in _fields(card, from_op2)
            ]
        except Exception as error:  # pyNastran checks a card as it writes it, with any kind of exception
            raise bulk.report.error(
                0, f"pyNastran cannot write a {card.type} ({error!r:.200}). Correct it."
            ) from error
        yield Card(
            card.type, [b"" if field == b"NAN" else field for field in fields], number * _SPACING, bulk.report
        )
