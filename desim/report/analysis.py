"""What every analysis returns in Python."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from desim.inputs.errors import kept_cautions
from desim.logs.folder import OutputFolder
from desim.report.result import Result

Output = str | Path | OutputFolder | None
"""The command line hands over its own `OutputFolder`, and publishes the result itself."""


class Analysis(ABC):
    """Its tables are attributes, and a notebook shows its page.

    Decorate the call that makes it with `keeping_cautions()`, and its page repeats the warnings.
    """

    _cautions: list[str]

    def __post_init__(self) -> None:
        object.__setattr__(self, "_cautions", kept_cautions())

    @abstractmethod
    def report(self) -> Result:
        """The summary, page and files of its command. `.write(folder)` saves them."""

    def _cautioned(self, result: Result) -> Result:
        result.page.warnings = list(dict.fromkeys([*result.page.warnings, *self._cautions]))
        return result

    def __repr__(self) -> str:
        names = [name for name in dir(self) if not name.startswith("_") and name != "report"]
        return f"<{type(self).__name__}: {', '.join(names)}>"

    def _repr_html_(self) -> str:
        return self.report()._repr_html_()


@dataclass(frozen=True, repr=False, eq=False)
class Reported(Analysis):
    """An analysis whose tables are taken from its finished report."""

    _result: Result

    def report(self) -> Result:
        return self._cautioned(self._result)


Found = TypeVar("Found", bound=Analysis)


def published(
    command: str,
    analyse: Callable[[OutputFolder | None], Found],
    output: Output,
    *,
    resume: bool,
    overwrite: bool,
) -> Found:
    """Analyse, and write the files to `output` as the command would, if it names a folder."""
    if isinstance(output, OutputFolder):
        return analyse(output)
    if output is None and not (resume or overwrite):
        return analyse(None)
    with OutputFolder(output, command, overwrite=overwrite, resume=resume) as folder:
        found = analyse(folder)
        folder.publish(found.report().write)
    return found
