import datetime
import tempfile
from contextlib import closing
from pathlib import Path

import pytest
from harness import InMemory, empty_engine

from midyear.settings import load_settings
from midyear.sources.landing.accounting import tally
from midyear.sources.landing.fractions import allowing_fractions
from midyear.sources.landing.land import land
from midyear.sources.project import open_project


class Landing(InMemory):
    """A project whose sources are landed and tallied, with no model built."""

    def land(self):
        self.close()
        self.engine, settings = empty_engine(), load_settings(self.folder)
        self.scratch = tempfile.TemporaryDirectory()
        opened = open_project(self.folder, settings, datetime.date.today(), Path(self.scratch.name))
        opened = allowing_fractions(self.engine, opened)
        self.found = list(opened.warnings)
        for name, source in opened.sources.items():
            land(self.engine, source, opened.sources, opened.settings)
            self.found += tally(self.engine, source, f"landed.{name}", None, settings.max_rejected)
        return self

    def added_up(self, source="cases", figure="count"):
        return self.value(f'select sum("{figure}") from landed.{source} where set_aside is null')

    @property
    def codes(self):
        return {warning.code for warning in self.found}

    def warning(self, code):
        return "\n".join(warning.message for warning in self.found if warning.code == code)


@pytest.fixture
def landing(tmp_path):
    with closing(Landing(tmp_path / "project")) as project:
        yield project
