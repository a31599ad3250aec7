"""The warnings of a sensitivity study."""

from desim.studies.sensitivity.results import SensitivityResults
from desim.studies.variants.warnings import (
    warn_of_no_price,
    warn_of_operations,
    warn_of_refusals,
    warn_of_stocks,
)


def warn_of(found: SensitivityResults) -> None:
    warn_of_refusals(found.variants.worded(found.variants.refused))
    if not found.variants.first.price_per_mwh:
        warn_of_no_price()
    warn_of_stocks(found.variants)
    warn_of_operations(found.variants.worded(found.simulated))
