"""A commented ship file, filled in with what a model holds. As written, it changes no result."""

import math
from collections.abc import Iterator

import numpy as np

from ...extractor.geometry.plating import X
from ...extractor.hull.depth import measure_depth
from ...extractor.hull.spaces import find_spaces
from ..inputs.hold.ship_file import FORMAT_VERSION
from ..inputs.toml_file import comment, quoted
from ..jobs.inspect import Inspection

_CARGOES = """
[[cargo]]
name = "iron ore"
density_t_m3 = 3.0
permeability = 0.3

[[cargo]]
name = "steel products"
kind = "steel"

# A loading condition from the loading manual: tonnes by hold number.
# [[condition]]
# name = "Alternate ore"
# cargo = "iron ore"
# mass_t = { 3 = 10500 }

# Manholes that the mesh leaves out, or has at the wrong size.
# [[opening]]
# member = "floor"            # y_m: the openings' centres, on both sides, in every floor
# y_m = [2.0, 6.0, 10.0]      # for "girder": the girders; one opening in the middle of every bay
# width_mm = 500
# height_mm = 750

# Overrule what was measured on a member, with count, s_mm, s1_m, eta2 or openings_as_modelled.
# [[member]]
# member = "floor"
# x_m = [105.0]
# count = false

# What the model does not show of its corrugated bulkheads. Without x_m, the table is for all of them.
# [[bulkhead]]
# x_m = 98.5                  # any x within 4 m of the bulkhead
# shedders = { height_m = 1.2, thickness_mm = 18, yield_mpa = 315 }
# homogeneous = ["Cement"]    # the conditions that the loading manual calls homogeneous
# heavy_cargo_only = true     # no cargo under 1.78 t/m3 is carried non-homogeneously
# gaugings = "gaugings.csv"   # UR S19 (rule S22 or TL) needs this, or wastage_mm
# wastage_mm = 1.5            # the loss of every strake that has no reading"""


def ship_template(found: Inspection) -> str:
    """The text of the file."""
    parts = (_ship(found), _model(found), _materials(found), _plates(found), _holds(found))
    return "\n".join([*(line for part in parts for line in part), _CARGOES, ""])


def _line(setting: str, remark: str) -> str:
    return f"{setting:<29} {comment(remark)}"


def _ship(found: Inspection) -> Iterator[str]:
    depth = measure_depth(found.survey.hull) if found.survey else None
    yield comment(f"Ship file for {found.name}. To use a setting, remove its # and put in your value.")
    yield "# What is left out is measured, or assumed on the safe side and listed with the results."
    yield "# Positions are in metres: x as in the model, y from the centreline."
    yield f"format_version = {FORMAT_VERSION}\n\n[ship]"
    yield f"name = {quoted(found.name.split('.')[0])}"
    yield _line('rule = "S20"', 'or "S22", "CSR-BC", "CSR"; "RS" and "TL" cite that society\'s clauses')
    yield _line("# deadweight_t = 76000", "with the freeboard type, sets the flooding level")
    yield _line('# freeboard_type = "B"', 'or "A", "B-60", "B-100"')
    yield _line(
        f"# depth_m = {depth or 19.0:.3f}", "as measured at side" if depth else "NEEDED: no deck was found"
    )
    yield _line("# length_m = 217", "this and the next four tell whether the rule applies")
    yield '# double_side_width_m = 0\n# csr = false\n# contract_date = 2007-03-01\n# notation = "BC-A"'
    yield '# imo_number = ""\n# hull_number = ""'
    yield "\n" + _line("[report]", "for the title block")
    yield '# document_number = ""\n# revision = ""\n# date = ""\n# author = ""'


def _model(found: Inspection) -> Iterator[str]:
    yield "\n[model]"
    if placement := found.placement:
        yield _line(f'# units = "{placement.units}"', "as found")
        yield _line(f'# up = "{placement.up}"', "as found")
        yield _line(
            f'# forward = "{placement.forward}"', "as found; change the sign if the bow is at the other end"
        )
    else:
        yield comment(found.refusal or "")
        yield '# units = "mm"\n# up = "+z"\n# forward = "+x"'
    if not found.model.is_cad:
        yield _line('# thickness_basis = "gross"', 'or "csr": gross less half the corrosion addition')
        yield _line("# thickness_deducted_mm = 0", "instead, for a net model: what was taken off every plate")
    if placement and placement.extent != "full" and not found.model.is_cad:
        yield _line(
            '# centreline_thickness = "full"', 'or "half", if centreline plates have half their thickness'
        )


def _materials(found: Inspection) -> Iterator[str]:
    origins = {"model": "as in the model", "name": "from the grade in its name", "ship file": "as given"}
    if found.materials:
        yield "\n" + _line("[model.yield_mpa]", "by material id or name")
    for material in found.materials:
        key = quoted(material.name) if material.id is None else material.id
        origin = origins.get(material.origin, "ASSUMED: put in the real value")
        yield _line(
            f"# {key} = {material.yield_mpa or 235:g}", ", ".join(filter(None, (material.name, origin)))
        )


def _plates(found: Inspection) -> Iterator[str]:
    model = found.model
    bare = np.unique(model.shell_group[np.isnan(model.shell_thickness)])
    blank = "# thickness_mm = \n# yield_mpa = 235"
    if model.is_cad and found.double_bottom:
        members = [m for m in found.double_bottom.members if any(map(math.isnan, m.thickness_mm))]
        if members:
            yield "\n# The model gives no thickness for these floors and girders. Fill in the gross thickness of each."
            yield "# x_m and y_m take several positions; without them a table sets all floors, or all girders."
        places = [(m.member, m.position_m if m.member == "floor" else abs(m.position_m)) for m in members]
        for role, at in dict.fromkeys((role, f"{at:.2f}") for role, at in places):
            yield f'\n# [[model.plate]]\n# role = "{role}"\n# {"x_m" if role == "floor" else "y_m"} = [{at}]\n{blank}'
        groups = [model.groups[index] for index in bare]
        names = [name for group in groups for name in (group.name, *group.aliases, group.colour) if name]
        if names:
            yield "\n# A table can also select by group, layer or colour. The file has these:"
            yield from (comment(f"  {quoted(name)}") for name in dict.fromkeys(names))
    elif len(bare):
        yield "\n# The model gives no thickness for these groups. Fill in each, as modelled."
        for label in dict.fromkeys(model.groups[index].label for index in bare):
            yield f"\n# [[model.plate]]\n# group = {quoted(label)}\n{blank}"


def _holds(found: Inspection) -> Iterator[str]:
    if not found.survey:
        return
    spaces = [space for space in find_spaces(found.survey.hull, ())[0] if not space.obstacle]
    for index, space in enumerate(spaces):
        aft, fwd = space.limits
        yield "\n" + _line("[[hold]]", f"found from x = {aft:.3f} to {fwd:.3f} m")
        yield f"x_m = {(aft + fwd) / 2:.1f}"
        yield _line(f"# number = {len(spaces) - index + 1}", "put in its real number; 1 is the foremost hold")
        yield _line("# design_mass_t = 17000", "its intact design loading, which W never exceeds")
    if not spaces:
        aft, fwd = found.survey.hull.plating.extent(X)
        yield f"\n# No hold has both ends in the model, which runs from x = {aft:.2f} to {fwd:.2f} m. Give them here."
        yield f"# [[hold]]\n# number = 2\n# x_aft_m = {aft:.2f}\n# x_fwd_m = {fwd:.2f}"
        yield _line("# knuckle_y_m = 11.0", "half of B_DB, if no hopper or side is modelled")
        yield "# volume_m3 = [[5, 3000], [17, 12000]]  # up to heights above the inner bottom, if nothing encloses it"
