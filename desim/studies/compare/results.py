"""What a comparison finds: the best variant, and where each difference comes from."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import pandas as pd

from desim.report import intervals, numbers
from desim.report.intervals import Estimate
from desim.report.numbers import Format
from desim.studies.compare.verdict import Verdict, sentence, verdict_of
from desim.studies.variants.floors import Floors
from desim.studies.variants.loading import Variants
from desim.studies.variants.report import quoted
from desim.studies.variants.results import VariantRuns, variant_row, variants_frame, with_ends
from desim.studies.variants.unfinished import moves_gap, put_off_sentence, puts_off

Differences = dict[str, dict[str, Estimate]]
"""By measure, then by name. Energy and money are a year's."""

_KPIS = ["availability_time", "lost_mwh", "om_cost", "lost_revenue", "total_cost"]


@dataclass(frozen=True)
class ComparisonResults:
    variants: Variants
    simulated: Mapping[str, VariantRuns]
    seed: int
    reference: str
    differences: dict[str, Differences]
    verdict: Verdict
    """Among those that qualify, or else those that come nearest."""
    floors: Floors
    is_settled: bool
    """Whether the verdict counts the repairs left open, as it does if they move a gap much."""

    @classmethod
    def of(
        cls, variants: Variants, simulated: Mapping[str, VariantRuns], seed: int, floors: Floors
    ) -> Self:
        reference = next(iter(simulated))
        found = {name: _differences(own, simulated[reference]) for name, own in simulated.items()}
        shortfalls = {name: floors.shortfall_of(own) for name, own in simulated.items()}
        least = min(shortfalls.values())
        nearest = {name: own for name, own in simulated.items() if shortfalls[name] == least}
        within = verdict_of({name: own.scores("total_cost") for name, own in nearest.items()})
        settled = verdict_of({name: own.settled() for name, own in nearest.items()})
        is_settled = (settled.leader, settled.best) != (within.leader, within.best) or any(
            moves_gap(nearest[name], nearest[settled.leader]) for name in settled.gaps
        )
        verdict = settled if is_settled else within
        if least.stated:
            raise floors.out_of_reach(verdict.leader, simulated[verdict.leader])
        return cls(variants, simulated, seed, reference, found, verdict, floors, is_settled)

    @cached_property
    def ruled_out(self) -> dict[str, str]:
        """Why each variant that does not qualify does not, the cheapest first."""
        names = sorted(self.simulated, key=lambda name: self.gap(name).mean)
        return {name: why for name in names if (why := self.floors.reason(self.simulated[name]))}

    @property
    def qualifies(self) -> bool:
        return self.verdict.leader not in self.ruled_out

    @property
    def best(self) -> str | None:
        verdict = self.verdict
        is_alone = self.ruled_out and not verdict.gaps and verdict.runs > 1
        return verdict.leader if is_alone or not self.qualifies else verdict.best

    @cached_property
    def changes(self) -> dict[str, list[str]]:
        return self.variants.changes_from(self.variants.first)

    @property
    def cash(self) -> Format:
        return numbers.money_in(self.variants.first.currency)

    @property
    def is_priced(self) -> bool:
        return any(own.price_per_mwh for own in self.simulated.values())

    @property
    def sentence(self) -> str:
        leader, out, called = self.verdict.leader, self.ruled_out, self.variants.called
        if not self.qualifies:
            return f"No variant qualifies. The nearest is '{called(leader)}', which {out[leader]}."
        cost = "total cost" + ", counting the repairs left open," * self.is_settled
        text = sentence(self.verdict, self.variants.first.currency, called, cost)
        if out and not self.verdict.gaps:
            level = [called(name) for name in (leader, *self.verdict.twins)]
            text = f"Only '{called(leader)}' qualifies."
            if len(level) > 1:
                text = f"Only {quoted(level)} qualify, and they cost the same."
        elif out:
            text += " That is among the variants that qualify."
        if cheaper := [name for name in out if self.gap(name).mean < self.gap(leader).mean]:
            text += f" '{called(cheaper[0])}' costs less, but {out[cheaper[0]]}."
        runs, winner = self.simulated, self.simulated[leader]
        for name in [name for name in self.verdict.gaps if puts_off(runs[name], winner)][:1]:
            text += f" {put_off_sentence(called(name), runs[name], winner, self.cash)}"
        return text if self.is_priced else f"{text} Lost energy is given no value."

    @property
    def rivals(self) -> list[str]:
        """All but the reference, the cheapest first."""
        return sorted(list(self.simulated)[1:], key=lambda name: self.gap(name).mean)

    def gap(self, name: str, kpi: str = "total_cost") -> Estimate:
        return self.differences[name]["kpi"][kpi]

    def table(self) -> pd.DataFrame:
        rows = {
            name: variant_row(own.kpis, self.gap(name))
            | {"runs": len(own), "backlog_growing": own.backlog_growing}
            | {"qualifies": name not in self.ruled_out, "ruled_out": self.ruled_out.get(name, "")}
            for name, own in self.simulated.items()
        }
        return variants_frame(self.variants, rows, list(self.variants.values), self.changes)

    def differences_table(self) -> pd.DataFrame:
        rows = []
        for variant, own in self.simulated.items():
            for measure, part in _parts(own).items():
                means = part.mean()
                rows += [
                    {"variant": variant, "measure": measure, "name": name}
                    | {"mean": means.get(name, 0.0), **with_ends("difference", gap)}
                    for name, gap in self.differences[variant][measure].items()
                ]
        return pd.DataFrame(rows)

    def by_run(self) -> pd.DataFrame:
        per_run = {name: own.per_run for name, own in self.simulated.items()}
        return pd.concat(per_run, names=["variant"]).reset_index().rename_axis(columns=None)


def _differences(simulated: VariantRuns, reference: VariantRuns) -> Differences:
    """The categories sum to the difference in O&M cost, and the causes to that in lost revenue."""
    ours, theirs = _parts(simulated), _parts(reference)
    gaps = {measure: ours[measure].sub(theirs[measure], fill_value=0.0) for measure in ours}
    return {
        measure: {name: intervals.mean(gap[name]) for name in gap.columns}
        for measure, gap in gaps.items()
    }


def _parts(simulated: VariantRuns) -> dict[str, pd.DataFrame]:
    lost_mwh, by_root = (simulated.yearly(f"lost_mwh_by_{by}") for by in ("cause", "root_cause"))
    return {
        "kpi": simulated.per_run[_KPIS],
        "cost_by_category": simulated.yearly("cost_by_category"),
        "lost_mwh_by_cause": lost_mwh,
        "lost_revenue_by_cause": lost_mwh * simulated.price_per_mwh,
        "lost_mwh_by_root_cause": by_root,
        "lost_revenue_by_root_cause": by_root * simulated.price_per_mwh,
    }
