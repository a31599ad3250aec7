import numpy as np
import pandas as pd
import pytest

from finance.book.occurrences import occurrences, whole
from finance.book.reinsurance import recoveries
from finance.portfolio.reinsurance_settings import ReinsuranceLayer

COLUMNS = ["cell", "began", "amount", "own", "occurrence", "defect"]
NORTH = [(0, 10, 30, 0, "storm A", None), (0, 50, 8, 1, None, "batch"), (0, 90, 25, 2, None, None)]
SOUTH = [(0, 10, 20, 0, "storm A", None), (0, 60, 9, 1, None, "batch"), (1, 9, 4, 2, None, "batch")]
FARMS = [pd.DataFrame(rows, columns=COLUMNS) for rows in (NORTH, SOUTH)]
INSURED = np.array([[92.0, 4.0]])


def paid(kind="event", **layers):
    layers = {name: ReinsuranceLayer(**terms) for name, terms in layers.items()}
    found = recoveries(layers, INSURED, occurrences(FARMS, kind, 2))
    return {name: recovery.amount[0].tolist() for name, recovery in found.items()}


def test_a_storm_is_one_occurrence_across_farms_and_a_defect_on_request():
    assert whole(occurrences(FARMS, "event", 2))[0].tolist() == [50, 8, 9, 25, 4]
    assert whole(occurrences(FARMS, "defect", 2))[0].tolist() == [50, 21, 25]


def test_a_defect_of_another_run_is_another_occurrence():
    assert whole(occurrences(FARMS, "defect", 1))[0].tolist() == [50, 17, 25, 4]


def test_a_defect_over_two_years_bears_one_retention():
    """Neither year's 17 and 4 would reach the layer by itself."""
    layers = {
        "each": ReinsuranceLayer(per_occurrence=True, deductible=18, limit=3),
        "year": ReinsuranceLayer(),
    }
    found = recoveries(layers, INSURED, occurrences(FARMS, "defect", 2))
    assert found["each"].amount[0].tolist() == [9, 0]
    assert found["each"].against_claims[0] == pytest.approx([6 + 3 * 17 / 21, 3 * 4 / 21])
    assert found["each"].against_claims + found["year"].amount == pytest.approx(INSURED)


@pytest.mark.parametrize(
    ("terms", "first_year"),
    [
        ({}, 40 + 15),
        ({"kind": "defect"}, 40 + 11 + 15),
        ({"limit": 20}, 20 + 15),
        ({"limit": 20, "aggregate_limit": 30, "share": 0.5}, 15),
        ({"aggregate_deductible": 45}, 10),
    ],
)
def test_a_layer_by_occurrence_on_paper(terms, first_year):
    layer = {"per_occurrence": True, "deductible": 10, **terms}
    assert paid(layer.pop("kind", "event"), it=layer) == {"it": [first_year, 0]}


def test_a_layer_on_the_year_sees_what_those_by_occurrence_leave():
    found = paid(year={"deductible": 60}, each={"per_occurrence": True, "deductible": 30})
    assert found == {"each": [20, 0], "year": [92 - 20 - 60, 0]}
