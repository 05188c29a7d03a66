"""[release]: how small counts are protected."""

from typing import Literal

from pydantic import PositiveInt

from .base import Section

REASONS_WARNING = (
    "give_reasons is on, so the export says which hidden counts are small. From that, many of them can be worked "
    "out. Do not publish it, or remove give_reasons under [release] and run again."
)


class ReleaseSection(Section):
    threshold: PositiveInt = 10
    method: Literal["suppress", "round", "perturb"] = "suppress"
    protect_unknown: bool = True
    give_reasons: bool = False
