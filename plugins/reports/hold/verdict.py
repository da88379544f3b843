"""The verdict on an assessment in words, for the head of the report and the foot of the terminal's summary."""

from collections.abc import Iterator, Sequence

from ....calc.hold.evaluation import ConditionResult
from ...results.hold import Assessment
from ...results.wording import in_words, tonnes
from ..document import Verdict

UPPER_BOUND = "UPPER BOUND"
_MISTYPED = "implausible-mass"  # a doubt about a planned load, and none about W


def verdict(result: Assessment) -> Verdict:
    """Green only if every planned load was checked and is clear of every doubt, and no bulkhead fails."""
    checked = [row for row in result.conditions if row.passed is not None]
    failed = [row for row in checked if not row.passed]
    doubtful = [row for row in checked if row.verdict == "in doubt"]
    weak = _bulkheads(result, "fail")
    cautions = list(_cautions(result))
    detail = " ".join([_margin(checked), *_doubts(result), *cautions])
    if failed:
        also = f" The rule is not met by {weak} either." if weak else ""
        return Verdict(
            "fail", f"FAIL: W is exceeded by {len(failed)} of {len(checked)} planned loads", detail + also
        )
    if weak:
        return Verdict(
            "fail", f"FAIL: the rule is not met by {weak}", f"For the double bottom: {_lower(detail)}"
        )
    if doubtful:
        return Verdict(
            "warn",
            f"IN DOUBT: the least W is exceeded by {len(doubtful)} of {len(checked)} planned loads",
            detail,
        )
    if not checked:
        bounded = any(result.is_upper_bound(hold) for hold in result.holds)
        headline = f"W is an {UPPER_BOUND}" if bounded else "Allowable loading W"
        return Verdict("warn" if cautions or result.verdict == "in doubt" else "", headline, detail)
    if result.verdict == "in doubt":
        return Verdict("warn", "IN DOUBT: every load checked is within W, but a doubt is not settled", detail)
    return Verdict("warn" if cautions else "pass", "PASS: every load checked is within W", detail)


def _bulkheads(result: Assessment, status: str) -> str:
    places = [f"{bulkhead.x_m:.2f}" for bulkhead in result.bulkheads if bulkhead.status == status]
    if not places:
        return ""
    return f"the {'bulkheads' if len(places) > 1 else 'bulkhead'} at x = {in_words(places)} m"


def _lower(sentence: str) -> str:
    return sentence[0].lower() + sentence[1:]


def _margin(checked: Sequence[ConditionResult]) -> str:
    if not checked:
        return "No planned load was checked against W, so none passes or fails."
    worst = min(checked, key=lambda row: row.margin_t or 0)
    margin, place = tonnes(worst.margin_t or 0), f"{worst.name}, hold {worst.hold}"
    if worst.passed:
        return f"The least margin to W is {margin} t ({place})."
    return f"The greatest excess is {margin.lstrip('-')} t ({place})."


def _doubts(result: Assessment) -> Iterator[str]:
    high = [notice for notice in result.warnings if notice.severity == "high" and notice.code != _MISTYPED]
    if high:
        yield f"The result may be too high: see the warnings ({', '.join(dict.fromkeys(n.code for n in high))})."
    if unpriced := dict.fromkeys(notice.code for notice in high if notice.effect_t is None):
        yield f"The cost of {in_words(list(unpriced))} cannot be worked out, so the least W does not include it."
    elif high and result.passed and all(row.verdict != "in doubt" for row in result.conditions):
        yield "Every load checked is also within the least W, which allows for them."
    if undecided := _bulkheads(result, "in doubt"):
        yield f"What is known of {undecided} does not decide whether the rule is met."


def _cautions(result: Assessment) -> Iterator[str]:
    """What keeps a verdict from being green, although it is no doubt about W."""
    if any(notice.code == _MISTYPED for notice in result.warnings):
        yield "A planned load is so light that it may be mistyped."
    if unchecked := sorted({row.hold for row in result.conditions if row.passed is None and row.mass_t}):
        yield f"The loads in hold {', '.join(map(str, unchecked))} were not checked."
    if empty := [hold.name for hold in result.holds if any(cargo.W_t <= 0 for cargo in hold.cargoes)]:
        yield f"{', '.join(empty)}: the double bottom has no capacity left for cargo."
    if result.applicability.applies is False:
        yield "The rule does not apply to this ship: the results are for information."
