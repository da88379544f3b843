"""A generated model as a Nastran deck, in small, large or free field."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ...extractor.model import Floats, Group, Ints, Model
from .practice import Practice

_WIDTH = {"small": 8, "large": 16, "free": 12}
_CHUNK = 50_000


def write_deck(model: Model, path: Path, practice: Practice) -> Path:
    """Write the model, and return the path."""
    with path.open("w", encoding="ascii", newline="\n") as file:
        file.write("$ A bulk carrier hold made by holdcheck.test_models\nSOL 101\nCEND\nBEGIN BULK\n")
        file.writelines(_Writer(model, practice).bulk())
        file.write("ENDDATA\n")
    return path


def _real(value: float, width: int) -> str:
    """As many digits as the field holds."""
    if value and not 1e-4 <= abs(value) < 10 ** (width - 1):
        mantissa, exponent = f"{value:.{width - 6}E}".split("E")
        return f"{mantissa}{int(exponent):+d}"
    whole = len(f"{value:.0f}")
    return f"{value:.{min(width - whole - 1, 9)}f}".rstrip("0")


class _Writer:
    def __init__(self, model: Model, practice: Practice) -> None:
        self.model, self.practice, self.width = model, practice, _WIDTH[practice.field]
        self.property_ids = np.array([group.id for group in model.groups])

    def _template(self, name: str, count: int) -> str:
        field = self.practice.field
        per_line = 4 if field == "large" else 8
        lines = []
        for start in range(0, count, per_line):
            fields = min(per_line, count - start)
            head = ("" if start else name) + ("*" if field == "large" else "+" if start else "")
            lines.append(
                head + ",%s" * fields if field == "free" else f"{head:8}" + f"%{self.width}s" * fields
            )
        return "\n".join(lines) + "\n"

    def card(self, name: str, *fields: Any) -> str:
        texts = tuple(_real(f, self.width) if isinstance(f, float) else f for f in fields)
        return self._template(name, len(fields)) % texts

    def cards(self, name: str, columns: Sequence[Any]) -> Iterator[str]:
        """One card for each row of the columns."""
        template = self._template(name, len(columns))
        for start in range(0, len(columns[0]), _CHUNK):
            table = np.column_stack([self._texts(column[start : start + _CHUNK]) for column in columns])
            yield template * len(table) % tuple(table.ravel())

    def _texts(self, column: Any) -> Any:
        if column.dtype.kind != "f":
            return column.astype(object)
        values, rows = np.unique(column.round(7) + 0.0, return_inverse=True)
        return np.array([_real(value, self.width) for value in values], dtype=object)[rows]

    def bulk(self) -> Iterator[str]:
        model = self.model
        for material in model.materials:
            yield f"$ Material Record : {material.name}\n"
            yield self.card(
                "MAT1", material.id, material.youngs_modulus, "", material.poisson, material.density
            )
        thickness = np.zeros(len(model.groups))
        thickness[model.shell_group] = model.shell_thickness
        for group, t in zip(model.groups, thickness, strict=True):
            yield f"$ Elements and Element Properties for region : {group.name}\n" + self._property(group, t)
        yield from self._grids(model.node_ids, model.nodes)
        yield from self._shells()
        yield from self._beams()
        last = max(model.shell_ids.max(), model.beam_ids.max(initial=0))
        for i, (master, dofs, slaves) in enumerate(model.mechanics.rigid_links if model.mechanics else (), 1):
            yield self.card("RBE2", last + i, model.node_ids[master], dofs, *model.node_ids[list(slaves)])

    def _property(self, group: Group, thickness: float) -> str:
        material, section = self.model.materials[group.material or 0].id, group.section
        if section is None and np.isnan(thickness):
            return self._laminate(group, material)
        if section is None:
            membrane = self.practice.membranes and group.name in ("floor", "girder")
            return self.card(
                "PSHELL", group.id, material, thickness, *([] if membrane else [material, "", material])
            )
        if self.practice.stiffeners == "rod":
            return self.card("PROD", group.id, material, section.area)
        name = "PBEAML" if self.practice.stiffeners == "beam" else "PBARL"
        return self.card(name, group.id, material, "", section.shape, "", "", "", "", *section.dimensions)

    def _laminate(self, group: Group, material: int | None) -> str:
        """A ply of steel, and one that is stiff along the ship only, for the longitudinals."""
        mm, modulus = (
            1.0 if self.practice.units == "N-mm" else 1e-3,
            self.model.materials[0].youngs_modulus or 0,
        )
        ply, slack = 1000 + (group.id or 0), modulus / 1000
        plies = (material, 19 * mm, 0.0, "", ply, 4 * mm, 0.0, "")
        return self.card("PCOMP", group.id, *[""] * 7, *plies) + self.card(
            "MAT8", ply, modulus, slack, 0.0, slack
        )

    def _grids(self, ids: Ints, nodes: Floats) -> Iterator[str]:
        return self.cards("GRID", [ids, np.full(len(ids), ""), *nodes.T])

    def _shells(self) -> Iterator[str]:
        model, second = self.model, self.practice.second_order
        triangle = model.shells[:, 2] == model.shells[:, 3]
        corners, middles = model.node_ids[model.shells], np.zeros((len(triangle), 0), dtype=int)
        if second:
            edges = np.sort(np.stack([model.shells, np.roll(model.shells, -1, axis=1)], axis=2), axis=2)
            edges, rows = np.unique(edges.reshape(-1, 2), axis=0, return_inverse=True)
            ids, real = np.arange(len(edges)) + model.node_ids.max() + 1, edges[:, 0] != edges[:, 1]
            yield from self._grids(ids[real], model.nodes[edges[real]].mean(axis=1))
            middles = ids[rows.reshape(-1, 4)]
        table = np.column_stack([model.shell_ids, self.property_ids[model.shell_group], corners, middles])
        yield from self.cards("CQUAD8" if second else "CQUAD4", list(table[~triangle].T))
        columns = [0, 1, 2, 3, 4, 6, 7, 9] if second else [0, 1, 2, 3, 4]
        yield from self.cards("CTRIA6" if second else "CTRIA3", list(table[triangle].T[columns]))

    def _beams(self) -> Iterator[str]:
        model, kind = self.model, self.practice.stiffeners
        columns = [model.beam_ids, self.property_ids[model.beam_group], *model.node_ids[model.beams].T]
        if kind != "rod" and model.mechanics:
            columns += list(model.mechanics.beam_orientation.T)
            if self.practice.offsets:
                columns += [np.full(len(model.beams), "")] * 3
                columns += list(model.mechanics.beam_offsets.reshape(-1, 6).T)
        return self.cards({"rod": "CROD", "beam": "CBEAM"}.get(kind, "CBAR"), columns)
