"""Phrases and numbers that the terminal summary, the plots and the report share."""

from collections.abc import Iterable, Mapping

from ....calc.hatch.checks import MAX_UTILISATION, Check
from ....calc.hatch.clauses import CLAUSES
from ....calc.hatch.ranking import Rank
from ...results.hatch import CoverResult

RANKING_HEADINGS: tuple[str, ...] = ("Member", "Alike", "x, y, z (m)", "Used", "Check", "Load case")


def figure(value: float) -> str:
    """Four significant digits, without an exponent. Round-off is shown as nil."""
    return f"{value:.0f}" if abs(value) >= 1000 else f"{round(value, 4) + 0.0:.4g}"


def figures(values: Mapping[str, float]) -> str:
    return ", ".join(f"{symbol} = {figure(value)}" for symbol, value in values.items())


def usage(utilisation: float | None) -> str:
    """A failure never rounds to 1.00."""
    if utilisation is None or utilisation >= MAX_UTILISATION:
        return "" if utilisation is None else "not allowed"
    return f"{utilisation:.4f}" if 1 < round(utilisation, 6) < 1.005 else f"{utilisation:.2f}"


def margin(check: Check) -> str:
    if check.margin is None or check.utilisation == MAX_UTILISATION:
        return ""
    return f"{100 * check.margin:+.1f} %".replace("-", "−")


def ranking_cells(rank: Rank) -> tuple[str, ...]:
    """Its cells under RANKING_HEADINGS. The position is that of the worst of the like members."""
    first = rank.members[0]
    name = f"{first.kind} {getattr(first, 'id', '')}".rstrip()
    where = position(first.middle / 1000)  # pyright: ignore[reportAttributeAccessIssue]
    return (
        name,
        str(len(rank.members)),
        where,
        usage(rank.item.utilisation),
        CLAUSES[rank.key].title,
        rank.item.case or "",
    )


def marked(text: str, unverified: bool) -> str:
    return f"{text} (u)" if unverified else text


def position(point: Iterable[float]) -> str:
    return ", ".join(f"{round(value, 2) + 0.0:.2f}" for value in point)


def subject(result: CoverResult) -> str:
    """The ship and the cover, as far as they are named."""
    return ", ".join(filter(None, (result.ship, result.cover.name))) or result.model.name


def deflection_line(result: CoverResult) -> str:
    """Under the even weather load; and under the one that varies with x, where that governs."""
    cover, worst = result.cover, result.check("deflection").worst
    line = f"{cover.deflection_mm:.1f} mm of {cover.deflection_limit_mm:.1f} mm allowed"
    if worst and worst.case != result.load_cases[0].name:
        return f"{line} ({worst.demand:.1f} mm where the load varies with x)"
    return line


def verdict_line(result: CoverResult) -> str:
    made, failed, missing = (
        sum(c.worst is not None for c in result.checks),
        len(result.failed),
        len(result.not_made),
    )
    rest = f" {missing} more could not be made." if missing else ""
    if failed:
        return f"FAILS {failed} of the {made} checks made.{rest}"
    return (
        f"INCOMPLETE: the {made} checks made are passed.{rest}" if missing else f"PASSES all {made} checks."
    )
