"""The load case as a Nastran deck, and the user's results of it."""

import sys
from dataclasses import replace

import numpy as np
import pytest

from holdcheck import HoldcheckError, assess
from holdcheck.calc.fe import assembly, factorising, solver
from holdcheck.calc.fe.faults import Unsolvable
from holdcheck.extractor.hold.direct import cases
from holdcheck.extractor.hold.direct.cases import load_cases
from holdcheck.extractor.model import BeamSection
from holdcheck.plugins.jobs.direct import load_deck

from support import barge as box
from support.barge import SHIP, USUAL, areas, barge, notice

pytest.importorskip("pyNastran")

# The model is in metres and pascals, with y up and its origin 3 m under the keel.
TURNED = SHIP | {"model": SHIP["model"] | {"forward": "z", "up": "y"}}
TO_MODEL = [1, 2, 0]


@pytest.fixture(scope="module")
def model():
    model = box.remeshed(barge(USUAL), barge(USUAL, floor_cells=8), ["floor"])
    model = box.stiffened(model, BeamSection(shape="BAR", dimensions=(0.02, 0.3)))
    own = model.mechanics
    return box.with_mechanics(
        replace(
            model,
            nodes=model.nodes[:, TO_MODEL] / 1000 + (0, 3, 0),
            shell_thickness=model.shell_thickness / 1000,
            materials=(replace(model.materials[0], youngs_modulus=2.06e11),),
        ),
        beam_orientation=own.beam_orientation[:, TO_MODEL],
        beam_offsets=own.beam_offsets[..., TO_MODEL] / 1000,
    )


@pytest.fixture(scope="module")
def result(model):
    return assess(model, TURNED, direct=True)


@pytest.fixture(scope="module")
def solution(result):
    job = load_cases(result.structure)
    return job.mesh, solver.solve(job.mesh, job.forces)


def write_op2(path, solution, *, load=1.0, thicker=1.0, reactions=True):
    from pyNastran.op2.op2 import OP2
    from pyNastran.op2.tables.oes_stressStrain.real.oes_plates import RealPlateStressArray
    from pyNastran.op2.tables.oqg_constraintForces.oqg_spc_forces import RealSPCForcesArray
    from pyNastran.op2.tables.oug.oug_displacements import RealDisplacementArray

    (mesh, solved), op2 = solution, OP2(debug=None, mode="msc")
    grids = np.column_stack([mesh.node_ids, np.ones_like(mesh.node_ids)]).astype("int32")

    def vectors(values, scales):
        turned = values.reshape(-1, 2, 3)[..., TO_MODEL] * np.array(scales)[:, None] * load
        return turned.reshape(1, -1, 6).astype("float32")

    moves, forces = vectors(solved.displacements, (1e-3, 1)), vectors(solved.reactions, (1, 1e-3))
    op2.displacements[1] = RealDisplacementArray.add_static_case("OUGV1", grids, moves, 1)
    if reactions:
        op2.spc_forces[1] = RealSPCForcesArray.add_static_case("OQG1", grids, forces, 1)
    data = np.zeros((1, 2 * len(mesh.shells), 8), "float32")
    data[0, :, 0] = np.outer(mesh.shells.thickness * thicker / 2000, (-1, 1)).ravel()
    stresses = assembly.shell_stresses(mesh, solved.displacements, drilling=False)[0]
    data[0, :, 1:4] = np.repeat(stresses * 1e6 * load, 2, axis=0)
    rows = np.column_stack([np.repeat(mesh.shells.ids, 2), np.zeros(data.shape[1])]).astype("int32")
    table = RealPlateStressArray.add_static_case("OES1X1", "CQUAD4", 1, rows, data[0, :, 0], data, 1)
    op2.op2_results.stress.cquad4_stress[1] = table
    op2.write_op2(str(path), nastran_format="msc")
    return path


def test_deck_holds_the_load_the_supports_and_the_ties(tmp_path, result, model):
    from pyNastran.bdf.bdf import read_bdf

    path = tmp_path / "deck.bdf"
    path.write_text(load_deck(result.structure))
    deck = read_bdf(str(path), debug=None)
    force = sum(load.pressures[0] * load.eids_ref[0].Area() * load.nvector for load in deck.loads[9001])
    assert force == pytest.approx((0, -144 * 100e3, 0))
    upheld = [deck.nodes[card.node_ids[0]].xyz for card in deck.spcs[9000] if "2" in card.components]
    assert len(upheld) == 2 * 17 * 4 and all(abs(point[0]) == 6 for point in upheld)
    assert len(deck.elements) == len(model.shells) + len(model.beams)

    # A tie lets the mesh move as a rigid body.
    turn = np.array([0.3, -0.5, 0.7])
    assert len(deck.mpcs[9000]) == 6 * 3 * 2 * 16
    for card in deck.mpcs[9000]:
        terms = zip(card.node_ids, card.components, card.coefficients, strict=True)
        moves = [np.append(np.cross(turn, deck.nodes[n].xyz), turn)[int(c) - 1] * f for n, c, f in terms]
        assert sum(moves) == pytest.approx(0, abs=1e-6)
    again = assess(path, TURNED)
    assert again.holds[0].Z_kN_m2 == pytest.approx(result.holds[0].Z_kN_m2)


def test_deck_never_holds_a_part_of_a_model(model):
    text = load_deck(assess(box.with_mechanics(model, unsupported={"CHEXA": (7,)}), TURNED).structure)
    assert "PLOAD4" in text and "GRID" not in text and "CHEXA 7" in text


@pytest.mark.parametrize("reactions", [True, False])
def test_op2_results_replace_the_solver(tmp_path, model, result, solution, reactions):
    theirs = assess(model, TURNED, results=write_op2(tmp_path / "run.op2", solution, reactions=reactions))
    # Their stresses are worked without the rotations about the normal, which Nastran's shells do not have.
    assert areas(theirs) == pytest.approx(areas(result), rel=0.02)
    assert (theirs.holds[0].direct.solver, theirs.inputs[-1].name) == ("run.op2", "run.op2")
    assert (
        theirs.holds[0].direct.imbalance < 1e-5 if reactions else notice(theirs, "direct-reactions-missing")
    )


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"load": 0.9}, "miss the load of Hold 2 by 10.0%"),
        ({"thicker": 1.1}, "another thickness"),
        ({"load": 0.01, "reactions": False}, "carry 1% of the load"),
    ],
)
def test_op2_of_another_run_is_refused(tmp_path, model, solution, options, words):
    with pytest.raises(HoldcheckError, match=words):
        assess(model, TURNED, results=write_op2(tmp_path / "run.op2", solution, **options))


def test_a_hold_that_cannot_be_loaded_leaves_the_others_their_results(monkeypatch):
    ends = [(-2 * box.PITCH, 0), (0, 2 * box.PITCH)]
    model = barge(USUAL, floor_cells=2, girder_cells=2)
    holds = [
        {"number": 3 - place, "x_aft_m": aft / 1000, "x_fwd_m": fwd / 1000}
        for place, (aft, fwd) in enumerate(ends)
    ]
    sound = assess(model, SHIP | {"hold": holds}, direct=True)
    pressure = cases.hold_pressure

    def unplated_aft(mesh, hull, hold):
        if hold.hold.number == 3:
            raise Unsolvable("It has no plating.")
        return pressure(mesh, hull, hold)

    monkeypatch.setattr(cases, "hold_pressure", unplated_aft)
    result = assess(model, SHIP | {"hold": holds}, direct=True)
    assert result.holds[0].direct is None and notice(result, "direct-not-solved").hold == "Hold 3"
    assert result.holds[1].direct.utilisation == pytest.approx(sound.holds[1].direct.utilisation)
    with pytest.raises(HoldcheckError, match="no plating"):
        load_deck(result.structure)


@pytest.mark.parametrize("package", ["pymetis", "cvxopt"])
def test_forces_are_the_same_without_a_package_that_some_systems_lack(monkeypatch, request, package):
    model = barge(USUAL, floor_cells=2, girder_cells=2)
    expected = areas(box.solved(model))
    monkeypatch.setitem(sys.modules, package, None)
    factorising.cholmod.cache_clear()
    request.addfinalizer(factorising.cholmod.cache_clear)
    assert areas(box.solved(model)) == pytest.approx(expected, rel=1e-7)
    assert (factorising.cholmod() is None) == (package == "cvxopt")
