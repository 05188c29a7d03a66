"""[cases]: which reports count, and the dates that they cover."""

from typing import Annotated, Literal

from pydantic import AfterValidator, NonNegativeInt

from .base import Day, Section, Text, in_order


class CasesSection(Section):
    statuses: list[Text] | None = None
    row_per_code: bool = False
    episode_days: NonNegativeInt | None = None
    covers: Annotated[tuple[Day, Day], AfterValidator(in_order)] | None = None
    weeks: Literal["iso", "mmwr"] = "iso"
