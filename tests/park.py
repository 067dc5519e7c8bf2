"""Fixtures for a small thesaurus with a class hierarchy. A test module asks for them with `pytest_plugins`."""

from pathlib import Path

import pytest

import rulec

THESAURUS = Path(__file__).parent / "data" / "park.tsv"


@pytest.fixture(scope="session")
def park_table(compiled):
    return compiled("park", "--thesaurus", THESAURUS, "--no-evidence")


@pytest.fixture(scope="session")
def park_table_for(compiled):
    """`park_table_for(analyzer)` is the same table for another analyzer."""
    return lambda name: compiled(f"park-{name}", "--analyzer", name, "--thesaurus", THESAURUS, "--no-evidence")


@pytest.fixture(scope="session")
def park_paper_table(compiled):
    return compiled("park-paper", "--thesaurus", THESAURUS, "--method", "paper")


@pytest.fixture(scope="session")
def park(park_table):
    return rulec.load(park_table)


@pytest.fixture
def write(tmp_path):
    """`write(name, text)` is the path of a new file."""

    def write(name, text, encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return write
