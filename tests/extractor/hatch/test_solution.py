"""The direct calculation against closed-form solutions and CalculiX, and what it refuses."""

import math
import shutil
import subprocess
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from holdcheck.calc.fe import factorising
from holdcheck.calc.hatch.load_cases import LoadCase
from holdcheck.calc.hatch.members import Role
from holdcheck.calc.hatch.profile import Profile
from holdcheck.calc.messages import HoldcheckError
from holdcheck.extractor.hatch import solving as solver
from holdcheck.extractor.hatch.options import CoverModelOptions, HingeOption
from holdcheck.extractor.hatch.recognition import recognise_cover
from holdcheck.extractor.hatch.response import beam_extreme, measure_response
from holdcheck.extractor.model import BeamSection
from holdcheck.plugins.jobs.hatch import prepare
from holdcheck.test_models.hatch.calculix import read_calculix, write_calculix
from holdcheck.test_models.hatch.edits import only_shells, with_mechanics, with_second_leaf
from holdcheck.test_models.hatch.generator import GROUPS, CoverSpec, cover_model

E, G, P = 206_000, 206_000 / 2.6, 0.03  # N/mm²
SMALL = CoverSpec(bays=2, fields=4, per_bay=4, per_field=1)
T_BAR = Profile("T", 140, 7, 80, 10)


def solved(cover, cases):
    solution = solver.solve(cover, cases)
    response = measure_response(cover, cases, solution)
    read = {"in_axes": response.in_axes, "von_mises": response.von_mises}
    return SimpleNamespace(cover=cover, solution=solution, support_forces=response.supports.upward, **read)


def under_pressure(model, source="weather", **options):
    cover = recognise_cover(model, CoverModelOptions(thickness="net"), **options)
    cases = (LoadCase("weather", "weather", source, (1000 * P,) * len(cover.leaves)),)
    return solved(cover, cases)


def top_alone(spec, held):
    """The top plating with its beams, simply supported where held(x, y) says."""
    model = cover_model(spec)
    model = only_shells(model, model.shell_group == GROUPS.index("top"))
    x, y, z = model.nodes.T
    fixed = np.zeros((len(x), 6), dtype=bool)
    fixed[:, 2] = held(x, y)
    corner = (z == spec.depth) & (y == y.min())
    fixed[corner & (x == 0), :2] = fixed[corner & (x == spec.length), 1] = True
    return with_mechanics(model, fixed=fixed)


def sag(response):
    return -response.solution.displacements[0, :, 2].min()


@pytest.mark.parametrize(("triangles", "cells"), [(False, 12), (True, 24)])
def test_plate_against_naviers_series(triangles, cells):
    spec = CoverSpec(1, 2400, 1, 1600, double_skin=True, per_bay=cells, per_field=cells, triangles=triangles)
    # Navier's plate is held down at its corners, as a cover with lashed containers is.
    response = under_pressure(top_alone(spec, lambda x, y: (x % 2400 == 0) | (abs(y) == 800)), "containers")
    terms = (
        (-1) ** ((m + n) // 2 - 1) / (m * n * ((m / 2400) ** 2 + (n / 1600) ** 2) ** 2)
        for m in range(1, 20, 2)
        for n in range(1, 20, 2)
    )
    assert sag(response) == pytest.approx(16 * P / (math.pi**6 * E * 9**3 / 10.92) * sum(terms), rel=0.04)


@pytest.mark.parametrize("triangles", [False, True])
def test_box_girder_against_timoshenkos_beam(triangles):
    spec = CoverSpec(1, 600, 1, 9000, 600, True, lower_mm=9, per_bay=2, per_field=36, triangles=triangles)
    response = under_pressure(cover_model(spec))
    q, inertia, mesh = P * 600, 2 * 600 * 9 * 300**2 + 2 * 10 * 600**3 / 12, response.cover.mesh
    expected = 5 * q * 9000**4 / (384 * E * inertia) + q * 9000**2 / (8 * G * 2 * 10 * 600)
    webs = mesh.nodes_of(response.cover.roles.shell == Role.SKIRT)
    assert -response.solution.displacements[0, webs, 2].min() == pytest.approx(expected, rel=0.03)
    lower = np.flatnonzero((response.cover.roles.shell == Role.LOWER) & (abs(mesh.centre[:, 1]) < 3500))
    moment = q * (4500**2 - mesh.centre[lower, 1] ** 2) / 2
    found = response.in_axes(lower, np.eye(3)[:2])[0, :, 1]
    stress = moment * 300 / inertia
    assert found == pytest.approx(stress, abs=(0.05 if triangles else 0.02) * stress.max())
    assert response.support_forces[0] == pytest.approx([q * 9000 / 4000] * 4, rel=0.02)


def stiffened_strip():
    spec = CoverSpec(1, 4000, 2, 200, double_skin=True, stiffeners="beam", profile=T_BAR, per_bay=20)
    model = top_alone(spec, lambda x, y: x % 4000 == 0)
    upper = model.nodes[model.beams[:, 0], 2] > 0
    model = replace(
        model, beams=model.beams[upper], beam_ids=model.beam_ids[upper], beam_group=model.beam_group[upper]
    )
    mechanics = model.mechanics
    return with_mechanics(
        model, beam_orientation=mechanics.beam_orientation[upper], beam_offsets=mechanics.beam_offsets[upper]
    )


def test_offset_beam_with_its_plating_against_beam_theory():
    response = under_pressure(stiffened_strip())
    parts = [(400 * 9, 4.5, 9), (980, 79, 140), (800, 154, 10)]
    z = sum(A * c for A, c, _ in parts) / sum(A for A, _, _ in parts)
    inertia, q = sum(A * ((c - z) ** 2 + h * h / 12) for A, c, h in parts), P * 400
    expected = 5 * q * 4000**4 / (384 * E * inertia) + q * 4000**2 / (8 * G * 1050)
    assert -response.solution.displacements[0, response.cover.mesh.beams, 2].min() == pytest.approx(
        expected, rel=0.03
    )
    extreme = max(beam_extreme(response.cover, response.solution, i, T_BAR)[0] for i in range(20))
    assert extreme == pytest.approx(q * 4000**2 / 8 * (159 - z) / inertia, rel=0.03)


def test_a_beam_given_at_its_shear_centre_is_the_same_beam():
    model = stiffened_strip()
    section = BeamSection(shape="T", dimensions=(80, 150, 10, 7), on_shear_centre=True)
    # The shear centre of a T is the middle of its flange.
    at_flange = with_mechanics(model, beam_offsets=np.zeros((20, 2, 3)) + (0, 0, -149.5))
    at_flange = replace(at_flange, groups=(*model.groups[:-1], replace(model.groups[-1], section=section)))
    assert sag(under_pressure(at_flange)) == pytest.approx(sag(under_pressure(model)), rel=1e-3)


@pytest.mark.skipif(shutil.which("ccx") is None, reason="CalculiX is not installed (Debian: calculix-ccx)")
@pytest.mark.parametrize("strips", [False, True], ids=["against its beams", "against its shell strips"])
def test_double_skin_with_beams_and_containers_against_calculix(tmp_path, strips):
    spec = CoverSpec(3, 2000, 12, 600, 600, True, "beam", Profile("flat", 120, 10), per_bay=8)
    model, stack = (
        cover_model(spec),
        {"mass_t": 60, "centre_height_m": 3, "foot_length_m": 6, "foot_width_m": 2.4},
    )
    file = {"ship": {"length_m": 180, "speed_kn": 20}, "cover": {"x_m": 90}, "model": {"thickness": "net"}}
    job = prepare(model, {**file, "stack": [{"x_m": 3, "y_m": [-1.2, 1.2], **stack}]}, lambda _: None)
    cover, cases = job.cover, (job.loading.cases[2], job.loading.cases[0])
    assert cases[0].name == "40 ft, full, heeled to port"
    response = solved(cover, cases)

    # The peer's container forces are worked here: a_v = 0.16398, and port is the low side.
    half, tilt, heeled = 9810 * 30 * 1.16398, 0.42 * 3 / 2.4, np.zeros_like(model.nodes)
    for middle in (-1200, 1200):
        for side, force in ((1, (0, 2400 * 60, -half * (0.45 + tilt))), (-1, (0, 0, -half * (0.45 - tilt)))):
            x, y, z = model.nodes.T
            heeled[(x % 6000 == 0) & (y == middle + side * 1200) & (z == 600)] += force
    write_calculix(spec, model, [heeled, response.solution.loads[1]], tmp_path / "peer.inp", strips=strips)
    subprocess.run(["ccx", "peer"], cwd=tmp_path, check=True, capture_output=True)
    moves, stresses = read_calculix(model, tmp_path / "peer.dat")

    webs, away = (
        cover.mesh.nodes_of(cover.roles.shells(Role.WEB, Role.SKIRT)),
        abs(cover.mesh.centre[:, 1]) < 3000,
    )
    for own, peer in zip(response.solution.displacements[:, :, 2], moves[:, :, 2], strict=True):
        assert own[webs] == pytest.approx(peer[webs], abs=0.05 * abs(peer[webs]).max())
        assert not strips or own.min() == pytest.approx(peer.min(), rel=0.05)
    feet = model.nodes[heeled.any(axis=1), :2]
    under_feet = np.linalg.norm(cover.mesh.centre[:, None, :2] - feet, axis=2).min(axis=1) < 200
    for own, peer in zip(response.von_mises[:, away], stresses[:, away], strict=True):
        assert own.max() == pytest.approx(peer.max(), rel=0.05)
        allowed = np.where(under_feet[away], 0.055, 0.05) * peer.max()
        assert not strips or (abs(own - peer) <= allowed).all()


def test_all_cases_share_one_factorisation(monkeypatch):
    calls, factorise = [], factorising.factorise
    monkeypatch.setattr(factorising, "factorise", lambda *args: calls.append(1) or factorise(*args))
    cover = recognise_cover(cover_model(SMALL))
    solution = solver.solve(cover, [LoadCase(str(p), "weather", "weather", (p,)) for p in (10, 20, 30)])
    assert len(calls) == 1
    assert solution.reactions[:, :, 2].sum(axis=1) == pytest.approx(np.array([10, 20, 30]) * 4.8 * 2400)
    assert solution.imbalance(cover.mesh.nodes).max() < 1e-9


def test_a_pad_on_a_rigid_link_carries_like_the_nodes_it_replaces():
    model = cover_model(SMALL)
    pad = np.flatnonzero((model.nodes[:, 0] == 2400) & (model.nodes[:, 1] == 1200))
    fixed = model.mechanics.fixed.copy()
    fixed[pad[1:]] = False
    linked = with_mechanics(model, fixed=fixed, rigid_links=((int(pad[0]), "3", tuple(pad[1:])),))
    assert under_pressure(linked).support_forces == pytest.approx(under_pressure(model).support_forces)


def test_a_hinge_passes_on_the_load_of_a_leaf():
    model = cover_model(replace(SMALL, bays=1))
    x, y, z = model.nodes.T
    fixed = model.mechanics.fixed.copy()
    fixed[x == 0, 2] = False
    both = with_second_leaf(model, with_mechanics(model, fixed=fixed), np.array([2400.0, 0, 0]))
    with pytest.raises(HoldcheckError, match="is a mechanism.*pitch|is a mechanism.*move vertically"):
        under_pressure(both)
    fore, aft = (model.node_ids[(x == at) & (abs(y) == 600) & (z == 720)] for at in (2400, 0))
    hinges = [HingeOption(nodes=(int(a), int(b) + len(x))) for a, b in zip(fore, aft, strict=True)]
    forces = under_pressure(both, hinges=hinges).support_forces[0]
    assert forces == pytest.approx(np.array([1, 1, 2, 2, 1, 1]) * P * 2400**2 / 4000, rel=0.01)


def test_mechanisms_and_what_cannot_be_represented_are_refused():
    model = cover_model(replace(SMALL, stiffeners="beam"))
    fixed, count = model.mechanics.fixed, len(model.nodes)
    no_area = replace(model.groups[-1], section=BeamSection(shape="HEXA", dimensions=(1, 2, 3)))
    pinned = replace(
        model,
        nodes=np.vstack([model.nodes, model.nodes[0] - (300, 200, 100)]),
        node_ids=np.arange(count + 1) + 1,
        beams=np.vstack([model.beams[1:], [0, count]]),
    )
    ball_joint = np.zeros((len(model.beams), 12), bool)
    ball_joint[-1, 4:6] = True
    cases = {
        "free to move lengthwise": with_mechanics(model, fixed=fixed & (np.arange(6) != 0)),
        f"is a mechanism. Node {count + 1} ": with_mechanics(
            pinned, fixed=np.vstack([fixed, np.zeros(6, bool)]), beam_pins=ball_joint
        ),
        "cannot represent RBE3 7; CHEXA.*--results": with_mechanics(
            model, unsupported={"RBE3": (7,), "CHEXA": ()}
        ),
        "no usable section": replace(model, groups=(*model.groups[:-1], no_area)),
        "no usable orientation": with_mechanics(model, beam_orientation=np.zeros((len(model.beams), 3))),
        "form a loop": with_mechanics(model, rigid_links=((50, "123", (51,)), (51, "123", (50,)))),
    }
    for message, bad in cases.items():
        with pytest.raises(HoldcheckError, match=message):
            under_pressure(bad)
