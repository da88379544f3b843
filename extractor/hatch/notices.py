"""What was assumed of a cover's model, and what in it was not used."""

import re
from typing import TYPE_CHECKING

import numpy as np

from ...calc.hatch.measured import MOST_IDS
from ...calc.hatch.members import Role, place
from ...calc.messages import Notice
from . import mesh_quality as quality
from .cover_mesh import listed
from .options import CoverModelOptions

if TYPE_CHECKING:
    from .recognition import Cover

AT_THE_TOP = 0.25  # of the depth: supports no further than this below the top lie at the upper skin
NO_HOLES = 0.002  # of the plan: less open area is the round-off of an outline
_LOAD_CARD = re.compile(r"(PLOAD|FORCE|MOMENT|ACCEL)\d?|GRAV|\*?(CLOAD|DLOAD|DSLOAD)|BEUSLO|BNLOAD")


def cover_notices(cover: "Cover", options: CoverModelOptions) -> list[Notice]:
    return [*_assumptions(cover, options), *_mesh_notices(cover)]


def _assumptions(cover: "Cover", options: CoverModelOptions) -> list[Notice]:
    notices = []
    if options.thickness is None:
        text = 'Thicknesses are taken as gross, and corrosion additions deducted. Set thickness = "net" or'
        notices.append(Notice("gross-assumed", f'{text} "gross" under [model].', severity="low"))
    if options.stiffener_ends is None and any(s.fixed_ends < 2 and not s.sniped for s in cover.stiffeners):
        text = "Where a stiffener stops at a girder, its end is taken as simply supported. If it is bracketed"
        notices.append(
            Notice(
                "stiffener-ends-assumed",
                f'{text}, set stiffener_ends = "clamped" under [model].',
                severity="low",
            )
        )
    heights = cover.mesh.corners[:, :, 2]
    lowest_pad = cover.mesh.nodes[cover.supports.bearing, 2].min()
    if cover.double_skin and options.up is None and lowest_pad > heights.max() - AT_THE_TOP * np.ptp(heights):
        text = "Every support lies at the upper skin. If the model is upside down, set up under [model]."
        notices.append(Notice("axes-assumed", text, severity="high"))
    if sniped := [stiffener for stiffener in cover.stiffeners if stiffener.sniped]:
        text = f"{len(sniped)} stiffener spans are sniped, the first being {sniped[0].where}."
        notices.append(
            Notice("sniped-ends", f"{text} UR S21 Rev.6, 1.4, does not allow that. Connect their ends.")
        )
    if ignored := cover.plates.ignored:
        text = (
            f"{len(ignored)} stiffeners on webs are too weak to hold the web flat, are rods, or end at the free "
            f"edge of an opening. The webs are checked without them. The first is at {place(ignored[0].middle)}. "
            "Give the section of a rod under [[model.stiffener]]."
        )
        ids = cover.ids(
            *(np.concatenate([getattr(each, kind) for each in ignored]) for kind in ("shells", "beams"))
        )
        notices.append(Notice("web-stiffeners-ignored", text, ids[:MOST_IDS], severity="low"))
    if not cover.girders:
        text = "No primary members modelled as shells were found. Deflection is taken anywhere on the cover,"
        cure = 'Mark webs with role = "primary" under [[model.part]], or set primary_span_m under [cover].'
        notices.append(Notice("no-primary-members", f"{text} and the span from the supports. {cure}"))
    return notices


def _mesh_notices(cover: "Cover") -> list[Notice]:
    mesh, model, notices = cover.mesh, cover.model, []
    linked = np.array(
        [node for link in cover.supports.links for node in (link.master, *link.slaves)], dtype=int
    )
    if len(nodes := quality.unjoined_nodes(mesh, linked)):
        text = f"Nodes {listed(model.node_ids[nodes])} lie on other nodes but are not joined to them."
        text += f" Merge them, unless a gap is meant. The first is at {place(mesh.nodes[nodes[0]])}."
        x, y, z = (mesh.nodes[nodes[0]] / 1000).tolist()
        notices.append(Notice("unjoined-nodes", text, position_m=(x, y, z), severity="high"))
    stiffeners = np.flatnonzero(cover.roles.beam == Role.STIFFENER)
    if model.mechanics is not None:
        centred = [
            i
            for i in stiffeners
            if not model.mechanics.beam_offsets[i].any()
            and not any(cover.beam(i).centroid)
            and not cover.beam(i).is_rod
        ]
        if centred:
            text = (
                f"{len(centred)} stiffener beams have no offset, so the solver bends them about the plating."
            )
            notices.append(
                Notice("beams-not-offset", f"{text} Offset them.", cover.ids(beams=centred), severity="low")
            )
    if len(stray := np.flatnonzero(mesh.beam_edge < 0)):
        text = f"Beams {listed(model.beam_ids[stray])} lie on no shell edge, so they stiffen no panel."
        notices.append(Notice("beams-off-mesh", text, cover.ids(beams=stray)))
    if (open_area := cover.roles.plan.area - cover.loaded_area.sum()) > NO_HOLES * cover.roles.plan.area:
        text = f"The top plating has {open_area / 1e6:.2f} m² of holes, which get no pressure."
        notices.append(
            Notice("holes-in-top", f"{text} Close them in the model, unless they are open.", severity="high")
        )
    if loads := [name for name in model.skipped if _LOAD_CARD.fullmatch(name)]:
        text = f"The model's own loads ({', '.join(loads)}) are not used: the rule's are made from the cover file."
        notices.append(Notice("model-loads-ignored", f"{text} Give any cargo there."))
    if model.mechanics is None:
        text = (
            f"Only shells are read from {model.format} files: any constraint, tie or offset in {model.name}"
        )
        notices.append(
            Notice("mechanics-not-read", f"{text} is not used. Export a Nastran deck to keep them.")
        )
    return notices
