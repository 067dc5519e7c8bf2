import pytest

from rulec.thesauri import open_thesaurus


@pytest.fixture
def load(tmp_path):
    """Save text or bytes under a name that gives no hint, and open it, with `entries` by id."""

    def load(content, **options):
        path = tmp_path / "thesaurus"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        thesaurus = open_thesaurus(path, **options)
        thesaurus.entries = {entry.id: entry for entry in thesaurus.entries}
        return thesaurus

    return load


@pytest.fixture
def forms():
    """An entry's forms as `spelling:reading`."""
    return lambda entry: " ".join(f"{form.spelling}:{form.reading}" for form in entry.forms)
