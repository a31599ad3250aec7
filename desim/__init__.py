"""Offshore wind operations and maintenance, simulated life by life.

The names here, in `desim.plugins` and in `desim.plugins.options` are public. All else is private.
"""

from typing import TYPE_CHECKING

from desim.inputs.lazy import lazy_names

if TYPE_CHECKING:  # editors and type checkers cannot follow a lazy import
    from desim.inputs.errors import DesimWarning as DesimWarning
    from desim.inputs.errors import InputError as InputError
    from desim.logs.reading import Logs as Logs
    from desim.logs.reading import read_logs as read_logs
    from desim.report.result import Result as Result
    from desim.scenario.load import load_scenario as load_scenario
    from desim.scenario.model import Scenario as Scenario
    from desim.studies.compare.study import Comparison as Comparison
    from desim.studies.compare.study import compare as compare
    from desim.studies.explain.timeline import Timeline as Timeline
    from desim.studies.explain.timeline import explain as explain
    from desim.studies.maps.study import SiteMap as SiteMap
    from desim.studies.maps.study import map_sites as map_sites
    from desim.studies.optimise.study import Optimisation as Optimisation
    from desim.studies.optimise.study import optimise as optimise
    from desim.studies.reporting import Kpis as Kpis
    from desim.studies.reporting import kpis as kpis
    from desim.studies.sensitivity.study import Sensitivity as Sensitivity
    from desim.studies.sensitivity.study import sensitivity as sensitivity
    from desim.studies.simulate import simulate as simulate

_HOMES = {
    "Comparison": "desim.studies.compare.study",
    "DesimWarning": "desim.inputs.errors",
    "InputError": "desim.inputs.errors",
    "Kpis": "desim.studies.reporting",
    "Logs": "desim.logs.reading",
    "Optimisation": "desim.studies.optimise.study",
    "Result": "desim.report.result",
    "Scenario": "desim.scenario.model",
    "Sensitivity": "desim.studies.sensitivity.study",
    "SiteMap": "desim.studies.maps.study",
    "Timeline": "desim.studies.explain.timeline",
    "compare": "desim.studies.compare.study",
    "explain": "desim.studies.explain.timeline",
    "kpis": "desim.studies.reporting",
    "load_scenario": "desim.scenario.load",
    "map_sites": "desim.studies.maps.study",
    "optimise": "desim.studies.optimise.study",
    "read_logs": "desim.logs.reading",
    "sensitivity": "desim.studies.sensitivity.study",
    "simulate": "desim.studies.simulate",
}
__all__ = sorted(_HOMES)
__getattr__ = lazy_names(__name__, _HOMES)
__dir__ = __all__.copy
