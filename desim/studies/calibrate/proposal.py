"""The calibrated scenario, as plain data."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from desim.logs.status.mapping import FAULT
from desim.logs.status.record import Record
from desim.logs.status.spans import YEAR
from desim.studies.calibrate.events import Event
from desim.studies.calibrate.farm import STAND_IN_MW, Farm
from desim.studies.calibrate.modes import Mode
from desim.studies.calibrate.rates import Prior, estimate_rate
from desim.studies.calibrate.repairs import FITTED, Repair
from desim.studies.calibrate.repeats import WITHIN_HOURS

SURE_TO_SHOW = 5
"""A prior that expects so many, where the log has none of that name, is there under another."""
FEW_STOPS = 10
"""With fewer, a rate is known to no better than a factor of about two."""
_MOST_CV = 5
_HOURS_SCATTER = (
    "repair_cv",
    "repair_tail_index",
    "past_hours",
    "longest_cv",
    "materials_correlation",
)


@dataclass(frozen=True)
class Proposal:
    record: Record
    farm: Farm
    modes: Sequence[Mode]
    events: Sequence[Event]

    def data(self, repairs: Mapping[str, Repair]) -> dict[str, Any]:
        data, known = self.farm.scenario.as_data(), self.farm.known
        factor = data["reliability"]["rate_factor"]
        failures = {
            name: _scaled(failure.model_dump(mode="json", exclude_defaults=True), factor)
            for name, failure in self.farm.scenario.failures.items()
        }
        events = self._unseen_events(data["events"])
        damaged = {name for event in events.values() for name in event["damage"]}
        for name in known.keys() & failures.keys():
            for key in ("per_year", "weibull", "rate_cv", "monitoring"):
                failures[name].pop(key, None)
            if name not in damaged and "at" not in failures[name]:
                del failures[name]
        failures = {m.name: self._failure(m, repairs[m.name]) for m in self.modes} | {
            name: keys for name, keys in failures.items() if name not in repairs
        }
        events |= {event.name: _event(event) for event in self.events}
        for service in data["services"].values():
            service["renews"] = [n for n in service["renews"] if "weibull" in failures.get(n, ())]
        rated = {name for name, keys in failures.items() if keys.keys() & {"per_year", "weibull"}}
        defects = {name: d for name, d in data["defects"].items() if d["mode"] in rated}
        changes = {"failures": failures, "defects": defects, "reliability": {"clocks": "running"}}
        return data | changes | {"events": events, "calibration": self._basis(rated)}

    def _basis(self, rated: set[str]) -> dict[str, Any]:
        rare = {
            mode.name: {
                "stops": mode.stops - mode.in_events,
                "per_year": _figures(rate.mean),
                "per_year_high": _figures(rate.high or rate.mean),
                "prior_per_year": _figures(mode.prior.per_year) if mode.prior else 0,
            }
            for mode in self.modes
            if mode.rate and (rate := mode.rate.per_year).mean
            if mode.stops - mode.in_events < FEW_STOPS
        }
        priors = self.farm.priors(1)
        return {
            "turbine_years": _figures(self.record.exposure_years),
            "prior_kept": bool(priors) and priors.keys() <= rated,
            "rare_modes": rare,
            "stand_in_mw": STAND_IN_MW if self.farm.is_stand_in else None,
        }

    def _unseen_events(self, given: dict[str, Any]) -> dict[str, Any]:
        """The scenario's own, if the record could not see them, or may well have missed them."""
        years, kept = (self.record.end - self.record.start) / YEAR, {}
        for name, event in given.items():
            if not event["damage"].keys() & self.farm.known.keys():
                kept[name] = event
            elif 0 < event["per_year"] * years < 1:
                rate = estimate_rate(0, years, prior=Prior(event["per_year"]))
                kept[name] = event | {"per_year": _figures(rate.per_year.mean)}
        return kept

    def _failure(self, mode: Mode, repair: Repair) -> dict[str, Any]:
        keys = _timed(repair)
        if mode.repeats:
            keys["repeats"] = {
                "probability": _figures(mode.repeats.mean),
                "within_hours": WITHIN_HOURS,
            }
        if not mode.rate or not mode.rate.per_year.mean:
            return keys
        rate: dict[str, Any] = {"per_year": _figures(mode.rate.per_year.mean)}
        if not mode.stops and mode.prior:  # it keeps its own course over the years
            failure, source = self.farm.known[mode.name]
            own = {"per_year", "weibull", "repeats"}
            own |= {"types", "monitoring"} if repair.durations is None else set()
            factor = source.reliability.rate_factor * mode.rate.per_year.mean / mode.prior.per_year
            rate = _scaled(
                failure.model_dump(mode="json", include=own, exclude_defaults=True), factor
            )
        return rate | {"rate_cv": _figures(min(mode.rate_cv, _MOST_CV))} | keys


def unseen_modes(record: Record, priors: Mapping[str, Prior], seen: Sequence[Mode]) -> list[Mode]:
    """The prior's modes that the log lacks, which are not immortal for having had no failure yet.

    A common one is left out only if the log has a fault of another name that could be it.
    """
    years, names = record.exposure_years, {mode.name for mode in seen}
    has_other_names = any(mode.kind == FAULT and mode.name not in priors for mode in seen)
    return [
        Mode(name, FAULT, rate=rate, prior=prior)
        for name, prior in priors.items()
        if name not in names and not (has_other_names and prior.per_year * years >= SURE_TO_SHOW)
        if not (rate := estimate_rate(0, years, prior=prior)).conflicts
    ]


def _figures(value: float) -> float:
    return float(f"{value:.4g}")


def _scaled(keys: dict[str, Any], factor: float) -> dict[str, Any]:
    if factor != 1 and "per_year" in keys:
        keys["per_year"] = [_figures(rate * factor) for rate in keys["per_year"]]
    if factor not in (0, 1) and (part := keys.get("weibull")):
        part["scale_years"] = _figures(part["scale_years"] / factor ** (1 / part["shape"]))
    if len(keys.get("per_year", ())) == 1:
        (keys["per_year"],) = keys["per_year"]
    return keys


def _timed(repair: Repair) -> dict[str, Any]:
    """Fitted work keeps the scenario's own scatter, unless the log shows a wider one."""
    keys, durations = dict(repair.keys), repair.durations
    if not durations:
        return keys
    hours = durations.mean_hours.mean
    if steps := keys.get("steps"):
        factor = hours / (sum(step["work_hours"] for step in steps) or 1)
        keys["steps"] = [s | {"work_hours": _figures(s["work_hours"] * factor)} for s in steps]
    else:
        keys["repair_hours"] = _figures(hours)
    if durations.cv or repair.method != FITTED:
        keys = {key: value for key, value in keys.items() if key not in _HOURS_SCATTER}
    longest_cv = durations.longest_cv if hours and repair.can_stretch else 0
    if len(past := [_figures(value) for value in durations.past_hours]) > 1 and past[0] < past[-1]:
        keys["past_hours"] = past
        if longest_cv > 1e-3:
            keys["longest_cv"] = _figures(longest_cv)
    elif hours and (cv := longest_cv if past else durations.cv) > 1e-3:
        keys["repair_cv"] = _figures(cv)
    return keys


def _event(event: Event) -> dict[str, Any]:
    return {
        "per_year": _figures(event.rate.per_year.mean),
        "rate_cv": _figures(min(event.rate.cv, _MOST_CV)),
        "damage": {mode: _figures(share) for mode, share in event.damage.items()},
        "same_severity": event.is_external,
    }
