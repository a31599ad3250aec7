"""The plug-in interface: with `desim` itself, all that a plug-in may import.

A plug-in is a `Plugin` named in the entry point group `desim.plugins`. Every command imports it,
so its module should put off heavy imports until they are needed.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib.machinery import PathFinder
from importlib.metadata import EntryPoint, entry_points
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

from desim.inputs.errors import Problem, suggest
from desim.inputs.errors import bad_input as bad_input
from desim.inputs.lazy import lazy_names as lazy_names
from desim.inputs.warnings import warn as warn

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from desim.inputs.arrays import Floats
    from desim.inputs.settings import FilePath as FilePath
    from desim.inputs.settings import Settings as Settings
    from desim.inputs.validation import load_settings as load_settings
    from desim.logs.reading import Logs
    from desim.report.cell import Cell as Cell
    from desim.report.figures import chart as chart
    from desim.report.intervals import Estimate
    from desim.report.page import Block as Block
    from desim.report.page import Chart as Chart
    from desim.report.page import Page as Page
    from desim.report.page import Section as Section
    from desim.report.page import Table as Table
    from desim.report.page import Tile as Tile
    from desim.report.result import Result as Result

_HOMES = {
    "Block": "desim.report.page",
    "Cell": "desim.report.cell",
    "Chart": "desim.report.page",
    "FilePath": "desim.inputs.settings",
    "Page": "desim.report.page",
    "Result": "desim.report.result",
    "Section": "desim.report.page",
    "Settings": "desim.inputs.settings",
    "Table": "desim.report.page",
    "Tile": "desim.report.page",
    "chart": "desim.report.figures",
    "load_settings": "desim.inputs.validation",
}
__all__ = ["Kpi", "Plugin", "bad_input", "extension", "extensions", "lazy_names", "warn"]
__all__ += _HOMES
__getattr__ = lazy_names(__name__, _HOMES)
__dir__ = __all__.copy


@dataclass(frozen=True)
class Plugin:
    """What a plug-in brings.

    Args:
        name: Also the key of its section in a scenario.
        commands: Typer functions by name. Each gains `-o`, `--overwrite` and `--json`.
        settings: Returns the model of its section.
        report: Given the logs and its validated section, returns what it adds to `desim run`.
        check: Given its section and the resolved scenario, raises any `InputError` that `report`
            would. It is called before anything is simulated.
        files: Functions that return the models of its own YAML files, for `desim schema`.
        extensions: By kind, such as "dispatch", what it adds under each name. To put off heavy
            imports, give a function that returns a kind's mapping.

    Example:
        >>> plugin = Plugin("visits", commands={"visits": count_visits})
    """

    name: str
    commands: Mapping[str, Callable[..., Result]] = field(default_factory=dict)
    settings: Callable[[], type[Settings]] | None = None
    report: Callable[[Logs, Any], Result] | None = None
    check: Callable[[Any, Mapping[str, Any]], None] | None = None
    files: Mapping[str, Callable[[], type[Settings]]] = field(default_factory=dict)
    extensions: Mapping[str, Mapping[str, Any] | Callable[[], Mapping[str, Any]]] = field(
        default_factory=dict
    )

    def __post_init__(self) -> None:
        for model in (self.settings, *self.files.values()):
            if isinstance(model, type):
                raise TypeError(f"give a function that returns the model: lambda: {model.__name__}")


@dataclass(frozen=True)
class Kpi:
    """A figure that `--precision` can aim at. A plug-in names it among its `kpi` extensions.

    Args:
        by_run: Given the logs of some runs, returns a number or a row of numbers for each. It is
            shown each run once, in order, and at most 250 at a time.
        estimate: Given those of all runs so far, returns the figure, with any 95% interval.
        needs_detail: Given the resolved scenario, names those of `downtime` and `vessels` that
            `by_run` reads. Only they are kept; or with none, both for the first runs alone.
            It may raise an `InputError`.
        weighted: As `estimate`, given also how many runs each stands for. Without it, the KPI
            refuses `--oversample`.
        unit: Given the resolved scenario, names the unit of the weighted figures, for their page.

    Example:
        >>> Kpi(lambda logs: logs.jobs.groupby("run")["visits"].sum(), intervals.mean)
    """

    by_run: Callable[[Logs], ArrayLike]
    estimate: Callable[[Floats], Estimate]
    needs_detail: Callable[[Mapping[str, Any]], Collection[str]] | None = None
    weighted: Callable[[Floats, Floats], Estimate] | None = None
    unit: Callable[[Mapping[str, Any]], str] | None = None


def installed_plugins() -> tuple[Plugin, ...]:
    return tuple(found for found in _load_plugins().values() if isinstance(found, Plugin))


def failed_plugins() -> dict[str, Problem]:
    """Why each plug-in that did not load is left out, by name."""
    return {name: found for name, found in _load_plugins().items() if isinstance(found, Problem)}


def extensions(kind: str) -> dict[str, Any]:
    """All that installed plug-ins bring of one `kind`, by name. Workers find the same.

    Example:
        >>> sorted(extensions("dispatch"))
    """
    found: dict[str, Any] = {}
    owners: dict[str, str] = {}
    for plugin in installed_plugins():
        brought = plugin.extensions.get(kind, {})
        for name, value in (brought() if callable(brought) else brought).items():
            if name in owners:
                cause = f"The plug-ins '{owners[name]}' and '{plugin.name}' both bring '{name}'"
                raise bad_input(f"{cause} ({kind})", "Rename it in one, or uninstall one")
            found[name], owners[name] = value, plugin.name
    return found


def extension(
    kind: str, name: str, *, key: str | None = None, built_in: Collection[str] = ()
) -> Any:
    """The extension that a user named, or an `InputError` that lists the choices.

    Args:
        kind: As in `Plugin.extensions`.
        name: What the user wrote.
        key: Where they wrote it.
        built_in: The names that need no plug-in, to list among the choices.

    Example:
        >>> extension("dispatch", "biggest_first", key="dispatch.order")
    """
    found = extensions(kind)
    if name in found:
        return found[name]
    choices = [*built_in, *found]
    listed = f"Use one of {', '.join(choices)}, or install" if choices else "Install"
    remedy = suggest(name, choices, f"{listed} the plug-in that brings it")
    broken = "".join(f". {problem.cause}" for problem in failed_plugins().values())
    raise bad_input(f"'{name}' is neither built in nor from a plug-in{broken}", remedy, key=key)


@cache
def _load_plugins() -> dict[str, Plugin | Problem]:
    entries = sorted(entry_points(group="desim.plugins"), key=lambda entry: entry.name)
    loaded = {entry.name: _load(entry) for entry in entries}
    for found in loaded.values():
        if isinstance(found, Problem):
            warn(str(found), code="broken-plug-in")
    return loaded


def _load(entry: EntryPoint) -> Plugin | Problem:
    failed = f"The plug-in '{entry.name}' did not load"
    try:
        if own := _hiding(entry.module):
            return Problem(f"{failed}, as your own {own} hides it", f"Rename {own.name}")
        plugin = entry.load()
        if not isinstance(plugin, Plugin):
            raise TypeError(f"{entry.value} is not a Plugin")
    except Exception as error:  # one broken plug-in must not take every command with it
        return Problem(f"{failed}: {error!r}", "Install it again, or uninstall it")
    return plugin


def _hiding(module: str) -> Path | None:
    """A user's file or folder with the name of the plug-in's package. It is found, never run."""
    package, *inner = module.split(".")
    if not (inner and (spec := find_spec(package)) and spec.origin):
        return None
    if spec.submodule_search_locations is None:
        return Path(spec.origin)
    folder = Path(spec.origin).parent
    is_nearby = folder.parent in (Path.cwd(), Path(sys.path[0]))
    return folder if is_nearby and not PathFinder.find_spec(inner[0], [str(folder)]) else None


def sections(scenario: Mapping[str, Any]) -> Iterator[tuple[Plugin, Any]]:
    """Each plug-in that has a section in this resolved scenario, with that section validated."""
    for plugin in installed_plugins():
        if plugin.settings and plugin.name in scenario:
            yield plugin, plugin.settings().model_validate(scenario[plugin.name])


def check_sections(scenario: Mapping[str, Any]) -> None:
    for plugin, section in sections(scenario):
        if plugin.check:
            plugin.check(section, scenario)
