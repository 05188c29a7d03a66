"""[engine]: the resources that a run may use, and where Spark is."""

from typing import Any, Self

from pydantic import PositiveInt, field_validator, model_validator

from .base import Section, Text


def _dotted(settings: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    """TOML reads an unquoted spark.executor.memory as three nested tables."""
    flat: dict[str, Any] = {}
    for key, value in settings.items():
        flat |= _dotted(value, f"{prefix}{key}.") if isinstance(value, dict) else {prefix + key: value}
    return flat


class EngineSection(Section):
    threads: PositiveInt | None = None
    memory_limit: str | None = None
    master: str | None = None
    connect: str | None = None
    spark_schema: str | None = None
    spark: dict[str, Text] = {}

    @field_validator("spark", mode="before")
    @classmethod
    def _flatten(cls, given: Any) -> Any:
        return _dotted(given) if isinstance(given, dict) else given

    @model_validator(mode="after")
    def _one_address(self) -> Self:
        if self.master and self.connect:
            raise ValueError("give master or connect, not both")
        if (self.master or "").startswith("sc://"):
            raise ValueError("a Spark Connect address goes under connect, not master")
        if self.connect and not self.connect.startswith("sc://"):
            raise ValueError("connect must be an address such as sc://host:15002")
        for key, ours in (("spark.master", "master"), ("spark.remote", "connect")):
            if key in self.spark:
                raise ValueError(f"give {key} as {ours}, directly under [engine]")
        return self
