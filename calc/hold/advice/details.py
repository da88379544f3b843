"""The advice as a yard reads it: each piece of work once, with the ends that get it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from .end_site import Site
from .measures import Change, Plan, Work


def named_ends(ends: Iterable[tuple[str, str]]) -> str:
    """Members and their ends in a few words: a member's name alone stands for both of its ends."""
    distinct = list(dict.fromkeys(ends))
    names = [name for name, _ in distinct]
    return ", ".join(
        dict.fromkeys(name if names.count(name) > 1 else f"{name} {end}" for name, end in distinct)
    )


@dataclass(frozen=True)
class Detail:
    """One plan at several ends. `changes` are those of the first."""

    number: int
    sites: tuple[Site, ...]
    plan: Plan
    changes: tuple[Change, ...]

    @property
    def ends(self) -> str:
        """The ends by name."""
        return named_ends([(site.result.name, site.end) for site in self.sites])

    @property
    def steel_kg(self) -> float:
        """The steel at one end."""
        return sum(change.steel_kg for change in self.changes)

    @property
    def work(self) -> Work:
        """The work at one end."""
        return Work.of(self.changes)


def details_of(plans: Mapping[Site, Plan], changes: Sequence[Change]) -> tuple[Detail, ...]:
    """The changed ends, with those together that are alike and get the same plan."""
    groups: list[list[Site]] = []
    for site, plan in plans.items():
        if found := next((one for one in groups if plans[one[0]] == plan and one[0].is_like(site)), None):
            found.append(site)
        else:
            groups.append([site])

    def at(site: Site) -> tuple[Change, ...]:
        return tuple(
            c for c in changes if (c.member, c.name, c.end) == (site.basis.member, site.result.name, site.end)
        )

    return tuple(Detail(n, tuple(sites), plans[sites[0]], at(sites[0])) for n, sites in enumerate(groups, 1))
