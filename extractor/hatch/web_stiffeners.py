"""The sections of the stiffeners on the webs of primary members."""

import numpy as np

from ...calc.hatch.members import Panel, Role, WebStiffener
from ...calc.hatch.profile import Profile
from .cover_mesh import dot
from .recognition import Cover


def web_stiffeners(cover: Cover, panel: Panel) -> list[WebStiffener]:
    """Those on the long sides of a web panel: one for each beam section, and one for all shell strips."""
    mesh, edges = cover.mesh, np.array(panel.web_stiffeners)
    beams, found = np.flatnonzero(np.isin(mesh.beam_edge, edges)), []
    for kind in np.unique(cover.beam_kind[beams]):
        beam, ids = cover.beams[kind], cover.ids(beams=beams[cover.beam_kind[beams] == kind])
        found.append(WebStiffener(beam.profile, beam.yield_mpa, ids))
    rooted = np.isin(mesh.side_edge, edges) & (cover.roles.shell == Role.BRACKET)[mesh.side_shell]
    if rooted.any():
        # A strip counts as a flat bar of its mean height, without any flange; of several, the lowest.
        patch = mesh.patches(cover.roles.shell == Role.BRACKET, mesh.joints.straight > 0.99)
        strips = [np.flatnonzero(patch == label) for label in np.unique(patch[mesh.side_shell[rooted]])]
        heights = [mesh.area[s].sum() / np.ptp(dot(mesh.corners[s], panel.axes[0])) for s in strips]
        shells = np.concatenate(strips)
        profile = Profile("flat", float(min(heights)), float(cover.net.thickness[shells].min()))
        found.append(WebStiffener(profile, float(cover.net.yield_mpa[shells].min()), cover.ids(shells)))
    return found
