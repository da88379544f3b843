"""What changed between two results, and what each change at a member end does to W."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from typing import Any

from ...calc.hold.comparison.differences import Difference, differing
from ...calc.hold.comparison.matching import by_position, hold_pairs
from ...calc.hold.comparison.swaps import Swap, position, swapped, swaps_between
from ...calc.hold.evaluation import evaluate_hold
from ...calc.hold.measured import Cargo, Floor, Hold
from ...calc.hold.rules import Ship
from ...calc.messages import Notice
from ...version import VERSION
from ..inputs.hold.saved_result import (
    ResultSource,
    SavedCargo,
    SavedCondition,
    SavedHold,
    SavedResult,
    load_result,
)
from ..results.json_text import plain

# Unit, and the least difference that is worth a line.
_OF_A_HOLD = {
    "number": ("", 0),
    "depth_m": ("m", 0.005),
    "inner_bottom_height_m": ("m", 0.005),
    "design_mass_t": ("t", 0),
    "d_f_m": ("m", 0.005),
    "C_h_kN": ("kN", 20),
    "C_e_kN": ("kN", 20),
    "A_DB_h_m2": ("m²", 0.1),
    "A_DB_e_m2": ("m²", 0.1),
    "Z_kN_m2": ("kN/m²", 0.05),
    "governs": ("", 0),
}
# A hold's ends, in m, and its volume, as a share, are the same within the rounding of a deck.
_SAME_END_M, _SAME_VOLUME = 0.01, 0.001
# A W that is worked again from a file's twelve digits differs by far less, in t.
_SAME_W_T = 0.5


@dataclass(frozen=True)
class CargoChange:
    """W of one cargo, None where a result does not have it.

    `from_ends_t` is the part of the change that all the listed ends give together. The least W and the
    bulkheads' limit are None also where a result does not state them; `bulkhead_known_a` and `_b` tell a limit
    that is not known from bulkheads that set none.
    """

    name: str
    W_a_t: float | None
    W_b_t: float | None
    change_t: float | None
    from_ends_t: float | None
    governs_a: str | None
    governs_b: str | None
    W_least_a_t: float | None = None
    W_least_b_t: float | None = None
    W_bulkhead_a_t: float | None = None
    W_bulkhead_b_t: float | None = None
    bulkhead_known_a: bool = False
    bulkhead_known_b: bool = False


@dataclass(frozen=True)
class EndChange:
    """A member end that differs; `end` is "both" for a member that only one result counts.

    `position_m` is x of a floor, on A's origin, and y of a girder. The effects are the rule's, on A with
    this end alone as it is in B; `effect_t` is by cargo.
    """

    member: str
    name_a: str | None
    name_b: str | None
    position_m: float
    end: str
    differences: tuple[Difference, ...]
    effect_Z_kN_m2: float
    effect_t: dict[str, float]


@dataclass(frozen=True)
class HoldChange:
    """One hold. A hold that only one result has is None in the other, and has its W alone."""

    name_a: str | None
    name_b: str | None
    cargoes: tuple[CargoChange, ...]
    differences: tuple[Difference, ...] = ()
    ends: tuple[EndChange, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """From result A to result B. x in B is `x_shift_m` more. `differences` are those of inputs and assumptions."""

    schema_version: int = 1
    program_version: str = VERSION
    a: str
    b: str
    x_shift_m: float
    differences: tuple[Difference, ...]
    holds: tuple[HoldChange, ...]
    warnings: tuple[Notice, ...]

    def to_dict(self) -> dict[str, Any]:
        """What `holdcheck compare --json` prints."""
        return plain(self)


def compare(a: ResultSource, b: ResultSource) -> Comparison:
    """Compare two results, each an Assessment, a result.json, its folder or its content. Prints nothing."""
    (first, name_a), (second, name_b) = load_result(a, "A"), load_result(b, "B")
    pairs, shift = hold_pairs(*([saved.hold() for saved in result.holds] for result in (first, second)))
    partners, holds = dict(pairs), []
    for index, saved in enumerate(first.holds):
        if index in partners:
            holds.append(_hold_change(saved, second.holds[partners[index]], first.ship, shift))
        else:
            holds.append(HoldChange(saved.hold().name, None, _cargo_changes(saved.cargoes, (), {})))
    for index, saved in enumerate(second.holds):
        if index not in partners.values():
            holds.append(HoldChange(None, saved.hold().name, _cargo_changes((), saved.cargoes, {})))
    warnings = [*_unrepeatable(first, name_a), *_unrepeatable(second, name_b)]
    if shift:
        text = f"x in B is taken to be {shift:+.3f} m from x in A, as the holds and floors then coincide."
        warnings.append(Notice("origin-differs", f"{text} Positions are given as in A."))
    if not pairs:
        text = "No hold of A lies where one of B does. If they are the same, give them the same number under [[hold]]."
        warnings.append(Notice("no-common-hold", text))
    return Comparison(
        a=name_a,
        b=name_b,
        x_shift_m=shift,
        differences=(*_input_differences(first, second), *_bulkhead_differences(first, second, shift)),
        holds=tuple(holds),
        warnings=tuple(warnings),
    )


def _input_differences(a: SavedResult, b: SavedResult) -> Iterator[Difference]:
    def listings(result: SavedResult) -> dict[str, list[str]]:
        return {
            "input file": [f"{file.name} ({file.sha256[:8]})" for file in result.inputs],
            "setting": [f"{override.setting} {override.description}" for override in result.overrides],
            "warning": list(dict.fromkeys(notice.code for notice in result.warnings)),
        }

    def verdicts(result: SavedResult) -> dict[str, str]:
        return {
            f"{row.name}, hold {row.hold}": f"{row.mass_t:g} t: {_outcome(row)}" for row in result.conditions
        }

    for key in ("program_version", "thickness_basis", "corrosion_deduction_mm"):
        yield from differing(key, getattr(a, key), getattr(b, key))
    for key in (field.name for field in fields(Ship)):
        yield from differing(key, plain(getattr(a.ship, key)), plain(getattr(b.ship, key)))
    for (quantity, first), second in zip(listings(a).items(), listings(b).values(), strict=True):
        only_a, only_b = (
            tuple(i for i in first if i not in second),
            tuple(i for i in second if i not in first),
        )
        yield from differing(quantity, only_a or None, only_b or None)
    first, second = verdicts(a), verdicts(b)
    for name in first | second:
        yield from differing(f"condition {name}", first.get(name), second.get(name))


def _outcome(row: SavedCondition) -> str:
    if row.verdict == "in doubt":
        return "IN DOUBT"
    return {True: "pass", False: "FAIL", None: "not checked"}[row.passed]


def _bulkhead_differences(a: SavedResult, b: SavedResult, shift: float) -> Iterator[Difference]:
    """The verdicts on the bulkheads, which are paired by place."""
    pairs = dict(by_position([one.x_m for one in a.bulkheads], [one.x_m - shift for one in b.bulkheads]))
    rows: list[tuple[float, str | None, str | None]] = [
        (one.x_m, one.status, b.bulkheads[pairs[index]].status if index in pairs else None)
        for index, one in enumerate(a.bulkheads)
    ]
    rows += [
        (one.x_m - shift, None, one.status) for i, one in enumerate(b.bulkheads) if i not in pairs.values()
    ]
    for x, first, second in rows:
        yield from differing(f"bulkhead at x = {x:.2f} m", first, second)


def _unrepeatable(result: SavedResult, name: str) -> Iterator[Notice]:
    """The effects are worked from the file's measurements, so these must still give the file's W."""
    for saved in result.holds:
        _, masses = _worked(saved.hold(), result.ship, [cargo.cargo() for cargo in saved.cargoes])
        if any(abs(masses[cargo.name] - cargo.W_t) > _SAME_W_T for cargo in saved.cargoes):
            text = "its measurements no longer give its W. It was edited, or written by another version."
            yield Notice(
                "result-not-repeatable", f"{name}, {saved.hold().name.lower()}: {text} Assess it again."
            )


def _worked(hold: Hold, ship: Ship, cargoes: Sequence[Cargo]) -> tuple[float, dict[str, float]]:
    result = evaluate_hold(hold, ship, cargoes, rank_panels=False)
    return result.Z_kN_m2, {cargo.name: cargo.W_t for cargo in result.cargoes}


def _cargo_pairs(
    a: Sequence[SavedCargo], b: Sequence[SavedCargo]
) -> list[tuple[SavedCargo | None, SavedCargo | None]]:
    """By name, and then a cargo that was only renamed by its properties."""
    left, partners = list(b), {}
    for key in (lambda c: c.name.strip().casefold(), lambda c: (c.kind, c.density_t_m3, c.permeability)):
        for index, cargo in enumerate(a):
            same = [other for other in left if key(other) == key(cargo)]
            if same and index not in partners:
                partners[index] = left.pop(left.index(same[0]))
    return [
        *((cargo, partners.get(index)) for index, cargo in enumerate(a)),
        *((None, cargo) for cargo in left),
    ]


def _cargo_changes(
    a: Sequence[SavedCargo], b: Sequence[SavedCargo], from_ends: dict[str, float]
) -> tuple[CargoChange, ...]:
    return tuple(
        CargoChange(
            name=next(cargo.name for cargo in (first, second) if cargo),
            W_a_t=first.W_t if first else None,
            W_b_t=second.W_t if second else None,
            change_t=second.W_t - first.W_t if first and second else None,
            from_ends_t=from_ends.get(first.name) if first and second else None,
            governs_a=first.governs if first else None,
            governs_b=second.governs if second else None,
            W_least_a_t=first.W_least_t if first else None,
            W_least_b_t=second.W_least_t if second else None,
            W_bulkhead_a_t=first.W_bulkhead_t if first else None,
            W_bulkhead_b_t=second.W_bulkhead_t if second else None,
            bulkhead_known_a=bool(first and first.bulkhead_limit_known),
            bulkhead_known_b=bool(second and second.bulkhead_limit_known),
        )
        for first, second in _cargo_pairs(a, b)
    )


def _hold_differences(a: SavedHold, b: SavedHold, shift: float) -> Iterator[Difference]:
    for key in ("x_aft_m", "x_fwd_m"):
        yield from differing(
            key, round(getattr(a, key), 3), round(getattr(b, key) - shift, 3), "m", _SAME_END_M
        )
    for key, (unit, tolerance) in _OF_A_HOLD.items():
        yield from differing(key, getattr(a, key), getattr(b, key), unit, tolerance)
    whole_a, whole_b = a.volume.volumes_m3[-1], b.volume.volumes_m3[-1]
    yield from differing("whole_volume_m3", round(whole_a), round(whole_b), "m³", _SAME_VOLUME * whole_a)
    for first, second in _cargo_pairs(a.cargoes, b.cargoes):
        for key in ("name", "kind", "density_t_m3", "permeability") if first and second else ():
            yield from differing(
                f"{key} of {first and first.name}", getattr(first, key), getattr(second, key)
            )


def _hold_change(a: SavedHold, b: SavedHold, ship: Ship, shift: float) -> HoldChange:
    first, second, cargoes = a.hold(), b.hold(), [cargo.cargo() for cargo in a.cargoes]
    Z, masses = _worked(first, ship, cargoes)

    def effects(swaps: Sequence[Swap]) -> tuple[float, dict[str, float]]:
        new_Z, new = _worked(swapped(first, swaps), ship, cargoes)
        return new_Z - Z, {name: W - masses[name] for name, W in new.items()}

    swaps = list(swaps_between(first, second, shift))
    ends = tuple(
        EndChange(
            "floor" if isinstance(swap.either, Floor) else "girder",
            swap.a and swap.a.name,
            swap.b and swap.b.name,
            position(swap.either),
            swap.end,
            swap.differences,
            *effects([swap]),
        )
        for swap in swaps
    )
    changes = _cargo_changes(a.cargoes, b.cargoes, effects(swaps)[1])
    return HoldChange(first.name, second.name, changes, tuple(_hold_differences(a, b, shift)), ends)
