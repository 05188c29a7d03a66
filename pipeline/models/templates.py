"""Rendering model files with strict Jinja."""

import re
from collections.abc import Callable, Iterable
from functools import cache, partial
from pathlib import Path
from statistics import NormalDist
from types import CodeType
from typing import Any

import jinja2

from ..errors import ConfigError
from ..names import ident, literal
from ..project import Project
from ..sources.definitions import SUBJECTS
from ..sources.values.parsed import OPEN_AGE
from . import columns

MACRO_NAME = re.compile(r"{%-?\s*macro\s+([a-zA-Z]\w*)")


class Skipped(Exception):
    """The model has no place in this project, for the reason given."""


def skip_unless(test: object, reason: str) -> str:
    if not test:
        raise Skipped(reason)
    return ""


def read_sql(path: Path, shown_as: str) -> str:
    try:
        return path.read_text(encoding="utf-8-sig")
    except UnicodeDecodeError as error:
        raise ConfigError(f"{shown_as} is not UTF-8 text. Save it as UTF-8.") from error


def _environment() -> jinja2.Environment:
    return jinja2.Environment(undefined=jinja2.StrictUndefined, autoescape=False)


@cache
def _compiled(text: str) -> CodeType:
    return _environment().compile(text)


class Renderer:
    def __init__(self, project: Project, engine: str, has: Callable[[str], bool]) -> None:
        rates = project.settings.rates
        alpha = round(1 - rates.confidence, 12)
        self.names: dict[str, Any] = {
            "settings": project.settings,
            "engine": engine,
            "per": literal(rates.per),
            "alpha": literal(alpha),
            "z": literal(NormalDist().inv_cdf(1 - alpha / 2)),
            "as_of": literal(project.as_of),
            "open_age": OPEN_AGE,
            "has": has,
            "given": lambda name, column: name in project.sources and column in project.sources[name].given,
            "entries": lambda name: project.sources[name].entries if name in project.sources else (),
            "skip_unless": skip_unless,
            "ident": ident,
            "literal": literal,
            **{
                name: getattr(columns, name)
                for name in ("cols", "same", "with_totals", "totals_over", "rows")
            },
        }
        for subject in SUBJECTS:
            self.names |= subject.template_names(project.settings, project.sources)
        self._own: dict[str, Any] = {}
        self._jinja = _environment()
        self._jinja.globals.update(self.names)

    def add_macros(self, files: Iterable[tuple[Path, str]], *, own: bool = False) -> None:
        """Offer each macro by name. Its file is compiled when first used.

        A project's `own` are seen by its own files alone, where they hide any built-in name. So a macro that a later
        release adds cannot clash with one that the project already has.
        """
        names = self._own if own else self._jinja.globals
        for path, shown_as in files:
            text = read_sql(path, shown_as)
            module = cache(
                partial(self._guarded, shown_as, lambda text=text: self._template(text, own).module)
            )
            for name in MACRO_NAME.findall(text):
                if name in names:
                    raise ConfigError(f"{shown_as}: the name of the macro '{name}' is already taken.")
                names[name] = partial(_call_macro, module, name)

    def render(self, text: str, shown_as: str, *, own: bool = False) -> str:
        return self._guarded(shown_as, lambda: self._template(text, own).render())

    def _template(self, text: str, own: bool) -> jinja2.Template:
        names = self._jinja.make_globals(self._own if own else None)
        return jinja2.Template.from_code(self._jinja, _compiled(text), names)

    @staticmethod
    def _guarded(shown_as: str, action: Callable[..., Any]) -> Any:
        try:
            return action()
        except jinja2.TemplateSyntaxError as error:
            raise ConfigError(f"{shown_as}, line {error.lineno}: {error.message}") from error
        except (jinja2.TemplateError, TypeError, ValueError, ArithmeticError, LookupError) as error:
            raise ConfigError(f"{shown_as}: {error}") from error


def _call_macro(module: Callable[[], Any], name: str, /, *arguments: Any, **options: Any) -> Any:
    return getattr(module(), name)(*arguments, **options)
