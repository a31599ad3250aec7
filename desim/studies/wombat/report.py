"""The files of an import, and its list of what was not carried over or was assumed."""

from collections.abc import Iterator
from pathlib import Path

from desim.inputs.yaml_writer import yaml_text
from desim.report.numbers import count
from desim.report.page import Page, Section, Table
from desim.report.result import Result
from desim.scenario.model import Scenario
from desim.studies.wombat.conversion import Conversion

FILE = "scenario.yaml"


def result_of(conversion: Conversion, scenario: Scenario) -> Result:
    counts = {
        "turbines": scenario.turbines,
        "capacity_mw": scenario.capacity_mw,
        "years": scenario.years,
        "failures": len(scenario.failures),
        "services": len(scenario.services),
        "vessels": sum(vessel.count for vessel in scenario.vessels.values()),
    }
    labels = ("Turbines", "Capacity, MW", "Years", "Failure modes", "Services", "Vessels")
    rows = [(label, f"{n:,g}") for label, n in zip(labels, counts.values(), strict=True)]
    tables = [Table(f"{FILE}: {scenario.name}", ["Imported", "Number"], rows)]
    summary: dict[str, object] = {"scenario": FILE, **counts}
    for kind in ("not carried over", "assumed"):
        notes = [(note.input, note.text) for note in conversion.notes if note.kind == kind]
        summary[kind.replace(" ", "_")] = [{"input": key, "note": text} for key, text in notes]
        tables.append(Table(kind.capitalize(), ["WOMBAT's input", "In desim"], notes, "", 2))
    left_out, assumed = (len(table.rows) for table in tables[1:])
    findings = [
        f"The case is now {FILE}: {count(scenario.turbines, 'turbine')} and "
        f"{count(len(scenario.failures), 'failure mode')}, over {count(scenario.years, 'year')}.",
        *_cautions(scenario),
        f"It has {count(left_out, 'note')} on what was not carried over, and {assumed:,} on what "
        "was assumed. The report of each run repeats them.",
    ]
    page = Page(scenario.name, scenario.description, findings, sections=[Section("Inputs", tables)])
    texts = {FILE: yaml_text(conversion.scenario)}
    contents = {FILE: "The case as a scenario, ready to run"}
    contents |= {name: f"Its {Path(name).stem}" for name in conversion.tables}
    return Result(summary, tables, page, conversion.tables, texts=texts, contents=contents)


def _cautions(scenario: Scenario) -> Iterator[str]:
    """What WOMBAT means, and would most mislead a choice of fleet."""
    if free := sum(not failure.capacity_lost for failure in scenario.failures.values()):
        yield (
            f"As in WOMBAT, {free:,} of them {'lose' if free > 1 else 'loses'} no energy until "
            "work begins. Waiting for a vessel is then free, and availability by energy is high."
        )
    if not scenario.price_per_mwh:
        yield "Lost energy has no price, so a study of this case would favour the cheapest fleet."
