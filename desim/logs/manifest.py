"""`manifest.json`: what a run folder holds, and all that is needed to make it again."""

import hashlib
import json
from collections.abc import Iterable
from datetime import date
from functools import cache
from importlib.metadata import version
from pathlib import Path, PureWindowsPath
from typing import Any

from pydantic import BaseModel, ConfigDict, ValidationError

from desim.inputs.errors import InputError, bad_input
from desim.inputs.frames import keep_frames, recall_frames, stored_name
from desim.inputs.paths import change_paths, is_there, relative_path
from desim.logs.files import MANIFEST, write_atomically
from desim.logs.schema import FORMAT

_LARGE_BYTES = 20_000_000
_PACKAGE = Path(__file__).resolve().parents[1]
"""Its own files, such as a bundled weather model, do not move with a project."""
_PACKAGES = ("desim", "numpy", "pyarrow", "scipy", "simpy")


class Manifest(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)

    format: int = FORMAT
    complete: bool = False
    runs: int = 0
    """Runs done. While the folder is being written, this may lag behind its parts."""
    runs_planned: int = 0
    detail_runs: int | None = None
    """Span tables are kept for the runs before this one; None keeps them for all."""
    left_out: tuple[str, ...] = ()
    """Span tables that no run keeps."""
    precision: dict[str, Any] | None = None
    """What decides the number of runs (`kpi`, `target`, `most_runs`), and what was `reached`."""
    oversampled: tuple[str, ...] = ()
    """The rare losses that `--oversample` named. With any, the runs are not equally likely."""
    plain_runs: list[int] = []
    """With those: each run's number among the runs that the seed gives without them."""
    weights: list[int] = []
    """And how many such runs it stands for."""
    seed: int
    currency: str
    start: date
    end: date
    """The day after the last."""
    turbines: int
    capacity_mw: float
    weather: str = ""
    """Where the weather came from, in a sentence."""
    utc_offset_hours: float = 0
    """How far the clock of the logs is ahead of UTC."""
    staffing: list[str] = []
    """Who desim chose to put aboard what, in sentences."""
    together: dict[str, Any] | None = None
    """For farms simulated under shared weather: the same record in each one's folder."""
    input_files: dict[str, str] = {}
    """The SHA-256 of each file that was read, by path."""
    relative_paths: dict[str, str] = {}
    """The way to each file from the folder, by which it is found once the project has moved."""
    part_sizes: dict[str, int] = {}
    """For each table, a checksum of the sizes of its parts when the last was written."""
    versions: dict[str, str] = {}
    engine: str = "plain"
    """Or `compiled`. The two give the same logs."""
    scenario: dict[str, Any]

    @property
    def layout(self) -> list[dict[str, Any]]:
        rows: list[dict[str, Any]] = self.scenario.get("farm", {}).get("layout", [])
        return rows

    @property
    def farms(self) -> list[str]:
        names = list(dict.fromkeys(row.get("farm", "") for row in self.layout))
        return names if len(names) > 1 else []

    @property
    def first_days(self) -> list[str]:
        """When each turbine is commissioned."""
        usual = self.scenario.get("farm", {}).get("commissioned", self.start.isoformat())
        own = [row.get("commissioned", usual) for row in self.layout if row["kind"] == "turbine"]
        return own or [usual] * self.turbines

    def write(self, folder: Path, home: Path | None = None) -> None:
        """`home` is the folder in which it will end up, if that is another."""
        keep_frames(str([self.input_files, self.scenario]), home or folder)
        paths: list[str] = []
        change_paths([list(self.input_files), self.scenario], paths.append)
        own = sorted(path for path in paths if not Path(path).is_relative_to(_PACKAGE))
        ways = {path: relative_path(path, home or folder) for path in own}
        text = self.model_copy(update={"relative_paths": ways}).model_dump_json(indent=2)
        write_atomically(folder / MANIFEST, f"{text}\n".encode())

    def portable_scenario(self, by_name: bool = False) -> dict[str, Any]:
        """The same wherever the project lies: each file is known by its hash, or else its name."""
        digests = {} if by_name else self.input_files
        scenario = self.scenario | {"assumptions": None}  # a changed comment changes no run
        return dict(change_paths(scenario, lambda p: digests.get(p, PureWindowsPath(p).name)))

    def _found_from(self, home: Path) -> "Manifest":
        """With each file where it is now, if it has moved with the folder."""
        places = {old: home / way for old, way in self.relative_paths.items()}
        moved = {old: str(new.resolve()) for old, new in places.items() if is_there(new)}
        scenario = change_paths(self.scenario, lambda path: moved.get(path, path))
        files = {moved.get(path, path): digest for path, digest in self.input_files.items()}
        return self.model_copy(update={"scenario": scenario, "input_files": files})


def read_manifest(folder: Path, home: Path | None = None) -> Manifest:
    path = folder / MANIFEST
    try:
        data = json.loads(path.read_bytes())
    except ValueError as error:
        raise _damaged(path, "it is not JSON") from error
    stored = data.get("format") if isinstance(data, dict) else None
    if not isinstance(stored, int):
        raise _damaged(path, "it states no format")
    if stored > FORMAT:
        cause = f"these logs are of format {stored}, and this desim reads format {FORMAT}"
        raise bad_input(cause, "Upgrade desim", file=path)
    recall_frames(str([data.get("input_files"), data.get("scenario")]), home or folder)
    try:
        return Manifest.model_validate(data)._found_from(home or folder)
    except ValidationError as error:
        raise _damaged(path, f"'{error.errors()[0]['loc'][0]}' is missing or wrong") from None


def _damaged(path: Path, reason: str) -> InputError:
    remedy = "Restore it, or simulate again. A folder of your own tables needs no manifest"
    return bad_input(f"this is not a run's manifest: {reason}", remedy, file=path)


def hash_files(paths: Iterable[Path]) -> dict[str, str]:
    return {stored_name(p): _hash(p) for p in sorted({Path(path).resolve() for path in paths})}


def _hash(path: Path) -> str:
    """Every site of a map names one large grid, which is read once.

    A small file could be rewritten within one tick of its clock, so it is always read.
    """
    stat = path.stat()
    digest = _digest if stat.st_size > _LARGE_BYTES else _digest.__wrapped__
    return digest(path, stat.st_size, stat.st_mtime_ns)


@cache
def _digest(path: Path, size: int, changed_ns: int) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@cache
def package_versions() -> dict[str, str]:
    return {name: version(name) for name in _PACKAGES}
