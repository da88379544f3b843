"""Names of properties and materials, from the comments that pre-processors write."""

import re
from dataclasses import dataclass, field

from ..source import label
from .cards import Card

# `kind` starts with M for a material. A comment without an `id` names the card that follows it.
_FORMS = (
    rb"[ ]?Femap[^:\n]{0,40}? (?P<kind>Material|Property) (?P<id>\d{1,18}) ?:(?P<name>.*)",
    rb"HMNAME +(?P<kind>MAT|PROP)S?[ ]{0,40}(?P<id>\d{1,18})[ ]*\"(?P<name>[^\"\n]*)",
    rb"ANSA_NAME_COMMENT;(?P<id>\d{1,18});(?P<kind>MAT|P)\w{0,8};(?P<name>[^;\n]*)",
    rb"\*[ ]{0,8}I-DEAS (?P<kind>Material|Property): *(?P<id>\d{1,18}) +name:(?P<name>.*)",
    rb"\*[ ]{0,8}(?:NX |Simcenter )?(?P<kind>Material|Property)(?: name)?:(?P<id>)(?P<name>.*)",
    rb"[ ]?(?P<kind>Material) Record ?:(?P<id>)(?P<name>.*)",
    rb"[ ]{0,8}(?P<kind>Material|Property)(?: name| ID)? ?(?P<id>\d{0,18}) ?:(?P<name>.*)",
    rb"[ ]?Elements and Element (?P<kind>Properties) for region ?:(?P<id>)(?P<name>.*)",
)
_PATTERNS = [re.compile(rb"(?i)\$" + form) for form in _FORMS]
_CANDIDATE = re.compile(
    rb"\$(?i:[ *]{0,9}(?:Femap|HMNAME|ANSA_N|I-DEAS|NX |Simc|Mater|Prop|Elements a)).{0,400}"
)
_MORE_COMMENTS = re.compile(rb".{0,400}\n(?:(?:\$.{0,400}|[ \r]{0,100})\n){0,30}")


@dataclass
class Names:
    """Both tables are keyed first by whether the name is a material's."""

    _by_id: dict[tuple[bool, int], str] = field(default_factory=dict)
    _by_place: dict[tuple[bool, int], str] = field(default_factory=dict)

    def read(self, piece: bytes, place: int) -> None:
        """Note the names in a piece of the deck."""
        counted = 0
        for comment in _CANDIDATE.finditer(piece) if b"$" in piece else ():
            found = next(filter(None, (pattern.match(comment[0]) for pattern in _PATTERNS)), None)
            if found is None:
                continue
            is_material, name = found["kind"][:1] in b"Mm", label(found["name"])
            if found["id"]:
                self._by_id[is_material, int(found["id"])] = name
            elif between := _MORE_COMMENTS.match(piece, comment.start()):
                place, counted = place + piece.count(b"\n", counted, comment.start()), comment.start()
                self._by_place[is_material, place + between[0].count(b"\n")] = name

    def of(self, card: Card) -> str:
        """The name of a material or a property."""
        is_material = card.name.startswith("M")
        by_place = self._by_place.get((is_material, card.place), "")
        return self._by_id.get((is_material, card.integer(0)), by_place)
