"""The labels that are known without reading a record, and so can name no one."""

from collections.abc import Iterator

from ...core.names import texts_in
from ...readers.text import tidy
from ...settings import Settings
from ..datasets import suffix_of
from ..values.spellings import special_words, spellings


def known_labels(settings: Settings) -> list[str]:
    """The known spellings and the config's words, each also as a dataset's condition would have it."""
    words = {*special_words("sex"), *spellings()["harmless"], "female", "male"}
    words.update(_texts(settings.model_dump(exclude_defaults=True, exclude={"sources", "engine"})))
    for entry in (entry for entries in settings.sources.values() for entry in entries):
        words.update(_texts([entry.values, entry.constants]), *map(texts_in, entry.derive.values()))
        words.update(texts_in(entry.where or ""))
    suffixes = {"", *(suffix_of(settings, name) for name in settings.dataset_names)}
    return sorted({tidy(word) + suffix for word in words for suffix in suffixes})


def _texts(setting: object) -> Iterator[str]:
    if isinstance(setting, str):
        yield setting
    elif isinstance(setting, dict | list | tuple):
        for part in setting.items() if isinstance(setting, dict) else setting:
            yield from _texts(part)
