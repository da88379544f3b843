"""The data lines of *ELEMENT: which types are shells or beams, and their nodes."""

import re
from dataclasses import dataclass

import numpy as np

from ...model import Ints
from ..assembly import Rows, four_corners
from ..number_blocks import columns, whole
from .keywords import Keyword

_SHELL = re.compile(r"(?:S|STRI|M3D|CPS|CPE)([34689])[A-Z5]*")
_LINE = re.compile(r"(?:B|PIPE)[23]([123])[A-Z]*|T[23]D([23])[A-Z]*|FRAME[23]D")
WITHOUT_STIFFNESS = re.compile(r"MASS|ROTARYI|DASHPOT|SFM")
LINKS = re.compile(r"SPRING|CONN|DCOUP|RB[23]D|GAP|JOINT")


@dataclass(frozen=True)
class Block:
    """Elements of one type. `rows` holds their corners or ends, and `nodes` the mid-side nodes too.

    A beam's column "aim" is the node that its first axis points to, or 0.
    """

    rows: Rows
    nodes: Ints

    @property
    def is_shell(self) -> bool:
        """Else they are beams."""
        return self.rows.values.shape[1] == 4


def read_block(keyword: Keyword) -> Block | None:
    """None if the elements are neither shells nor beams."""
    kind = keyword.key("TYPE")
    if shell := _SHELL.fullmatch(kind):
        count = int(shell[1])
        table, places = _records(keyword, count, 0)
        corners = four_corners(table[:, 1 : 4 if count in (3, 6) else 5])
        return Block(Rows.of(table[:, 0], corners, places, plain=count <= 4 and kind[0] == "S"), table[:, 1:])
    if line := _LINE.fullmatch(kind):
        count = 3 if line[1] == "2" or line[2] == "3" else 2
        is_truss = kind[0] == "T"
        table, places = _records(keyword, count, 0 if is_truss else 1)
        rows = Rows.of(
            table[:, 0], table[:, [1, count]], places, plain=count == 2, aim=0 if is_truss else table[:, -1]
        )
        return Block(rows, table[:, 1 : count + 1])
    return None


def count_elements(keyword: Keyword) -> int:
    """Without knowing their type: a line that ends in a comma runs on."""
    blocks = [text[start:stop].strip() for text, start, stop, _ in keyword.data]
    run_on = sum(block.count(b",\n") + block.count(b",\r\n") + block.count(b", \n") for block in blocks)
    return sum(block.count(b"\n") + 1 for block in blocks if block) - run_on


def _records(keyword: Keyword, nodes: int, optional: int) -> tuple[Ints, Ints]:
    """Each element's id, nodes and optional nodes (else 0), and its place. One may span lines."""
    values, counts, places = keyword.numbers()
    width = nodes + 1
    if len(counts) and counts.min() < width and len(values) % width == 0:
        ends = np.cumsum(counts)
        if (ends % width == 0).sum() * width == len(values):
            places, counts = places[(ends - counts) % width == 0], np.full(len(values) // width, width)
    for line in np.flatnonzero((counts < width) | (counts > width + optional)):
        surplus = values[counts[:line].sum() + width + optional :][: counts[line] - width - optional]
        if counts[line] < width or not np.isnan(surplus).all():
            text = f"{keyword.get('TYPE')} has {nodes} nodes, but this line gives {counts[line] - 1}."
            raise keyword.report.error(int(places[line]), f"{text} Correct it, or export the model again.")
    table = columns(values, counts, width + optional)
    if optional:
        table = np.column_stack([table[:, :width], np.nan_to_num(table[:, width:])])
    return whole(table, places, keyword.report), places
