"""Several jobs as one occurrence, and the insured loss's own figures, worked on paper."""

import numpy as np
import pytest
from pytest import approx

from desim import InputError
from tests.finance.insurance.farms import insure, logs_losing, logs_of, paid_in_programme, quote

DAMAGE = {"type": "property_damage", "deductible": 100}


def repairs(*jobs, years=1):
    """Each is a day, a cost, and its columns of the jobs table."""
    costs = [(n, day, "materials", cost) for n, (day, cost, _) in enumerate(jobs)]
    columns = {n: {"mode": "blade"} | more for n, (_, _, more) in enumerate(jobs)}
    return logs_of(costs=costs, jobs=columns, years=years)


BATCH = {"defect": "batch"}
SERIES = repairs((10, 60, BATCH), (50, 80, BATCH), (90, 150, {}), (400, 160, BATCH), years=2)


def test_a_serial_defect_bears_one_deductible_and_limit_in_the_year_it_began():
    assert quote(SERIES, **DAMAGE).expected_payout == approx((50 + 60) / 2)
    one = insure(SERIES, {"it": DAMAGE | {"occurrence": "defect", "limit": 180}})
    assert one.year_losses["payout"].tolist() == approx([180 + 50, 0])
    assert one.year_losses["largest_occurrence"].tolist() == approx([300, 0])
    assert one.year_losses["ceded"].tolist() == approx([50 + 180 * 140 / 300, 180 * 160 / 300])
    means = one.curves.set_index("curve")["mean"]
    assert means["largest occurrence a year"] == approx(150)
    assert means["largest insured occurrence a year"] == approx(90)
    assert means["insured loss a year"] == approx(115)
    assert means["retained loss a year"] == approx(225 - 115)
    assert one.drivers.set_index("name")["average_annual_loss"].to_dict() == approx(
        {"batch": 90, "blade": 25}
    )


def test_the_serial_scale_follows_the_one_deductible():
    row = quote(SERIES, **DAMAGE, occurrence="defect", serial_scale=[1, 0.5])
    assert 2 * row.expected_payout == approx((60 + 40) * 200 / 300 + 50)


def test_an_hours_clause_runs_from_the_first_insured_loss_and_does_not_chain():
    trip = {"mode": "trip"}
    logs = repairs((8, 500, trip), (10, 70, {}), (13, 70, {}), (14, 90, {}), (15, 90, {}))
    row = quote(logs, **DAMAGE, modes="blade", hours_clause=72)
    assert row.expected_payout == approx(40 + 80)


def test_layers_on_one_occurrence_make_a_tower_and_other_modes_do_not_overlap():
    logs = repairs((10, 200, {}), (11, 300, {}), (11, 400, {"mode": "cable"}))
    clause = DAMAGE | {"hours_clause": 72, "modes": "blade"}
    covers = {
        "primary": clause | {"limit": 150},
        "excess": clause | {"deductible": 250},
        "cables": clause | {"modes": "cable"},
    }
    paid = paid_in_programme(insure(logs, covers))
    assert [paid[name] for name in covers] == approx([150, 250, 300])


def test_an_occurrence_has_one_vessel_sublimit():
    logs = logs_of(costs=[(1, 10, "vessel_hire", 300), (2, 11, "vessel_hire", 300)])
    cover = DAMAGE | {"vessel_sublimit": 400}
    assert quote(logs, **cover).expected_payout == approx(400)
    assert quote(logs, **cover, hours_clause=48).expected_payout == approx(300)


def test_an_occurrence_has_one_wait_and_the_table_gives_others():
    logs = logs_of([(1, "a", 0, 50), (2, "b", 2, 40)])
    cover = {"type": "business_interruption", "waiting_days": 20}
    assert quote(logs, **cover).expected_payout == approx(300 + 180)
    table = insure(logs, {"it": cover | {"hours_clause": 72}}).waiting_periods
    assert dict(zip(table["waiting_days"], table["expected_payout"], strict=True)) == approx(
        {14: 620, 20: 500, 30: 300, 45: 50, 60: 0, 90: 0}
    )


def test_the_insured_and_retained_losses_have_return_periods():
    losses = np.arange(1.0, 101).reshape(10, 10).T
    quotation = insure(logs_losing(losses), {"it": {"deductible": 50}})
    points = quotation.exceedance.query("return_period == 10").set_index("measure")
    insured, retained = points.loc["insured_loss"], points.loc["retained_loss"]
    assert [insured["loss"], insured["tail_mean"], retained["loss"]] == approx([40.1, 45.5, 50])
    assert insured["loss_low"] < 40.1 < insured["loss_high"]
    assert quotation.drivers[["return_period", "tail_mean"]].to_numpy().tolist() == [[20, 48]]


def test_a_periods_payout_is_put_to_the_jobs_behind_it():
    logs = repairs((10, 100, {}), (50, 300, {"mode": "cable"}))
    drivers = insure(logs, {"stop loss": {"loss": "repair_cost", "deductible": 200}}).drivers
    assert drivers.set_index("name")["average_annual_loss"].to_dict() == {"cable": 150, "blade": 50}


def test_years_that_tie_at_a_limit_share_the_tail_alike():
    modes = ["blade"] * 6 + ["cable"] * 4
    logs = repairs(*((366 * n + 9, 500, {"mode": m}) for n, m in enumerate(modes)), years=10)
    drivers = insure(logs, {"it": DAMAGE | {"limit": 50}}).drivers.set_index("name")
    assert drivers["tail_mean"].to_dict() == approx({"blade": 30, "cable": 20})


def test_clauses_and_curves_that_could_have_no_effect_are_refused():
    with pytest.raises(InputError, match="Add per_occurrence"):
        quote(SERIES, hours_clause=72)
    with pytest.raises(InputError, match="there is no cover"):
        insure(SERIES, curves={"it": {"loss": "insured_loss"}})


def test_an_event_is_one_occurrence_unless_the_cover_says_otherwise():
    storm = {"event": "storm", "occurrence": "storm 1"}
    logs = repairs((10, 80, storm), (10, 150, storm), (10, 200, {}))
    for occurrence, paid, largest in (("event", 130 + 100, 230), ("job", 50 + 100, 200)):
        quotation = insure(logs, {"it": DAMAGE | {"occurrence": occurrence}})
        year = quotation.year_losses.iloc[0]
        assert [year["payout"], year["largest_occurrence"]] == approx([paid, largest])
    assert quotation.drivers.set_index("kind")["average_annual_loss"]["event"] == approx(50)
