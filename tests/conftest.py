import pytest
from hypothesis import HealthCheck, settings
from support import Project

from midyear.models import graph

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture
def project(tmp_path):
    """An empty project folder to write files into and run."""
    return Project(tmp_path / "project")


@pytest.fixture
def break_model(monkeypatch):
    """Replaces some text of a built-in model for one test."""
    read_sql = graph.read_sql

    def replace(file, right, wrong):
        def broken(path, shown_as):
            text = read_sql(path, shown_as)
            assert path.name != file or right in text
            return text.replace(right, wrong) if path.name == file else text

        monkeypatch.setattr(graph, "read_sql", broken)

    return replace


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    """The demo project, run once. Tests only read it."""
    from midyear.demo.project import write_demo

    built = Project(tmp_path_factory.mktemp("demo") / "demo")
    write_demo(built.folder)
    return built.run()
