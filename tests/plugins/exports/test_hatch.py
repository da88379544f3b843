"""The files of a cover check: the Nastran deck, the user's .op2 results, and the table of gaugings."""

from dataclasses import replace

import numpy as np
import openpyxl
import pytest

pytest.importorskip("pyNastran")

from pyNastran.bdf.bdf import read_bdf
from pyNastran.bdf.mesh_utils.loads import sum_forces_moments
from pyNastran.op2.op2 import OP2
from pyNastran.op2.tables.oes_stressStrain.real.oes_plates import RealPlateStressArray
from pyNastran.op2.tables.oqg_constraintForces.oqg_spc_forces import RealSPCForcesArray
from pyNastran.op2.tables.oug.oug_displacements import RealDisplacementArray

from holdcheck.calc.hatch.profile import Profile
from holdcheck.calc.messages import HoldcheckError
from holdcheck.plugins.inputs.hatch.gauging_table import read_gaugings
from holdcheck.plugins.jobs.hatch import check_cover, write_load_deck
from holdcheck.test_models.hatch.edits import halved, with_mechanics
from holdcheck.test_models.hatch.generator import CoverSpec, cover_model, transformed, write_cover

SPEC = CoverSpec(bays=2, fields=6, stiffeners="beam", profile=Profile("T", 140, 7, 80, 10), camber=150)
Y_UP = np.array([[1.0, 0, 0], [0, 0, -1], [0, 1, 0]])
MODEL = transformed(cover_model(SPEC), Y_UP, 0.001)  # m and N
AWKWARD = "Kran\n$ pyNastran: İ = Ж, <i>"
FILE = {
    "ship": {"length_m": 180, "speed_kn": 20},
    "cover": {"x_m": 90},
    "model": {"yield_mpa": {"1": 355}},
    "point_load": [{"name": AWKWARD, "x_m": 2.4, "y_m": 0.6, "force_kN": 100, "centreline_force": "full"}],
}


@pytest.fixture(scope="module")
def solved():
    return check_cover(MODEL, FILE)


def test_deck_holds_the_loads_in_the_models_units_and_axes(tmp_path):
    write_load_deck(MODEL, FILE, tmp_path / "deck.bdf")
    deck = read_bdf(tmp_path / "deck.bdf", debug=None)
    sets = [deck.subcases[number]["LOAD"][0] for number in (1, 2)]
    (weather, _), (force, moment) = (sum_forces_moments(deck, np.zeros(3), sid) for sid in sets)
    assert weather == pytest.approx([0, -34_335 * 4.8 * 3.6, 0], abs=1)
    assert force == pytest.approx([0, -116_398, 0], rel=1e-4)
    assert moment == pytest.approx(np.cross([2.4, 0, -0.6], force))
    # Net: 2 mm off every plate.
    assert sorted(p.t for p in deck.properties.values() if p.type == "PSHELL") == pytest.approx(
        [0.007, 0.008, 0.018]
    )


def test_deck_reads_back_as_the_net_model(tmp_path, solved):
    write_load_deck(write_cover(MODEL, tmp_path / "cover.bdf"), FILE, tmp_path / "deck.bdf")
    again = check_cover(tmp_path / "deck.bdf", FILE | {"model": {"thickness": "net"}})
    for key in ("deflection_mm", "stress_mpa"):
        found, expected = ([getattr(case, key) for case in result.load_cases] for result in (again, solved))
        assert found == pytest.approx(expected, rel=0.04)  # a PBAR has no shape, so its shear area differs


def test_deck_never_holds_a_part_of_a_model(tmp_path):
    notices = write_load_deck(with_mechanics(MODEL, unsupported={"RBE3": (7,)}), FILE, tmp_path / "deck.bdf")
    text = (tmp_path / "deck.bdf").read_text()
    assert "PLOAD4" in text and "GRID" not in text and "deck-without-model" in [n.code for n in notices]


def write_op2(path, result, *, cases=(0, 1), thicker=1.0, reactions=True, stresses=True):
    """The built-in solution as Nastran would store it, in m, N and the model's axes."""
    solution, cover, op2 = (
        result._analysis.solution,
        result._analysis.cover,
        OP2(debug=None, mode="msc"),
    )
    grids = np.column_stack([MODEL.node_ids, np.ones_like(MODEL.node_ids)]).astype("int32")

    def vectors(values, scales):
        return (
            (values.reshape(-1, 2, 3) @ Y_UP * np.array(scales)[:, None]).reshape(1, -1, 6).astype("float32")
        )

    for subcase, case in enumerate(cases, 1):
        moves, forces = (
            vectors(solution.displacements[case], (1e-3, 1)),
            vectors(solution.reactions[case], (1, 1e-3)),
        )
        op2.displacements[subcase] = RealDisplacementArray.add_static_case("OUGV1", grids, moves, subcase)
        if reactions:
            op2.spc_forces[subcase] = RealSPCForcesArray.add_static_case("OQG1", grids, forces, subcase)
        if stresses:
            data = np.zeros((1, 2 * len(MODEL.shells), 8), "float32")
            data[0, :, 0] = np.outer(cover.net.thickness * thicker / 2000, (-1, 1)).ravel()
            data[0, :, 1:4] = np.repeat(solution.stress[case] * 1e6, 2, axis=0)
            rows = np.column_stack([np.repeat(MODEL.shell_ids, 2), np.zeros(data.shape[1])]).astype("int32")
            table = RealPlateStressArray.add_static_case(
                "OES1X1", "CQUAD4", 1, rows, data[0, :, 0], data, subcase
            )
            op2.op2_results.stress.cquad4_stress[subcase] = table
    op2.write_op2(str(path), nastran_format="msc")
    return path


def test_op2_results_replace_the_solver(tmp_path, solved):
    result = check_cover(MODEL, FILE, results=write_op2(tmp_path / "run.op2", solved))
    assert (result.model.solver, result.inputs[-1].name) == ("run.op2", "run.op2")
    assert result.check("results_match").status == result.check("equilibrium").status == "pass"
    assert result.cover.reaction_kN == pytest.approx(34.335 * 4.8 * 3.6)
    for key in ("deflection", "stress", "beam_stress", "plate_buckling"):
        assert result.check(key).utilisation == pytest.approx(solved.check(key).utilisation, rel=0.02)


@pytest.mark.parametrize(
    ("options", "key", "status"),
    [
        ({"thicker": 9 / 7}, "results_match", "fail"),
        ({"cases": (1, 0)}, "equilibrium", "fail"),
        ({"stresses": False}, "results_match", "not made"),
        ({"reactions": False}, "equilibrium", "not made"),
    ],
    ids=str,
)
def test_op2_of_another_run_does_not_pass(tmp_path, solved, options, key, status):
    assert (
        check_cover(MODEL, FILE, results=write_op2(tmp_path / "run.op2", solved, **options)).check(key).status
        == status
    )


def test_op2_of_a_half_model_is_mirrored(tmp_path):
    """The whole cover's results at the nodes of the half. Reactions in the plane are half of the whole's."""
    half = transformed(halved(cover_model(SPEC), 0, 2400), Y_UP, 0.001)
    file = FILE | {"model": {"thickness": "net", "yield_mpa": {"1": 355}, "centreline_thickness": "half"}}
    whole = check_cover(MODEL, file)
    solution, in_plane = whole._analysis.solution, np.isclose(MODEL.nodes[:, 0], 2.4)
    solution.reactions[:, in_plane] /= 2
    solution.displacements[:, :, 0] -= solution.displacements[:, in_plane, 0].mean(axis=1, keepdims=True)
    result = check_cover(half, file, results=write_op2(tmp_path / "run.op2", whole, stresses=False))
    assert result.check("equilibrium").status == "pass"
    for key in ("deflection", "stress", "beam_stress", "plate_buckling"):
        assert result.check(key).utilisation == pytest.approx(whole.check(key).utilisation, rel=0.02)


def test_unusable_op2_is_refused(tmp_path, solved, capsys):
    short = write_op2(tmp_path / "short.op2", solved, cases=(0,))
    (tmp_path / "cut.op2").write_bytes(short.read_bytes()[:3000])
    capsys.readouterr()
    for model, name, message in (
        (MODEL, "short.op2", "no static displacements of subcase 2"),
        (MODEL, "cut.op2", "not a whole Nastran .op2"),
        (MODEL, "none.op2", "cannot be read"),
        (replace(MODEL, node_ids=MODEL.node_ids + 3), "short.op2", "no displacements of nodes"),
    ):
        with pytest.raises(HoldcheckError, match=message):
            check_cover(model, FILE, results=tmp_path / name)
    assert capsys.readouterr() == ("", "")


def test_renewal_from_a_table(tmp_path):
    rows = [
        "name,element,group,net_mm,part,gauged_mm",
        ",1,,,,7.4",
        "flanges,,flange,,,18.7",
        "wall,,,9.5,coaming,10.6",
    ]
    (tmp_path / "survey.csv").write_text("\n".join(rows))
    result = check_cover(MODEL, FILE, gaugings=tmp_path / "survey.csv")
    found = [(row.name, row.net_mm, row.action) for row in result.renewal]
    assert found == [
        ("element 1", 7, "renew"),
        ("flanges", 18, "coat or gauge yearly"),
        ("wall", 9.5, "sound"),
    ]
    assert (result.check("renewal").status, result.check("renewal").failed) == ("fail", 1)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("name,element,gauged_mm\nНастил,12,7.5\n", "utf-8-sig"),
        ("Survey, 2024\r\n\r\nLocation;Element ID;Gauged (mm);By\r\nНастил;12;7,5;A, B\r\n;;;\r\n", "cp1251"),
        ("NAME\tEID\tGauged thickness, mm\nНастил\t12.0\t7.5 mm\n", "utf-16"),
        ('sep=,\nname,element,gauged\n"Настил",12,"7,5"\n', "utf-8"),
        ("", "xlsx"),
    ],
)
def test_gauging_tables_as_people_save_them(tmp_path, text, encoding):
    if encoding == "xlsx":
        book = openpyxl.Workbook()
        for row in (["Survey"], [], [None, "Name", "Element", "Gauged"], [None, "Настил", 12, 7.5]):
            book.active.append(row)
        book.save(tmp_path / "table")
    else:
        (tmp_path / "table").write_bytes(text.encode(encoding))
    (gauging,), _ = read_gaugings(tmp_path / "table")
    assert (gauging.name, gauging.element, gauging.gauged_mm) == ("Настил", 12, 7.5)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("element,gauged\n12,7,5\n", "line 2: has more cells"),
        ("element,gauged\n12,\n", "line 2: gauged_mm: this key is needed"),
        ("element,gauged\n12,thin\n", "line 2: gauged_mm"),
        ("element,gauged,measured\n12,7,8\n", "two columns give gauged_mm"),
        ("element;gauged\n2.000;7\n", "without thousands separators"),
        ("element,thickness\n12,7\n", "holds no gaugings"),
        ("PK\x03\x04 cut short", "not a whole .xlsx"),
    ],
)
def test_bad_gauging_tables_are_refused(tmp_path, text, message):
    (tmp_path / "table.csv").write_text(text)
    with pytest.raises(HoldcheckError, match=message):
        read_gaugings(tmp_path / "table.csv")


def test_the_released_reader_of_results_still_gives_its_evidence(tmp_path, solved):
    from holdcheck.plugins.hatch.op2 import read_results

    analysis = solved._analysis
    imported = read_results(
        write_op2(tmp_path / "run.op2", solved), analysis.cover, analysis.evaluation.loading.cases
    )
    assert [item.fails for item in imported.evidence] == [False] * 2 * len(solved.load_cases)
