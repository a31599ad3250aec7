"""The inputs to swing, each to a low and a high value: the usual ones, or the user's own."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from desim.inputs.documents import Document
from desim.inputs.errors import bad_input
from desim.report.numbers import plain
from desim.scenario.model import Scenario
from desim.studies.variants.axes import FLAG, Axis, shown
from desim.studies.variants.loading import Draft, varied
from desim.studies.variants.wording import setting, subject

SIDES = ("low", "high")
Keys = Sequence[tuple[str, ...]]
"""Paths into a scenario's data, where `*` stands for every name."""


@dataclass(frozen=True)
class Swing:
    name: str
    values: tuple[str, ...]
    """The low and the high value, in words."""
    drafts: tuple[Draft, ...]
    words: str
    """What a reader is told in place of a name that is a key."""


def usual_swings(document: Document, scenario: Scenario, change: float) -> Iterator[Swing]:
    data, percent = scenario.as_data(), plain(100 * change)
    values = (f"−{percent}%", f"+{percent}%")
    for name, keys in usual_inputs(scenario):
        changes = [scaled(data, keys, factor) for factor in (1 - change, 1 + change)]
        if changes[0]:
            drafts = [
                Draft(f"{name} {value}", document.changed(own))
                for value, own in zip(values, changes, strict=True)
            ]
            yield Swing(name, values, tuple(drafts), name)


def chosen_swings(document: Document, axes: Sequence[Axis]) -> Iterator[Swing]:
    for axis in axes:
        if len(axis.values) != len(SIDES):
            cause = f"a swing has two values, not {len(axis.values)}"
            raise bad_input(cause, "Write KEY=LOW,HIGH", file=FLAG, key=axis.key)
        values = tuple(map(shown, axis.values))
        drafts = [
            Draft(f"{axis.key}={shown(v)}", varied(document, axis, v), words=setting(axis.key, v))
            for v in axis.values
        ]
        yield Swing(axis.key, values, tuple(drafts), subject(axis.key))


def usual_inputs(scenario: Scenario) -> Iterator[tuple[str, Keys]]:
    """Each input's name, and the keys that move together. Some may be absent or zero."""
    yield "Failure rates", [("reliability", "rate_factor")] if scenario.failures else []
    monitored = ("failures", "*", "monitoring")
    repairs, steps = [("failures", "*"), monitored], ("steps", "*", "work_hours")
    yield "Repair hours", [(*job, *key) for job in repairs for key in (("repair_hours",), steps)]
    yield "Service hours", [("services", "*", "work_hours"), ("services", "*", *steps)]
    parts = [*repairs, ("services", "*")]
    yield "Cost of parts", [*((*part, "materials") for part in parts), ("spares", "*", "unit_cost")]
    yield "Lead times of spares", [("spares", "*", "lead_days")]
    yield "Organisation times", [("failures", "*", "organisation_hours")]
    yield "Vessel speeds", [("vessels", "*", "speed_kn")]
    time_charter = ("vessels", "*", "charter", "time_charter", "day_rate")
    yield "Day rates", [("vessels", "*", "day_rate"), time_charter]
    groups = [("crew",), ("crews", "*")]
    yield "Cost of technicians", [(*g, pay) for g in groups for pay in ("annual_cost", "day_rate")]
    yield "Price of energy", [("price_per_mwh",)]
    for name in (name for name, vessel in scenario.vessels.items() if vessel.count):
        for words, key in (("wave limit", "max_wave_m"), ("wind limit", "max_wind_ms")):
            yield f"{name}: {words}", [("vessels", name, key), ("vessels", name, f"transit_{key}")]
        yield f"{name}: mobilisation", [("vessels", name, "charter", "mobilisation_days")]


def scaled(data: Mapping[str, Any], keys: Keys, factor: float) -> dict[str, Any]:
    """Nested overrides that multiply what `data` holds at `keys`; empty if it holds only zeros."""
    changes: dict[str, Any] = {}
    for name, value in data.items():
        inner = [key[1:] for key in keys if key[0] in ("*", name)]
        if inner and isinstance(value, Mapping):
            changes[name] = scaled(value, inner, factor)
        elif inner and isinstance(value, list):  # a list is replaced whole
            own = [key[1:] for key in inner]
            changes[name] = [item | scaled(item, own, factor) for item in value]
        elif inner and value:
            changes[name] = value * factor
    return {name: change for name, change in changes.items() if change}
