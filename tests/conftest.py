import subprocess
import sys
from pathlib import Path

import pytest
from filelock import FileLock
from hypothesis import settings

from tests.browser import CHROMIUM, browser_tab

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="session", autouse=True)
def own_cache(tmp_path_factory, worker_id):
    """All test processes share one cache, which is not the user's."""
    base = tmp_path_factory.getbasetemp()
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str((base if worker_id == "master" else base.parent) / "cache"))
        yield


@pytest.fixture(scope="session")
def shared():
    """The folder of evaluation data and tools that lies beside the checkout."""
    folder = ROOT.parent / "shared"
    if not (folder / "data").is_dir():
        pytest.skip("../shared is absent")
    return folder


@pytest.fixture(scope="session")
def run():
    """Run `rulec` as a user does. Any traceback fails the test, and so does an unexpected exit status."""

    def run(*arguments, stdin="", ok=True, **options):
        command = [sys.executable, "-m", "rulec", *map(str, arguments)]
        result = subprocess.run(command, input=stdin, capture_output=True, encoding="utf-8", **options)
        assert "Traceback" not in result.stderr, result.stderr
        assert (result.returncode == 0) == ok, result.stderr
        return result

    return run


@pytest.fixture(scope="session")
def compiled(tmp_path_factory, worker_id, run):
    """`compiled(name, *options)` is the path of a table, compiled once for all test processes."""
    base = tmp_path_factory.getbasetemp()
    folder = base if worker_id == "master" else base.parent

    def compiled(name, *options):
        path = folder / f"{name}.rulec"
        with FileLock(f"{path}.lock"):
            if not path.exists():
                run("compile", *options, "-o", path)
        return path

    return compiled


@pytest.fixture(scope="session")
def jmdict_table(compiled, request):
    """The whole of IPADIC × JMdict, by the default method."""
    return Path(request.config.getoption("--jmdict-table") or compiled("ipadic-jmdict")).resolve()


@pytest.fixture(scope="session")
def tab(tmp_path_factory):
    """One browser serves all the tests of a process."""
    if not CHROMIUM:
        pytest.skip("Chromium is not installed")
    with browser_tab(tmp_path_factory.mktemp("chromium")) as tab:
        yield tab


def pytest_addoption(parser):
    parser.addoption("--jmdict-table", help="an IPADIC × JMdict table to use, to save compiling one")
