"""A varied key and its value in a reader's words. Files keep the keys."""

from collections.abc import Mapping
from typing import Any

from desim.report.numbers import count, plain
from desim.studies.variants.axes import shown

_NAMED = ("vessels", "failures", "services", "spares", "crews", "events", "defects")
"""Under these comes the user's own name for a thing, which needs no section to be understood."""
_INITIALS = ("ctv", "sov", "csov", "hlv", "fsv", "juv", "clv", "dsv", "ahts")
_TERMS = {
    "max_wave_m": "wave limit",
    "max_wind_ms": "wind limit",
    "transit_max_wave_m": "wave limit in transit",
    "transit_max_wind_ms": "wind limit in transit",
    "mean_wave_m": "mean wave height",
    "per_year": "rate a year",
    "price_per_mwh": "price of a MWh",
    "rate_factor": "factor on failure rates",
    "rated_mw": "rating",
    "days": "length",
    "hours": "length",
    "years": "lifetime",
    "every_months": "interval",
    "every_days": "interval",
    "lead_days": "lead time",
    "max_wait_days": "longest wait",
    "repair_hours": "repair time",
    "lost_mw": "trigger in lost power",
    "after_jobs": "trigger in open jobs",
    "reorder_at": "reorder point",
    "materials": "cost of parts",
    "front_after_days": "wait before a job goes first",
}
_HEADS = ("technicians", "turbines", "seats")
_UNITS = {"m": "m", "km": "km", "ms": "m/s", "mw": "MW"}
_COUNTED = {"kn": "knot"} | {f"{u}s": u for u in ("minute", "hour", "day", "month", "year")}


def subject(key: str) -> str:
    """Such as `CTV wave limit`."""
    owner, last = _parts(key)
    stem, _, unit = last.rpartition("_")
    if last == "count":
        return f"number of {_plural(owner)}"
    if last in _HEADS:
        return f"number of {last}{_for(owner, last)}"
    if key.endswith("time_charter.years"):
        return f"{owner} length"
    words = _TERMS.get(last) or (stem if stem and unit in _UNITS | _COUNTED else last)
    if key.startswith(_NAMED) and key.count(".") == 1:
        return _name(last)
    return f"{owner} {words.replace('_', ' ')}".strip()


def setting(key: str, value: Any) -> str:
    """Such as `3 CTVs` or `CTV wave limit of 1.5 m`."""
    owner, last = _parts(key)
    if value is None:
        return f"no {subject(key)}"
    if isinstance(value, bool):
        return f"{subject(key)} {'on' if value else 'off'}"
    if isinstance(value, Mapping) and value:
        return ", ".join(setting(f"{key}.{name}", item) for name, item in value.items())
    if not isinstance(value, int | float):
        return f"{subject(key)}: {shown(value)}"
    if last == "count":
        return count(value, owner, _plural(owner)) if value else f"no {owner}"
    if last in _HEADS:
        return count(value, last[:-1]) + _for(owner, last)
    if last == "stock":
        return f"{count(value, f'{owner} spare')} in stock"
    if last == "front_after_days":
        return f"jobs go first after {count(value, 'day')}"
    if last == "after_jobs":
        return f"{owner} after {count(value, 'job')}"
    unit = last.rpartition("_")[2]
    amount = count(value, _COUNTED[unit]) if unit in _COUNTED else plain(value)
    return f"{subject(key)} of {amount} {_UNITS.get(unit, '')}".strip()


def _parts(key: str) -> tuple[str, str]:
    """What a key belongs to, in words; and its last part."""
    *owners, last = key.split(".")
    owner = " ".join(map(_name, owners[key.startswith(_NAMED) :]))
    return owner.replace("charter time charter", "time charter"), last


def _for(owner: str, counted: str) -> str:
    return f" for {owner}" * (owner not in ("crew", "farm", counted))


def _name(name: str) -> str:
    words = name.replace("_", " ").split()
    return " ".join(word.upper() if word in _INITIALS else word for word in words)


def _plural(noun: str) -> str:
    return noun if noun.endswith(("s", "craft")) else f"{noun}s"
