"""What a half or quarter model leaves in doubt: whether a size or a load is that of the part or of the whole."""

from collections.abc import Iterator

from ..messages import Notice
from .ledger import Ledger
from .site import Site

PART_MASS = 0.75  # of the whole cover's steel: a given mass below this may be that of the part modelled


def half_model_notices(site: Site) -> Iterator[Notice]:
    cover = site.cover
    on_plane = [
        load.name
        for load in site.given.point_load
        for mirror in cover.mirrors
        if load.centreline_force is None
        and any(mirror.has_image(value, [value]) for value in (load.x_m, load.y_m)[mirror.axis])
    ]
    if on_plane:
        text = (
            f"The point load {on_plane[0]!r} stands on a plane of symmetry, so its force counts as half of the real "
            'one, and is doubled. Set centreline_force = "half" or "full" under [[point_load]].'
        )
        yield Notice("centreline-force-assumed", text, severity="low")
    mass = site.given.cover.mass_t
    if cover.mirrors and mass and mass < PART_MASS * cover.mass_t:
        text = (
            f"The stoppers are checked for a cover of {mass:g} t, but the mirrored model has {cover.mass_t:.1f} t of "
            "steel. Give the mass of the whole cover as mass_t under [cover]."
        )
        yield Notice("mass-of-part", text, severity="high")


def leave_doubtful(ledger: Ledger, at_full_size: Ledger) -> None:
    """A check that passes only if the members in a plane of symmetry were halved is not passed."""
    failed = {check.key for check in ledger.finish() if check.status == "fail"}
    for check in at_full_size.finish():
        if check.status != "fail" or check.key in failed or check.worst is None:
            continue
        text = (
            f"It fails, with a utilisation of {check.utilisation:.2f}, if the plates and beams in the plane of "
            'symmetry have their full size. Set centreline_thickness = "half" or "full" under [model].'
        )
        members = [
            member
            for member, items in at_full_size.outcomes.items()
            if check.key in items and items[check.key].fails
        ]
        if members:
            ledger.leave(check.key, text, members)
        else:
            ledger.skip(check.key, text, check.worst.element_ids)
