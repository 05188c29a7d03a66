"""Each dataset's files, and the settings as it sees them: its own [cases], and its conditions by full name."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from ..core.errors import ConfigError, did_you_mean
from ..readers.reader import Reader
from ..settings import CONFIG_FILE, Settings
from ..settings.cases import UNNAMED
from ..settings.rates import Condition
from .definitions.rates import cases_schema, configured_dimensions
from .opening.matching import open_source
from .opening.source import Source

NEEDED_COLUMNS = {"statuses": "status", "episode_days": "person_id", "counts": "count"}


def suffix_of(settings: Settings, dataset: str) -> str:
    """What follows the name of a condition that may be in several datasets."""
    return f" ({dataset})" if dataset != UNNAMED and len(settings.dataset_names) > 1 else ""


def open_datasets(folder: Path, settings: Settings, scratch: Path, reader: Reader) -> dict[str, Source]:
    _refuse_misfits(settings)
    found: dict[str, Source] = {}
    for name in settings.dataset_names:
        entries, parts = settings.sources.get("cases", []), sum(len(cases.parts) for cases in found.values())
        if cases := open_source(folder, cases_schema(settings, name), entries, scratch, reader, name, parts):
            found[name] = cases
        elif len(settings.dataset_names) > 1:
            raise ConfigError(
                f"{CONFIG_FILE}: sources.cases: the dataset '{name}' has no file. Give it a `path`."
            )
    return found


def all_files(datasets: Sequence[Source]) -> Source | None:
    if len(datasets) < 2:
        return next(iter(datasets), None)
    parts = tuple(part for cases in datasets for part in cases.parts)
    return Source(datasets[0].schema, datasets[0].entries, parts)


def _refuse_misfits(settings: Settings) -> None:
    names = settings.dataset_names
    if len(names) > 1 and any("dataset" in levels for levels in configured_dimensions(settings)):
        raise ConfigError(
            f"{CONFIG_FILE}: rates.by: with several datasets, give the column 'dataset' another name under `columns`."
        )
    named = {f"datasets.{name}": name for name in settings.datasets}
    named |= {f"conditions.{name}.dataset": c.dataset for name, c in settings.conditions.items() if c.dataset}
    for setting, name in named.items():
        if name not in names:
            hint = did_you_mean(name, names) or f" The datasets are: {', '.join(names)}."
            raise ConfigError(
                f"{CONFIG_FILE}: {setting}: no entry of [[sources.cases]] has dataset = '{name}'.{hint}"
            )
    for name in names:
        if alike := [other for other in names if other != name and other.lower() == name.lower()]:
            raise ConfigError(
                f"{CONFIG_FILE}: sources.cases: the datasets '{name}' and '{alike[0]}' differ only in case."
            )
        if settings.conditions and not _conditions_of(settings, name):
            raise ConfigError(
                f"{CONFIG_FILE}: conditions: none is in the dataset '{name}', so its cases would not be used. "
                f'Add one with dataset = "{name}".'
            )
    every = [condition for name in names for condition, _ in _named_conditions(settings, name)]
    for condition in (condition for condition in every if every.count(condition) > 1):
        raise ConfigError(f"{CONFIG_FILE}: conditions: two would be called '{condition}'. Rename one.")


def _named_conditions(settings: Settings, dataset: str) -> Iterator[tuple[str, Condition]]:
    for name, condition in settings.conditions.items():
        if condition.dataset in (None, dataset):
            yield name + ("" if condition.dataset else suffix_of(settings, dataset)), condition


def _conditions_of(settings: Settings, dataset: str) -> dict[str, Condition]:
    return dict(_named_conditions(settings, dataset))


def _dataset_of(settings: Settings, condition: str) -> str | None:
    """None for a name that fits no dataset. It is left to all of them, where an audit says so."""
    key, found = condition.strip().lower(), None
    for name in settings.dataset_names:
        suffix = suffix_of(settings, name).lower()
        if settings.conditions:
            found = name if key in map(str.lower, _conditions_of(settings, name)) else found
        elif key.endswith(suffix) and (suffix or not found):
            found = name
    return found


def settings_of(settings: Settings, dataset: str, files: Source) -> Settings:
    def own(names: Iterable[str]) -> list[str]:
        return [name for name in names if _dataset_of(settings, name) in (None, dataset)]

    cases, measures = settings.cases_of(dataset), settings.measures
    if cases.deaths and len(settings.dataset_names) > 1:
        # Deaths need not have the statuses and the episodes that [cases] gives the other datasets.
        idle = [key for key, column in NEEDED_COLUMNS.items() if column not in files.given]
        cases = cases.model_copy(
            update={k: None for k in idle if getattr(cases, k) == getattr(settings.cases, k)}
        )
    says_which_are_deaths = measures.deaths is not None or any(d.deaths for d in settings.datasets.values())
    chosen = {
        "deaths": own(measures.deaths or []) if says_which_are_deaths and not cases.deaths else None,
        "total_deaths": next(iter(own(filter(None, [measures.total_deaths]))), None),
        "against_births": own(measures.against_births),
        "duration_days": {name: measures.duration_days[name] for name in own(measures.duration_days)},
    }
    changes = {"cases": cases, "conditions": _conditions_of(settings, dataset)}
    return settings.model_copy(update=changes | {"measures": measures.model_copy(update=chosen)})
