"""`desim check`."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument

from desim.cli.analyses import Json
from desim.cli.console import say, shown_warnings
from desim.inputs.bundled import bundled_files, bundled_folder
from desim.inputs.errors import InputError, Problem, bad_input
from desim.inputs.progress import progress
from desim.inputs.warnings import warn
from desim.logs.files import TABLE_ENDINGS
from desim.plugins import check_sections
from desim.plugins.options import Overrides

if TYPE_CHECKING:
    from desim.logs.audit import Verdict

_Subject = Annotated[
    str, Argument(metavar="SCENARIO|LOGS", help="A scenario's file or name, or logs.")
]


def check(subject: _Subject, overrides: Overrides = None, as_json: Json = False) -> None:
    """Validate a scenario, or audit a folder of logs.

    Example: desim check norfolk --set vessels.ctv.count=4
    """
    if not _is_logs(subject):
        _check_scenario(subject, overrides or [], as_json)
    elif overrides:
        raise bad_input("--set changes a scenario, and has no effect on logs", "Leave it out")
    else:
        _check_logs(Path(subject), as_json)


def _say_json(**summary: Any) -> None:
    say(json.dumps({"format": 1, **summary}, indent=2))


def _is_logs(subject: str) -> bool:
    """A folder made by `desim new norfolk norfolk` must not hide the example of that name."""
    folder = Path(subject).expanduser()
    if subject in bundled_files():
        return any(folder.glob("manifest.json")) or any(folder.glob("days*"))
    return folder.is_dir() or folder.suffix.lower() in TABLE_ENDINGS


def _check_scenario(source: str, overrides: list[str], as_json: bool) -> None:
    from desim.runner.one_run import prepare
    from desim.scenario.load import load_scenario
    from desim.scenario.staffing import staffing_sentences

    example = bundled_files().get(source)
    if example and example.parent != bundled_folder() and not Path(source).is_file():
        cause = f"'{source}' is not a scenario, but an example for desim {example.parent.name}"
        raise bad_input(cause, "That command checks it")
    with shown_warnings() as warnings:
        scenario = load_scenario(source, overrides)
        prepare(scenario)
        check_sections(scenario.as_data())
    facts = {key: getattr(scenario, key) for key in ("name", "turbines", "capacity_mw", "years")}
    staffing, texts = staffing_sentences(scenario), [warning.text for warning in warnings]
    if as_json:
        _say_json(valid=True, **facts, staffing=staffing, warnings=texts)
    else:
        say(
            f"{source} is valid. {scenario.name}: turbines {scenario.turbines}, capacity "
            f"{scenario.capacity_mw:,.6g} MW, from {scenario.start} until {scenario.end}."
        )
        for sentence in staffing:
            say(sentence)


def _allowing_overlaps(verdicts: "list[Verdict]") -> "list[Verdict]":
    """An operator's stops overlap as a rule. The first rule is the one against that."""
    overlaps, *others = verdicts
    for example in overlaps.examples:
        text = f"Stops overlap: {example}. Analyses count each such hour once."
        warn(text, code="overlapping-downtime")
    return others if overlaps.runs_broken else verdicts


def _check_logs(folder: Path, as_json: bool) -> None:
    from desim.logs.audit import audit_logs
    from desim.logs.reading import read_logs
    from desim.report.numbers import count

    logs = read_logs(folder, weighted=True)
    with progress("Auditing", logs.runs) as advance:
        verdicts = audit_logs(logs, advance)
    if not logs.manifest:
        verdicts = _allowing_overlaps(verdicts)
    broken = [
        Problem(f"{verdict.rule.text}, but {example}", file=folder)
        for verdict in verdicts
        for example in verdict.examples
    ]
    if as_json:
        rules: list[dict[str, Any]] = [vars(v) | {"rule": v.rule.text} for v in verdicts]
        _say_json(valid=not broken, runs=logs.runs, rules=rules)
    else:
        for verdict in verdicts:
            if verdict.runs_broken:
                say(f"BROKEN   {verdict.rule.text} (in {count(verdict.runs_broken, 'run')})")
            elif verdict.runs_checked:
                say(f"holds    {verdict.rule.text} ({count(verdict.runs_checked, 'run')})")
            else:
                needs = (n for n in verdict.rule.needs.split() if not logs.has(*n.split(".")))
                say(f"skipped  {verdict.rule.text} (needs {', '.join(needs)})")
    if broken:
        raise InputError(*broken)
    if not as_json:
        say(f"The logs in {folder} pass the audit.")
