"""The depth buffer, the placing of labels, and the roles of shells."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import holdcheck
from holdcheck.extractor.hold.roles import ROLE_NAMES, Role, shell_roles
from holdcheck.plugins.plots.lettering import allowed, spread
from holdcheck.plugins.plots.raster import clip, nearest_triangles, without_pinholes
from holdcheck.plugins.plots.style import ROLE_COLOURS
from holdcheck.test_models.hold.generator import build, ship_file
from holdcheck.test_models.hold.practice import Practice

from support.named_ships import SHIPS, SMALL

BUILT_AS = {
    "bottom": Role.BOTTOM,
    "inner bottom": Role.INNER_BOTTOM,
    "hopper": Role.HOPPER,
    "stool": Role.STOOL,
    "bulkhead": Role.BULKHEAD,
    "side": Role.SIDE,
    "inner side": Role.SIDE,
    "topside": Role.TOPSIDE,
    "deck": Role.DECK,
    "coaming": Role.DECK,
    "floor": Role.FLOOR,
    "girder": (Role.GIRDER, Role.NOT_COUNTED),
    "hopper girder": Role.SUPPORT,
    "floor stiffener": Role.STIFFENER,
    "inner bottom longitudinal": Role.STIFFENER,
    "side frame": Role.OTHER,
}


def areas(triangles):
    return (
        np.linalg.norm(np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]), axis=1)
        / 2
    )


@given(st.integers(0, 10_000))
def test_the_depth_buffer_agrees_with_a_ray_through_each_pixel(seed):
    triangles = np.random.default_rng(seed).uniform(-5, 35, (6, 3, 3))
    rows, columns = np.mgrid[:20, :30] + 0.5
    pixels = np.stack([columns.ravel(), rows.ravel(), np.ones(600)])
    weights = np.array([np.linalg.solve(np.vstack([t[:, :2].T, np.ones(3)]), pixels) for t in triangles])
    depth = np.where((weights >= 0).all(axis=1), np.einsum("tc,tcp->tp", triangles[:, :, 2], weights), np.inf)
    expected = np.where(np.isinf(depth).all(axis=0), -1, depth.argmin(axis=0))
    found, _ = nearest_triangles(triangles.astype(np.float32), 30, 20)
    assert (found.ravel() != expected).sum() <= 3  # centres that lie on an edge


def test_a_pinhole_is_closed_and_an_opening_is_kept():
    nearest, depth = np.zeros((9, 9), np.int32), np.full((9, 9), 10.0)
    nearest[2, 2] = nearest[5:7, 5:7] = 1
    depth[nearest == 1] = 50
    closed, _ = without_pinholes(nearest, depth, 2)
    assert np.argwhere(closed).tolist() == [[5, 5], [5, 6], [6, 5], [6, 6]]


@given(st.integers(0, 10_000))
def test_the_two_sides_of_a_clip_make_up_each_triangle(seed):
    triangles, total = np.random.default_rng(seed).uniform(-1, 1, (8, 3, 3)), np.zeros(8)
    for sign in (1, -1):
        parts, tags = clip(triangles, np.arange(8), 1, sign, 0.25)
        assert (sign * (parts[:, :, 1] - 0.25) > -1e-9).all()
        total += np.bincount(tags, areas(parts), 8)
    assert total == pytest.approx(areas(triangles))


@given(st.lists(st.floats(0, 100), min_size=1, max_size=20))
def test_spread_names_keep_their_order_pitch_and_middle(wanted):
    placed = spread(np.array(wanted), 7)
    assert (np.diff(placed[np.argsort(wanted, kind="stable")]) > 7 - 1e-9).all()
    assert placed.mean() == pytest.approx(np.mean(wanted), abs=1e-9)


def test_an_allowable_mass_is_never_rounded_up():
    assert (allowed(10824.9), allowed(-0.2)) == ("10\u202f824", "−1")


def test_every_role_has_a_name_and_a_colour_of_its_own():
    assert len(Role) == len(set(ROLE_NAMES)) == len(set(ROLE_COLOURS))


@pytest.mark.parametrize(
    ("name", "practice"),
    [
        ("double side", Practice(extent="port", flip_normals=True, noise_mm=0.3)),
        ("curved shell, rising bottom", Practice()),
        ("upper stools and shedders", Practice(stiffeners="shell", extent="starboard")),
    ],
)
def test_roles_are_those_that_the_generator_gave(name, practice):
    structure = holdcheck.assess(
        build(SHIPS[name], practice), ship=ship_file(SHIPS[name], practice)
    ).structure
    plating, model, hold = structure.hull.plating, structure.hull.model, structure.holds[0].hold
    roles = shell_roles(structure)
    built = np.array([group.name for group in model.groups])[model.shell_group[plating.rows]]
    inside = (plating.centre(0) > hold.x_aft_m + 0.01) & (plating.centre(0) < hold.x_fwd_m - 0.01)
    assert {"floor", "girder", "hopper", "stool", "bulkhead"} <= set(built)
    near = (plating.low[0] > hold.x_aft_m - 2.6) & (plating.high[0] < hold.x_fwd_m + 2.6)
    for group, expected in BUILT_AS.items():
        mine = (near if group in ("stool", "bulkhead") else inside) & (built == group)
        right = np.isin(roles[mine], expected)
        assert plating.area[mine][right].sum() >= 0.95 * plating.area[mine].sum(), group
    assert not roles[plating.high[0] < hold.x_aft_m - 2.7].any()


def test_a_wrong_knuckle_and_a_web_left_out_show():
    tables = ship_file(SMALL, Practice())
    tables["hold"][0]["knuckle_y_m"] = 9.02
    tables["member"] = [{"member": "floor", "x_m": [105.1], "count": False}]
    structure = holdcheck.assess(build(SMALL, Practice()), ship=tables).structure
    plating, roles = structure.hull.plating, shell_roles(structure)
    assert plating.high[1][roles == Role.INNER_BOTTOM].max() == pytest.approx(9.02)
    assert np.unique(plating.centre(0)[roles == Role.FLOOR].round(2)).tolist() == [102.55, 107.65, 110.2]
