"""A database's address, with ${NAME} filled in from the environment and its secrets kept apart."""

import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import quote

from ..core.errors import ConfigError
from ..settings import CONFIG_FILE

if TYPE_CHECKING:
    from sqlalchemy import URL

IN_A_FILE = ("sqlite", "duckdb")
_VARIABLE = re.compile(r"\$\{([^}]*)\}")
_SECRET_KEY = re.compile(r"pass|pwd|secret|token|key$|odbc_connect", re.IGNORECASE)
_EXAMPLE = "postgresql://reader:${PASSWORD}@db.example.org/registry"


@dataclass(frozen=True)
class Address:
    url: "URL" = field(repr=False)
    name: str = field(compare=False)  # as messages and the warehouse show it: no user, password or option

    @property
    def backend(self) -> str:
        return self.url.get_backend_name().replace("mariadb", "mysql")

    def without_secrets(self, message: str) -> str:
        """A driver may repeat what it was given."""
        options = self.url.normalized_query.items()
        secrets = [
            self.url.password,
            *(v for key, values in options if _SECRET_KEY.search(key) for v in values),
        ]
        for secret in sorted(filter(None, secrets), key=len, reverse=True):
            message = message.replace(secret, "***").replace(quote(secret, safe=""), "***")
        return message


def of_file(backend: str, path: Path, name: str) -> Address:
    from sqlalchemy import URL

    return Address(URL.create(backend, database=str(path.resolve())), name)


def _filled_in(template: str, setting: str) -> str:
    def value(found: re.Match[str]) -> str:
        if not re.fullmatch(r"\w+", found[1]):
            raise ConfigError(f"{setting}: ${{…}} takes only the name of an environment variable.")
        if found[1] not in os.environ:
            raise ConfigError(f"{setting}: the environment variable {found[1]} is not set.")
        # In a password or an option, @ and & are letters like any other.
        is_text = "@" in template[found.end() :] or "?" in template[: found.start()]
        return quote(os.environ[found[1]], safe="") if is_text else os.environ[found[1]]

    return _VARIABLE.sub(value, template)


def parse_address(template: str, folder: Path, source: str) -> Address:
    from sqlalchemy import make_url
    from sqlalchemy.exc import ArgumentError

    setting = f"{CONFIG_FILE}: sources.{source}.database"
    text = _filled_in(template.strip(), setting)
    if in_file := re.fullmatch(rf"({'|'.join(IN_A_FILE)})(?:\+\w+)?:///(.+)", text, re.IGNORECASE):
        path = folder / in_file[2]
        if not path.is_file():
            raise ConfigError(f"{setting}: there is no file {in_file[2]}.")
        return of_file(in_file[1].lower(), path, Path(in_file[2]).as_posix())
    try:
        url = make_url(text)
    except (ArgumentError, ValueError):
        url = None
    # The rest of a password that holds @ would be taken for the host, and shown.
    if (
        not url
        or "@" in f"{url.host}{url.database}{''.join(url.query)}"
        or url.get_backend_name() in IN_A_FILE
    ):
        raise ConfigError(
            f"{setting} is not an address such as {_EXAMPLE} or sqlite:///registry.db. "
            "An @ in a password is written %40, unless it comes from ${…}."
        )
    driver = re.sub(r"^postgres(ql)?$", "postgresql+psycopg", url.drivername.lower())
    place = ":".join(str(part) for part in (url.host, url.port) if part)
    return Address(url.set(drivername=driver), "/".join(filter(None, [place, url.database])) or driver)
