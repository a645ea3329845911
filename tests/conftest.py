"""What every test shares."""

import pytest


@pytest.fixture(autouse=True, scope="session")
def _apart_from_the_users_dagster():
    with pytest.MonkeyPatch.context() as patch:
        for name in ("DAGSTER_HOME", "FARE_ALLIANCE_CLUSTER", "FARE_ALLIANCE_SCENARIOS"):
            patch.delenv(name, raising=False)
        yield
