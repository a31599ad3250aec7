"""Fill a run folder so that, whenever the process dies, its finished runs are kept."""

import shutil
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from desim.inputs.errors import bad_input
from desim.inputs.paths import note_input
from desim.inputs.warnings import warn
from desim.logs.files import (
    TABLES,
    UNFINISHED,
    draft_path,
    part_path,
    sizes_mark,
    stored_runs,
    write_atomically,
)
from desim.logs.folder import OutputFolder
from desim.logs.manifest import Manifest, read_manifest
from desim.logs.schema import SPAN_TABLES
from desim.logs.stores import tables_of

_BLOCK_BYTES = 4096


class LogWriter:
    """Takes runs in any order. A run is done when each of its tables has a readable part."""

    def __init__(self, output: OutputFolder, manifest: Manifest) -> None:
        """Check that the folder can take these logs. Nothing in it changes before `plan`."""
        for path in manifest.input_files:
            note_input(Path(path))
        self._output, self.folder, self.manifest = output, output.logs_folder(), manifest
        self.home = output.claim()
        """The output folder, where the logs are once they are finished."""
        self.done: set[int] = set()
        self._started = self._sized = False
        self._resumed = stored_manifest(output)
        if self._resumed:
            _check_unchanged(self._resumed, manifest, self.folder)
            self.done = {run for run in range(self._resumed.runs_planned) if self._is_whole(run)}

    def plan(self, runs: int, **details: Any) -> list[int]:
        """Return those of the first `runs` that the folder lacks; if any, mark it unfinished."""
        planned = max(runs, max(self.done, default=-1) + 1)
        self.manifest = self.manifest.model_copy(update={"runs_planned": planned, **details})
        lacking = [run for run in range(runs) if run not in self.done]
        if not lacking:
            return lacking
        if not self._started:
            if self.folder == self.home:
                self._output.outdate_results()
            elif not self._resumed:
                shutil.rmtree(self.folder, ignore_errors=True)
                self.folder.mkdir()
            self._started = True
        self._sized = False
        self._save(complete=False)
        for table in tables_of(0, self.manifest):
            (self.folder / table).mkdir(exist_ok=True)
            draft_path(self.folder / table).unlink(missing_ok=True)
        return lacking

    def add(self, run: int, parts: Mapping[str, bytes]) -> None:
        if not self._sized:
            self._sized = True
            self._warn_of_full_disk(parts)
        for table, content in parts.items():
            write_atomically(part_path(self.folder, table, run), content)
        self.done.add(run)

    def finish(self, **details: Any) -> None:
        if self.done != set(range(self.manifest.runs_planned)):
            raise RuntimeError(f"only {len(self.done)} of the planned runs were simulated")
        for table in TABLES:  # a run that was cut short, and is no longer wanted, leaves a part
            for run in stored_runs(self.folder, table) - self.done:
                part_path(self.folder, table, run).unlink()
        sizes = {table: sizes_mark(self.folder, table) for table in TABLES}
        self._save(complete=True, part_sizes=sizes, **details)
        if self.folder != self.home:
            self._output.replace_logs()
            self.folder = self.home

    def save_progress(self) -> None:
        """Bring the manifest's count of runs up to date, as when stopping early."""
        if self._started:
            self._save()

    def _save(self, **changes: Any) -> None:
        self.manifest = self.manifest.model_copy(update={"runs": len(self.done), **changes})
        self.manifest.write(self.folder, self.home)

    def _is_whole(self, run: int) -> bool:
        """Reads each part through, since a power cut can leave a named file without its data."""
        try:
            for table in tables_of(run, self.manifest):
                path = part_path(self.folder, table, run)
                with pq.ParquetFile(path, page_checksum_verification=True) as part:
                    if (part.read(use_threads=False)["run"].to_numpy() != run).any():
                        return False
        except (OSError, KeyError, pa.ArrowException):
            return False
        return True

    def _warn_of_full_disk(self, parts: Mapping[str, bytes]) -> None:
        planned, detail = self.manifest.runs_planned, self.manifest.detail_runs
        needed = 0
        for table in TABLES:
            runs = min(planned, detail) if table in SPAN_TABLES and detail is not None else planned
            left = runs - sum(run < runs for run in self.done)
            needed += left * -(-len(parts.get(table, b"")) // _BLOCK_BYTES) * _BLOCK_BYTES
        free = shutil.disk_usage(self.folder).free
        if needed > free:
            warn(
                f"These runs need about {needed / 1e6:,.0f} MB, and the disk has {free / 1e6:,.0f} "
                "MB free. Free some space, or start again with fewer --runs or with --detail-runs. "
                "If the disk fills, the finished runs are kept for --resume.",
                code="low-disk-space",
            )


def stored_manifest(output: OutputFolder) -> Manifest | None:
    """The manifest of the runs that are being resumed, if any are."""
    if not (output.resume and output.holds_logs()):
        return None
    return read_manifest(output.logs_folder(), output.claim())


def _check_unchanged(stored: Manifest, now: Manifest, folder: Path) -> None:
    if stored.format != now.format:
        cause = "these runs cannot be resumed, as an earlier release simulated them by other rules"
        remedy = "They still open as they are. For more runs, name another folder with -o"
        raise bad_input(cause, remedy, file=folder)
    changes = [
        f"the file {path} is not the same"
        for path, digest in now.input_files.items()
        if digest not in stored.input_files.values()
    ]
    by_name = bool(changes)  # so that a changed file is told of once
    changes += _differences(stored.portable_scenario(by_name), now.portable_scenario(by_name), "")
    for label, before, after in (
        ("--seed", stored.seed, now.seed),
        ("--detail-runs", stored.detail_runs, now.detail_runs),
        ("--oversample", _names(stored.oversampled), _names(now.oversampled)),
        ("the set of farms simulated together", stored.together, now.together),
        ("desim's version", stored.versions.get("desim"), now.versions.get("desim")),
    ):
        changes += _differences(before, after, label)
    if changes:
        cause = "these runs cannot be resumed, as " + "; ".join(changes[:5])
        remedy = "Undo that, or name another folder with -o, or start again with --overwrite"
        if folder.name == UNFINISHED:
            remedy += ". To go on with the earlier runs instead, delete this folder"
        raise bad_input(cause, remedy, file=folder)
    if others := list(_differences(stored.versions, now.versions, "")):
        text = f"Since the first runs, {'; '.join(others)}: results may differ from a fresh start."
        warn(text, code="versions-changed")


def _names(names: tuple[str, ...]) -> str | None:
    return ", ".join(names) or None


def _differences(before: Any, after: Any, key: str) -> Iterator[str]:
    if isinstance(before, dict) and isinstance(after, dict):
        for name in sorted(before.keys() | after.keys()):
            yield from _differences(before.get(name), after.get(name), f"{key}.{name}".lstrip("."))
    elif before != after:
        yield f"{key} was {_shown(before)} and is now {_shown(after)}"


def _shown(value: Any) -> str:
    text = "not set" if value is None else str(value)
    return text if len(text) <= 80 else text[:79] + "…"
