from pathlib import Path

import pytest


@pytest.fixture
def case(warehouse):
    """Load a file of `cases/`, as station X unless another or None is given."""

    def load(name, **options):
        path = Path(__file__).parent / "cases" / name
        return warehouse.ingest(path, **{"station": "X"} | options)

    return load
