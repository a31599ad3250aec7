"""`desim run`."""

from typing import Annotated, Any

from typer import Option

from desim.cli.analyses import runs_option
from desim.plugins import check_sections
from desim.plugins.options import ScenarioName
from desim.report.result import Result

_Runs = Annotated[
    int | None,
    runs_option("Runs to simulate. Default: 20. With --precision, the most: 10,000 by default."),
]
_Precision = Annotated[
    float | None,
    Option(
        "--precision",
        metavar="FRACTION",
        help="Run until the KPI's 95% interval is within this fraction of it: 0.01 is ±1%.",
    ),
]
_Kpi = Annotated[
    str | None,
    Option(
        "--kpi",
        metavar="NAME",
        help="For --precision: total_cost (the default), om_cost, om_cost_per_mwh, lost_revenue, "
        "energy_mwh, availability_time or availability_energy; or a plug-in's, such as "
        "insured_loss or insured_1_in_200.",
    ),
]
_DetailRuns = Annotated[
    int | None,
    Option(
        "--detail-runs",
        metavar="K",
        min=0,
        help="Keep the downtime and vessels tables for the first K runs only.",
    ),
]
_Oversample = Annotated[
    list[str] | None,
    Option(
        "--oversample",
        metavar="NAME",
        help="With --precision on an insured KPI: a rare failure mode, serial defect or event to "
        "meet more often. Repeat it for several. The runs then have weights, and give only that "
        "KPI and its like.",
    ),
]


def run(
    scenario: ScenarioName,
    runs: _Runs = None,
    precision: _Precision = None,
    kpi: _Kpi = None,
    detail_runs: _DetailRuns = None,
    oversample: _Oversample = None,
    **simulating: Any,
) -> Result:
    """Simulate a scenario, and write its logs, summary and report.

    Example: desim run norfolk --runs 100 --set vessels.ctv.count=4 -o out
    """
    from desim.runner.simulate import Request, simulate_into
    from desim.scenario.load import load_scenario
    from desim.studies.run.analysis import kpis
    from desim.studies.run.report.weighted import weighted_report

    loaded = load_scenario(scenario, simulating.pop("overrides"))
    check_sections(loaded.as_data())
    request = Request(runs, precision=precision, kpi=kpi, detail_runs=detail_runs, **simulating)
    logs = simulate_into(simulating["output"], loaded, request.oversampling(oversample or ()))
    try:
        if logs.manifest and logs.manifest.oversampled:
            return weighted_report(logs, logs.manifest)
        return kpis(logs).report()
    except BaseException as error:
        error.add_note(f"The logs in {logs.folder} are complete; only the report is missing.")
        raise
