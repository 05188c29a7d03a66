import pytest

from midyear.engines.spark.session import open_session
from midyear.settings.engine import EngineSection


@pytest.fixture(scope="session")
def spark(tmp_path_factory):
    """One local Spark for all the tests, far from UTC so that a date that depends on the zone shows."""
    folder = tmp_path_factory.mktemp("spark")
    chosen = {
        "spark.sql.session.timeZone": "Pacific/Auckland",
        "spark.sql.warehouse.dir": str(folder / "warehouse"),
        # The tests end before the optimising compiler would pay for itself.
        "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1",
    }
    with open_session(None, EngineSection(threads=2, memory_limit="2GB", spark=chosen), folder) as (
        session,
        _,
    ):
        yield session
