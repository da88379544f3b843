"""Sections, beam axes and restraints, as a solver needs them."""

import numpy as np
import pytest

from holdcheck.extractor.beam_shapes import completed

from support.small_deck import (
    CLEAN,
    TURNED,
)


@pytest.mark.parametrize(
    ("cards", "expected"),
    [
        ("CBAR,1,2,1,2,0.,0.,1.\nPBAR,2,1,10.,20.,30.,40.\n,\n,,,5.", (10, 20, 30, 5, 40, "", ())),
        ("CBEAM,1,2,1,2,0.,0.,1.\nPBEAM,2,1,10.,20.,30.,5.,40.", (10, 20, 30, 5, 40, "", ())),
        (
            "CBAR,1,2,1,2,3\nPBARL,2,1,,T\n,100.,300.,15.,10.,.5",
            (None, None, None, 0, None, "T", (100, 300, 15, 10)),
        ),
        ("CBEAM,1,2,1,2,3\nPBEAML,2,1,,BAR,,,,,12.,150.", (None, None, None, 0, None, "BAR", (12, 150))),
        ("CROD,1,2,1,2\nPROD,2,1,10.,40.", (10, None, None, 0, 40, "ROD-ONLY", ())),
        ("CONROD,1,1,2,1,10.,40.", (10, None, None, 0, 40, "ROD-ONLY", ())),
    ],
)
def test_beam_sections(read, cards, expected):
    model = read(CLEAN + cards)
    group = model.groups[model.beam_group[0]]
    assert tuple(vars(group.section).values())[:7] == expected
    assert group.section.on_shear_centre == ("PBEAML" in cards)
    assert (model.beams.tolist(), group.material, model.mechanics.unsupported) == ([[0, 1]], 0, {})


@pytest.mark.parametrize(
    ("bar", "orientation", "offsets"),
    [
        ("CBAR,1,2,1,2,0.,0.,1.\n,,,0.,0.,5.,0.,0.,6.", [0, 0, 1], [[0, 0, 5], [0, 0, 6]]),
        ("CBAR,1,2,2,1,3", [0, 700, 0], [[0, 0, 0], [0, 0, 0]]),
        ("CBAR,1,2,1,2,0.,0.,2.,GOO\n,,,1.,5.,0.,0.,0.,6.", [0, 0, 2], [[1, 0, 5], [0, -6, 0]]),
        ("CBAR,1,2,9,2,1.,0.,0.\n,,,5.,0.,0.,5.", [0, 1, 0], [[0, 5, 0], [5, 0, 0]]),
        ("CBAR,1,2,9,2,0.,1.,0.,BGG", [0, 1, 0], [[0, 0, 0], [0, 0, 0]]),
        ("CBAR,1,,1,2\nBAROR,,2,,,0.,1.,1.", [0, 1, 1], [[0, 0, 0], [0, 0, 0]]),
    ],
)
def test_beam_axes_and_offsets_are_basic(read, bar, orientation, offsets):
    mechanics = read(f"{CLEAN}{TURNED}GRID,9,,5.,0.,0.,5\nPBAR,2,1,10.\n{bar}\n").mechanics
    np.testing.assert_allclose(mechanics.beam_orientation, [orientation], atol=1e-12)
    np.testing.assert_allclose(mechanics.beam_offsets, [offsets], atol=1e-12)


def test_restraints_of_the_selected_set_and_rigid_links(read):
    cards = (
        "SPCADD,3,1,2\nSPC1,1,3,2,THRU,4\nSPC,2,1,12,0.,9,1\nSPC1,4,6,1\nRBE2,1,9,123456,2,3,1.-5\n"
        "CORD2C,5,,0.,0.,0.,0.,0.,1.\n,1.\nGRID,9,,0.,5.,0.,5,6\nCTRIA3,11,7,1,2,3,,4.5\n"
    )
    mechanics = read(f"CEND\nSPC = 3\nBEGIN BULK\n{CLEAN}{cards}ENDDATA\n").mechanics
    # Grid 9 lies on the y axis, so its radial direction is y.
    assert np.argwhere(mechanics.fixed).tolist() == [[0, 0], [0, 1], [1, 2], [2, 2], [3, 2], [4, 1], [4, 5]]
    assert mechanics.rigid_links == ((4, "123456", (1, 2)),)
    assert (mechanics.shell_offsets.tolist(), mechanics.unsupported) == ([0, 4.5], {})


@pytest.mark.parametrize(
    ("cards", "feature"),
    [
        ("MPC,1,1,3,1.,2,3,-1.", "MPC"),
        ("SPC1,1,3,1\nSPC1,2,3,2", "several SPC sets"),
        ("SPC,1,1,3,.5", "SPC with an enforced displacement"),
        ("SPC1,1,x,one", "unreadable restraint"),
        ("CORD2R,5,,0.,0.,0.,0.,0.,1.\n,1.,1.\nGRID,9,,,,,5,1", "restraint in a skew direction"),
        ("PBAR,2,1,1.\nCBAR,1,2,1,2,1.,0.,0.", "beam without orientation"),
        ("CBEAM,1,2,1,2,3\nPBEAML,2,1,,BAR\n,12.,150.,,YES,1.,12.,100.", "tapered beam"),
        ("CBEAM,1,2,1,2,3\nPBEAM,2,1,10.,1.,1.\n,\n,NO,1.,5.", "tapered beam"),
        ("CTRIA3,11,7,1,2,3,,TOP", "ZOFFS given as a word"),
    ],
)
def test_what_a_solver_would_miss_is_named(read, cards, feature):
    (found,) = read(CLEAN + cards).mechanics.unsupported
    assert found.startswith(feature)


@pytest.mark.parametrize(
    ("fields", "expected"),
    [("260.,,.3", (260, 0.3)), (",100.,.3", (260, 0.3)), ("260.,100.", (260, 0.3)), ("260.", (260, 0))],
)
def test_a_blank_elastic_constant_follows_from_the_others(read, fields, expected):
    (steel,) = read(CLEAN.replace("206000.,,.3", fields)).materials
    assert (steel.youngs_modulus, steel.poisson) == pytest.approx(expected)


@pytest.mark.parametrize("profile", ["TUBE\n,50.,40.", "TUBE2\n,50.,10."])
def test_a_tube_has_its_area(read, profile):
    model = read(f"{CLEAN}CBAR,1,2,1,2,0.,0.,1.\nPBARL,2,1,,{profile}\n")
    assert completed(model.groups[model.beam_group[0]].section)[0].area == pytest.approx(900 * np.pi)
