"""Which way each beam's section stands, and where its centroid lies."""

import numpy as np

from ...model import Floats
from ..assembly import Index, Rows
from .parts import Part
from .sections import Section


def with_axes(beams: Rows, bars: list[Section], part: Part, nodes: Rows, index: Index) -> Rows:
    """Add the columns "orientation" and "offset".

    The second axis comes from *NORMAL, else from the normals of the nodes, else from the first axis.
    That points to the beam's extra node, or else is the section's.
    """
    ends, labels = nodes.values[beams.values], beams["section"]
    along = _unit(ends[:, 1] - ends[:, 0])
    first = (np.array([bar.first_axis for bar in bars]) @ part.position.axes)[labels]
    has_axes = first.any(1)  # a truss has none
    aims = index.rows(beams["aim"])
    aimed = beams["aim"] > 0
    first[aimed] = np.where(aims[aimed, None] < 0, 0, nodes.values[aims[aimed]] - ends[aimed, 0])
    normals = _given_normals(beams, part, len(nodes), index) @ part.position.axes
    given = has_axes & normals.any(1)
    first[given] = np.cross(normals[given], along[given])
    second = _unit(np.cross(along, first))
    centroids = np.array([bar.centroid for bar in bars])[labels]
    offsets = centroids[:, :1] * np.cross(second, along) + centroids[:, 1:] * second
    turned_over = np.array([bar.turned_over for bar in bars])[labels, None]
    return beams.with_columns(
        orientation=np.where(turned_over, -second, second),
        offset=offsets,
        plain=beams["plain"] & (second.any(1) | ~has_axes),
    )


def _given_normals(beams: Rows, part: Part, nodes: int, index: Index) -> Floats:
    """The sum of the normals at each beam's ends, in the part's own system; zero if there are none."""
    at_nodes = np.zeros((nodes + 1, 3))  # the last row takes what is not defined
    for ids, normals in part.normals:
        at_nodes[index.rows(ids)] = normals
    of_beams, beam_index = np.zeros((len(beams) + 1, 3)), Index(beams.ids)
    for ids, normal in part.element_normals:
        of_beams[beam_index.rows(ids)] += normal
    return np.where(of_beams[:-1].any(1, keepdims=True), of_beams[:-1], at_nodes[beams.values].sum(1))


def _unit(vectors: Floats) -> Floats:
    return np.nan_to_num(vectors / np.linalg.norm(vectors, axis=1, keepdims=True))
