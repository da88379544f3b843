"""The committed sample. To make it again: python -m holdcheck.test_models.sample_hold FOLDER"""

import sys
from pathlib import Path

from .deck import write_deck
from .design import Bulkhead, Change, Design, Insert, Opening, Plating, Scantling
from .generator import build
from .practice import Practice

_AFT_M, _FWD_M = 100.0, 120.4
_AT_THE_STOOLS = (
    Insert(Plating(16.0, 355), u_m=(_AFT_M - 2.55, _AFT_M + 2.55)),
    Insert(Plating(16.0, 355), u_m=(_FWD_M - 2.55, _FWD_M + 2.55)),
)
SAMPLE = Design(
    bulkheads=(Bulkhead(upper_stool_m=2.0, shedder_m=0.9),),
    girders_y_m=(1.64, 5.74, 9.02),
    duct_keel=True,
    floors=Scantling(
        Plating(12.0, 235),
        openings=(Opening(3.69, 600, 800), Opening(6.97, 600, 800), Opening(10.25, 500, 700)),
        inserts=(Insert(Plating(14.0), u_m=(9.02, 11.48)),),
    ),
    girders=Scantling(Plating(12.5), openings=(Opening(0.0, 500, 700),)),
    changes=(
        *(Change("girder", side * y, inserts=_AT_THE_STOOLS) for y in (1.64, 5.74) for side in (1, -1)),
        # A larger access opening in the middle floor.
        *(Change("floor", 110.2, openings=(Opening(side * 10.25, 600, 950),)) for side in (1, -1)),
    ),
)
SAMPLE_PRACTICE = Practice(field="free")


def write_sample(folder: Path) -> Path:
    """Write hold.bdf. The ship file beside it is kept as text, for its comments."""
    return write_deck(build(SAMPLE, SAMPLE_PRACTICE), folder / "hold.bdf", SAMPLE_PRACTICE)


if __name__ == "__main__":
    write_sample(Path(sys.argv[1]))
