"""[warnings]: which are known and harmless here, and which stop a run."""

from collections.abc import Collection

from ..core.errors import ConfigError, did_you_mean
from ..core.warning import RunWarning, as_code
from .base import Section

EVERY_CODE = "*"


def _names(entries: list[str], warning: RunWarning) -> bool:
    """An entry is a code, and after a colon any words that the message must hold."""
    message = f"{warning.message}\n{warning.unabridged}".casefold()
    return any(
        as_code(code) in (EVERY_CODE, warning.code) and words.strip().casefold() in message
        for code, _, words in (entry.partition(":") for entry in entries)
    )


class WarningsSection(Section):
    accept: list[str] = []
    stop: list[str] = []

    def accepts(self, warning: RunWarning) -> bool:
        return _names(self.accept, warning)

    def stops(self, warning: RunWarning) -> bool:
        return _names(self.stop, warning) and not self.accepts(warning) and warning.kind.get("stops", True)

    def refuse_unknown(self, codes: Collection[str], file: str) -> None:
        """A misspelt code under `stop` would let through what it was meant to stop."""
        for key in ("accept", "stop"):
            for code in (as_code(entry.partition(":")[0]) for entry in getattr(self, key)):
                if code != EVERY_CODE and code not in codes:
                    raise ConfigError(
                        f"{file}: warnings.{key}: no warning has the code '{code}'.{did_you_mean(code, codes)}"
                    )
