"""Assess the named ships from CAD files, and print how far W lies from the closed-form working.

From the folder `tests`: python -m sweeps.cad 3docx|step|iges ["NAME OF A SHIP" ...]
"""

import sys
import tempfile
from pathlib import Path

import holdcheck
from holdcheck.test_models.hold.generator import ship_file, structure
from holdcheck.test_models.hold.write_cad import plate_tables, write_cad
from holdcheck.test_models.hold.write_ocx import write_ocx

from support.agreement import deviations, expected
from support.named_ships import SHIPS


def worst_deviation(design, path):
    plates, traces = structure(design)
    is_ocx = path.suffix == ".3docx"
    (write_ocx if is_ocx else write_cad)(path, plates, traces)
    ship = ship_file(design) | {"model": {} if is_ocx else {"plate": plate_tables(plates)}}
    rows = deviations(holdcheck.assess(path, ship=ship).to_dict()["holds"], expected(design))
    return max((off for key, _, _, off in rows if key.endswith(("W_t", "(count)"))), key=abs)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for name in sys.argv[2:] or SHIPS:
            print(
                f"W {worst_deviation(SHIPS[name], Path(folder, f'ship.{sys.argv[1]}')):+.3%} {name}",
                flush=True,
            )
