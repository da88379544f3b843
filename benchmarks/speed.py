"""Time holdcheck beside pyNastran's bare read of the same decks, each as a whole process.

    python benchmarks/speed.py [--keep FOLDER] [--model DECK [--ship FILE]] [--only NAME] [--runs N] [--no-bytecode]

Exits 1 if a target is missed. Needs a Unix, for the peak memory of a child process.
"""

# The type checker cannot follow the editable install of a package that is the repository's root.
# pyright: reportMissingImports=false

import argparse
import json
import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from holdcheck.calc.threads import cores

HOLDCHECK = str(Path(sys.executable).with_name("holdcheck"))
READ_BDF = "import sys; from pyNastran.bdf.bdf import read_bdf; read_bdf(sys.argv[1], xref=False, debug=None)"
DECKS = ("large", "tenth", "three", "doubts")
# The most that each figure may be.
MILLION_TIME, MILLION_MEMORY, TENFOLD, OUTPUTS_TIME, PRICING_TIME, HELP_SECONDS = 0.10, 0.25, 12, 3, 1.5, 0.3
# Run once before any timing, so that Python has compiled what the timed runs import.
WARM_UP = """
import importlib, pkgutil, holdcheck.plugins, pyNastran.bdf.bdf, cvxopt.cholmod
for module in pkgutil.walk_packages(holdcheck.plugins.__path__, "holdcheck.plugins."):
    importlib.import_module(module.name)
"""


@dataclass(frozen=True)
class Cost:
    """What one process took."""

    seconds: float
    cpu_seconds: float
    peak_mb: float


@dataclass(frozen=True)
class Figure:
    """A measured figure and the most that it may be."""

    name: str
    value: float
    target: float | None = None


def toml_text(content: dict[str, Any]) -> str:
    """A generated ship file."""
    lines = []
    for key, tables in content.items():
        for table in tables if isinstance(tables, list) else [tables]:
            lines.append(f"[[{key}]]" if isinstance(tables, list) else f"[{key}]")
            for field, value in table.items():
                entries = value.items() if isinstance(value, dict) else [("", value)]
                lines += [f"{field}{sub and '.' + sub} = {json.dumps(entry)}" for sub, entry in entries]
    return "\n".join(lines) + "\n"


def generate(name: str, deck: Path) -> None:
    """Write a deck and its ship file."""
    from holdcheck.test_models.hold.deck import write_deck
    from holdcheck.test_models.hold.design import Change, Design, Opening
    from holdcheck.test_models.hold.generator import build, ship_file
    from holdcheck.test_models.hold.practice import Practice

    design = Design(holds=((2.55,) * 9,) * 3, overhang_bays=0)
    if name == "three":
        # Like members share a sheet. With some unlike ones, the ship gets as many plots as a real one.
        floors = [design.x_aft_m + 2.55 * bay for bay in (2, 4, 6, 12, 14, 16, 22, 24, 26)]
        holes = (
            Change("floor", x, openings=(Opening(10.25, 600, 800 + 20 * n),)) for n, x in enumerate(floors)
        )
        design = replace(design, changes=tuple(holes), overhang_bays=3)
        practice = Practice(size_m=0.86, rows=6)
    elif name == "doubts":
        settled = Practice(openings="ship file")
        deck.with_name("settled.toml").write_text(toml_text(ship_file(design, settled)))
        practice = replace(settled, openings="left out", grades_known=False)
    else:
        practice = Practice(size_m=0.137, rows=12) if name == "large" else Practice(size_m=0.55, rows=4)
    deck.with_suffix(".toml").write_text(toml_text(ship_file(design, practice)))
    model = build(design, practice)
    write_deck(model, deck.with_suffix(".part"), practice).replace(deck)
    size_mb = deck.stat().st_size / 1e6
    print(f"{deck.name}: {len(model.shells)} shells, {len(model.beams)} beams, {size_mb:.0f} MB")


class Bench:
    """Runs commands, and prints what each took."""

    def __init__(self, folder: Path, scratch: Path, runs: int, bytecode: bool = True) -> None:
        self.folder, self.scratch, self.runs = folder, scratch, runs
        # pip compiles what it installs. Some installers do not, and then each run compiles all that it imports.
        self.environment = os.environ | {
            "PYTHONPYCACHEPREFIX": str(folder / "bytecode") if bytecode else "",
            "PYTHONDONTWRITEBYTECODE": "" if bytecode else "1",
        }
        self.environment.pop("OPENBLAS_NUM_THREADS", None)
        if bytecode:
            subprocess.run([sys.executable, "-c", WARM_UP], env=self.environment, capture_output=True)

    def deck(self, name: str) -> tuple[Path, Path]:
        """A generated deck and its ship file, made unless they were kept."""
        deck = self.folder / f"{name}.bdf"
        if not deck.exists():
            # In another process: a child's peak memory starts from that of its parent.
            with ProcessPoolExecutor(1) as pool:
                pool.submit(generate, name, deck).result()
        return deck, deck.with_suffix(".toml")

    def run(self, label: str, command: Sequence[str | Path], runs: int = 0) -> Cost:
        """The quickest of the runs."""
        cost = min((self._once(command) for _ in range(runs or self.runs)), key=lambda cost: cost.seconds)
        print(
            f"{label:44}{cost.seconds:8.2f} s{cost.cpu_seconds:8.2f} s CPU{cost.peak_mb:7.0f} MB", flush=True
        )
        return cost

    def _once(self, command: Sequence[str | Path]) -> Cost:
        with tempfile.TemporaryFile() as log:
            start = time.perf_counter()
            process = subprocess.Popen(
                command, cwd=self.scratch, env=self.environment, stdout=log, stderr=log
            )
            _, status, usage = os.wait4(process.pid, 0)
            seconds, process.returncode = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
            log.seek(0)
            output = log.read().decode(errors="replace")
        # Status 1 is a finished run with a failed loading condition, unless it is Python's own.
        if process.returncode not in (0, 1) or "Traceback" in output:
            sys.exit(f"{' '.join(map(str, command))} failed:\n{output[-2000:]}")
        peak_mb = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        return Cost(seconds, usage.ru_utime + usage.ru_stime, peak_mb)

    def read(self, deck: Path) -> Cost:
        """pyNastran's read of a deck."""
        return self.run(f"pyNastran read_bdf {deck.name}", [sys.executable, "-c", READ_BDF, deck])

    def assess(self, deck: Path, ship: Path | None, *flags: str) -> Cost:
        """holdcheck on a deck."""
        command = [HOLDCHECK, "assess", deck, "--out", self.scratch / "out", *flags]
        return self.run(
            " ".join(["holdcheck assess", deck.name, *flags]), command + (["--ship", ship] if ship else [])
        )


def million(bench: Bench) -> Iterator[Figure]:
    """The result alone, on 1.2 million shells."""
    large, tenth = bench.deck("large"), bench.deck("tenth")
    ours, peer = bench.assess(*large, "--no-plots"), bench.read(large[0])
    small = bench.assess(*tenth, "--no-plots")
    yield Figure("large: time / pyNastran's read", ours.seconds / peer.seconds, MILLION_TIME)
    yield Figure("large: CPU time / pyNastran's read", ours.cpu_seconds / peer.cpu_seconds)
    yield Figure("large: peak memory / pyNastran's read", ours.peak_mb / peer.peak_mb, MILLION_MEMORY)
    yield Figure("large: time / that of a tenth the size", ours.seconds / small.seconds, TENFOLD)
    yield Figure("large: peak memory / that of a tenth the size", ours.peak_mb / small.peak_mb, TENFOLD)


def outputs(bench: Bench, deck: Path, ship: Path | None) -> Iterator[Figure]:
    """The result alone, and with all plots and reports."""
    peer, alone = bench.read(deck).seconds, bench.assess(deck, ship, "--no-plots").seconds
    yield Figure(f"{deck.name}: result alone / pyNastran's read", alone / peer)
    whole = bench.assess(deck, ship).seconds
    print(f"{deck.name}: {len(list(bench.scratch.glob('out/plots/*.png')))} plots")
    yield Figure(f"{deck.name}: plots and reports / pyNastran's read", whole / peer, OUTPUTS_TIME)


def pricing(bench: Bench) -> Iterator[Figure]:
    """A mesh without manholes or steel grades, against itself with a ship file that gives them."""
    (deck, ship), seconds = bench.deck("doubts"), []
    for file, has_doubts in ((ship, True), (deck.with_name("settled.toml"), False)):
        seconds.append(bench.assess(deck, file, "--no-plots").seconds)
        warnings = json.loads((bench.scratch / "out/result.json").read_bytes())["warnings"]
        if any(warning["effect_t"] for warning in warnings) != has_doubts:
            sys.exit(f"{file.name} should leave {'some' if has_doubts else 'no'} doubts to price.")
    yield Figure("doubts: time / that with the doubts settled", seconds[0] / seconds[1], PRICING_TIME)


def measure(bench: Bench, options: argparse.Namespace) -> Iterator[Figure]:
    """The figures that were asked for."""
    if options.model:
        yield from outputs(bench, options.model.resolve(), options.ship and options.ship.resolve())
        return
    if options.only == "decks":
        print(*(bench.deck(name)[0] for name in DECKS), sep="\n")
    if options.only in (None, "help"):
        yield Figure(
            "holdcheck --help, seconds",
            bench.run("holdcheck --help", [HOLDCHECK, "--help"], 5).seconds,
            HELP_SECONDS,
        )
    if options.only in (None, "outputs"):
        yield from outputs(bench, *bench.deck("three"))
    if options.only in (None, "pricing"):
        yield from pricing(bench)
    if options.only in (None, "million"):
        yield from million(bench)


def main() -> int:
    """Measure, and print each figure against its target."""
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument(
        "--keep", type=Path, help="keep the generated decks in this folder, and use them again"
    )
    parser.add_argument("--model", type=Path, help="time this deck instead of the generated ones")
    parser.add_argument("--ship", type=Path, help="its ship file")
    parser.add_argument(
        "--only", choices=("help", "outputs", "pricing", "million", "decks"), help="one part alone"
    )
    parser.add_argument("--runs", type=int, default=1, help="runs of each command; the quickest counts")
    parser.add_argument("--no-bytecode", action="store_true", help="compile no module ahead of the runs")
    options = parser.parse_args()
    print(f"{platform.platform()}, {cores()} cores, Python {platform.python_version()}")
    with tempfile.TemporaryDirectory() as scratch:
        folder = (options.keep or Path(scratch)).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        bench = Bench(folder, Path(scratch), max(options.runs, 1), not options.no_bytecode)
        figures = list(measure(bench, options))
    missed = [figure for figure in figures if figure.target and figure.value > figure.target]
    for figure in figures:
        verdict = (
            f"at most {figure.target:<5g} {'MISSED' if figure in missed else 'met'}" if figure.target else ""
        )
        print(f"{figure.name:52}{figure.value:8.3f}  {verdict}")
    return int(bool(missed))


if __name__ == "__main__":
    sys.exit(main())
