"""The direct calculation of flooded holds: solved here, or written as a deck and read from Nastran's results."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ...calc.fe import assembly, solver
from ...calc.fe.faults import Unsolvable
from ...calc.hold.direct import SolvedHold
from ...calc.messages import HoldcheckError, Notice, listed
from ...extractor.hold.direct.cases import LoadCases, load_cases, unmodelled_notices
from ...extractor.hold.direct.meshing import in_metres
from ...extractor.hold.direct.pressure import PRESSURE_KN_M2
from ...extractor.hold.structure import Structure
from ...extractor.model import InputFile
from ..exports.nastran_deck import DeckCase, deck_text
from ..inputs.nastran_results import STRESS_SHARE, THICKNESS_SHARE, read_op2

DECK_NAME = "flooded-holds.bdf"
# Of the load. Round-off leaves 1e-8 here and 1e-5 in a result file, which holds seven digits.
MOST_IMBALANCE = 1e-3
# The ends carry 0.8 to 0.9 of a hold's load: the rest lies between the cuts and the supports. In the fewest
# and longest bays they carry half. Outside these shares, the load has gone another way or is another load.
_CARRIED = (0.4, 1.1)
_MOST_IDS = 200
_OWN_SOLVER = (
    "or write the load case with --deck-only, solve it yourself and pass the .op2 file with --results"
)


@dataclass(frozen=True)
class Solved:
    """One entry for each hold of the structure; None where it has no direct result, and a notice says why."""

    holds: tuple[SolvedHold | None, ...]
    notices: tuple[Notice, ...] = ()
    inputs: tuple[InputFile, ...] = ()


def solve_holds(
    structure: Structure, results: Path | None = None, progress: Callable[[str], None] | None = None
) -> Solved:
    """All holds from one factorisation, or from an .op2 file. A file that does not fit raises HoldcheckError."""
    report = progress or (lambda _: None)
    report("Preparing the direct calculation")
    notices: tuple[Notice, ...] = ()
    try:
        job = _every_case(structure) if results else load_cases(structure)
        notices = job.solid.notices
        report(f"Reading {results.name}" if results else f"Solving {len(job.mesh.shells)} shells")
        solved = _from_results(job, results) if results else _solved_here(job)
    except Unsolvable as fault:
        if results:
            raise
        return Solved((None,) * len(structure.holds), (*notices, _not_solved(fault)))
    holds = list(solved.holds)
    for index, fault in job.faults.items():
        holds.insert(index, None)
        notices += (_not_solved(fault, structure.holds[index].hold.name),)
    return Solved(tuple(holds), (*notices, *unmodelled_notices(structure), *solved.notices), solved.inputs)


def load_deck(structure: Structure) -> str:
    """A Nastran deck with one subcase for each hold, aft to forward. Raises HoldcheckError."""
    job, note = _every_case(structure), ""
    if job.solid.unread:
        note = f"it has {'; '.join(job.solid.unread)}. INCLUDE its bulk data here, without its rigid links."
    else:
        _refuse_bare_elements(job)
    cases = [DeckCase(case.name, case.pressure.on_shells, case.pressure.on_rims) for case in job.cases]
    title = f"{PRESSURE_KN_M2:g} kN/m2 on the inner bottom of each hold"
    return deck_text(title, job.mesh, job.solid.frame, cases, include_note=note)


def _every_case(structure: Structure) -> LoadCases:
    """A deck's subcases are told apart by their order, so none may be missing."""
    job = load_cases(structure)
    for fault in job.faults.values():
        raise fault
    return job


def _solved_here(job: LoadCases) -> Solved:
    mesh, forces = job.mesh, job.forces
    if job.solid.unread:
        raise Unsolvable(
            f"{mesh.name}: the built-in solver cannot represent {'; '.join(job.solid.unread)}. Remodel these "
            f"with plain shells, bars, springs and rigid links, {_OWN_SOLVER}."
        )
    _refuse_bare_elements(job)
    solution = solver.solve(mesh, forces, support_cure="Join it to the hull by shells or rigid links.")
    imbalance = solver.imbalance(mesh.nodes, forces, solution.reactions)
    if not imbalance.max() <= MOST_IMBALANCE:
        raise Unsolvable(
            f"{mesh.name}: the reactions leave {imbalance.max():.1%} of the load unbalanced. Look for rigid "
            f"links and springs that join nodes at different places in only some freedoms, {_OWN_SOLVER}."
        )
    webs = np.unique(np.concatenate([np.r_[case.cuts.floors, case.cuts.girders] for case in job.cases]))
    stresses = np.zeros((len(forces), len(mesh.shells), 3))  # only those of the webs are used
    stresses[:, webs] = assembly.shell_stresses(
        replace(mesh, shells=mesh.shells.take(webs)), solution.displacements
    )
    rows = zip(job.cases, stresses, imbalance.tolist(), strict=True)
    holds = tuple(job.solved(case, stress, solver.NAME, left) for case, stress, left in rows)
    cure = "Check that they are joined to the plating, and that all the webs that carry load are counted."
    notices = (
        Notice("direct-load-path", f"{text} {cure}", hold=name) for name, text in _bypassed(job, holds)
    )
    return Solved(holds, tuple(notices))


def _from_results(job: LoadCases, path: Path) -> Solved:
    mesh, cure = job.mesh, f"Solve {DECK_NAME} as --deck-only writes it, and pass its .op2 file."
    found = read_op2(path, mesh, job.solid.frame, [case.name for case in job.cases], DECK_NAME)
    stresses = assembly.shell_stresses(mesh, found.displacements, drilling=False)
    if (other := (np.abs(found.thickness / mesh.shells.thickness - 1) > THICKNESS_SHARE).any(axis=0)).any():
        ids = listed(mesh.shells.ids[other])
        raise HoldcheckError(
            f"{path}: shells {ids} were solved with another thickness than the model's. {cure}"
        )
    if (scatter := found.stress_scatter(mesh, stresses).max()) > STRESS_SHARE:
        raise HoldcheckError(
            f"{path}: its stresses differ by {scatter:.0%} from those that its displacements give in this "
            f"model. {cure}"
        )
    imbalance: list[float | None] = [None] * len(job.cases)
    notices = []
    if found.reactions is None:
        text = f"{path.name} holds no reactions, so they are not checked against the load."
        notices.append(Notice("direct-reactions-missing", f"{text} Ask for SPCFORCES = ALL."))
    else:
        left = solver.imbalance(mesh.nodes, job.forces, found.reactions)
        if not left.max() <= MOST_IMBALANCE:
            name = job.cases[left.argmax()].name
            raise HoldcheckError(f"{path}: its reactions miss the load of {name} by {left.max():.1%}. {cure}")
        imbalance = left.tolist()
    rows = zip(job.cases, stresses, imbalance, strict=True)
    holds = tuple(job.solved(case, stress, path.name, left) for case, stress, left in rows)
    for name, text in _bypassed(job, holds):
        if found.reactions is None:
            raise HoldcheckError(f"{path}: {text} {cure}")
        notices.append(
            Notice("direct-load-path", f"{text} Check that they are joined to the plating.", hold=name)
        )
    return Solved(holds, tuple(notices), (found.source,))


def _bypassed(job: LoadCases, holds: tuple[SolvedHold, ...]) -> Iterator[tuple[str, str]]:
    """Each hold whose ends do not carry about its load, and a sentence that says so."""
    for case, hold in zip(job.cases, holds, strict=True):
        share = sum(end.loaded_area_m2 for end in hold.ends.values()) / hold.pressed_area_m2
        if not _CARRIED[0] < share < _CARRIED[1]:
            yield (
                case.name,
                f"The floors and girders of {case.name} carry {share:.0%} of the load at their ends.",
            )


def _refuse_bare_elements(job: LoadCases) -> None:
    mesh = job.mesh
    if len(mesh.beams) and not (mesh.beams.area > 0).any():
        raise Unsolvable(
            f"{mesh.name}: its stiffeners have no sections, and the load finds other ways without them. Give "
            "the model as a Nastran, Abaqus or Sesam file with its beam sections."
        )
    assembly.refuse_bad_elements(mesh)


def _not_solved(fault: Unsolvable, hold: str | None = None) -> Notice:
    position = None if fault.position_mm is None else in_metres(fault.position_mm)
    subject = f"{hold} has" if hold else "There is"
    text = f"{subject} no direct result; the rule's result stands. {fault}"
    return Notice("direct-not-solved", text, fault.element_ids[:_MOST_IDS], position, hold=hold)
