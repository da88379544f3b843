"""UR S35 against a worked example, classical elastic solutions and a separate working."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from holdcheck.calc.hatch.plate_buckling import Plate, plate_buckling, transverse_factor, u_profile_factors
from holdcheck.calc.hatch.profile import Profile
from holdcheck.calc.hatch.reference_stress import equivalent_rectangle, reference_stresses, web_shear
from holdcheck.calc.hatch.stiffener_buckling import (
    ETA_EXHAUSTED,
    StiffenedPanel,
    overall_multiplier,
    stiffener_buckling,
    torsional_buckling,
)

PLATE = Plate(3000, 600, 8, 355)
PANEL = StiffenedPanel(PLATE, Profile("T", 150, 7, 80, 10), 3000, 355)


def test_example_10_plate():
    result = plate_buckling(PLATE, 120, 20, 30)
    assert PLATE.sigma_E == pytest.approx(33.100, rel=1e-4)
    found = [result.C_x, result.C_y, result.C_tau, result.e, result.B, *result.terms]
    assert found == pytest.approx(
        [0.5974, 0.1973, 0.7917, 1.5056, 0.6626, 0.6197, 0.6336, 0.3771, 0.1849], abs=1e-4
    )
    assert result.eta == pytest.approx(0.634, abs=1e-3)


def test_plate_in_tension_is_held_to_von_mises():
    assert plate_buckling(PLATE, -220, -80, 0).eta == pytest.approx(
        math.sqrt(220**2 - 220 * 80 + 80**2) / 355
    )


def test_square_plate_has_the_classical_factors():
    # Timoshenko and Gere: 4.0 uniform, 7.8 triangular, 25.6 in pure bending.
    assert [transverse_factor(1, psi) for psi in (1, 0, -1)] == pytest.approx([4, 7.8, 25.6], rel=0.07)


@pytest.mark.parametrize("alpha", [1.0, 1.2, 1.5, 2, 4, 8])
def test_transverse_factor_has_no_jumps_between_its_ranges(alpha):
    K = np.array([transverse_factor(alpha, psi) for psi in np.linspace(1, -12, 5000)])
    assert np.abs(np.diff(np.log(K))).max() < 0.03


def test_unstiffened_panel_buckles_as_a_plate():
    # With the plate's own inertia, D_11 = D, and a square panel has N = 4 π² D / b².
    panel = StiffenedPanel(PLATE, PANEL.profile, 3600, 355)
    D = 206000 * 8**3 / (12 * 0.91)
    inertia = D * 600 / 206000
    assert overall_multiplier(panel, inertia, 1, 0, 0) == pytest.approx(4 * math.pi**2 * D / 3600**2)
    # The shear formula is that of a long strip, k = 5.34.
    assert overall_multiplier(panel, inertia, 0, 0, 1) == pytest.approx(
        5.34 * math.pi**2 * D / 3600**2, rel=0.01
    )


def test_t_bar_against_a_separate_working():
    """Worked in the rule's own units (cm⁴, cm⁶), stepping γ, for σ_x = 150 and p = 35."""
    b_eff1 = 0.5974 * 600
    chi = 1.12 / (1 + 1.75 / (3000 / 3**0.5 / 600) ** 1.6)
    parts = [(min(b_eff1, chi * 600) * 8, 4, 8), (1050, 83, 150), (800, 163, 10)]
    z = sum(A * c for A, c, _ in parts) / sum(A for A, _, _ in parts)
    inertia = sum(A * ((c - z) ** 2 + h * h / 12) for A, c, h in parts)
    D = 206000 * 512 / 10.92
    stiffness = 206000 * inertia / 600 * 3600**4 + 2 * D * (3000 * 3600) ** 2 + D * 3000**4
    geb = math.pi**2 / (3000 * 3600) ** 2 * stiffness / (3600**2 * 150 * 6650 / 600)
    C_sl = 1 - (355 / 150 / geb) ** 2 / 12
    I_p = (1050 * 150**2 / 3 + 800 * 155**2) * 1e-4
    I_T = 150 * 343 / 3e4 * (1 - 0.63 * 7 / 150) + 80 * 1000 / 3e4 * (1 - 0.63 / 8)
    I_w, eps = 80**3 * 10 * 155**2 / 12e6, 1 / (1800 / 512 + 300 / 343)
    waves = [(m * math.pi / 3000) ** 2 for m in range(1, 9)]
    ET, k = min((206000 / I_p * (k * I_w * 100 + I_T / 2.6 + eps / k * 1e-4), k) for k in waves)
    sigma_a, gamma = 150 * 6650 / (b_eff1 * 8 + 1850), np.arange(0.5, 1.8, 1e-4)
    M_0 = (math.pi / 3000) ** 2 * 206000 * inertia * C_sl * gamma / (geb - gamma) * 3
    M_1 = 35 * 600 * 3000**2 / 24e3
    sigma_w = 206000 * 40 * 155 * (math.pi / k**0.5 / 150e4) * k * (1 / (1 - gamma * sigma_a / ET) - 1)
    by_flange = gamma * sigma_a + (M_0 - M_1) * (168 - z) / inertia + sigma_w
    by_plate = gamma * sigma_a + (M_0 + M_1) * z / inertia

    result = stiffener_buckling(PANEL, 150, 0, 0, 35)
    assert torsional_buckling(PANEL)[0] == pytest.approx(ET)
    expected = [1 / geb, 1 / gamma[np.argmax(by_flange > 355)], 1 / gamma[np.argmax(by_plate > 355)]]
    assert [result.overall, result.stiffener_induced, result.plate_induced] == pytest.approx(
        expected, rel=1e-3
    )


def test_pressure_alone_can_exhaust_a_stiffener():
    assert stiffener_buckling(PANEL, 10, 0, 0, 2000).stiffener == ETA_EXHAUSTED


@given(
    st.sampled_from([Profile("flat", 120, 8), Profile("bulb", 160, 7), Profile("angle", 140, 7, 75, 9)]),
    st.floats(1, 200),
    st.floats(0, 60),
    st.floats(0, 80),
    st.floats(1.1, 2),
)
def test_without_pressure_utilisation_is_proportional_to_the_stresses(profile, x, y, tau, factor):
    panel = StiffenedPanel(PLATE, profile, 3000, 355)
    low, high = (stiffener_buckling(panel, k * x, k * y, k * tau) for k in (1, factor))
    assert [high.overall, high.stiffener] == pytest.approx(
        [factor * low.overall, factor * low.stiffener], rel=1e-4
    )
    scaled = plate_buckling(PLATE, factor * x, factor * y, factor * tau).eta
    assert scaled == pytest.approx(factor * plate_buckling(PLATE, x, y, tau).eta)


def test_reference_stresses_of_a_parabola_and_a_slope():
    x = np.arange(150, 3000, 300.0)
    stress = np.stack([100 - 80 * (x / 1500 - 1) ** 2, 40 - x / 50, np.full(10, -7.0)], axis=1)[None]
    found = reference_stresses(3000, 600, x, np.ones(10), stress)
    assert found.sigma_x[0] == pytest.approx(100 - 80 * 0.2**2 / 3)  # the mean over ±300 about the middle
    assert [found.sigma_y[0], found.psi_y[0], found.tau[0]] == pytest.approx([40, -0.5, 7])


def test_shear_of_a_long_web_does_not_average_out():
    x = np.arange(50, 12000, 100.0)
    assert web_shear(12000, 800, x, np.ones(120), (100 - x / 60)[None])[0] == pytest.approx(80)


def test_equivalent_rectangles():
    a, b, direction = equivalent_rectangle(np.array([[0, 0], [3000, 0], [3000, 400], [0, 800.0]]))
    assert [a, a * b, abs(direction[0])] == pytest.approx([math.hypot(3000, 200), 1.8e6, 0.9978], rel=1e-4)
    a, b, _ = equivalent_rectangle(np.array([[0, -300], [0, 300], [1200, 0.0]]))
    assert [a, b] == pytest.approx([1200 * 0.7, 300 / 0.7])


@pytest.mark.parametrize("flip", [(1, 1), (-1, 1), (1, -1), (-1, -1)])
@pytest.mark.parametrize("start", [0, 3, 7])
def test_square_notches_do_not_change_the_equivalent_rectangles_direction(flip, start):
    notches = [
        (x + dx, z) for x in (2400, 1500, 600) for dx, z in ((300, 900), (300, 700), (0, 700), (0, 900))
    ]
    outline = np.roll([(0, 0), (3600, 0), (3600, 900), *notches, (0, 900)], start, axis=0) * flip
    a, b, direction = equivalent_rectangle(outline.astype(float))
    assert (a, b, abs(direction[0])) == pytest.approx((3600, 900 - 3 * 300 * 200 / 3600, 1))


def test_a_sloping_u_web_is_measured_along_itself():
    web = Profile("U", 200, 6, 100, 6, slope=1 / math.sin(math.radians(60)))
    assert u_profile_factors(400, 500, web, 8, inside=False)[1] == pytest.approx(1.422, abs=1e-3)
    # With next to no stiffener, a long panel under N_y buckles as a column of D_22 over six pairs of fields.
    panel = StiffenedPanel(Plate(1e7, 400, 8, 355), web, 1e7, 355, u_neighbour=Plate(1e7, 500, 8, 355))
    plain = math.pi**2 * 206000 * 8**3 / 10.92 / 5400**2
    assert overall_multiplier(panel, 1, 0, 1, 0) / plain == pytest.approx(2.76, abs=0.005)
