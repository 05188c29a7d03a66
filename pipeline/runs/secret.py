"""The project's secret, which keys the noise of `[release] method = "perturb"`."""

import hashlib
import json
import os
import secrets
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from pydantic import SecretStr

from ..core.engine import Engine
from ..core.errors import ConfigError, DataError, MidyearError
from ..core.folders import private_folder
from ..core.table import Step, Table
from ..release.tables import SECRET
from . import disk
from .history import History
from .options import output_folder

SECRET_FILE, VARIABLE = "release.secret", "MIDYEAR_RELEASE_SECRET"
COMMENT = "# The secret behind the noise in this project's released counts. Back it up. Never publish it.\n"


def secret_step(folder: Path, checked: SecretStr | None = None) -> Step:
    def build(db: Engine) -> None:
        import pyarrow as pa

        secret = checked or _find(folder) or _make(folder)
        # Unlike a table, a reader does not show its rows in a traceback.
        db.load(SECRET, pa.table({"secret": [secret.get_secret_value()]}).to_reader())

    return Step(name=SECRET, after_results=True, build=build)


def with_checked_secret(plan: Sequence[Table], folder: Path, history: History, accept: bool) -> list[Table]:
    """If the plan needs the secret, settle it now, before the long build."""
    return [secret_step(folder, _checked(folder, history, accept)) if t.name == SECRET else t for t in plan]


def _checked(folder: Path, history: History, accept: bool) -> SecretStr:
    """A run records its secret's fingerprint, and after that those which --new-secret has given up."""
    histories = [history]
    with suppress(OSError, MidyearError):  # a run with its own --output may be unable to read it
        histories.append(History(output_folder(folder)))
        histories[-1].settle()
    records = {h.output: run.details["secret"] for h in histories if (run := h.last_with_secret())}
    given_up = {mark for record in records.values() for mark in record[1:]}
    known = {record[0]: output for output, record in records.items() if record[0] not in given_up}
    secret = _find(folder)
    others = [mark for mark in known if not secret or _fingerprint(secret, mark[:32]) != mark]
    if others and not accept:
        found = f"{VARIABLE} is not set and {folder / SECRET_FILE} is missing"
        if secret:
            found = f"the one in {VARIABLE if _variable() else folder / SECRET_FILE} is different"
        raise DataError(
            f"The last release in {known[others[0]]} was made with a secret, but {found}. A new secret draws new "
            "noise, and a reader with both releases could average them to get closer to the true counts. "
            f"Restore {SECRET_FILE} from a backup, or set {VARIABLE} to the old secret. "
            "To go on with a new one, run once with --new-secret."
        )
    secret = secret or _make(folder)
    mark = next((m for m in known if m not in others), None) or _fingerprint(secret, secrets.token_hex(16))
    history.runs[-1].details["secret"] = [mark, *sorted(given_up.union(others))]
    return secret


def _fingerprint(secret: SecretStr, salt: str) -> str:
    """Slow, so that a reader of the history cannot try many guesses."""
    return (
        salt + hashlib.pbkdf2_hmac("sha256", secret.get_secret_value().encode(), salt.encode(), 600_000).hex()
    )


def _variable() -> bytes:
    return os.fsencode(os.environ.get(VARIABLE, "").strip())


def _find(folder: Path) -> SecretStr | None:
    path = folder / SECRET_FILE
    try:
        secret = _without_comments(_variable() or path.read_bytes())
    except OSError as error:
        if not os.path.lexists(path):  # a broken link is not to be replaced
            return None
        raise ConfigError(
            f"{path} cannot be read ({error.strerror}). Make it readable, or set {VARIABLE}."
        ) from None
    if not secret:
        raise ConfigError(
            f"{VARIABLE if _variable() else path} holds no secret: it is empty, or each line starts with #. "
            "Restore the secret, or remove this if there never was one."
        )
    return secret


def _without_comments(content: bytes) -> SecretStr:
    text = content.decode(json.detect_encoding(content), "backslashreplace")  # PowerShell writes UTF-16
    lines = map(str.strip, text.splitlines())
    return SecretStr("\n".join(line for line in lines if line and not line.startswith("#")))


def _make(folder: Path) -> SecretStr:
    path = folder / SECRET_FILE
    try:
        with private_folder(folder, ".secret-") as drafts:
            new = drafts / SECRET_FILE
            new.touch(0o600)
            new.write_text(f"{COMMENT}{secrets.token_hex(32)}\n", encoding="utf-8")
            disk.prepare(new, like=new)
            try:
                os.link(new, path)  # unlike a rename, it leaves the file of a run that got there first
            except OSError:
                if not path.exists():  # some file systems have no links
                    new.rename(path)
    except OSError as error:
        raise ConfigError(
            f"The release needs a secret, and {path} cannot be written ({error.strerror}). "
            f"Set {VARIABLE} to a long random text, and keep it the same for every run."
        ) from None
    return _find(folder) or _make(folder)
