"""The variants of a study: each scenario, times its named variants, times the grid of `--vary`."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count, product, starmap
from pathlib import Path
from typing import Any, TypeVar

from desim.inputs.documents import Document, Overrides
from desim.inputs.errors import InputError, bad_input
from desim.inputs.warnings import DesimWarning, gather_warnings, hold_back, warn
from desim.inputs.yaml_file import Place, dotted
from desim.runner.one_run import Prepared, prepare
from desim.scenario.load import scenario_document, scenario_from
from desim.scenario.model import Scenario
from desim.studies.variants.axes import FLAG, Axis
from desim.studies.variants.changes import changes_of
from desim.studies.variants.report import quoted
from desim.studies.variants.wording import setting

Source = Scenario | str | Path | Mapping[str, Any]
Item = TypeVar("Item")
MAX_VARIANTS = 2000


@dataclass(frozen=True)
class Draft:
    """A variant that is not yet checked."""

    name: str
    document: Document
    values: dict[str, Any] = field(default_factory=dict)
    """Its value of each varied key."""
    words: str = ""
    """What a reader is told in place of a name that holds keys."""


@dataclass(frozen=True)
class Variants:
    """All by name, in the order given."""

    values: dict[str, dict[str, Any]]
    runnable: dict[str, Prepared]
    refused: dict[str, str]
    """Why each of the others cannot run."""
    words: dict[str, str]
    """What a reader is told in place of each name. No two are the same."""

    def called(self, name: str) -> str:
        return self.words.get(name, name)

    def worded(self, by_name: Mapping[str, Item]) -> dict[str, Item]:
        return {self.called(name): item for name, item in by_name.items()}

    @property
    def first(self) -> Scenario:
        return next(iter(self.runnable.values())).scenario

    @property
    def is_paired(self) -> bool:
        """Whether they share weather and failures, which are drawn by the farm's name."""
        return len({prepared.scenario.farm.name for prepared in self.runnable.values()}) == 1

    def changes_from(self, base: Scenario) -> dict[str, list[str]]:
        return {name: changes_of(own.scenario, base) for name, own in self.runnable.items()}


def reason_of(error: InputError) -> str:
    """The first problem in a sentence or two: one short crew can stop dozens of jobs."""
    first, *more = error.problems
    text = str(replace(first, file=None, line=None) if first.key else first)
    return text + (f" (And {len(more)} more.)" if more else "")


def document_of(source: Source, overrides: Overrides = ()) -> Document:
    data = source.as_data() if isinstance(source, Scenario) else source
    return scenario_document(data, overrides)


def reusable(overrides: Overrides) -> Overrides:
    """A generator could be read only once."""
    return overrides if isinstance(overrides, Mapping | str) else list(overrides)


def drafts_of(sources: Sequence[Source], axes: Sequence[Axis], overrides: Overrides) -> list[Draft]:
    overrides = reusable(overrides)
    documents = [document_of(source, overrides) for source in sources]
    bases = [
        (", ".join(filter(None, [label if len(sources) > 1 else "", name])), variant)
        for label, document in zip(_labels(sources, documents), documents, strict=True)
        for name, variant in _named(document)
    ]
    if (size := len(bases) * math.prod(len(axis.values) for axis in axes)) > MAX_VARIANTS:
        cause = f"this makes {size:,} variants, and the limit is {MAX_VARIANTS:,}"
        raise bad_input(cause, "Vary fewer keys or values", file=FLAG)
    drafts: dict[str, Draft] = {}
    for (base, document), *values in product(bases, *(axis.values for axis in axes)):
        chosen = list(zip(axes, values, strict=True))
        for axis, value in chosen:
            document = varied(document, axis, value)
        labels = [base, *(axis.label(value) for axis, value in chosen)]
        name = unused(", ".join(filter(None, labels)), drafts)
        own = {axis.key: value for axis, value in chosen}
        words = ", ".join(filter(None, [base, *starmap(setting, own.items())]))
        drafts[name] = Draft(name, document, own, words)
    return list(drafts.values())


def load_variants(drafts: Sequence[Draft]) -> Variants:
    """A variant that cannot run is set aside. If none can, the first one's mistakes are raised."""
    runnable, refused, raised, named = {}, {}, {}, dict[str, str]()
    for draft in drafts:
        named[words := unused(draft.words or draft.name, named)] = draft.name
        try:
            with gather_warnings(hold_back) as own:
                runnable[draft.name] = prepare(scenario_from(draft.document))
            raised[words] = own
        except InputError as error:
            refused[draft.name] = error
    if not runnable:
        raise next(iter(refused.values()))
    currencies = {prepared.scenario.currency: name for name, prepared in runnable.items()}
    if len(currencies) > 1:
        found = " and ".join(f"'{name}' is in {money}" for money, name in currencies.items())
        raise bad_input(f"{found}, and nothing is converted", "State all in one", key="currency")
    warn_by_variant(raised)
    reasons = {name: reason_of(error) for name, error in refused.items()}
    values = {draft.name: draft.values for draft in drafts}
    return Variants(values, runnable, reasons, {name: words for words, name in named.items()})


def warn_by_variant(raised: Mapping[str, Sequence[DesimWarning]]) -> None:
    """Each warning once, with the variants that gave it unless all did."""
    givers: dict[tuple[str, str], list[str]] = {}
    for name, warnings in raised.items():
        for warning in warnings:
            givers.setdefault((warning.text, warning.code), []).append(name)
    for (text, code), names in givers.items():
        warn(text if len(names) == len(raised) else f"In {quoted(names)}: {text}", code=code)


def varied(document: Document, axis: Axis, value: Any) -> Document:
    if axis.key.split(".")[0] in ("extends", "variants"):
        raise bad_input("this cannot be varied", "Name several scenarios", file=FLAG, key=axis.key)
    if any(dotted(key) == axis.key and at[0] == "--set" for key, at in document.places.items()):
        raise bad_input("--set gives it too, to no effect", "Keep one", file=FLAG, key=axis.key)
    changed = _changed(document, {axis.key: value}, (FLAG, None))
    if any(other is not None for other in axis.values):
        # Here null means "without", and the other values show if the key is misspelt.
        changed.problems = list(document.problems)
    return changed


def unused(name: str, taken: Collection[str]) -> str:
    copies = (name if copy == 1 else f"{name} ({copy})" for copy in count(1))
    return next(copy for copy in copies if copy not in taken)


def _labels(sources: Sequence[Source], documents: Sequence[Document]) -> list[str]:
    """A file goes by its stem, or by its path if two files share that."""
    stems = [path.stem for path in {Path(s) for s in sources if isinstance(s, str | Path)}]

    def label(source: Source, document: Document) -> str:
        if not isinstance(source, str | Path):
            return str(document.data.get("name", "scenario"))
        return Path(source).stem if stems.count(Path(source).stem) == 1 else str(source)

    return list(map(label, sources, documents))


def _named(document: Document) -> Iterator[tuple[str, Document]]:
    """The file's named variants or, if it has none, the file itself."""
    named = document.data.get("variants") or {}
    if not isinstance(named, dict) or not all(isinstance(v, dict) for v in named.values()):
        remedy = "Write each as in 'four boats: {vessels.ctv.count: 4}'"
        raise InputError(document.problem(("variants",), "expected changes by name", remedy))
    nulls = [key for key in sorted(document.removed, key=dotted) if key[0] == "variants"]
    for key in nulls:
        if len(key) == 2 and not any(known[:-1] == key for known in document.places):
            text = f"The variant '{key[1]}' is empty and left out. For no change, write {{}}."
            warn(text, code="empty-variant")
    for name, changes in named.items():
        if nested := {"extends", "variants"} & set(changes):
            key = ("variants", name, min(nested))
            raise InputError(document.problem(key, "a variant cannot hold this", "Remove it"))
        place = document.places.get(("variants", name), (document.source, None))
        # Reading the file has already taken its nulls out of the variant.
        removals = {dotted(key[2:]): None for key in nulls if key[1:2] == (name,) and key[2:]}
        yield name, _changed(_changed(document, removals, place), changes, place)
    if not named:
        yield "", document


def _changed(document: Document, changes: Mapping[str, Any], place: Place) -> Document:
    """`changed`, with mistakes reported at `place` rather than at `--set`."""
    changed = document.changed(changes)
    for key, at in changed.places.items():
        if at[0] == "--set" and document.places.get(key) != at:
            changed.places[key] = place
    known = len(document.problems)
    changed.problems[known:] = [
        replace(problem, file=place[0], line=place[1]) for problem in changed.problems[known:]
    ]
    return changed
