"""Hold W, W_least and the warnings against real ships that are modelled with common habits.

From the folder `tests`:

    python -m sweeps.habits each                 every feature and habit alone, on a small Panamax hold
    python -m sweeps.habits 0-99                 random ships; each failure is reduced to its causes
    python -m sweeps.habits 17 "thin bay" ramp   one random ship, or `small`, with these edits only
"""

import shlex
import sys

from support.agreement import COARSE, assess, differences, expected
from support.honesty import judged
from support.named_ships import SMALL
from support.random_ships import edited, random_real_case
from support.real_ships import EDITS


def case_of(ship, names):
    return edited(SMALL, COARSE, names) if ship == "small" else random_real_case(int(ship), names)


def reduced(ship, names, kind):
    """The fewest of the edits that still give this kind of fault."""
    if kind in judged(case_of(ship, []))[0]:
        return []
    for name in list(names):
        fewer = [other for other in names if other != name]
        if fewer and kind in judged(case_of(ship, fewer))[0]:
            names = fewer
    return names


def show(ship, names):
    if unknown := set(names) - set(EDITS):
        sys.exit(f"No such edit: {', '.join(unknown)}. Choose from: {', '.join(EDITS)}.")
    case = case_of(ship, names)
    faults, shares = judged(case)
    print(case.design, case.practice, faults or "No fault.", sep="\n\n")
    if shares:
        print("W and W_least over the real W:", *(f"{mass:.4f} {least:.4f};" for mass, least in shares))
        result = assess(case.design, case.practice)
        print(
            *(f"{w['severity']} {w['code']}: {w['message']}" for w in result.to_dict()["warnings"]), sep="\n"
        )
        print(*differences(result, expected(case.design, case.practice))[:12], sep="\n")
    return int(bool(faults))


def sweep(runs):
    failed, by_kind = 0, {"faithful": [], "misleading": []}
    for ship, names in runs:
        case = case_of(ship, names)
        faults, shares = judged(case)
        by_kind["faithful" if case.faithful else "misleading"] += [shares] if shares else []
        if faults:
            failed += 1
            causes = case.edits if names else reduced(ship, case.edits, next(iter(faults)))
            print(f"{shlex.join([ship, *causes])}: {faults}", flush=True)
    print(f"{len(runs) - failed} of {len(runs)} have no fault. Deviation from the real ship's W:")
    for kind, models in by_kind.items():
        if models:
            masses, leasts = zip(*(pair for shares in models for pair in shares), strict=True)
            spans = [f"{min(values) - 1:+.2%} to {max(values) - 1:+.2%}" for values in (masses, leasts)]
            print(f"  {len(models)} {kind}: W {spans[0]}, W_least {spans[1]}")
    return int(failed > 0)


def main(ships="each", *names):
    if ships == "each":
        return sweep([("small", [name]) for name in names or EDITS])
    if "-" in ships:
        first, last = map(int, ships.split("-"))
        return sweep([(str(seed), None) for seed in range(first, last + 1)])
    return show(ships, names)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
