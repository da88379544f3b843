"""Time `holdcheck assess --direct` beside CalculiX on the same mesh, each as a whole process.

    python benchmarks/direct.py [--only peer|fine|large] [--keep FOLDER] [--runs N] [--no-bytecode]

"peer" is one hold, which both programs solve. "large" is three holds in over 200,000 shells, for the memory.
"fine" is like "peer" in three times as many shells, and runs only when it is asked for.
Exits 1 if holdcheck is not 5 times as fast, or needs over 8 GB. Needs a Unix and ccx (Debian: calculix-ccx).
"""

# pyright: reportMissingImports=false

import argparse
import json
import os
import shutil
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from speed import HOLDCHECK, Bench, Cost, toml_text

from holdcheck.calc.threads import cores

LEAST_SPEED_RATIO, MOST_MB = 5, 8000
# Name: holds, element size in m, and rows over the double bottom.
DECKS = {"peer": (1, 0.9, 3), "fine": (1, 0.6, 4), "large": (3, 0.38, 5)}


def generate(name: str, folder: Path) -> None:
    """Write the deck and its ship file; for one hold, the same load case for CalculiX too."""
    import numpy as np

    from holdcheck import assess
    from holdcheck.extractor.hold.direct.cases import load_cases
    from holdcheck.test_models.hold.calculix import write_calculix
    from holdcheck.test_models.hold.deck import write_deck
    from holdcheck.test_models.hold.design import Design
    from holdcheck.test_models.hold.generator import build, ship_file
    from holdcheck.test_models.hold.practice import Practice

    holds, size_m, rows = DECKS[name]
    design = Design(
        holds=((2.55,) * 8,) * holds, overhang_bays=2 if name == "fine" else 1, outfitted=name != "peer"
    )
    stiffeners = "shell" if holds == 1 else "bar"  # CalculiX needs them as shells
    practice = Practice(size_m=size_m, rows=rows, stiffeners=stiffeners, stitched=True, rigid_links=False)
    model, ship = build(design, practice), ship_file(design, practice)
    (folder / f"{name}.toml").write_text(toml_text(ship))
    if holds == 1 and (structure := assess(model, ship).structure):
        job = load_cases(structure)
        if job.solid.notices:
            sys.exit(f"CalculiX would not get the same mesh: {job.solid.notices[0].message}")
        case = job.cases[0]
        webs = np.union1d(case.cuts.floors, case.cuts.girders)
        write_calculix(model, job.mesh.fixed[:, :3], [case.pressure.on_shells], webs, folder / f"{name}.inp")
    write_deck(model, folder / f"{name}.part", practice).replace(folder / f"{name}.bdf")


def solve(bench: Bench, name: str) -> Cost:
    """One whole run, which must give every hold its direct result."""
    if not (bench.folder / f"{name}.bdf").exists():
        with ProcessPoolExecutor(1) as pool:  # a child's peak memory starts from that of its parent
            pool.submit(generate, name, bench.folder).result()
    command = [HOLDCHECK, "assess", f"{name}.bdf", "--ship", f"{name}.toml", "--direct", "--no-plots"]
    cost = bench.run(f"{name}: holdcheck assess --direct --no-plots", [*command, "--out", name])
    result = json.loads((bench.folder / name / "result.json").read_bytes())
    if sum(bool(hold["direct"]) for hold in result["holds"]) != DECKS[name][0]:
        sys.exit(f"{name}: not every hold was solved.")
    print(f"{name}: {result['model']['shells']} shells, {result['model']['beams']} beams")
    return cost


def main() -> int:
    """Measure, and print the ratios."""
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--only", choices=DECKS)
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep the decks here, and use them again")
    parser.add_argument("--runs", type=int, default=1, help="runs of each command; the quickest counts")
    parser.add_argument("--no-bytecode", action="store_true", help="compile no module ahead of the runs")
    options, missed = parser.parse_args(), False
    if options.only != "large" and not shutil.which("ccx"):
        sys.exit("CalculiX is not installed (Debian: calculix-ccx).")
    os.environ["OMP_NUM_THREADS"] = str(
        cores()
    )  # CalculiX gets the cores that holdcheck takes, and not just one
    with tempfile.TemporaryDirectory() as scratch:
        folder = (options.keep or Path(scratch)).resolve() / "direct"  # apart from the decks of speed.py
        folder.mkdir(parents=True, exist_ok=True)
        bench = Bench(folder, folder, max(options.runs, 1), not options.no_bytecode)
        if options.only != "large":
            name = options.only or "peer"
            ours, peer = solve(bench, name), bench.run(f"{name}: ccx", ["ccx", name])
            if "stresses" not in (folder / f"{name}.dat").read_text():
                sys.exit("CalculiX did not solve the hold.")
            print(f"CalculiX's time / holdcheck's {peer.seconds / ours.seconds:.1f}")
            print(f"CalculiX's CPU time / holdcheck's {peer.cpu_seconds / ours.cpu_seconds:.1f}")
            missed = peer.seconds < LEAST_SPEED_RATIO * ours.seconds
        if options.only in (None, "large"):
            missed |= solve(bench, "large").peak_mb > MOST_MB
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
