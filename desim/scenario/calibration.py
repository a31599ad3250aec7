"""What a calibrated scenario remembers of its log, so that a quote can say what it rests on."""

from pydantic import Field

from desim.inputs.settings import Count, NonNegative, Positive, Settings


class RareMode(Settings):
    stops: Count
    """How many the log holds."""
    per_year: Positive
    """The rate that was fitted, for one turbine."""
    per_year_high: NonNegative
    """The top of that rate's 95% interval."""
    prior_per_year: NonNegative = 0
    """The rate before the log moved it, if there was one."""


class LogBasis(Settings):
    turbine_years: Positive
    """The running time that the log covers."""
    prior_kept: bool = False
    """Whether a prior gave failure modes, and all of them are still here."""
    rare_modes: dict[str, RareMode] = Field(default_factory=dict)
    """The modes of which the log holds too few to fix the rate."""
    stand_in_mw: Positive | None = None
    """The rating of the stand-in turbine, if the calibration was given no farm."""
