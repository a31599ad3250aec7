"""The page of runs that have weights: the figures that honour them, and nothing else."""

from dataclasses import replace

import numpy as np
import pandas as pd

from desim.inputs.warnings import warn
from desim.logs.manifest import Manifest
from desim.logs.reading import Logs
from desim.report.intervals import Estimate
from desim.report.numbers import count, interval, listed, money_in, share
from desim.report.page import Page, Section, Table
from desim.report.result import Result
from desim.runner.oversampling import ONE_IN
from desim.studies.run.totals import read_totals
from desim.studies.run.warnings import warn_of_backlog

_COMMON = 0.5
"""A loss in more of the plain runs than this leaves too few to pass over."""
_CONTENTS = {
    "figures.csv": "The figures of this page, with their intervals",
    "weights.csv": "How many plain runs each run of the logs stands for, and which one it is",
}


def weighted_report(logs: Logs, manifest: Manifest) -> Result:
    precision, weights = dict(manifest.precision or {}), np.array(manifest.weights)
    stored, unit = precision.pop("figures"), precision.pop("unit", None)
    totals, is_plain = read_totals(logs), np.array(manifest.plain_runs) % ONE_IN == 0
    # Those runs are kept whatever they meet, so they are a fair sample.
    warn_of_backlog(replace(totals, open_jobs=totals.open_jobs[is_plain]))
    figures = {name: Estimate(*own.values()) for name, own in stored.items()}
    names = listed(f"'{name}'" for name in manifest.oversampled)
    met, usually = float((weights == 1).mean()), float((weights == 1).sum() / weights.sum())
    if not usually:
        warn(
            f"No run meets {names}, so the figures leave that out, and nothing was gained. Check "
            "its rate, or simulate more runs.",
            code="oversampling-no-gain",
        )
    elif usually > _COMMON:
        warn(
            f"{share(usually, 0)} of plain runs meet {names}, so little was gained, and plain runs "
            "would serve every analysis. Name only rare losses that drive the tail.",
            code="oversampling-no-gain",
        )
    form = money_in("")  # three figures, as 48.7M
    rows = [[_in_words(name), form(own.mean), interval(own, form)] for name, own in figures.items()]
    caption = f"Figures are in {unit}." if unit else ""
    table = Table("Weighted figures", ["Figure", "Estimate", "95% interval"], rows, caption)
    aim = _in_words(precision["kpi"])
    finding = f"The runs are too few to show the figure {aim}."
    if own := figures.get(precision["kpi"]):
        finding = f"{aim} is {form(own.mean)} (95%: {interval(own, form)}). {caption}".strip()
    method = f"{share(met)} of these runs meet {names}, against {share(usually)} of plain runs."
    if met < 1:
        stand_for = count(weights.sum(), "plain run")
        method += f" Each of the others counts {ONE_IN} times, so they all stand for {stand_for}."
    limit = "Availability, cash flows and premiums need plain runs, and are not given from these."
    page = Page(
        manifest.scenario.get("name") or "Weighted runs",
        f"{count(manifest.runs, 'weighted run')} · seed {manifest.seed}",
        [finding, method, limit],
        sections=[Section("Results", [table])],
    )
    summary = {"runs": manifest.runs, "seed": manifest.seed, "unit": unit}
    summary |= {"oversampled": manifest.oversampled, "precision": precision, "figures": stored}
    by_run = {"run": range(manifest.runs), "weight": weights, "plain_run": manifest.plain_runs}
    listing = [{"kpi": name, **own} for name, own in stored.items()]
    tables = {
        "figures.csv": pd.DataFrame(listing, columns=["kpi", "value", "low", "high"]),
        "weights.csv": pd.DataFrame(by_run),
    }
    return Result(summary, [table], page, tables, contents=dict(_CONTENTS))


def _in_words(kpi: str) -> str:
    return kpi.replace("_", " ").capitalize()
