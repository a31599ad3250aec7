"""Which variant is best, or how many runs it would take to tell."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from desim.inputs.arrays import Floats
from desim.report import intervals
from desim.report.intervals import Estimate
from desim.report.numbers import count, interval, money_in
from desim.studies.variants.report import quoted

_POWER_FACTOR = 1.96 + 0.84
"""In standard errors, the gap that a 95% interval shows four times in five."""
_TOO_MANY_RUNS = 10_000


@dataclass(frozen=True)
class Verdict:
    leader: str
    """The variant with the least mean cost."""
    twins: list[str]
    """Those that cost the same in every run."""
    gaps: dict[str, Estimate]
    """How much more each other variant costs, the least first."""
    close: list[str]
    """Those that the runs cannot yet tell from the leader."""
    runs: int
    runs_needed: int | None
    """To tell them all from it, if the gaps are as they look."""

    @property
    def best(self) -> str | None:
        return self.leader if self.gaps and not self.close else None


def verdict_of(costs: Mapping[str, Floats]) -> Verdict:
    """`costs` holds each variant's cost in each run. The best must beat every other."""
    leader, *others = sorted(costs, key=lambda name: costs[name].mean())
    excess = {name: costs[name] - costs[leader] for name in others}
    twins = [name for name in others if not excess[name].any()]
    gaps = {name: intervals.mean(excess[name]) for name in others if name not in twins}
    close = [name for name, gap in gaps.items() if gap.low is None or gap.low <= 0]
    runs = len(costs[leader])
    needed = max((_runs_needed(excess[name]) for name in close), default=math.inf)
    return Verdict(leader, twins, gaps, close, runs, _rounded_up(max(needed, 1.5 * runs)))


def _runs_needed(excess: Floats) -> float:
    if len(excess) < 2 or excess.mean() <= 0:
        return math.inf
    return float((_POWER_FACTOR * np.std(excess, ddof=1) / excess.mean()) ** 2) + 2  # for Student


def _rounded_up(runs: float) -> int | None:
    if runs > _TOO_MANY_RUNS:
        return None
    step = int(10 ** max(0, math.floor(math.log10(runs / 2))))
    return step * math.ceil(runs / step)


def sentence(
    verdict: Verdict, currency: str, called: Callable[[str], str] = str, cost: str = "total cost"
) -> str:
    cash, leader = money_in(currency), f"'{called(verdict.leader)}'"
    twins, close = (quoted([called(n) for n in names]) for names in (verdict.twins, verdict.close))
    if not verdict.gaps:
        if verdict.twins:
            return f"There is no difference: every variant has the same {cost} in every run."
        return f"Only {leader} could run, so nothing is compared."
    rival = next(iter(verdict.close or verdict.gaps))
    gap = verdict.gaps[rival]
    if verdict.runs < 2:
        return f"One run cannot tell which is best. In it, {leader} cost least. Use --runs 20."
    lead = f"{cash(gap.mean)} a year below that of '{called(rival)}' (95%: {interval(gap, cash)})"
    if verdict.best:
        level = f", level with {twins}" if verdict.twins else ""
        return f"{leader} is best{level}. Its {cost} is {lead}."
    more = f"Over {_TOO_MANY_RUNS:,} runs would be needed: choose on other grounds"
    if verdict.runs_needed:
        more = f"If the gap is as it looks, about {count(verdict.runs_needed, 'run')} would tell"
    return (
        f"{count(verdict.runs, 'run')} cannot yet tell {leader} from {close}. "
        f"So far the {cost} of {leader} is {lead}. {more}."
    )
