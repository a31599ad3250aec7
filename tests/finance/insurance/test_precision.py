"""Running until an insured figure is known well enough."""

import pytest

import desim
import finance
from desim.plugins import numbers
from desim.runner.precision import Precision
from tests.engine.farms import BASE

REPAIRS = {"it": {"loss": "repair_cost"}}


def simulate(covers, **options):
    failures = {"trip": {"per_year": 10, "repair_hours": 1, "materials": 1000}}
    farm = BASE | {"failures": failures, "price_per_mwh": 50, "finance": {"covers": covers}}
    return desim.simulate(farm, precision=0.2, kpi="insured_1_in_10", workers=1, **options)


def test_runs_go_on_until_the_return_period_has_an_interval_that_is_narrow_enough():
    logs = simulate(REPAIRS, runs=60)
    assert (logs.runs, logs.span_runs) == (60, 20)  # 20 years cannot show a 1-in-10
    point = finance.insure(logs).exceedance.query("measure == 'insured_loss'").iloc[-1]
    reached = (point["loss_high"] - point["loss_low"]) / 2 / point["loss"]
    assert logs.manifest.precision["reached"] == pytest.approx(reached)
    assert reached < 0.2
    other_curves = {"insurance.curves": {"energy": {"loss": "lost_mwh"}}}
    ((label, shown, _),) = finance.insure(logs, None, other_curves).report().headline[-1].rows
    assert (label, shown) == ("One year in 10", numbers.money(point["loss"], "GBP"))


def test_what_the_figure_needs_is_checked_before_any_run():
    with pytest.raises(desim.InputError, match="has no cover"):
        simulate({})
    with pytest.raises(desim.InputError, match="--detail-runs"):
        simulate({"it": {"type": "business_interruption"}}, detail_runs=5)


def test_business_interruption_keeps_every_runs_downtime_and_no_vessels(tmp_path):
    cover = {"it": {"type": "business_interruption"}}
    with pytest.warns(desim.DesimWarning, match="was not reached"):
        simulate(cover, runs=2, output=tmp_path)
    with pytest.warns(desim.DesimWarning, match="was not reached"):
        logs = simulate(cover, runs=3, output=tmp_path, resume=True)
    assert (logs.runs_in("downtime"), logs.has("vessels")) == (3, False)
    assert finance.insure(logs).covers["runs"].item() == 3


def test_runs_that_are_priced_apart_meet_the_prices_and_yields_of_the_whole_folder():
    failures = {"trip": {"per_year": 10, "repair_hours": 20}}
    terms = {
        "covers": {"it": {"type": "business_interruption", "waiting_days": 0}},
        "yield_uncertainty": {"wind": 0.1},
        "prices": {"power": {"process": "geometric", "volatility": 0.5}},
        "insurance": {"pricing": {"standard_deviation_load": 0.2}},
    }
    farm = BASE | {"failures": failures, "price_per_mwh": 50, "finance": terms}
    with pytest.warns(desim.DesimWarning, match="was not reached"):  # checks at 20 and 21 runs
        logs = desim.simulate(farm, precision=0.001, kpi="insured_loss", runs=21, workers=1)
    paid = finance.insure(logs).covers.iloc[0]
    reached = (paid["expected_payout_high"] - paid["expected_payout_low"]) / 2
    assert logs.manifest.precision["reached"] == pytest.approx(reached / paid["expected_payout"])


@pytest.mark.parametrize(("reached", "runs"), [(0.5, 2000), (0.375, 1625), (0.251, 1050)])
def test_a_tail_is_checked_again_halfway_to_the_runs_that_seem_needed(reached, runs):
    assert Precision(0.25, "insured_1_in_200", 10_000).next_check(1000, reached) == runs
