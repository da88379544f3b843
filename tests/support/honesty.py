"""Holding W, W_least and the warnings against the real ship, whatever its model shows."""

from holdcheck.calc.messages import HoldcheckError

from support.agreement import TOLERANCE, assess
from workings.hold import work

TOO_LOW = 0.05  # W this far under the real ship's needs a warning
LEAST_USEFUL = 0.65  # a W_least under this share of the real W tells the user nothing


def true_alarms(design):
    """Codes that may be red for this ship, however well it is modelled."""
    codes = set() if design.hopper_top_m else {"no-hopper"}
    if any(change.span_m[0] > -1e9 for change in design.changes):
        codes.add("direct-calculation")
    return codes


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
    red = {w["code"] for w in warnings if w["severity"] == "high"} - true_alarms(case.design)
    cautious = any(w["severity"] == "low" for w in warnings)
    masses, leasts = zip(*shares, strict=True)
    checks = {"W_least too high": (max(leasts) > 1 + TOLERANCE, f"{max(leasts) - 1:+.1%}")}
    if case.faithful:
        off = max((mass - 1 for mass in masses), key=abs)
        doubt = min(least / mass for mass, least in shares) - 1
        checks |= {
            "W wrong": (abs(off) > TOLERANCE, f"{off:+.1%}"),
            "false alarm": (red, ", ".join(sorted(red))),
            "false doubt": (doubt < -TOLERANCE and not red, f"W_least is {doubt:+.1%} of W"),
        }
    else:
        kept = min(least / min(mass, 1) if case.cautious else least for mass, least in shares if mass)
        checks |= {
            "high in silence": (max(masses) > 1 + TOLERANCE and not red, f"{max(masses) - 1:+.1%}"),
            "low in silence": (min(masses) < 1 - TOO_LOW and not cautious, f"{min(masses) - 1:+.1%}"),
            "W_least useless": (kept < LEAST_USEFUL, f"{kept - 1:+.1%}"),
        }
    return {kind: words for kind, (found, words) in checks.items() if found}
