"""The plates and stiffener traces of a CAD file, gathered into the neutral model."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ....calc.messages import HoldcheckError, Notice, Severity
from ...model import Floats, Group, Model
from ..source import Source
from .geometry import SPECK_M2, areas

MAX_TRIANGLES = 5_000_000  # a whole ship has a few hundred thousand
MAX_COORDINATE_M = 1e4
DOUBLE_BOTTOM_REACH_M = 5.0  # no floor or girder reaches this far above the lowest plating
_NAMED_IN_A_MESSAGE = 3
# Which way a notice may put the result out. Any other is a note.
_SEVERITIES: dict[str, Severity] = {
    "cad-opening-lost": "high",
    "cad-stiffeners-assumed": "high",
    "cad-units-assumed": "high",
    "ocx-area-differs": "high",
    "ocx-opening-outside": "high",
    "ocx-slots-not-cut": "high",
    "ocx-version-unknown": "high",
    "ocx-voluntary-addition": "high",
    "unknown-input": "high",
    "cad-curves-unused": "low",
    "cad-face-hidden": "low",
    "cad-plate-lost": "low",
    "cad-solid-lost": "low",
    "missing-material": "low",
    "ocx-area-short": "low",
    "ocx-panel-empty": "low",
    "ocx-part-skipped": "low",
    "ocx-plates-merged": "low",
}
_ACCEPT = "If it is no part of a hold that you assess, set accept_lost_parts = true under [model]."


@dataclass(frozen=True)
class _Loss:
    what: str
    where: Floats | None


@dataclass
class Parts:
    """What a reader has built, and what it could not. Metres throughout."""

    source: Source
    skipped: Counter[str] = field(default_factory=Counter)
    _plates: list[tuple[Group, Floats, float]] = field(default_factory=list)
    _traces: list[tuple[Group, Floats]] = field(default_factory=list)
    _notes: dict[tuple[str, str], list[str]] = field(default_factory=dict)
    _losses: dict[tuple[str, str], list[_Loss]] = field(default_factory=dict)
    _triangles: int = 0

    def add_plate(self, group: Group, triangles: Floats, thickness_m: float = np.nan) -> None:
        """Triangles (n, 3, 3), which take the group's id."""
        self._triangles += len(triangles)
        if self._triangles > MAX_TRIANGLES:
            raise HoldcheckError(
                f"{self.source.path}: its plates need over {MAX_TRIANGLES:,} triangles. "
                "Export the cargo holds alone."
            )
        self._plates.append((group, triangles[areas(triangles) > SPECK_M2], thickness_m))

    def add_trace(self, group: Group, lines: list[Floats]) -> None:
        """Polylines (n, 3), whose segments take the group's id."""
        ends = np.concatenate([np.stack([line[:-1], line[1:]], axis=1) for line in lines])
        self._traces.append((group, ends))

    def note(self, code: str, advice: str, what: str) -> None:
        """One case of a notice. Cases with the same code and advice make one message."""
        self._notes.setdefault((code, advice), []).append(what)

    def lose(self, kind: str, advice: str, what: str, where: Floats | None, count: int = 1) -> None:
        """A "plate", "opening" or "solid" that the model lacks; `where` (n, 3) is what is known of it.

        It is a fault unless it is known to lie well above the double bottom.
        """
        self.skipped[kind] += count
        self._losses.setdefault((f"cad-{kind}-lost", advice), []).append(_Loss(what, where))

    def model(self, format: str, **particulars: Any) -> Model:
        """The neutral model. `particulars` are further fields of it."""
        if not any(len(triangles) for _, triangles, _ in self._plates):
            causes = [loss.what for losses in self._losses.values() for loss in losses]
            raise HoldcheckError(
                f"{self.source.path}: holds no plate that can be read"
                f"{': ' + _some(causes) if causes else ''}. Export the hull structure's plates as surfaces."
            )
        groups = tuple(part[0] for part in (*self._plates, *self._traces))
        ids = np.array([group.id for group in groups], dtype=np.int64)
        owners = np.repeat(np.arange(len(groups)), [len(part[1]) for part in (*self._plates, *self._traces)])
        corners = np.concatenate([part[1].reshape(-1, 3) for part in (*self._plates, *self._traces)])
        nodes, index = np.unique(corners.round(7) + 0.0, axis=0, return_inverse=True)
        count = sum(len(triangles) for _, triangles, _ in self._plates)
        shells, beams = index.ravel()[: 3 * count].reshape(-1, 3), index.ravel()[3 * count :].reshape(-1, 2)
        notices, faults = self._messages(float(corners[: 3 * count, 2].min()), format == "OCX")
        return Model(
            name=self.source.name,
            format=format,
            nodes=nodes,
            node_ids=np.arange(1, len(nodes) + 1),
            shells=shells[:, [0, 1, 2, 2]],
            shell_ids=ids[owners[:count]],
            shell_group=owners[:count],
            shell_thickness=np.array([thickness for _, _, thickness in self._plates])[owners[:count]],
            groups=groups,
            beams=beams,
            beam_ids=ids[owners[count:]],
            beam_group=owners[count:],
            inputs=(self.source.input,),
            length_unit_m=1.0,
            stress_unit_mpa=1.0,
            is_cad=True,
            skipped=dict(+self.skipped),
            notices=notices,
            faults=faults,
            **particulars,
        )

    def _messages(self, base_m: float, z_is_up: bool) -> tuple[tuple[Notice, ...], tuple[Notice, ...]]:
        name, top = self.source.name, base_m + DOUBLE_BOTTOM_REACH_M if z_is_up else np.inf

        def notice(code: str, cases: list[str], advice: str) -> Notice:
            return Notice(code, f"{name}: {_some(cases)}. {advice}", severity=_SEVERITIES.get(code, "note"))

        notices = [notice(code, cases, advice) for (code, advice), cases in self._notes.items()]
        faults = []
        for (code, cure), losses in self._losses.items():
            high = [loss.where is not None and loss.where[:, 2].min() > top for loss in losses]
            for listed, wanted, advice in ((notices, True, cure), (faults, False, f"{cure} {_ACCEPT}")):
                if cases := [loss.what for loss, above in zip(losses, high, strict=True) if above == wanted]:
                    listed.append(notice(code, cases, advice))
        return tuple(notices), tuple(faults)


def _some(cases: list[str]) -> str:
    more = len(cases) - _NAMED_IN_A_MESSAGE
    return "; ".join(cases[:_NAMED_IN_A_MESSAGE]) + (f"; and {more} more" if more > 0 else "")
