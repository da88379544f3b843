"""The worked example of the manual: `python -m holdcheck.test_models.cover_example FOLDER` writes it."""

import sys
from pathlib import Path

from ...calc.hatch.profile import Profile
from .generator import CoverSpec, cover_model, write_cover

SPEC = CoverSpec(
    bays=4,
    bay=3000.0,
    fields=16,
    spacing=625.0,
    depth=900.0,
    double_skin=True,
    stiffeners="beam",
    profile=Profile("T", 120, 7, 70, 9),
    top_mm=12.0,
    lower_mm=12.0,
    web_mm=9.0,
    skirt_mm=17.0,
    per_bay=8,
)
COVER_FILE = """\
[ship]
name = "Example"
rule = "S21A"
type = "container ship"
length_m = 180
load_line_length_m = 180
freeboard_type = "B"
speed_kn = 20
block_coefficient = 0.7

[cover]
name = "No. 3"
position = 1
x_m = 90                   # mid-length of the cover, from the aft end
above_load_line_m = 7.0
breadth_ratio = 0.8
protected_front = true
new_building = true

[model]
thickness = "gross"
stiffener_ends = "supported"

[model.yield_mpa]
1 = 355

[[stack]]
size_ft = 40
x_m = 6.0                  # in the model's own coordinates
y_m = [-3.75, -1.25, 1.25, 3.75]
tiers_t = [25, 20, 15]

[pads]
area_mm2 = 40000
material = "low friction"
section_mm2 = 20000

[stoppers]
lengthwise = 2
athwartships = 2
area_mm2 = 20000
section_mm2 = 8000

[anti_lifting]
section_mm2 = 1500

[securing]
spacing_m = 3.0
diameter_mm = 25

[[coaming]]
wall = "side"
above_load_line_m = 5.5
plate_mm = 11
corrosion_mm = 1.5
spacing_m = 0.6
stay_spacing_m = 1.5
height_m = 1.5
stiffener = { shape = "flat", height_mm = 120, web_mm = 10 }
stay = { shape = "T", height_mm = 450, web_mm = 10, flange_width_mm = 100, flange_mm = 12 }
stay_throat_mm = 4
"""


def write_example(folder: Path) -> tuple[Path, Path]:
    """cover.bdf and cover.toml."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "cover.toml").write_text(COVER_FILE, encoding="utf-8")
    return write_cover(cover_model(SPEC), folder / "cover.bdf"), folder / "cover.toml"


if __name__ == "__main__":
    print(*write_example(Path(sys.argv[1] if len(sys.argv) > 1 else ".")))
