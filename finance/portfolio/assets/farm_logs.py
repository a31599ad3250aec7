"""The `farms` of a portfolio file: their terms, checked first, and then their logs."""

import tempfile
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, ExitStack, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from desim import Logs, read_logs
from desim.plugins import bad_input, warn
from desim.plugins.analysis import RunOptions, gather_warnings
from desim.plugins.options import OutputFolder
from desim.plugins.services import host
from desim.plugins.settings import Document, find_document
from finance.insurance.claims.policies import needs_downtime
from finance.portfolio.assets import consistency
from finance.portfolio.assets.asset_set import placed_under
from finance.portfolio.settings import FarmSource, PortfolioSettings
from finance.terms import Terms, load_terms

DEFAULT_RUNS = 100


@dataclass(frozen=True)
class Farms:
    """All that is known before any farm is simulated."""

    settings: PortfolioSettings
    given_logs: dict[str, Logs]
    scenarios: dict[str, Mapping[str, Any] | None]
    terms: dict[str, Terms]
    currency: str

    @contextmanager
    def logs(self, options: RunOptions, *, insured: list[str]) -> Iterator[dict[str, Logs]]:
        """Runs keep their downtime if a cover of an `insured` farm reads it."""
        covers = [cover for name in insured for cover in self.terms[name].covers.values()]
        with ExitStack() as cleanup:
            detail = any(map(needs_downtime, covers))
            logs = self.given_logs | _simulated(self.settings, options, cleanup, detail)
            yield {name: logs[name] for name in self.terms}


def keep_nulls(document: Document) -> None:
    """A `null` under `set` or `terms` removes a key of the farm, so it must outlast the reading."""
    for key in list(document.missed) if document.data.get("farms") else ():
        of_a_farm = key[0] == "farms" and len(key) > 3 and key[2] in ("set", "terms")
        if of_a_farm or (key[0] == "terms" and len(key) > 1):
            holder: Any = document.data
            for part in key[:-1]:
                holder = holder.get(part) if isinstance(holder, dict) else None
            if isinstance(holder, dict):
                holder.setdefault(key[-1], None)
                document.missed.remove(key)
    if isinstance(farms := document.data.get("farms"), dict):
        _keep_nulls_of_flags(document, farms)


def _keep_nulls_of_flags(document: Document, farms: dict[Any, Any]) -> None:
    """`--set` refuses to remove what the portfolio file does not hold, though a farm may."""
    for key in sorted([str(part) for part in key] for key in document.removed):
        depth = 3 if key[:3:2] == ["farms", "set"] else 1 if key[0] == "terms" else len(key)
        refused = [p for p in document.problems if p.key == ".".join(key)]
        if refused and len(key) > depth:
            owner = farms.get(key[1]) if depth == 3 else document.data
            changes = owner.setdefault(key[depth - 1], {}) if isinstance(owner, dict) else None
            if isinstance(changes, dict):
                changes.setdefault(".".join(key[depth:]), None)
                document.problems.remove(refused[0])


def read_farms(settings: PortfolioSettings) -> Farms:
    farms = settings.farms
    logs = {name: read_logs(farm.logs) for name, farm in farms.items() if farm.logs}
    scenarios = {n: logs[n].scenario if n in logs else _scenario(n, f) for n, f in farms.items()}
    consistency.refuse_shared_failures(scenarios)
    starts = {n: str(s["start"] if s else logs[n].start.date()) for n, s in scenarios.items()}
    consistency.require_same("start", starts, "Give the farms one start")
    terms = {name: _terms(name, settings, scenario) for name, scenario in scenarios.items()}
    currency = _one_currency(terms, scenarios)
    consistency.check_shared_prices(terms)
    return Farms(settings, logs, dict(scenarios), terms, currency)


def refuse_idle_options(settings: PortfolioSettings, options: RunOptions) -> None:
    resume = options.folder and options.folder.resume
    given = {"--workers": options.workers, "--cluster": options.cluster, "--resume": resume}
    for flag, value in given.items():
        if value and not any(farm.scenario for farm in settings.farms.values()):
            raise bad_input(f"{flag} has no effect, as no farm is simulated", "Leave it out")


@contextmanager
def about_farm(name: str) -> Iterator[None]:
    """Warnings name the farm, and mistakes in its terms are placed in the portfolio file."""
    with gather_warnings(lambda _: None) as found, _placing_terms(name):
        yield
    for warning in found:
        warn(f"{name}: {warning.text}", code=warning.code)


def _simulated(
    settings: PortfolioSettings, options: RunOptions, cleanup: ExitStack, detail: bool
) -> dict[str, Logs]:
    wanted = {
        n: (find_document(f.scenario), f.set) for n, f in settings.farms.items() if f.scenario
    }
    correlation = settings.weather_correlation
    if not wanted:
        if correlation is not None:
            cause = "the weather in logs cannot be changed"
            raise bad_input(cause, "Remove it, or give scenarios", key="weather_correlation")
        return {}
    output = options.folder
    if output is None:
        scratch = cleanup.enter_context(tempfile.TemporaryDirectory(prefix="desim-"))
        output = cleanup.enter_context(OutputFolder(scratch))
    options = replace(
        options, runs=settings.runs or DEFAULT_RUNS, seed=settings.seed, output=output
    )
    stated = (
        {(a, b): value for a, others in correlation.items() for b, value in others.items()}
        if isinstance(correlation, dict)
        else correlation
    )
    return host().simulate_farms(wanted, options, weather_correlation=stated, detail=detail)


def _scenario(name: str, farm: FarmSource) -> dict[str, Any]:
    with placed_under(written=f"farms.{name}.scenario", overridden=f"farms.{name}.set"):
        return host().read_scenario(find_document(farm.scenario), farm.set)


def _terms(name: str, settings: PortfolioSettings, scenario: Mapping[str, Any] | None) -> Terms:
    own = settings.farms[name].terms
    with _placing_terms(name):
        source = find_document(own) if isinstance(own, str | Path) else own
        in_scenario = (scenario or {}).get("finance") or {}
        source = in_scenario if source is None else source
        given = {key: value for key, value in settings.terms.items() if value is not None}
        terms = load_terms(None, source, given)
        if nulls := [k for k in settings.terms if k not in given and _has(terms, k)]:
            terms = load_terms(None, source, dict.fromkeys(nulls) | given)
    if len(terms.strategies) > 1:
        warn(
            f"'{name}' is valued under its first strategy, '{next(iter(terms.strategies))}'.",
            code="first-strategy-only",
        )
    return terms


def _has(terms: Terms, key: str) -> bool:
    """What is removed from every farm need not be in each. A misspelt key is passed on to fail."""
    section = key.partition(".")[0]
    return section in terms.model_fields_set or section not in Terms.model_fields


def _placing_terms(name: str) -> AbstractContextManager[None]:
    return placed_under(written=f"farms.{name}.terms", overridden="terms")


def _one_currency(
    terms: Mapping[str, Terms], scenarios: Mapping[str, Mapping[str, Any] | None]
) -> str:
    stated = {n: t.currency or (scenarios[n] or {}).get("currency") for n, t in terms.items()}
    known = {name: currency.upper() for name, currency in stated.items() if currency}
    if known:
        consistency.require_same("currency", known, "State currency and exchange_rates in terms")
    return str(next(iter(known.values()), ""))
