import pytest

from desim import DesimWarning, InputError, load_scenario
from finance.checks import check_against
from finance.terms import Terms, load_terms
from tests.finance.made_logs import flows, made_logs

LOAN = {"amount": 1, "rate": 0.05, "years": 5}
FIXED = {"type": "fixed_price", "price_per_mwh": 60}
WALK = {"process": "geometric", "volatility": 0.1}
SCENARIO = {"currency": "GBP", "start": "2027-01-01", "years": 3, "price_per_mwh": 90}


def test_terms_are_the_runs_own_unless_a_file_replaces_them(tmp_path):
    logs = made_logs(scenario={"finance": {"capex": 5, "inflation": 0.02}})
    own = load_terms(logs, None, ["capex=6", "finance.discount_rate=0.1"])
    assert (own.capex, own.inflation, own.discount_rate) == (6, 0.02, 0.1)
    for text in ("capex: 7\n", "farm: {}\nfinance: {capex: 7}\n"):
        (tmp_path / "terms.yaml").write_text(text, encoding="utf-8")
        with pytest.warns(DesimWarning, match=r"and lack its inflation\."):
            terms = load_terms(logs, tmp_path / "terms.yaml")
        assert (terms.capex, terms.inflation) == (7, 0)


@pytest.mark.parametrize(
    ("null", "none"),
    [
        ({"debt": None}, {"debt": {"amount": 0, "rate": 0, "years": 1}}),
        ({"revenue": None}, {"revenue": {"type": "spot"}}),
        ({"other_costs": {"lease": None}}, {"other_costs": {"lease": {"per_year": 0}}}),
    ],
)
def test_a_null_in_a_strategy_is_refused_and_its_remedy_takes_the_contract_away(null, none):
    (key,) = null
    held = {"debt": LOAN, "revenue": FIXED, "other_costs": {"lease": {"per_year": 9}}}
    terms = {"price_per_mwh": 1, key: held[key], "strategies": {"without": null}}
    for load in (
        lambda: load_terms(None, terms),
        lambda: load_terms(None, {"finance": terms}),
        lambda: load_scenario({"extends": "dinwoodie", "finance": terms}),
    ):
        with pytest.raises(InputError, match=f"strategies.without.{key}.*take nothing away"):
            load()
    without = flows(made_logs(), **terms | {"strategies": {"without": none}}).monthly
    never = flows(made_logs(), price_per_mwh=1).monthly
    assert without["cash_flow"].tolist() == never["cash_flow"].tolist()


def test_a_gearing_given_later_replaces_the_amount():
    debt = load_terms(None, {"capex": 10, "debt": LOAN}, ["debt.gearing=0.5"]).debt
    assert (debt.amount, debt.gearing) == (None, 0.5)


def test_terms_load_again_from_their_own_data():
    terms = load_terms(
        None,
        {
            "debt": LOAN,
            "prices": {"power": {"process": "curve", "curve": {2027: 1}}, "fuel": WALK},
            "strategies": {"a": {"revenue": FIXED, "vessel_contracts": {"x": {"type": "spot"}}}},
        },
    )
    assert Terms.model_validate(terms.model_dump(mode="json")).model_dump() == terms.model_dump()


def test_a_mistake_that_only_the_logs_show_still_has_its_line(tmp_path):
    path = tmp_path / "terms.yaml"
    path.write_text("price_per_mwh: 1\nvessel_contracts:\n  hvl: {type: spot}\n", encoding="utf-8")
    logs = made_logs(scenario={"vessels": {"hlv": {}}})
    with pytest.raises(InputError, match=r"line 3, vessel_contracts.hvl: .* Did you mean 'hlv'"):
        flows(logs, extends=str(path))


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ({"discount_rate": 7}, "write 7% as 0.07"),
        ({"debt": LOAN | {"rate": 1}}, "debt.rate: .*fractions"),
        ({"debt": {"rate": 0.05, "years": 5}}, "no size"),
        ({"debt": LOAN | {"gearing": 0.5}}, "debt.gearing: it has no effect"),
        ({"debt": {"gearing": 0.5, "rate": 0, "years": 1}}, "share of capex"),
        ({"debt": LOAN | {"sizing_level": 0.9}}, "no effect"),
        ({"debt": LOAN | {"grace_years": 5}}, "no time to repay"),
        ({"debt": LOAN | {"years": 2.5, "payments_per_year": 1}}, "payment date"),
        ({"debt": LOAN | {"payments_per_year": 5}}, "do not divide"),
        ({"revenue": [FIXED, FIXED]}, "never begins"),
        ({"revenue": [FIXED, FIXED | {"after_years": 1, "share": 0.1}]}, "110% of output"),
        ({"revenue": FIXED | {"negative_prices": "unpaid"}}, "no effect"),
        ({"revenue": {"type": "cfd"}}, "price_per_mwh: this is required"),
        ({"vessel_contracts": {"x": {"type": "spot", "day_rate": 1}}}, "no effect"),
        ({"vessel_contracts": {"x": {"type": "bareboat", "day_rate": 1}}}, "running_cost_per_day"),
        ({"other_costs": {"lease": {}}}, "no amount"),
        ({"prices": {"power": {"process": "mean_reverting", "volatility": 1}}}, "half_life_days"),
        ({"prices": {"power": WALK | {"half_life_days": 3}}}, "no effect"),
        ({"prices": {"power": WALK | {"volatility": 20}}}, "fraction"),
        ({"prices": {"power": WALK | {"level": 3}}, "price_per_mwh": 4}, "no effect"),
        ({"prices": {"fuel": {"process": "curve", "curve": {2027: -1}}}}, "cannot be negative"),
        ({"prices": {"correlations": {"between": ["power", "fuel"], "value": 1}}}, "not a random"),
        ({"prices": {"fuel": {"process": "flat", "file": "brent.csv"}}}, "only its movements"),
        ({"prices": {"power": WALK | {"currency": "USD"}}}, "power.currency: it has no effect"),
        ({"debt": LOAN | {"cover": "before_tax"}}, "no effect without 'tax'"),
        (
            {"revenue": {"type": "feed_in_tariff", "tariff": "eeg_2009", "initial_years": 21}},
            "outlasts the contract",
        ),
        ({"format": 2}, "format"),
    ],
)
def test_terms_that_cannot_mean_what_they_say_are_refused(terms, message):
    with pytest.raises(InputError, match=message):
        load_terms(None, terms)


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ({"prices": {"vessels": {"hlv": WALK}}}, "finance.prices.vessels.hlv: there is no vessel"),
        ({"revenue": {"type": "feed_in_tariff", "tariff": "eeg_2009"}}, "what 1 EUR is worth"),
        ({"debt": LOAN | {"dscr": 1.3}}, "finance.debt.years: the run is shorter"),
        ({"prices": {"power": {"process": "flat", "file": "absent.csv"}}}, "absent.csv"),
        ({"prices": {"power": {"process": "curve", "curve": {2028: 1}}}}, "curve begins"),
        ({"prices": {"power": {"process": "curve", "curve": {2017: 1, 2018: 2}}}}, "curve ends"),
        ({"risk": {"histogram_month": 37}}, "only 36"),
        ({"strategies": {"a": {"logs": "absent"}}}, "no folder"),
    ],
)
def test_terms_that_cannot_fit_the_scenario_are_refused_before_it_runs(terms, message):
    with pytest.raises(InputError, match=message):
        check_against(load_terms(None, terms), SCENARIO)
