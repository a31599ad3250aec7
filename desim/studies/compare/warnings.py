"""The warnings of a comparison."""

from desim.inputs.warnings import warn
from desim.studies.compare.results import ComparisonResults
from desim.studies.variants.report import quoted
from desim.studies.variants.unfinished import warn_of_unfinished_work
from desim.studies.variants.warnings import (
    warn_of_few_years,
    warn_of_no_price,
    warn_of_operations,
    warn_of_refusals,
    warn_of_stocks,
    warn_of_unlike_variants,
    warn_of_winner,
)


def warn_of(found: ComparisonResults) -> None:
    variants = found.variants
    leader, simulated = variants.called(found.verdict.leader), variants.worded(found.simulated)
    warn_of_winner(leader, simulated[leader], found.floors)
    warn_of_unfinished_work(leader, simulated)
    warn_of_refusals(variants.worded(variants.refused))
    if not found.is_priced:
        warn_of_no_price()
    warn_of_unlike_variants(variants, simulated)
    alike: dict[bytes, list[str]] = {}
    for name, own in simulated.items():
        alike.setdefault(own.per_run.to_numpy().tobytes(), []).append(name)
    for names in [names for names in alike.values() if len(names) > 1][:3]:
        warn(f"{quoted(names)} gave the same results in every run.", code="identical-variants")
    warn_of_stocks(variants)
    warn_of_operations(simulated)
    warn_of_few_years(min(simulated.values(), key=lambda own: own.years))
