"""The sample hold. To write its deck again: python -m holdcheck.test_models.hold.sample_hold FOLDER"""

import sys
from dataclasses import replace
from pathlib import Path

from .deck import write_deck
from .design import Bulkhead, Change, Design, Insert, Opening, Plating, Scantling, Slots, Stool, Well
from .generator import build
from .practice import Practice

_AFT_M, _FWD_M, _BAY_M = 100.0, 120.4, 2.55
_BULKHEAD_PLATE = Plating(22.0)
# In the proportions that UR S18.4.1 asks for.
_BULKHEAD = Bulkhead(
    corrugation_m=1.2,
    stool=Stool(3.8, (0.9, 0.9), side=_BULKHEAD_PLATE, top=_BULKHEAD_PLATE),
    upper_stool_m=2.6,
    shedder_m=1.6,
    strakes=((0.0, _BULKHEAD_PLATE, _BULKHEAD_PLATE),),
)
_AT_THE_STOOLS = (
    Insert(Plating(16.0, 355), u_m=(_AFT_M - _BULKHEAD.foot_m, _AFT_M + _BAY_M)),
    Insert(Plating(16.0, 355), u_m=(_FWD_M - _BAY_M, _FWD_M + _BULKHEAD.foot_m)),
)
SAMPLE = Design(
    bulkheads=(_BULKHEAD,),
    girders_y_m=(1.64, 5.74, 9.02),
    duct_keel=True,
    floors=Scantling(
        Plating(12.0, 235),
        openings=(Opening(3.69, 600, 800), Opening(6.97, 600, 800), Opening(10.25, 500, 700)),
        inserts=(Insert(Plating(14.0), u_m=(9.02, 11.48)),),
        ring_mm=120,
        slots=Slots(depth_mm=280, width_mm=80),
        flange_to_flange=True,
    ),
    girders=Scantling(Plating(12.5), openings=(Opening(0.0, 500, 700),)),
    changes=(
        *(Change("girder", side * y, inserts=_AT_THE_STOOLS) for y in (1.64, 5.74) for side in (1, -1)),
        # A larger access opening in the middle floor.
        *(Change("floor", 110.2, openings=(Opening(side * 10.25, 600, 950),)) for side in (1, -1)),
    ),
    wells=Well(frames=2, depth_m=0.6),
    access_holes=True,
)
SAMPLE_PRACTICE = Practice(field="free", offsets=True, stitched=True)
IMPERFECT_PRACTICE = Practice(
    field="free",
    openings="left out",
    lumped=2,
    dummies=("end plates", "load surface"),
    grades_known=False,
    stitched=True,
)


def write_sample(folder: Path) -> Path:
    """Write hold.bdf. The ship file beside it is kept as text, for its comments."""
    return write_deck(build(SAMPLE, SAMPLE_PRACTICE), folder / "hold.bdf", SAMPLE_PRACTICE)


def write_imperfect(path: Path) -> Path:
    """Write the same ship as a coarse model often has it, without the small details that do not move W."""
    floors = replace(SAMPLE.floors, slots=None, flange_to_flange=False)
    model = build(replace(SAMPLE, floors=floors, access_holes=False), IMPERFECT_PRACTICE)
    return write_deck(model, path, IMPERFECT_PRACTICE)


if __name__ == "__main__":
    write_sample(Path(sys.argv[1]))
