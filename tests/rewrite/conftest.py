from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def formal():
    """A small formal corpus."""
    return Path(__file__).with_name("formal.txt")
