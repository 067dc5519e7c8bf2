import shutil
from functools import cache
from pathlib import Path

import pytest

from rulec.analyzers import open_analyzer
from rulec.errors import SetupError

REBUILT_JUMAN = Path(__file__).parents[2] / "out" / "juman"


@pytest.fixture(autouse=True)
def private_cache(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.getbasetemp() / "cache"))


@pytest.fixture(scope="session")
def analyzer_of():
    """`analyzer_of(name)` opens an analyzer, or skips the test if Debian's package of it is absent."""

    @cache
    def analyzer_of(name):
        if name in ("juman", "chasen") and not shutil.which(name):
            pytest.skip(f"{name} is not installed")
        if name.startswith("/") and not Path(name).exists():
            pytest.skip(f"{name} is not installed")
        return open_analyzer(REBUILT_JUMAN if name == "juman" and (REBUILT_JUMAN / "jumanrc").exists() else name)

    return analyzer_of


@pytest.fixture(scope="session")
def tokenizer_of(analyzer_of):
    @cache
    def tokenizer_of(name):
        try:
            return analyzer_of(name).tokenizer()
        except SetupError as error:
            if "tools/setup/build-juman" in error.remedy:
                pytest.skip("this JUMAN does not work: run tools/setup/build-juman")
            raise

    return tokenizer_of
