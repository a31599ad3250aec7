"""Each key of a scenario changes what a life comes to."""

from unittest import mock

import pytest

import desim
from tests.finance.insurance import test_short_record
from tests.keys import test_layouts, test_tables, test_weather
from tests.keys.cases import assert_complete
from tests.keys.scenario_cases import CASES
from tests.keys.small_farms import FARM, FILE, assert_moves, key_of, totals

pytestmark = pytest.mark.filterwarnings("ignore::desim.DesimWarning")
ROWS = [(base, *row) for base, rows in CASES.items() for row in rows.items()]


@pytest.mark.parametrize(("base", "setting", "effect"), ROWS, ids=[row[1] for row in ROWS])
def test_a_key_moves_a_total(base, setting, effect):
    assert_moves(totals(*base), totals(*base, setting), effect)


LABELS = {
    "name": "Sandbank",
    "description": "Six turbines on a shoal.",
    "assumptions": "The sea never freezes.",
    "currency": "NOK",
}
STEP_NAMES = ("failures.NAME.steps.name", "services.NAME.steps.name")
ALONE = (*STEP_NAMES, "price_per_mwh", "format", "extends", "variants", "failure_table.defaults")
"""Each has a test below."""


def test_labels_reach_the_page_and_change_no_number():
    with mock.patch("desim.report.figures.chart", return_value="No figure"):
        page = desim.kpis(desim.simulate(FARM, LABELS, runs=1, workers=1)).report().page.html()
    assert [text for text in LABELS.values() if text not in page] == []
    assert totals(*(f"{key}={text}" for key, text in LABELS.items())) == totals()


def test_the_price_values_lost_energy():
    found = desim.kpis(desim.simulate(FARM, ["price_per_mwh=70"], runs=1, workers=1)).by_run
    assert found["lost_revenue"].item() == pytest.approx(70 * totals()["lost_mwh"])


def test_the_format_only_refuses_a_newer_file():
    assert totals("format=1") == totals()
    with pytest.raises(desim.InputError, match="Upgrade desim"):
        totals("format=2")


def test_a_file_runs_as_the_one_that_it_extends(tmp_path):
    (tmp_path / "farm.yaml").write_text(FILE)
    (tmp_path / "more.yaml").write_text("extends: farm.yaml\nfixed_costs_per_year: {port: 1200}")
    found = desim.kpis(desim.simulate(tmp_path / "more.yaml", runs=1, workers=1)).by_run
    assert found["om_cost"].item() == pytest.approx(365 * 2000 + 1200)


def test_variants_are_compared_and_change_no_single_run():
    variants = "variants={one: {}, two: {vessels.ctv.count: 2}}"
    with mock.patch("desim.report.figures.chart", return_value="No figure"):
        found = desim.compare(FARM, overrides=[variants], runs=2, workers=1).variants
    assert list(found["om_cost"]) == pytest.approx([365 * 2000, 2 * 365 * 2000])
    assert totals(variants) == totals()


def test_defaults_fill_a_failure_table(tmp_path):
    (tmp_path / "modes.csv").write_text("name,per_year,repair_hours\nblade,2,9\n")
    table = f"failure_table.file={tmp_path / 'modes.csv'}"
    filled = totals(table, "failure_table.defaults.materials=500")
    assert_moves(totals(table), filled, "+cost_by_category.materials")


def test_every_key_of_a_scenario_has_a_case():
    rows = {key_of(setting) for _, setting, _ in (*ROWS, *test_weather.ROWS)}
    tables = {key for key in test_tables.KEYS if not key.startswith("map.")}
    rows |= test_short_record.KEYS  # these change a quote, and no run
    # The keys under `finance` have their cases as the terms of the plug-in.
    assert_complete(
        "scenario",
        {*rows, *tables, *test_layouts.KEYS, *LABELS, *ALONE, test_weather.GAPS, "finance"},
    )
