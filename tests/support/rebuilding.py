"""The advised ship as a design for the generator, from the list of changes alone."""

from dataclasses import replace

import numpy as np

from holdcheck.test_models.hold.design import Change, Horizontal, Insert, Opening, Plating


def rebuilt(design, advice):
    """The design with the changes, and the [[member]] tables for their η2."""
    places = {m.name: m.x_m for m in advice.before.floors} | {m.name: m.y_m for m in advice.before.girders}
    changes, tables = [], []
    for change in advice.changes:
        u, z, at = (
            np.round(change.u_m, 2).tolist(),
            np.round(change.z_m, 3).tolist(),
            round(places[change.name], 2),
        )
        middle, work = float(np.mean(u)), {}
        if change.measure == "insert":
            u = np.round(change.u_m, 2).tolist()
            work = {
                "inserts": (Insert(Plating(change.thickness_mm), tuple(u), tuple(np.round(z, 2).tolist())),)
            }
        elif change.measure == "closed-opening":
            work = {"closed_m": (middle,)}
        elif change.measure == "smaller-opening":
            work = {"openings": (Opening(middle, 500, change.height_mm, shape="rectangle"),)}
        elif change.measure == "stiffener":
            work = (
                {"verticals_m": (round(change.u_m[0], 3),)}
                if u[0] == u[1]
                else {"horizontals": (Horizontal(z[0], tuple(u)),)}
            )
        elif change.member == "floor":
            tables.append({"member": "floor", "x_m": at, "side": change.end, "eta2": change.eta2})
        else:
            tables.append({"member": "girder", "y_m": abs(at), "end": change.end, "eta2": change.eta2})
        changes.append(Change(change.member, at, **work))
    return replace(design, changes=tuple(changes)), tables


def steel_t(model):
    """Every shell, and every stiffener as a flat bar 150 × 12."""
    corners, ends = model.nodes[model.shells], model.nodes[model.beams]
    areas = np.linalg.norm(np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]), axis=1) / 2
    return 7.85e-9 * (
        areas @ model.shell_thickness + 150 * 12 * np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1).sum()
    )
