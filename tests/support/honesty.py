"""Holding W, W_least and the warnings against the real ship, whatever its model shows."""

from holdcheck.calc.messages import HoldcheckError
from holdcheck.test_models.hold.layout import Layout

from support.agreement import TOLERANCE, assess
from workings.hold import is_s22, work

TOO_LOW = 0.05  # W this far under the real ship's needs a warning
# The least favourable manhole takes half a web, so a W_least under half the real W has counted something twice.
LEAST_USEFUL = 0.5
S22_DOUBLE_SIDE_M = 0.76  # UR S22 covers only double sides that are narrower


def true_alarms(design):
    """Codes that may be red for this ship, however well it is modelled."""
    codes = set() if design.hopper_top_m else {"no-hopper"}
    if is_s22(design.rule) and design.double_side_m >= S22_DOUBLE_SIDE_M:
        codes.add("outside-rule")
    if any(change.span_m[0] > -1e9 for change in design.changes):
        codes.add("direct-calculation")
    if _mostly_tight(Layout(design)):
        codes |= {"no-openings", "few-openings", "no-openings-in-girders"}
    return codes


def _mostly_tight(layout):
    """Whether half the floors of some hold have no manhole in the outer bay, as where the hull narrows."""

    def tight(floor):
        return all(hole.u_m < max(floor.crossings_m, default=0) for hole in floor.manholes)

    return any(
        2 * sum(tight(layout.floors[x]) for x in hold[1:-1]) >= len(hold[1:-1]) for hold in layout.holds
    )


def judged(case):
    """The product's faults on a case, as {kind: words}, and (W, W_least) as shares of each real W."""
    try:
        result = assess(case.design, case.practice).to_dict()
    except HoldcheckError as error:
        return {"refused": str(error)}, []
    real = work(case.design)
    if len(result["holds"]) != len(real):
        return {"holds": f"{len(result['holds'])} holds, not {len(real)}"}, []
    shares = [
        (found["W_t"] / wanted["W_t"], found["W_least_t"] / wanted["W_t"])
        for hold, real_hold in zip(result["holds"], real, strict=True)
        for found, wanted in zip(hold["cargoes"], real_hold["cargoes"], strict=True)
        if wanted["W_t"]
    ]
    return _faults(case, shares, result["warnings"]), shares


def _faults(case, shares, warnings):
    alarms = {w["code"] for w in warnings if w["severity"] == "high"}
    red = alarms - true_alarms(case.design)
    cautious = any(w["severity"] == "low" for w in warnings)
    masses, leasts = zip(*shares, strict=True)
    checks = {"W_least too high": (max(leasts) > 1 + TOLERANCE, f"{max(leasts) - 1:+.1%}")}
    if case.faithful:
        off = max((mass - 1 for mass in masses), key=abs)
        doubt = min(least / mass for mass, least in shares) - 1
        checks |= {
            "W wrong": (abs(off) > TOLERANCE, f"{off:+.1%}"),
            "false alarm": (red, ", ".join(sorted(red))),
            "false doubt": (doubt < -TOLERANCE and not alarms, f"W_least is {doubt:+.1%} of W"),
        }
    else:
        kept = min(least / min(mass, 1) if case.cautious else least for mass, least in shares if mass)
        checks |= {
            "high in silence": (max(masses) > 1 + TOLERANCE and not alarms, f"{max(masses) - 1:+.1%}"),
            "low in silence": (min(masses) < 1 - TOO_LOW and not cautious, f"{min(masses) - 1:+.1%}"),
            "W_least useless": (kept < LEAST_USEFUL, f"{kept - 1:+.1%}"),
        }
    return {kind: words for kind, (found, words) in checks.items() if found}
