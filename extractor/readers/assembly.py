"""The last step of every FE reader: from ids as the file gives them to a checked Model."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields, replace
from typing import Any, Self

import numpy as np

from ...calc.messages import HoldcheckError, Notice, Severity, listed
from ..model import Floats, Ints, Mask, Model

MAX_COORDINATE = 1e12  # beyond any ship in any unit
UNREADABLE = "unreadable lines"
EDGES = "geometry edges"
_OUTLINE_SHARE = 0.9  # line elements along so much of the free edges and joints are a mesher's edges
_DENSE_IDS = 8  # up to this many ids for each row, a table finds rows faster than a search
LISTED_IDS = 1000  # ids kept in a notice, or with a feature that a solver lacks
_LISTED_NAMES = 40  # more unknown names than this mean a file of another kind


@dataclass(frozen=True)
class Rows:
    """Nodes or elements. `values` holds coordinates or node ids, and `more` any other columns.

    `places` are line numbers or the like, for `Report.where`.
    """

    ids: Ints
    values: Any
    places: Any
    more: dict[str, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, ids: Any, values: Any, places: Any = 0, **more: Any) -> Self:
        """Rows from arrays or lists; a single number stands for a whole column and takes no memory."""
        ids = np.asarray(ids, np.int64)

        def whole(column: Any) -> Any:
            return np.broadcast_to(column, len(ids)) if np.ndim(column) == 0 else np.asarray(column)

        return cls(ids, np.asarray(values), whole(places), {name: whole(more[name]) for name in more})

    @classmethod
    def join(cls, parts: list[Self]) -> Self:
        """One after another. There is at least one part, and all have the same columns."""
        columns = [_joined([getattr(part, item.name) for part in parts]) for item in fields(cls)[:3]]
        return cls(*columns, more={name: _joined([part[name] for part in parts]) for name in parts[0].more})

    def __len__(self) -> int:
        return len(self.ids)

    def __getitem__(self, name: str) -> Any:
        return self.more[name]

    def take(self, rows: Ints | Mask) -> Self:
        """Some of the rows."""
        ids = self.ids[rows]

        def some(column: Any) -> Any:
            return _repeated(column, len(ids)) if _is_constant(column) else column[rows]

        more = {name: some(column) for name, column in self.more.items()}
        return type(self)(ids, self.values[rows], some(self.places), more)

    def with_columns(self, **more: Any) -> Self:
        """The same rows with further columns."""
        return self.of(self.ids, self.values, self.places, **(self.more | more))


def _is_constant(column: Any) -> bool:
    return len(column) > 0 and column.strides[0] == 0


def _repeated(column: Any, count: int) -> Any:
    return np.broadcast_to(column[0], (count, *column.shape[1:]))


def _joined(columns: list[Any]) -> Any:
    columns = [column for column in columns if len(column)] or columns[:1]
    if all(_is_constant(column) and column[0].tobytes() == columns[0][0].tobytes() for column in columns):
        return _repeated(columns[0], sum(map(len, columns)))
    return np.concatenate(columns) if len(columns) > 1 else columns[0]


def no_nodes() -> Rows:
    """What `Rows.join` can start from."""
    return Rows.of([], np.zeros((0, 3)))


def no_elements(corners: int, **more: Any) -> Rows:
    """What `Rows.join` can start from."""
    return Rows.of([], np.zeros((0, corners), np.int64), **more)


class Index:
    """Finds the rows of ids, which are sorted and unique."""

    def __init__(self, ids: Ints) -> None:
        self._ids, self._table = ids, None
        if len(ids) and ids[0] >= 0 and ids[-1] < _DENSE_IDS * len(ids):
            self._table = np.full(ids[-1] + 3, -1)
            self._table[ids + 1] = np.arange(len(ids))

    def rows(self, wanted: Any) -> Ints:
        """The row of each id, or -1."""
        wanted = np.asarray(wanted, np.int64)
        if self._table is not None:
            return self._table.take(wanted + 1, mode="clip")
        if not len(self._ids):
            return np.full(wanted.shape, -1)
        rows = np.searchsorted(self._ids, wanted)
        return np.where(self._ids.take(rows, mode="clip") == wanted, rows, -1)


def distinct(values: Ints) -> tuple[Ints, Ints]:
    """As np.unique with the inverse, and fast for the long runs that property ids form."""
    found = np.unique(values[np.diff(values, prepend=values[:1] - 1) != 0])
    return found, Index(found).rows(values)


@dataclass
class Report:
    """What a reader has to say. `where` turns a place into the file's name and line."""

    where: Callable[[int], str]
    notices: list[Notice] = field(default_factory=list)
    faults: list[Notice] = field(default_factory=list)
    skipped: dict[str, int] = field(default_factory=dict)
    first_places: dict[str, int] = field(default_factory=dict)

    def error(self, place: int, text: str) -> HoldcheckError:
        """A refusal, to be raised."""
        return HoldcheckError(f"{self.where(place)}: {text}")

    def notice(self, code: str, place: int, text: str, ids: Any = (), severity: Severity = "note") -> None:
        """Warn."""
        named = tuple(map(int, ids[:LISTED_IDS]))
        self.notices.append(Notice(code, f"{self.where(place)}: {text}", named, severity=severity))

    def fault(self, code: str, place: int, text: str, ids: Any = ()) -> None:
        """Warn, and keep the model from being assessed."""
        self.notice(code, place, text, ids, "high")
        self.faults.append(self.notices.pop())

    def skip(self, name: str, count: int = 1, place: int = 0) -> None:
        """Count what is not read, and keep where it first stands."""
        self.first_places.setdefault(name, place)
        self.skipped[name] = self.skipped.get(name, 0) + int(count)


def in_order(rows: Rows, noun: str, report: Report) -> Rows:
    """Sorted by id. An exact repeat is dropped, and an id with two meanings is refused."""
    if (np.diff(rows.ids) > 0).all():
        return rows
    rows = rows.take(np.argsort(rows.ids, kind="stable"))
    again = np.flatnonzero(np.diff(rows.ids) == 0) + 1
    if not len(again):
        return rows
    for column in (rows.values, *rows.more.values()):
        one, other = (column[at].reshape(len(at), -1) for at in (again - 1, again))
        for row in again[((one != other) & ((one == one) | (other == other))).any(1)][:1]:
            raise report.error(
                rows.places[row],
                f"{noun} {rows.ids[row]} is defined twice, differently; the other is in "
                f"{report.where(rows.places[row - 1])}. Remove or renumber one.",
            )
    return rows.take(np.delete(np.arange(len(rows)), again))


def connect(elements: Rows, index: Index, report: Report, name: Callable[[Rows], str] | None = None) -> Rows:
    """Turn node ids into rows. Elements that lack a node, or have no extent, are reported and left out.

    `name` tells what the file calls the first of some elements.
    """
    corners = index.rows(elements.values)
    if corners.size and corners.min() < 0:
        lacking = (corners < 0).any(1)
        lost = elements.take(lacking)
        node = lost.values[0][corners[lacking][0] < 0][0]
        more = f" {len(lost) - 1} more elements lack a node." if len(lost) > 1 else ""
        text = f"{name(lost) if name else 'element'} {lost.ids[0]} uses node {node}, which is not defined."
        report.fault("missing-node", lost.places[0], f"{text}{more} Export the whole model again.", lost.ids)
        elements, corners = elements.take(~lacking), corners[~lacking]
    elements = replace(elements, values=corners)
    flat = _collapse(corners) if corners.shape[1] == 4 else corners[:, 0] == corners[:, 1]
    if flat.any():
        lost = elements.take(flat)
        text = f"{len(lost)} elements repeat their nodes so that they have no extent, and are left out"
        report.notice("degenerate-element", lost.places[0], f"{text}: {listed(lost.ids)}.", lost.ids)
        elements = elements.take(~flat)
    return elements


def _collapse(corners: Ints) -> Mask:
    """Make quadrilaterals with a repeated node triangles, in place. Returns those with no area."""
    a, b, c, d = corners.T
    odd = np.flatnonzero((a == b) | (b == c) | (d == a) | (a == c) | (b == d))
    flat = np.zeros(len(corners), bool)
    kept = corners[odd] != np.roll(corners[odd], -1, axis=1)
    flat[odd] = (kept.sum(1) != 3) | (a[odd] == c[odd]) | (b[odd] == d[odd])
    order = np.argsort(~kept, axis=1, kind="stable")[:, [0, 1, 2, 2]]
    corners[odd] = np.take_along_axis(corners[odd], order, axis=1)
    return flat


def four_corners(corners: Ints) -> Ints:
    """Triangles repeat their third node."""
    return corners[:, [0, 1, 2, 2]] if corners.shape[1] == 3 else corners


def build(nodes: Rows, shells: Rows, beams: Rows, report: Report, **rest: Any) -> Model:
    """The model of connected elements. Both kinds have the column "group", and shells "thickness"."""
    if len(nodes) and not np.abs(nodes.values).max() < MAX_COORDINATE:
        row = np.argmin((np.abs(nodes.values) < MAX_COORDINATE).all(1))
        raise report.error(nodes.places[row], f"node {nodes.ids[row]} has no usable position. Correct it.")
    if not (len(nodes) or report.faults):
        raise report.error(0, f"no nodes were found in this {rest['format']} file. Export the whole mesh.")
    thickness: Floats = np.array(shells["thickness"], float)
    thickness[~((thickness > 0) & (thickness < MAX_COORDINATE))] = np.nan
    return Model(
        nodes=np.ascontiguousarray(nodes.values, float),
        node_ids=nodes.ids,
        shells=np.ascontiguousarray(shells.values),
        shell_ids=shells.ids,
        shell_group=np.ascontiguousarray(shells["group"], np.int64),
        shell_thickness=thickness,
        beams=np.ascontiguousarray(beams.values),
        beam_ids=beams.ids,
        beam_group=np.ascontiguousarray(beams["group"], np.int64),
        skipped=dict(sorted(report.skipped.items())),
        notices=tuple(report.notices),
        faults=tuple(sorted(report.faults, key=lambda fault: fault.code != "cut-short")),
        **rest,
    )


def without_outlines(shells: Rows, beams: Rows, report: Report) -> Rows:
    """Drop line elements without sections if they trace the faces, as a mesher's saved edges do.

    Taken for stiffeners they would make panels seem small. Stiffeners never line every free edge.
    """
    if not (len(beams) and len(shells)):
        return beams

    def keys(a: Ints, b: Ints) -> Ints:
        return (np.minimum(a, b) << 32 | np.maximum(a, b))[a != b]

    edges = keys(shells.values, np.roll(shells.values, -1, axis=1))
    edges, uses = np.unique(edges, return_counts=True)
    outline = edges[uses != 2]  # free edges and joints
    lined = Index(np.unique(keys(*beams.values.T))).rows(outline) >= 0
    return only_stiffeners(
        beams, np.full(len(beams), not len(outline) or lined.mean() < _OUTLINE_SHARE), report
    )


def only_stiffeners(beams: Rows, wanted: Mask, report: Report) -> Rows:
    """Leave out the line elements that are edges of the geometry, and say so."""
    if wanted.all():
        return beams
    edges = beams.take(~wanted)
    report.skip(EDGES, len(edges))
    report.notice(
        "edges-not-stiffeners",
        edges.places[0],
        f"{len(edges)} line elements without a section or a group are taken as edges of the geometry, not "
        "as stiffeners. If they are stiffeners, give them a section or a physical group.",
        edges.ids,
        "low",
    )
    return beams.take(wanted)


def note_skipped_elements(kinds: dict[str, int], report: Report, place: int = 0) -> None:
    """Count elements that are neither shells nor beams but may be structure, and warn of them."""
    for kind, count in kinds.items():
        report.skip(kind, count)
    if kinds:
        report.notice(
            "skipped-elements",
            place,
            f"{listed(f'{count} {kind}' for kind, count in kinds.items())} elements are not read. Where they "
            "are plating, each leaves a false opening: model it with triangular or quadrilateral shells, and "
            "stiffeners with straight beams.",
            severity="low",
        )


def note_unknown(names: list[str], noun: str, report: Report) -> None:
    """Warn of skipped cards, keywords or records that are not known to be harmless."""
    if names:
        found = listed((f"{name} ({report.skipped[name]})" for name in names), _LISTED_NAMES)
        report.notice(
            "unknown-input",
            report.first_places.get(names[0], 0),
            f"these {noun} are not read, and are not known to be harmless: {found}. If one defines or changes "
            "plating, a thickness, a steel or a position, the result is wrong. Check what they do, and write "
            "their effect into the mesh.",
            severity="high",
        )


def note_unreadable(count: int, place: int, report: Report) -> None:
    """Warn of lines that belong to nothing. What they should have said is lost."""
    report.skip(UNREADABLE, count)
    text = f"this line is not part of any entry, and is left out ({count} in all)."
    report.notice("unreadable-line", place, f"{text} Check that the file is not damaged.", severity="high")


def note_cut(report: Report, place: int, lacking: str) -> None:
    """The fault of a file that ends without its closing line."""
    report.fault(
        "cut-short",
        place,
        f"the file ends without {lacking}, so it may be cut short. Copy or export it again. If it is whole, "
        f"add {lacking}, or set accept_cut_short = true under [model] in the ship file.",
    )
