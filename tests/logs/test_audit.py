import math

import pytest

from desim import read_logs
from desim.logs.audit import RULES, AuditError, RunTables, assert_sound, audit_logs, audit_run
from tests.logs.paper_run import END, START, at, rows, tables, write_folder

FAULTS = [
    ("more than all its capacity", "downtime", 0, {"end": at(9)}),
    ("more than all its capacity", "downtime", 2, {"capacity_lost": 1.5}),
    ("more than all its capacity", "downtime", 2, {"capacity_lost": -0.5}),
    ("fill its hire", "vessels", 1, {"end": at(13)}),
    ("fill its hire", "vessels", 1, {"end": at(11)}),
    ("Potential less produced", "downtime", 0, {"lost_mwh": 6.01}),
    ("work hours", "jobs", 0, {"work_hours": 3.9}),
    ("work hours", "jobs", 0, {"work_hours": 4.1}),
    ("work hours", "jobs", 1, {"work_hours": 7}),
    ("parts once", "costs", 0, {"job": None}),
    ("parts once", "costs", 1, {"job": 0, "category": "materials"}),
    ("parts once", "costs", 1, {"job": 1, "category": "materials"}),
    ("quantity times its rate", "costs", 1, {"rate": 101}),
    ("outside the run", "costs", 2, {"time": at(49)}),
    ("outside the run", "jobs", 0, {"raised": at(-1)}),
    ("outside the run", "days", 1, {"date": at(48)}),
    ("outside the run", "vessels", 2, {"end": at(49)}),
    ("before it starts", "jobs", 0, {"finished": at(1)}),
    ("finite", "downtime", 0, {"lost_mwh": math.nan}),
    ("totals", "totals", 0, {"value": 600}),
    ("all its steps", "jobs", 0, {"steps": 3, "steps_done": 2}),
    ("all its steps", "jobs", 1, {"steps_done": 1}),
    ("lapsed", "jobs", 0, {"lapsed": at(5)}),
    ("her mother", "vessels", 1, {"mother": "sov 1"}),
    ("at work", "totals", 1, {"measure": "peak_technicians_by_crew", "name": "day", "value": 3}),
]


def broken_rules(given):
    found = audit_run(RunTables(tables(0, given), START, END))
    assert len(found) == len(RULES)
    return [rule.text for rule, cases in found.items() if cases]


def test_sound_logs_break_no_rule():
    assert broken_rules(rows()) == []


@pytest.mark.parametrize(("words", "table", "row", "change"), FAULTS)
def test_each_fault_breaks_its_own_rule_and_no_other(words, table, row, change):
    given = rows()
    given["totals"].append({"measure": "technicians_by_crew", "name": "day", "value": 2})
    given[table][row] |= change
    (rule,) = broken_rules(given)
    assert words in rule


def test_every_rule_has_a_fault_above():
    assert all(any(words in rule.text for words, *_ in FAULTS) for rule in RULES)


def test_a_stop_during_a_derate_may_take_the_rest():
    given = rows()
    given["downtime"].append(given["downtime"][2] | {"start": at(44), "lost_mwh": 0})
    assert broken_rules(given) == []


@pytest.mark.parametrize("start", [3, 8, 11])
def test_a_second_stop_is_found_anywhere_in_rows_that_follow_on(start):
    given = rows()
    second = {"job": 1, "start": at(start), "end": at(start + 1), "lost_mwh": 0}
    given["downtime"].append(given["downtime"][0] | second)
    with pytest.raises(AuditError, match=f"T1 loses 200% of its capacity at {at(start)}"):
        assert_sound(tables(0, given), START, END, "Run 0")


def test_a_vessel_may_be_away_between_two_hires():
    given = rows()
    given["vessels"][2] |= {"start": at(20), "hire": 1}
    assert broken_rules(given) == []


def test_the_order_of_rows_does_not_matter():
    assert broken_rules({name: table[::-1] for name, table in rows().items()}) == []


def test_a_farm_in_which_nothing_happens_is_sound():
    days = [day | {"produced_mwh": 48} for day in rows()["days"]]
    assert broken_rules({name: [] for name in rows()} | {"days": days}) == []


def test_a_simulation_that_breaks_a_rule_says_which_and_where():
    given = rows()
    given["downtime"][0]["end"] = at(9)
    with pytest.raises(AuditError, match="T1 loses 200% of its capacity at 2027-01-31 08:00"):
        assert_sound(tables(0, given), START, END, "Run 0")


def test_span_rules_are_checked_only_in_the_runs_that_keep_spans(tmp_path):
    verdicts = audit_logs(read_logs(write_folder(tmp_path, 3, detail_runs=1)))
    assert [v.runs_checked for v in verdicts] == [1, 1, 1, 3, 3, 3, 1, 3, 3, 3, 3, 3, 3, 3]
    assert not any(v.runs_broken for v in verdicts)
