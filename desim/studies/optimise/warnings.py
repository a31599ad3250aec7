"""The warnings of a search."""

from desim.inputs.warnings import warn
from desim.report.numbers import plain
from desim.studies.optimise.results import SearchResults
from desim.studies.variants.unfinished import warn_of_unfinished_work
from desim.studies.variants.warnings import (
    warn_of_few_years,
    warn_of_operations,
    warn_of_refusals,
    warn_of_stocks,
    warn_of_unlike_variants,
    warn_of_winner,
)
from desim.studies.variants.wording import subject


def warn_of(found: SearchResults) -> None:
    best, worded = found.variants.called(found.best), found.variants.worded
    warn_of_winner(best, found.fresh[found.best], found.settings.floors)
    warn_of_unfinished_work(best, worded(found.fresh))
    warn_of_refusals(worded(found.variants.refused))
    warn_of_unlike_variants(found.variants, found.raced)
    misleading = warn_of_stocks(found.variants)
    warn_of_operations(worded({name: found.raced[name] for name in found.order} | found.fresh))
    warn_of_few_years(found.fresh[found.best])
    for key, value in found.variants.values[found.best].items():
        tried = {repr(own[key]): own[key] for own in found.variants.values.values()}.values()
        is_range = len(tried) > 2 and all(type(other) in (int, float) for other in tried)
        if is_range and value and value in (min(tried), max(tried)) and key not in misleading:
            warn(
                f"The best {subject(key)}, {plain(value)}, is at the edge of those tried. "
                "Look beyond it.",
                code="edge-of-range",
            )
