"""Hold the product against the working on many ships, and print the worst deviations.

From the folder `tests`: python -m sweeps.ships [named | FIRST_SEED LAST_SEED | "NAME OF A SHIP OR PRACTICE" ...]
"""

import sys

from holdcheck.calc.messages import HoldcheckError

from support.agreement import COARSE, FAULTS, assess, deviations, differences, expected
from support.named_ships import PRACTICES, SHIPS, SMALL, WHOLE_SHIP
from support.random_ships import random_case

NAMED = {name: (design, COARSE) for name, design in (SHIPS | {"whole ship": WHOLE_SHIP}).items()}
NAMED |= {name: (SMALL, practice) for name, practice in PRACTICES.items()}


def cases(arguments):
    if arguments and arguments[0].isdigit():
        seeds = range(int(arguments[0]), int(arguments[-1]) + 1)
        return ((f"seed {seed}", random_case(seed)) for seed in seeds)
    return ((name, NAMED[name]) for name in (NAMED if arguments in ([], ["named"]) else arguments))


def main(arguments):
    worst, count, failed = {}, 0, 0
    for name, (design, practice) in cases(arguments):
        wanted, count = expected(design, practice), count + 1
        try:
            result = assess(design, practice)
        except HoldcheckError as error:
            print(f"{name}: refused: {error}", flush=True)
            failed += 1
            continue
        if alarms := [notice for notice in result.warnings if notice.code in FAULTS]:
            print(f"{name}: false alarm: {alarms[0].code}: {alarms[0].message}", flush=True)
        rows = deviations(result.to_dict()["holds"], wanted)
        for path, _, _, off in rows:
            worst.setdefault(path.rpartition(".")[2], []).append((off, name))
        if wrong := differences(result, wanted):
            mass = max((off for path, _, _, off in rows if path.endswith("W_t")), key=abs, default=0)
            print(f"{name}: W {mass:+.1%}; {len(wrong)} values differ: {'; '.join(wrong[:3])}", flush=True)
            failed += 1
    print(f"{count - failed} of {count} agree. Lowest and highest deviation, as a share or in m:")
    for key, found in worst.items():
        if key != "name":
            print(
                f"  {key:24}"
                + "".join(f"{off:+10.5f} {name[:30]:30}" for off, name in (min(found), max(found)))
            )
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
