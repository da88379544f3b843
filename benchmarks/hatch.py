"""Time `holdcheck hatch` beside CalculiX on the same mesh and load cases, each as a whole process.

    python benchmarks/hatch.py [--small] [--peer-cases N]

Exits 1 if holdcheck is slower, or needs over 4 GB. Needs a Unix and ccx (Debian: calculix-ccx).
"""

# pyright: reportMissingImports=false

import argparse
import json
import shutil
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path

from speed import HOLDCHECK, Bench

COVER_FILE = """\
ship = { length_m = 180, speed_kn = 20 }
cover = { x_m = 90 }
model = { thickness = "net" }
stack = [{ x_m = 6, y_m = [-1.25, 1.25], tiers_t = [25, 20, 15], foot_length_m = 12, foot_width_m = 2.5 }]
"""


def generate(folder: Path, small: bool, peer_cases: int) -> None:
    """A double skin cover with beam stiffeners: the weather load and nine container cases."""
    import numpy as np

    from holdcheck.calc.hatch.profile import Profile
    from holdcheck.extractor.hatch.loading import nodal_loads
    from holdcheck.plugins.jobs.hatch import prepare
    from holdcheck.test_models.hatch.calculix import write_calculix
    from holdcheck.test_models.hatch.generator import CoverSpec, cover_model, write_cover

    spec = CoverSpec(4, 3000, 24, 625, 900, True, "beam", Profile("flat", 160, 10), per_bay=8)
    spec = spec if small else replace(spec, per_bay=32, per_field=7, web_rows=8)
    model = cover_model(spec)
    # Rounding noise, as in any real deck: holdcheck would otherwise work out equal elements only once.
    model = replace(
        model, nodes=model.nodes + np.random.default_rng(0).uniform(-0.05, 0.05, model.nodes.shape)
    )
    (folder / "cover.toml").write_text(COVER_FILE)
    job = prepare(write_cover(model, folder / "cover.bdf"), folder / "cover.toml", lambda _: None)
    loads = [nodal_loads(job.cover, case) for case in job.loading.cases]
    write_calculix(spec, model, loads[:peer_cases], folder / "peer.inp")
    print(f"{len(model.shells)} shells, {len(model.beams)} beams, {len(loads)} load cases")


def main() -> int:
    """Measure, and print the ratios."""
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--small", action="store_true", help="4,000 shells instead of 50,000")
    parser.add_argument("--peer-cases", type=int, default=10, help="give CalculiX only the first N cases")
    options = parser.parse_args()
    if not shutil.which("ccx"):
        sys.exit("CalculiX is not installed (Debian: calculix-ccx).")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        with ProcessPoolExecutor(1) as pool:  # a child's peak memory starts from that of its parent
            pool.submit(generate, folder, options.small, options.peer_cases).result()
        bench = Bench(folder, folder, 1)
        command = [HOLDCHECK, "hatch", "cover.bdf", "--cover", "cover.toml", "--out", "out", "--no-plots"]
        ours = bench.run("holdcheck hatch --no-plots", command)
        peer = bench.run(f"ccx, {options.peer_cases} cases", ["ccx", "peer"])
        solved = (folder / "peer.dat").read_text().count("displacements")
        if (
            solved != options.peer_cases
            or len(json.loads((folder / "out/result.json").read_bytes())["load_cases"]) != 10
        ):
            sys.exit(f"Not every load case was solved; CalculiX solved {solved}.")
    print(f"time / CalculiX's {ours.seconds / peer.seconds:.3f}")
    print(f"CPU time / CalculiX's {ours.cpu_seconds / peer.cpu_seconds:.3f}")
    return int(ours.seconds > peer.seconds or ours.peak_mb > 4000)


if __name__ == "__main__":
    sys.exit(main())
