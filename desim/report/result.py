"""What every analysis hands to the command line, or to a notebook."""

from __future__ import annotations

from copy import copy
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

    from desim.report.page import Page, Table

_ALWAYS = {
    "report.html": "This page. It needs no other file, so it can be sent alone",
    "summary.json": "The main figures with their intervals, for a program to read",
    "desim-files.json": "Which command wrote each file, so that none of yours is replaced",
}


@dataclass(repr=False)
class Result:
    """All that a command writes and prints.

    Args:
        summary: Written as `summary.json`, and printed by `--json`.
        headline: The short tables for the terminal.
        page: Written as `report.html`.
        tables: DataFrames by file name, such as `risk.csv` or `cashflows.parquet`.
        workbooks: DataFrames by file name, then by sheet.
        texts: Other files by name, such as `best.yaml`.
        binaries: Files that are not text, by name.
        contents: What each file or subfolder holds, by name, for the list that ends the page.

    Example:
        >>> result = Result({"visits": 1204}, [], Page("Visits"))
    """

    summary: dict[str, Any]
    headline: list[Table]
    page: Page
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    workbooks: dict[str, dict[str, pd.DataFrame]] = field(default_factory=dict)
    texts: dict[str, str] = field(default_factory=dict)
    binaries: dict[str, bytes] = field(default_factory=dict)
    contents: dict[str, str] = field(default_factory=dict)
    _analysis: str = field(default="python", init=False, compare=False)

    def json(self) -> str:
        """The summary as strict JSON: a number that is not defined is `null`."""
        from desim.report.files import json_text

        return json_text(self.summary)

    def write(self, folder: str | Path) -> Path:
        """Write every file into `folder`, and return the path of `report.html`.

        It replaces what the same analysis wrote there. Any other file in its way is kept in the
        folder `earlier`, with a warning.
        """
        from desim.logs.files import STAGE
        from desim.logs.ledger import write_results

        folder = Path(folder).expanduser()
        if staged := next((path for path in folder.parents if path.name == STAGE), None):
            self._write(folder, staged.parent.joinpath(*folder.relative_to(staged).parts[1:]))
        else:
            write_results(folder, lambda stage: self._write(stage, folder), self._analysis)
        return folder / "report.html"

    def _write(self, folder: Path, home: Path) -> None:
        from desim.inputs.frames import keep_frames
        from desim.inputs.paths import MovableText
        from desim.report.files import write_table, write_text, write_workbook

        for name, table in self.tables.items():
            write_table(table, folder / name)
        for name, sheets in self.workbooks.items():
            write_workbook(sheets, folder / name)
        keep_frames(" ".join(self.texts.values()), folder)
        for name, content in self.binaries.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)
        pages = {"summary.json": self.json() + "\n", "report.html": self._listing(home).html()}
        for name, text in (self.texts | pages).items():
            placed = text.within((home / name).parent) if isinstance(text, MovableText) else text
            write_text(placed, folder / name)

    def _listing(self, home: Path) -> Page:
        """The page, ending with what is written beside it and any logs that are in `home`."""
        from desim.logs.files import JOURNAL, MANIFEST
        from desim.logs.schema import SCHEMAS
        from desim.report.page import Section, Table

        holds = _ALWAYS | self.contents | {JOURNAL: "The study's runs, so that it can be resumed"}
        files = [*_ALWAYS, *self.workbooks, *self.tables, *self.texts, *self.binaries]
        written = dict.fromkeys("".join(name.partition("/")[:2]) for name in files)
        folders = (name for name in self.contents if name.endswith("/"))
        kept = (MANIFEST, JOURNAL, *(f"{table}/" for table in SCHEMAS), *folders)
        logs = [name for name in kept if (home / name).exists()]
        names = [name for name in holds | written if name in written or name in logs]
        rows = [[name, holds.get(name, "")] for name in names]
        table = Table("", ["Name", "Holds"], rows, text_columns=2)
        page = copy(self.page)
        page.appendix = [*page.appendix, Section("Files", [table])]
        return page

    def __repr__(self) -> str:
        files = ", ".join(
            [*self.tables, *self.workbooks, *self.texts, *self.binaries, "summary.json"]
        )
        return "\n".join([f"<Result: {self.page.title} ({files})>", *self.page.findings])

    def _repr_html_(self) -> str:
        return self.page._repr_html_()
