"""Recognition of generated covers against the dimensions that they were built from."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from holdcheck.calc.hatch.members import Role
from holdcheck.calc.hatch.profile import Profile
from holdcheck.calc.messages import HoldcheckError
from holdcheck.extractor.beam_shapes import completed
from holdcheck.extractor.hatch.options import CoverModelOptions, SupportOption
from holdcheck.extractor.hatch.recognition import recognise_cover
from holdcheck.extractor.model import BeamSection
from holdcheck.test_models.hatch.edits import only_shells, with_mechanics
from holdcheck.test_models.hatch.generator import GROUPS, CoverSpec, cover_model
from holdcheck.test_models.hatch.outlines import Part, across, along, level, meshed

T_BAR = Profile("T", 140, 7, 80, 10)
ROLES = dict(zip(GROUPS, Role, strict=False))
SMALL = CoverSpec(fields=6, per_bay=4, per_field=1)


def recognise(model, ship="other", supports=(), **options):
    return recognise_cover(
        model, CoverModelOptions(**{"thickness": "net", **options}), ship=ship, supports=supports
    )


def sizes(cover, role):
    return Counter((round(panel.a), round(panel.b)) for panel in cover.panels if panel.role == role)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"triangles": True},
        {"profile": T_BAR},
        {"depth": 400, "profile": Profile("flat", 250, 14)},
        {"profile": Profile("angle", 140, 7, 80, 10)},
        {"stiffeners": "beam", "profile": T_BAR},
        {"stiffeners": "beam", "double_skin": True},
        {"double_skin": True, "profile": T_BAR},
    ],
    ids=str,
)
def test_roles_panels_and_stiffeners(changes):
    spec = replace(SMALL, **changes)
    model = cover_model(spec)
    cover = recognise(model)
    assert cover.roles.shell.tolist() == [ROLES[GROUPS[group]] for group in model.shell_group]
    assert cover.double_skin == spec.double_skin
    assert sizes(cover, Role.TOP) == {(2400, 600): 18}
    assert sizes(cover, Role.LOWER) == ({(2400, 600): 18} if spec.double_skin else {})
    top = [stiffener for stiffener in cover.stiffeners if stiffener.plating == Role.TOP]
    assert Counter((round(s.span), round(s.spacing), s.fixed_ends) for s in top) == {
        (2400, 600, 1): 10,
        (2400, 600, 2): 5,
    }
    assert {str(stiffener.profile) for stiffener in top} == {str(spec.profile)}
    spans = Counter((girder.side, round(girder.span)) for girder in cover.girders)
    assert spans == {
        ("aft", 3600): 1,
        ("front", 3600): 1,
        (None, 3600): 2,
        ("port", 2400): 1,
        ("starboard", 2400): 1,
    }
    assert len(cover.supports.spots) == 8


def test_a_girder_that_rests_on_others_does_not_lengthen_the_primary_span():
    cover = recognise(cover_model(replace(SMALL, centre_girder=True, camber=100)))
    assert cover.primary_span(cover.leaves[0]) == pytest.approx(3600)


@pytest.mark.parametrize(
    ("ship", "double_skin", "expected"),
    [
        ("container", False, {"top": 8, "web": 8, "flange": 19}),
        ("other", False, {"top": 7, "web": 7, "flange": 18}),
        ("other", True, {"top": 7.5, "lower": 5.5, "skirt": 8.5, "web": 8}),
        ("bulk", True, {"top": 7, "lower": 5, "skirt": 8, "web": 7.5}),
    ],
)
def test_gross_thickness_loses_the_addition_of_its_part(ship, double_skin, expected):
    model = cover_model(replace(SMALL, double_skin=double_skin, stiffeners="beam"))
    cover = recognise(model, ship, thickness=None)
    for name, thickness in expected.items():
        assert set(cover.net.thickness[model.shell_group == GROUPS.index(name)]) == {thickness}
    assert cover.stiffeners[0].profile.t_w == expected["web"]
    assert cover.beam(0).section.area == pytest.approx(150 * expected["web"])
    assert "gross-assumed" in [notice.code for notice in cover.notices]


def test_library_sections():
    # A 150 x 80 T: areas 980 and 800, whose centres are 75 apart.
    section, centroid = completed(BeamSection(shape="T", dimensions=(80, 150, 10, 7)))
    inertia = 7 * 140**3 / 12 + 80 * 10**3 / 12 + 980 * 800 / 1780 * 75**2
    assert [section.area, section.i1, centroid[0]] == pytest.approx([1780, inertia, -75 * 980 / 1780])
    for shape, given in (("T2", (80, 150, 10, 7)), ("L", (80, 150, 10, 7)), ("I", (150, 0, 80, 7, 0, 10))):
        assert completed(BeamSection(shape=shape, dimensions=given))[0].i1 == pytest.approx(inertia)
    assert completed(BeamSection(shape="T1", dimensions=(80, 140, 10, 7)))[0].i2 == pytest.approx(inertia)
    hollow = (80 * 150**3 - 73 * 130**3) / 12
    for shape, given in (("CHAN", (80, 150, 7, 10)), ("I1", (73, 7, 130, 150)), ("BOX", (80, 150, 10, 3.5))):
        assert completed(BeamSection(shape=shape, dimensions=given))[0].i1 == pytest.approx(hollow)
    assert completed(BeamSection(shape="T", dimensions=(80, 5, 10, 7)))[0].area is None


def test_supports_from_the_cover_file_replace_the_models():
    given = [SupportOption(edge="port"), SupportOption(x_m=(0, 7.2), y_m=(-1.75,), fix="xyz")]
    cover = recognise(cover_model(SMALL), supports=given)
    held = cover.mesh.nodes[cover.supports.fixed[:, 2]]
    assert set(held[:, 2]) == {0} and held[held[:, 1] < 0].tolist() == [[0, -1800, 0], [7200, -1800, 0]]
    assert np.ptp(held[held[:, 1] == 1800, 0]) == 7200
    assert "constraints-replaced" in [notice.code for notice in cover.notices]


def test_what_is_no_usable_cover_is_refused_with_the_cure():
    model = cover_model(SMALL)
    cases = {
        "nothing holds the cover up": with_mechanics(model, fixed=np.zeros_like(model.mechanics.fixed)),
        "count their steel twice": only_shells(model, np.append(np.arange(len(model.shells)), 5)),
        "holdcheck assess": replace(model, nodes=model.nodes * (4, 4, 10)),
        "steel covers only": replace(model, materials=(replace(model.materials[0], youngs_modulus=7e4),)),
        "mesh the cover first": replace(model, is_cad=True),
    }
    for message, bad in cases.items():
        with pytest.raises(HoldcheckError, match=message):
            recognise(bad)
    with pytest.raises(HoldcheckError, match="no node within 200 mm"):
        recognise(model, supports=[SupportOption(x_m=(30,), y_m=(0,))])


def free_mesh(*parts, overhang=0):
    """A cover 4 m long, 3 m wide and 0.5 m deep at its skirts, with pads at x = 0, 2 and 4 m."""
    top = Part("top", 9, level(-overhang, 4000 + overhang, -1500 - overhang, 1500 + overhang, 500))
    skirts = [along(0, 4000, y, 100, 500) for y in (-1500, 1500)] + [
        across(x, -1500, 1500, 100, 500) for x in (0, 4000)
    ]
    model = meshed([top, *(Part("skirt", 10, skirt) for skirt in skirts), *parts], 250)
    cover = recognise(model, supports=[SupportOption(x_m=(0, 2, 4), y_m=(-1.5, 1.5))])
    roles = {
        (model.groups[group].name, Role(role))
        for group, role in zip(model.shell_group, cover.roles.shell, strict=True)
    }
    return cover, roles - {("top", Role.TOP), ("skirt", Role.SKIRT)}


GIRDER = Part("web", 9, across(2000, -1500, 1500, 0, 500))


def test_tapered_girder_with_an_opening_and_sniped_stiffeners():
    outline = [
        (2000, y, z)
        for y, z in ((-1500, 500), (-1500, 100), (-700, -400), (700, -400), (1500, 100), (1500, 500))
    ]
    web = Part("web", 9, outline, [across(2000, -300, 300, -200, 150)])
    bars = [Part("bar", 9, along(x + 50, x + 1950, y, 350, 500)) for x in (0, 2000) for y in (-500, 500)]
    cover, roles = free_mesh(web, *bars)
    assert roles == {("web", Role.WEB), ("bar", Role.STIFFENER)}
    assert sizes(cover, Role.TOP) == {(2000, 1000): 6}
    assert [(round(s.span), s.sniped, s.fixed_ends) for s in cover.stiffeners] == [(2000, True, 0)] * 4
    (opening,) = cover.plates.openings
    assert [np.ptp(box, axis=0).round().tolist() for box in opening.boxes.values()] == [[600, 350]]


def test_trapezoid_stiffener():
    webs = [Part("u", 6, along(0, 4000, side * 180, 320, 500, lean=-side * 80)) for side in (-1, 1)]
    cover, roles = free_mesh(GIRDER, *webs, Part("u", 6, level(0, 4000, -100, 100, 320)))
    assert roles == {("web", Role.WEB), ("u", Role.STIFFENER), ("u", Role.STIFFENER_FLANGE)}
    # 180 deep between mid-planes, less half of 9 and of 6.
    assert {(s.profile.shape, round(s.profile.h_w, -1), round(s.profile.b_f)) for s in cover.stiffeners} == {
        ("U", 170, 100)
    }
    assert [s.profile.slope for s in cover.stiffeners] == pytest.approx([np.hypot(180, 80) / 180] * 4)
    assert {round(cover.panels[s.inside[0]].b) for s in cover.stiffeners} == {360}


def test_overhang_and_container_socket():
    socket = [Part("socket", 20, along(1850, 2150, y, 500, 600)) for y in (600, 900)]
    bar = Part("bar", 9, along(-250, 4250, 0, 350, 500))
    cover, roles = free_mesh(GIRDER, bar, *socket, overhang=250)
    assert roles == {("web", Role.WEB), ("bar", Role.STIFFENER), ("socket", Role.BRACKET)}
    assert {round(panel.b, -2) for panel in cover.panels if panel.free_edge and panel.role == Role.TOP} <= {
        200,
        300,
    }
    # The short cantilevers count twice their length, and clamp nothing.
    assert sorted((round(s.span), s.fixed_ends) for s in cover.stiffeners) == [(500, 0)] * 2 + [(2000, 1)] * 2


def test_carlings_do_not_turn_deep_u_stiffeners_into_girders():
    walls = [y + side for y in (-900, 0, 900) for side in (-200, 200)]
    parts = [Part("u", 6, along(0, 4000, y, 190, 500)) for y in walls]
    parts += [Part("u", 6, level(0, 4000, y - 200, y + 200, 190)) for y in (-900, 0, 900)]
    carlings = [
        Part("carling", 8, across(x, y, y + 500, 400, 500)) for x in (700, 1300, 3000) for y in (-700, 200)
    ]
    cover, roles = free_mesh(GIRDER, *parts, *carlings)
    assert len(cover.girders) == 5 and ("u", Role.WEB) not in roles
    spans = Counter((s.profile.shape, round(s.span), s.sniped) for s in cover.stiffeners)
    assert spans == {("U", 2000, False): 12, ("flat", 500, False): 6}


@pytest.mark.parametrize(
    ("crossings", "girders"), [((1000, 3000), 5), ((500, 1000, 1500, 2500, 3000, 3500), 7)]
)
def test_a_lone_u_is_a_stiffener_unless_it_carries_stiffeners(crossings, girders):
    parts = [Part("u", 6, along(0, 4000, y, 190, 500)) for y in (-200, 200)]
    parts += [Part("bar", 8, across(x, -1500, 1500, 400, 500)) for x in crossings]
    cover, _ = free_mesh(GIRDER, *parts, Part("u", 6, level(0, 4000, -200, 200, 190)))
    assert len(cover.girders) == girders


@pytest.mark.parametrize(("nose", "ends"), [(15, (True, 0)), (150, (False, 1))])
def test_a_web_that_tapers_away_at_a_girder_is_sniped(nose, ends):
    outline = [(0, 500), (0, 350), (1700, 350), (2000, 500 - nose), (2300, 350), (4000, 350), (4000, 500)]
    cover, _ = free_mesh(GIRDER, Part("bar", 9, [(x, 0, z) for x, z in outline]))
    assert [(s.sniped, s.fixed_ends) for s in cover.stiffeners] == [ends] * 2


@pytest.mark.parametrize("way", ["no lower plating", "a hole in it", "a hole in the web as well"])
def test_a_bay_that_is_open_to_the_hold_loses_its_protection(way):
    model = cover_model(replace(SMALL, double_skin=True))
    x, y, z = model.nodes[model.shells].mean(axis=1).T
    gone = (z == 0) & (x > 4800) & (way == "no lower plating" or (abs(x - 5700) + abs(y - 300) < 1))
    gone |= (way == "a hole in the web as well") & (x == 4800) & (y == 300) & (abs(z - 360) < 110)
    cover = recognise(only_shells(model, ~gone), thickness="gross")
    closed_to = 2400 if way == "a hole in the web as well" else 4800
    x, role, t_c = cover.mesh.centre[:, 0].round(), cover.roles.shell, cover.net.t_c
    assert set(t_c[x >= closed_to]) == {2.0}
    assert set(t_c[(x < closed_to) & np.isin(role, (Role.WEB, Role.STIFFENER))]) == {1.0}
    assert set(t_c[(x < closed_to) & np.isin(role, (Role.TOP, Role.LOWER, Role.SKIRT))]) == {1.5}


def test_a_shallow_skirt_under_an_overhang_is_a_skirt():
    cover, roles = free_mesh(Part("web", 9, across(2000, -1500, 1500, -400, 500)), overhang=200)
    assert roles == {("web", Role.WEB)}
    assert {girder.side for girder in cover.girders} == {None, "front", "aft", "port", "starboard"}
