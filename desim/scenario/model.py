"""A whole scenario."""

from datetime import date, timedelta
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, PrivateAttr, model_validator

from desim.inputs.display import facts_html
from desim.inputs.documents import mapping_at
from desim.inputs.settings import Names, NonNegative, PositiveCount, Settings
from desim.scenario.calibration import LogBasis
from desim.scenario.clock import Calendar, typed_date
from desim.scenario.crews import Crew, CrewGroup
from desim.scenario.events import Event
from desim.scenario.farm import Farm, Grid
from desim.scenario.fleet import Dispatch, Vessel
from desim.scenario.maintenance import Defect, Failure, Reliability, Service
from desim.scenario.site import Site
from desim.scenario.spares import Spare
from desim.weather.settings import WeatherSettings

FORMAT = 1
MAX_YEARS = 200


def currency_label(text: str) -> str:
    """Three letters are an ISO code, however they were typed."""
    return text.upper() if len(text) == 3 and text.isalpha() else text


class Scenario(Settings):
    """A farm and how it is maintained. Make one with `desim.load_scenario`.

    Each key of a scenario file is an attribute, in the unit that its name gives.

    Example:
        >>> desim.load_scenario("dinwoodie").vessels["ctv"].max_wave_m
        1.5
    """

    format: Literal[1] = 1
    """The version of this file's format."""
    name: str = "Unnamed scenario"
    """The title of the report."""
    description: str = ""
    """What the scenario is, for the report."""
    assumptions: Names = ()
    """Sentences that the report lists as assumptions."""
    currency: Annotated[str, AfterValidator(currency_label)] = "GBP"
    """The label of all money. Nothing is converted."""
    start: Annotated[
        date, BeforeValidator(typed_date), Field(ge=date(1900, 1, 1), le=date(2200, 1, 1))
    ] = date(2027, 1, 1)
    """The first day of operation. Money is in this day's prices."""
    years: Annotated[PositiveCount, Field(le=MAX_YEARS)]
    """The farm's lifetime, which is the length of each run."""
    price_per_mwh: NonNegative = 0
    """The value of lost energy."""
    site: Site = Field(default_factory=Site)
    """Where the farm is."""
    weather: WeatherSettings
    """Where wind and waves come from."""
    farm: Farm
    """The turbines."""
    grid: Grid = Field(default_factory=Grid)
    """The cables and substations, for failures and services with such an `asset`."""
    failures: dict[str, Failure] = Field(default_factory=dict)
    """Failure modes by name."""
    reliability: Reliability = Field(default_factory=Reliability)
    """What holds for all failure modes."""
    defects: dict[str, Defect] = Field(default_factory=dict)
    """Serial defects by name."""
    events: dict[str, Event] = Field(default_factory=dict)
    """Events that hit many assets at once, by name."""
    services: dict[str, Service] = Field(default_factory=dict)
    """Planned work by name."""
    spares: dict[str, Spare] = Field(default_factory=dict)
    """Spare parts by name."""
    vessels: dict[str, Vessel] = Field(default_factory=dict)
    """Kinds of vessel by name."""
    crew: Crew = Field(default_factory=Crew)
    """The technicians, as one group."""
    crews: dict[str, CrewGroup] = Field(default_factory=dict)
    """Groups of technicians by name, beside `crew` or in its place."""
    dispatch: Dispatch = Field(default_factory=Dispatch)
    """The rules for sending teams out."""
    fixed_costs_per_year: dict[str, NonNegative] = Field(default_factory=dict)
    """Other yearly costs by name, such as the port or the operations base."""
    calibration: LogBasis | None = None
    """Written by `desim calibrate`. It changes no run: a quote says from it what the log was too
    short to show."""

    _sections: dict[str, Any] = PrivateAttr(default_factory=dict)
    _input_files: tuple[Path, ...] = PrivateAttr(default=())

    @model_validator(mode="before")
    @classmethod
    def _a_mode_may_fail_only_in_events(cls, given: Any) -> Any:
        events, failures = mapping_at(given, ("events",)), mapping_at(given, ("failures",))
        damaged = {mode for name in events for mode in mapping_at(events, (name, "damage"))}
        rateless = {
            name: failure | {"per_year": 0}
            for name, failure in failures.items()
            if name in damaged and isinstance(failure, dict)
            if not failure.keys() & {"per_year", "weibull", "monitoring", "rate_cv"}
        }
        return given | {"failures": failures | rateless} if rateless else given

    @property
    def sections(self) -> dict[str, Any]:
        """Each plug-in's section, validated, as plain data."""
        return self._sections

    @property
    def input_files(self) -> tuple[Path, ...]:
        """The weather files and tables that the simulation depends on."""
        return self._input_files

    @property
    def calendar(self) -> Calendar:
        """The dates of one run."""
        return Calendar(self.start, self.years)

    @property
    def end(self) -> date:
        """The day after the last one."""
        return self.start + timedelta(days=self.calendar.days)

    @property
    def turbines(self) -> int:
        """The number of turbines, of all types."""
        return sum(kind.turbines for kind in self.farm.kinds.values())

    @property
    def capacity_mw(self) -> float:
        """The farm's rated power, in MW."""
        return sum(kind.turbines * kind.rated_mw for kind in self.farm.kinds.values())

    def as_data(self) -> dict[str, Any]:
        """The resolved scenario as plain data, which `load_scenario` takes as it is."""
        data = self.model_dump(mode="json", exclude_none=True)
        # Weather keys are refused where they have no effect, so only those given are kept.
        data["weather"] = self.weather.model_dump(mode="json", exclude_unset=True)
        return data | self._sections

    def _repr_html_(self) -> str:
        facts = {
            "Description": self.description,
            "Turbines": f"{self.turbines:,} ({self.capacity_mw:,g} MW)",
            "Period": f"{self.start} until {self.end}",
            "Failures": ", ".join(self.failures),
            "Services": ", ".join(self.services),
            "Vessels": ", ".join(self.vessels),
            "Plug-ins": ", ".join(self.sections),
        }
        return facts_html(self.name, facts)
