"""Rare losses met more often: every figure honours the runs' weights, or is refused."""

import json
import math

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

import desim
import finance
from desim.cli import main
from desim.runner.one_run import prepare, simulate_tables
from desim.runner.oversampling import Oversampler
from finance.insurance.losses.weighted import weighted_loss_at, weighted_mean
from tests.engine.farms import BASE

pytestmark = pytest.mark.filterwarnings("ignore::desim.DesimWarning")
FARM = BASE | {
    "vessels": {},
    "price_per_mwh": 50,
    "reliability": {"clocks": "always"},
    "failures": {
        "trip": {"per_year": 2, "repair_hours": 1, "materials": 1000},
        "fire": {"per_year": 0.1, "repair_hours": 1, "materials": 100_000},
        "wear": {"weibull": {"shape": 3, "scale_years": 900}, "repair_hours": 1},
    },
    "finance": {"covers": {"it": {"loss": "repair_cost"}}},
}
BATCH = {"mode": "trip", "probability": 0.2, "rate_factor": 3, "duration_years": 1}
AIM = {"precision": 0.01, "kpi": "insured_loss", "workers": 1}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("weighted")
    (path / "farm.json").write_text(json.dumps(FARM))
    flags = ["--precision=0.01", "--kpi=insured_loss", "--oversample=fire", "--workers=1"]
    assert main(["run", str(path / "farm.json"), *flags, "--runs=60", f"-o{path / 'out'}"]) == 0
    return path / "out"


def test_the_weights_give_back_the_mean_of_the_compound_distribution(folder):
    costs = desim.read_logs(folder, weighted=True).costs.groupby("run")["amount"].sum()
    weights = pd.read_csv(folder / "weights.csv")["weight"]
    found = json.loads((folder / "summary.json").read_text())["figures"]["insured_loss"]
    costs = costs.reindex(weights.index, fill_value=0)
    assert found["value"] == pytest.approx(np.average(costs, weights=weights))
    assert found["low"] < 2 * 1000 + 0.1 * 100_000 < found["high"] < costs.mean()


def test_the_files_keep_their_promised_names(folder):
    assert list(pd.read_csv(folder / "figures.csv")) == ["kpi", "value", "low", "high"]
    assert list(pd.read_csv(folder / "weights.csv")) == ["run", "weight", "plain_run"]
    summary = json.loads((folder / "summary.json").read_text())
    assert summary.keys() >= {"runs", "seed", "unit", "oversampled", "precision", "figures"}


def test_a_weighted_run_is_the_plain_run_that_it_names(folder):
    logs = desim.read_logs(folder, weighted=True)
    plain = desim.simulate(FARM, runs=logs.manifest.plain_runs[7] + 1, workers=1)
    own, same = logs.table("jobs", runs=7), plain.table("jobs", runs=plain.runs - 1)
    assert len(own)
    assert own.drop(columns="run").equals(same.drop(columns="run"))


@pytest.mark.parametrize(
    ("column", "name", "more"),
    [
        ("mode", "fire", {}),
        ("event", "bolt", {"events": {"bolt": {"per_year": 0.2, "damage": {"trip": 1}}}}),
        (
            "defect",
            "batch",
            {"defects": {"batch": BATCH}},
        ),
    ],
)
def test_every_run_with_the_loss_is_kept_and_one_in_five_of_the_rest(column, name, more):
    prepared = prepare(desim.load_scenario(FARM | more))
    jobs = (simulate_tables(prepared, 0, run)["jobs"] for run in range(40))
    meets = [name in own[column].to_pylist() for own in jobs]
    kept = {run: 1 if met else 5 for run, met in enumerate(meets) if met or run % 5 == 0}
    assert any(meets)
    assert Oversampler(prepared, [name], 0).choose(len(kept)) == ([*kept], [*kept.values()])


@pytest.mark.parametrize(
    "analysis",
    [desim.read_logs, desim.kpis, desim.explain, finance.cash_flows, finance.insure],
)
def test_what_cannot_weigh_the_runs_refuses_them(folder, analysis):
    for logs in (folder, desim.read_logs(folder, weighted=True)):
        with pytest.raises(desim.InputError, match="cannot weigh them"):
            analysis(logs)


def test_so_does_a_book_but_the_audit_needs_no_weights(folder):
    with pytest.raises(desim.InputError, match="cannot weigh them"):
        finance.insure({"farms": {"a": {"logs": str(folder)}, "b": {"logs": str(folder)}}})
    assert main(["check", str(folder)]) == 0


def test_a_resumed_folder_keeps_its_choice_and_a_plain_one_takes_none(tmp_path):
    whole = desim.simulate(FARM, oversample="fire", runs=6, **AIM)
    desim.simulate(FARM, oversample="fire", runs=3, output=tmp_path / "a", **AIM)
    resumed = desim.simulate(FARM, runs=6, output=tmp_path / "a", resume=True, **AIM)
    assert resumed.jobs.equals(whole.jobs)
    assert resumed.manifest.precision == whole.manifest.precision
    desim.simulate(FARM, runs=3, output=tmp_path / "b", **AIM)
    with pytest.raises(desim.InputError, match="oversample was not set"):
        desim.simulate(FARM, oversample="fire", runs=6, output=tmp_path / "b", resume=True, **AIM)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"oversample": "fires", **AIM}, "no failure mode"),
        ({"oversample": "wear", **AIM}, "no per_year"),
        ({"oversample": "fire"}, "can weigh the runs"),
        ({"oversample": "fire", "precision": 0.1}, "can weigh the runs"),
    ],
)
def test_what_cannot_be_oversampled_is_refused(options, cause):
    with pytest.raises(desim.InputError, match=cause):
        desim.simulate(FARM, **options)


@pytest.mark.parametrize("usual", [stats.lognorm(1, scale=2), stats.lognorm(1, scale=4)])
def test_the_intervals_hold_a_known_tail(usual):
    """One year in 25 has a loss of the named kind. The others make 5% or 35% of the tail."""
    rare, rng, held = stats.lognorm(0.7, scale=25), np.random.default_rng(0), np.zeros(2)
    truth = optimize.brentq(lambda x: 0.04 * rare.sf(x) + 0.96 * usual.sf(x) - 1 / 200, 1, 1e4)
    mean = 0.04 * rare.mean() + 0.96 * usual.mean()
    for _ in range(trials := 300):
        hit = rng.random((3000, 4)) < 0.04
        values = np.where(hit, rare.rvs(hit.shape, rng), usual.rvs(hit.shape, rng))
        kept = hit.any(axis=1) | (np.arange(len(hit)) % 5 == 0)
        sample = values[kept], np.where(hit.any(axis=1), 1.0, 5.0)[kept]
        found = weighted_loss_at(*sample, 200), weighted_mean(*sample)
        held += [
            own.low < right < own.high for own, right in zip(found, (truth, mean), strict=True)
        ]
    assert (held / trials > 0.95 - 2 * math.sqrt(0.95 * 0.05 / trials)).all()


def summary_of(tmp_path, farm, *flags):
    (tmp_path / "farm.json").write_text(json.dumps(farm))
    command = ["run", str(tmp_path / "farm.json"), "--workers=1", f"-o{tmp_path / 'out'}"]
    assert main([*command, *flags]) == 0
    return json.loads((tmp_path / "out" / "summary.json").read_text())


FLAGS = ["--precision=0.01", "--kpi=insured_loss", "--oversample=fire", "--runs=4"]


def test_the_figures_name_the_currency_of_the_accounts(tmp_path):
    terms = FARM["finance"] | {"currency": "EUR", "exchange_rates": {"GBP": 2}}
    summary = summary_of(tmp_path, FARM | {"finance": terms}, *FLAGS)
    logs = desim.read_logs(tmp_path / "out", weighted=True)
    pounds = logs.sum_by_period("costs", "amount", [logs.start, logs.end])[:, 0]
    euros = 2 * np.average(pounds, weights=logs.manifest.weights)
    assert summary["figures"]["insured_loss"]["value"] == pytest.approx(euros)
    assert summary["unit"].startswith("EUR a year")
    assert "GBP" not in (tmp_path / "out" / "report.html").read_text()


def test_the_runs_do_not_stop_before_they_have_met_the_loss_that_was_named():
    """Trips alone give a tight 2,000 a year. The fire adds 10,000, and is in no run yet."""
    fire = {"per_year": 0.0001, "repair_hours": 1, "materials": 1e8}
    farm = FARM | {"failures": FARM["failures"] | {"fire": fire}}
    with pytest.warns(desim.DesimWarning, match="too few meet"):
        logs = desim.simulate(farm, oversample="fire", runs=25, **AIM | {"precision": 0.9})
    assert (logs.runs, logs.manifest.precision["reached"]) == (25, None)


def test_more_runs_alone_resume_a_weighted_folder(tmp_path):
    summary_of(tmp_path, FARM, *FLAGS)
    assert summary_of(tmp_path, FARM, "--resume", "--runs=6")["runs"] == 6


@pytest.mark.parametrize("last_year", [None, 1])
def test_the_page_says_if_claims_may_be_cut_short(tmp_path, last_year):
    covers = {"it": {"type": "property_damage"}}
    terms = {"covers": covers, "insurance": {"last_year": last_year}}
    summary_of(tmp_path, FARM | {"years": 2, "finance": terms}, *FLAGS)
    assert ("cut short" in (tmp_path / "out" / "report.html").read_text()) == (not last_year)


def test_the_page_warns_of_a_growing_backlog(tmp_path):
    slow = {"per_year": 30, "repair_hours": 2000, "capacity_lost": 0, "vessel": "ctv"}
    farm = FARM | {"years": 6, "failures": FARM["failures"] | {"slow": slow}}
    slow["technicians"] = 2
    farm |= {"vessels": BASE["vessels"], "crew": {"technicians": 2}}
    summary_of(tmp_path, farm, *FLAGS)
    assert "backlog keeps growing" in (tmp_path / "out" / "report.html").read_text()


def test_a_notebook_says_that_the_runs_have_weights(folder):
    assert "not equally likely" in desim.read_logs(folder, weighted=True)._repr_html_()
    assert "Weights" not in desim.simulate(FARM, runs=1, workers=1)._repr_html_()


def test_covers_on_other_logs_cannot_decide_these_runs(folder):
    terms = FARM["finance"] | {"strategies": {"other": {"logs": str(folder)}}}
    with pytest.raises(desim.InputError, match="not on these runs"):
        desim.simulate(FARM | {"finance": terms}, oversample="fire", **AIM)
