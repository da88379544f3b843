"""What a report says, apart from how it is set. `html.to_html` and `pdf.to_pdf` write it.

Every `str` is printed as it stands, so users' names need no escaping. Only `Symbols` is typeset.
"""

import re
import struct
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from ...calc.messages import Notice
from ...calc.steps import Step
from ...extractor.model import InputFile
from ..results.title_block import TitleBlock
from ..results.wording import SEVERITY_WORDS

# "warn" is for what is neither passed nor failed; "muted" for what does not count; "band" heads rows.
Tone = Literal["", "pass", "fail", "warn", "muted", "strong", "band"]
_DOCUMENT_NUMBER, _REVISION = "Document number", "Revision"
_SCRIPTS = re.compile(r"(?<=[\w'])_([^\W_]+(?:,(?:[a-z]|le)\b)?)|\^(-?\d+(?:\.\d+)?)")
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


class Symbols(str):
    """The program's own text, in which S_f1 and A_DB,h get subscripts and x^0.8 a superscript."""


@dataclass(frozen=True)
class Paragraph:
    """Running text. The tones "pass", "fail" and "warn" put it in a coloured box."""

    text: str
    tone: Tone = ""


@dataclass(frozen=True)
class Facts:
    """Labels with their values."""

    rows: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Notices:
    """Warnings with their codes, prices, places and elements, and the lines that settle them."""

    notices: Sequence[Notice]
    prominent: Sequence[str] = ()

    def tone(self, notice: Notice) -> Tone:
        """Only what may make a result too favourable is red. A `prominent` code is at least amber."""
        if notice.severity == "high":
            return "fail"
        return "warn" if notice.code in self.prominent else ""


@dataclass(frozen=True)
class Row:
    """A row with fewer cells than the table has columns spreads its last over the rest.

    `key` names the part of the `Viewer`'s scene that a click on the row finds.
    """

    cells: Sequence[str]
    tone: Tone = ""
    key: str = ""


@dataclass(frozen=True)
class Table:
    """`numeric` columns are set right and never wrapped, `strong` ones bold. No rows, no table."""

    headings: Sequence[str]
    rows: Sequence[Row]
    numeric: Sequence[int] = ()
    caption: str = ""
    strong: Sequence[int] = ()


@dataclass(frozen=True)
class Formulas:
    """Worked lines: symbol = formula = numbers put in = value, and the clause.

    A step without numbers is a given value, which its `formula` describes. All of a step is `Symbols`.
    """

    steps: Sequence[Step]
    caption: str = ""
    note: str = ""


@dataclass(frozen=True)
class Figure:
    """A plot. The page takes the SVG if there is one of moderate size."""

    caption: str
    png: bytes
    svg: bytes | None = None


@dataclass(frozen=True)
class Viewer:
    """The 3-D view, as `scene.scene_of` describes it. It is left out on paper."""

    scene: Mapping[str, Any]


@dataclass(frozen=True)
class Section:
    """Sections nest, and are numbered by the writers. `new_page` holds on paper."""

    title: str
    blocks: Sequence["Block"]
    new_page: bool = False


Block = Paragraph | Facts | Notices | Table | Formulas | Figure | Viewer | Section


@dataclass(frozen=True)
class Verdict:
    """The first thing that a reader sees."""

    tone: Tone
    headline: str
    detail: str = ""


@dataclass(frozen=True)
class Document:
    """`summary` stands under the verdict. The writers add the contents, checksums and signature block.

    `title_block` has the labels and entries that identify the document; `title_entries` makes them.
    """

    title: str
    subject: str
    verdict: Verdict
    summary: Sequence[Block]
    sections: Sequence[Section]
    program_version: str
    inputs: Sequence[InputFile] = ()
    signatories: Sequence[str] = ("Prepared by", "Checked by", "Approved by")
    title_block: Sequence[tuple[str, str]] = ()

    @property
    def program(self) -> str:
        return f"holdcheck {self.program_version}"

    @property
    def reference(self) -> str:
        """The document's number and revision, for the head of every page."""
        entries = dict(self.title_block)
        revision = entries.get(_REVISION) and f"rev. {entries[_REVISION]}"
        return ", ".join(filter(None, (entries.get(_DOCUMENT_NUMBER), revision)))

    def record(self) -> Section:
        """The closing section, which ties the report to its program and inputs."""
        rows = [Row((file.name, file.sha256)) for file in self.inputs]
        files = Table(("Input file", "SHA-256"), rows) if rows else Paragraph("No input came from a file.")
        text = f"Worked by {self.program}, which has no class approval. The result is the signatories' own."
        return Section("Record and signatures", (Paragraph(text), files))


def title_entries(block: TitleBlock, imo_number: str = "", hull_number: str = "") -> list[tuple[str, str]]:
    """The title block. An entry that was not given stays empty, to be filled in on paper."""
    return [
        ("IMO number", imo_number),
        ("Hull number", hull_number),
        (_DOCUMENT_NUMBER, block.document_number),
        (_REVISION, block.revision),
        ("Date", block.date),
        ("Author", block.author),
    ]


def notice_heading(notice: Notice) -> str:
    """The code, and which way the result may be wrong."""
    return notice.code if notice.severity == "note" else f"{notice.code}: {SEVERITY_WORDS[notice.severity]}"


def numbered(blocks: Iterable[Block], prefix: str = "") -> Iterator[tuple[str, Block]]:
    """The blocks, each section with its number."""
    count = 0
    for block in blocks:
        count += isinstance(block, Section)
        yield (f"{prefix}.{count}".lstrip(".") if isinstance(block, Section) else ""), block


def printable(text: str) -> str:
    """Text in which control characters, which would vanish or reorder a line, show as their code points."""
    return _UNPRINTABLE.sub(lambda found: code_point(found[0]), text.replace("\r\n", "\n").replace("\t", " "))


def code_point(character: str) -> str:
    return f"[U+{ord(character):04X}]"


def typeset(escaped: str) -> str:
    """Escaped `Symbols` with <sub> and <sup> tags, which both writers understand."""
    return _SCRIPTS.sub(
        lambda found: f"<sub>{found[1]}</sub>" if found[1] else f"<sup>{found[2]}</sup>", escaped
    )


def png_size(png: bytes) -> tuple[int, int]:
    """Width and height in pixels."""
    return struct.unpack(">II", png[16:24])


def id_ranges(ids: Iterable[int], most: int = 12) -> str:
    """Element ids as "3–7, 12". Past `most` ranges, the rest are counted."""
    runs: list[list[int]] = []
    for value in sorted(set(ids)):
        if runs and value == runs[-1][1] + 1:
            runs[-1][1] = value
        else:
            runs.append([value, value])
    text = ", ".join(str(first) if first == last else f"{first}–{last}" for first, last in runs[:most])
    left = sum(last - first + 1 for first, last in runs[most:])
    return f"{text} and {left} more" if left else text


def whereabouts(notice: Notice) -> str:
    """The place and the elements of a notice, or nothing."""
    found = []
    if notice.position_m:
        found.append("At x = {:.2f}, y = {:.2f}, z = {:.2f} m.".format(*notice.position_m))
    if notice.element_ids:
        found.append(f"Elements {id_ranges(notice.element_ids)}.")
    return " ".join(found)
