import pytest
from report_support import written


@pytest.fixture(scope="session")
def demo_page(demo, tmp_path_factory):
    return written(demo, tmp_path_factory.mktemp("page"), "html")
