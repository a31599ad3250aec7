"""Simulated books in which each event costs each farm exactly 1,000."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import desim
import finance
from desim.cli import main

pytestmark = pytest.mark.filterwarnings("ignore::desim.DesimWarning")

EVENT = {"per_year": 2, "damage": {"hit": 1}}
FARM = {
    "currency": "GBP",
    "start": "2027-01-01",
    "years": 21,
    "price_per_mwh": 90,
    "site": {"distance_km": 5},
    "weather": {"model": "norfolk"},
    "farm": {"turbines": 1, "rated_mw": 3, "hub_height_m": 90, "power_curve": [[3, 0], [13, 3000]]},
    "failures": {"hit": {"repair_hours": 1, "vessel": "ctv", "materials": 1000}},
    "vessels": {"ctv": {"speed_kn": 20, "max_wave_m": 9, "shift": {"start": "00:00", "hours": 24}}},
    "finance": {
        "covers": {"damage": {"type": "property_damage", "vessel_sublimit": 0}},
        "insurance": {"last_year": 20, "pricing": {"expected_value_load": 0.5}},
    },
}
LAYER = {"per_occurrence": True, "deductible": 1500, "pricing": {"expected_value_load": 1}}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Farms a and b meet one storm, and c a peril of its own."""
    folder = tmp_path_factory.mktemp("book")
    farms = {
        name: {"scenario": "farm.yaml", "set": {"farm.name": name, "events": {event: EVENT}}}
        for name, event in (("a", "storm"), ("b", "storm"), ("c", "anchor"))
    }
    for name, data in (("farm", FARM), ("book", {"farms": farms, "reinsurance": {"cat": LAYER}})):
        (folder / f"{name}.yaml").write_text(json.dumps(data), encoding="utf-8")
    options = ["--runs", "15", "--workers", "1", "-o", str(folder / "out")]
    assert main(["insure", str(folder / "book.yaml"), *options]) == 0
    return folder


def book_of(folder, names, **settings):
    farms = {name: {"logs": folder / "out/farms" / name} for name in names}
    return finance.insure({"farms": farms, **settings})


def poisson_tail_mean(rate, chance):
    counts = np.arange(60)
    return np.minimum(stats.poisson.sf(counts, rate) / chance, 1).sum()


def test_farms_that_meet_the_same_storms_gain_nothing(folder):
    book = book_of(folder, "ab", reinsurance={"cat": LAYER})
    assert not book.diversification["gain"].any()
    assert book.farms["tail_share"].tolist() == pytest.approx([0.5, 0.5])
    storms = len(desim.read_logs(folder / "out/farms/a").jobs.query("raised < '2047'"))
    assert book.shared.iloc[0].tolist() == ["event", "storm", 2, storms, storms]
    # Neither farm's 1,000 reaches the layer, and both together do.
    a_year = storms / 300
    assert book.reinsurance["expected_payout"].item() == pytest.approx(500 * a_year)
    gross, net = book.underwriting.itertuples()
    assert (gross.premium, gross.expected_result) == pytest.approx((3000 * a_year, 1000 * a_year))
    assert (net.premium, net.expected_result) == pytest.approx((2000 * a_year, 500 * a_year))


def test_independent_farms_gain_what_the_sum_of_two_poissons_does(folder):
    with pytest.warns(desim.DesimWarning, match="No event or serial defect has one name"):
        book = book_of(folder, "ac", reinsurance={"cat": LAYER})
    row = book.diversification.set_index("return_period").loc[10]
    exact = 1000 * (2 * poisson_tail_mean(2, 0.1) - poisson_tail_mean(4, 0.1))
    assert 0.5 * exact < row["gain_low"] < exact < row["gain_high"] < 1.5 * exact
    assert np.isnan(book.reinsurance["premium"].item())


def test_the_book_adds_up_each_farms_own_quotation(folder):
    years, farms = (pd.read_csv(folder / f"out/{name}.csv") for name in ("year_losses", "farms"))
    alone = [finance.insure(folder / "out/farms" / name) for name in "abc"]
    assert years["insured"].tolist() == pytest.approx(sum(q.year_losses["payout"] for q in alone))
    assert farms["premium"].tolist() == pytest.approx([q.covers["premium"].item() for q in alone])
    worst = years["insured"].nlargest(300 // 50).mean()
    assert farms["tail_mean_in_book"].sum() == pytest.approx(worst)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--oasis"], "the Oasis export is for one farm"),
        (["--terms", "farm.yaml"], "have their own terms"),
        (["--set", "farms.c.terms={capex: 1}"], "'c' has no cover"),
        (
            ["--set", "farms.c.set.finance={insurance: {last_year: 10}}"],
            "'c' is years 1 to 10, and that of 'a' is years 1 to 20. Add terms: "
            "{insurance.first_year: 1, insurance.last_year: 10}",
        ),
        (
            ["--set", "farms.a.set.events.storm.above_wind_ms=20"],
            "a weather condition at the farm 'a' and none at 'b'",
        ),
        (["--set", "farms.c.set.finance.covers=null"], "'c' has no cover"),
        (["--set", "terms.covers=null"], "'a' has no cover"),
        (["--set", "farms.c.set.finance.covrs=null"], "no such key to remove"),
        (["--set", "farms.d.set.finance=null"], "no such key to remove"),
        (["--set", "reinsurance.year={aggregate_limit: 5}"], "for a layer by occurrence"),
        (["--set", "reinsurance.b={per_occurrence: true, occurrence: defect}"], "layers differ"),
    ],
)
def test_a_mistake_is_refused_before_any_run(folder, tmp_path, capsys, flags, words):
    assert main(["insure", str(folder / "book.yaml"), *flags, "-o", str(tmp_path / "out")]) == 2
    assert words in " ".join(capsys.readouterr().err.split())
    assert not (tmp_path / "out/farms").exists()


def test_logs_take_no_runs(folder):
    with pytest.raises(desim.InputError, match="is for a portfolio file"):
        finance.insure(folder / "out/farms/a", runs=3)


def test_a_null_under_set_or_terms_removes_that_key_of_the_farm(folder):
    farm = {"scenario": folder / "farm.yaml", "set": {"events.storm": EVENT}}
    for book in (
        {"farms": {"a": farm | {"set": farm["set"] | {"finance.covers": None}}}},
        {"farms": {"a": farm}, "terms": {"covers": None, "debt": None}},
    ):
        with pytest.raises(desim.InputError, match="'a' has no cover"):
            finance.insure(book, runs=2, workers=1)


def test_a_defect_and_a_storm_are_each_one_draw_though_the_weather_differs(folder):
    changes = {
        "years": 3,
        "failures.hit.per_year": 0.1,
        "defects.batch": {"mode": "hit", "probability": 0.5, "rate_factor": 200},
        "defects.batch.duration_years": 1,
        "events.storm": EVENT | {"above_wind_ms": 20},
    }
    farms = {n: {"scenario": folder / "farm.yaml", "set": changes | {"farm.name": n}} for n in "ab"}
    terms = {"insurance.last_year": 2, "covers.stop": {"type": "business_interruption"}}
    book = {"farms": farms, "terms": terms, "weather_correlation": 0}
    shared = finance.insure(book, runs=6, workers=1).shared.set_index("name")
    assert 0 < shared.at["batch", "with_claims"] < 6 < shared.at["storm", "with_claims"]
    assert shared["at_several_farms"].equals(shared["with_claims"])


def test_a_book_is_priced_from_the_year_in_which_its_last_farm_is_finished(folder, tmp_path):
    changes = {"years": 5, "events.storm": EVENT, "finance.insurance.last_year": 4}
    farms = {n: {"scenario": folder / "farm.yaml", "set": changes | {"farm.name": n}} for n in "ab"}
    farms["b"]["set"]["farm.commissioned"] = "2028-07-01"
    with pytest.warns(desim.DesimWarning, match="from year 3, the first with all of 'b' in"):
        book = finance.insure({"farms": farms}, runs=2, workers=1, output=tmp_path / "out")
    assert ">farms/</td>" in (tmp_path / "out" / "report.html").read_text("utf-8")
    assert set(book.year_losses["year"]) == {3, 4}
    assert book.year_losses["insured: a"].equals(book.year_losses["insured: b"])
    farms = {name: {"logs": tmp_path / "out/farms" / name} for name in "ab"}
    terms = {"insurance.first_year": 1, "insurance.last_year": 1}
    early = finance.insure({"farms": farms, "terms": terms}).year_losses
    assert early["insured: a"].any()
    assert not early["insured: b"].any()
