"""[release]: how small counts are protected."""

from typing import Literal

from pydantic import PositiveInt

from .base import Section


class ReleaseSection(Section):
    threshold: PositiveInt = 10
    method: Literal["suppress", "round"] = "suppress"
    protect_unknown: bool = True
