"""The operating years that a book prices, which are the same at all its farms."""

from collections.abc import Mapping, Sequence

from desim import Logs
from desim.plugins import warn
from desim.plugins.numbers import listed
from finance.phases import first_year_covered
from finance.portfolio.assets.consistency import require_same
from finance.terms import Terms


def from_one_first_year(terms: Mapping[str, Terms], logs: Mapping[str, Logs]) -> dict[str, Terms]:
    """Unless a first year is stated, it is the first in which every farm is finished."""
    if any(own.insurance.first_year for own in terms.values()):
        return dict(terms)
    firsts = {
        name: first_year_covered(own.insurance, logs[name].of_farm(own.only_farm))
        for name, own in terms.items()
    }
    if (first := max(firsts.values())) == 1:
        return dict(terms)
    last_built = listed(f"'{name}'" for name, year in firsts.items() if year == first)
    warn(
        f"The book is priced from year {first}, the first with all of {last_built} in service. "
        f"To price an earlier year, add {_setting(1, 1)} to the portfolio file, with that year.",
        code="still-building",
    )
    return {name: _from_year(first, own) for name, own in terms.items()}


def require_same_years(years: Mapping[str, Sequence[int]]) -> None:
    """`years` are by farm, from 1. A farm with none is refused when its logs are read."""
    if not (years := {name: own for name, own in years.items() if own}):
        return
    common = sorted(set.intersection(*map(set, years.values())))
    remedy = "Give the farms a priced year in common"
    if common:
        run = [year for n, year in enumerate(common) if year - common[0] == n]
        remedy = f"Add {_setting(run[0], run[-1])} to the portfolio file"
    require_same("period of cover", {name: _span(own) for name, own in years.items()}, remedy)


def _from_year(first_year: int, terms: Terms) -> Terms:
    insurance = terms.insurance.model_copy(update={"first_year": first_year})
    return terms.model_copy(update={"insurance": insurance})


def _setting(first: int, last: int) -> str:
    return f"terms: {{insurance.first_year: {first}, insurance.last_year: {last}}}"


def _span(years: Sequence[int]) -> str:
    unbroken = years[-1] - years[0] == len(years) - 1
    return f"years {years[0]} to {years[-1]}" if unbroken else f"years {list(years)}"
