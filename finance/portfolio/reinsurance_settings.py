"""The `reinsurance` key of a portfolio file."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from desim.plugins import Settings, bad_input
from desim.plugins.settings import NonNegative, Number, Positive
from finance.covers.settings import Pricing


class ReinsuranceLayer(Settings):
    """Pays the book's claims above a deductible, up to a limit, in the money of the start date."""

    per_occurrence: bool = False
    """Apply the deductible and limit to each occurrence, summed over the farms that it hits. If
    false they apply to the year's claims, less what the layers by occurrence have paid."""
    occurrence: Literal["event", "defect"] = "event"
    """What is one occurrence across farms: an `event`; or, with `defect`, a serial defect too,
    with all its years of claims."""
    deductible: NonNegative = 0
    """The insurer's retention, in each occurrence or year."""
    limit: Positive | None = None
    """The most that is paid for one occurrence or year, before the share."""
    aggregate_deductible: NonNegative = 0
    """For a layer by occurrence: the insurer also keeps this much of each year's recoveries."""
    aggregate_limit: Positive | None = None
    """For a layer by occurrence: the most that is paid in a year, before the share. Twice the
    limit is one free reinstatement."""
    share: Annotated[Number, Field(gt=0, le=1)] = 1
    """The part of the layer that is placed. By itself it makes a quota share."""
    pricing: Pricing = Field(default_factory=Pricing)
    """How its payouts become a premium. With no load it is the fair premium."""

    @model_validator(mode="after")
    def _all_take_effect(self) -> Self:
        for key in ("occurrence", "aggregate_deductible", "aggregate_limit"):
            if key in self.model_fields_set and not self.per_occurrence:
                cause = "this is for a layer by occurrence"
                raise bad_input(cause, "Add per_occurrence: true, or remove it", key=key)
        return self
