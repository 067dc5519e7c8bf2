"""The tutorial and the guides are run as a reader would run them, from top to bottom."""

import os
import shlex
import shutil
import subprocess
import sys

import pytest

from tests.manual import ROOT, blocks, page_name

TUTORIAL = ROOT / "docs/tutorial.md"


@pytest.fixture
def follow(tmp_path, jmdict_table):
    """Runs a command in a folder that is like a checkout. The pages do not compile JMdict if its table is there."""
    for folder in ("examples", "lexicons"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    (tmp_path / "out").mkdir()
    (tmp_path / "out/ipadic-jmdict.rulec").symlink_to(jmdict_table.resolve())

    def follow(*command):
        environment = os.environ | {"PYTHONPATH": str(ROOT)}
        result = subprocess.run(
            command, cwd=tmp_path, env=environment, input="", capture_output=True, encoding="utf-8", check=False
        )
        assert result.returncode == 0, result.stderr
        assert "Traceback" not in result.stderr
        assert "Error:" not in result.stderr
        return result.stdout

    return follow


def script(page):
    rulec = f'rulec() {{ {shlex.quote(sys.executable)} -m rulec "$@"; }}'
    return "\n".join(["set -euo pipefail", rulec, *blocks(page, "sh")])


@pytest.mark.parametrize("page", [TUTORIAL, *sorted(ROOT.glob("docs/guides/*.md"))], ids=page_name)
def test_its_commands_work(page, follow, tmp_path):
    printed = follow("bash", "-c", script(page))
    written = [path for path in (tmp_path / "out").iterdir() if not path.is_symlink()]
    assert printed or written
    assert [path.name for path in written if not path.stat().st_size] == []
    if page.name == "correcting.md":
        assert "[3.20" in printed.partition("新しい機械")[2].partition("弟は")[0]
        assert "[2.10" in printed.partition("弟は")[2].partition("words ")[0]


def test_the_tutorials_python_prints_what_it_shows(follow):
    (program,) = blocks(TUTORIAL, "python")
    assert follow(sys.executable, "-c", program) == blocks(TUTORIAL, "text")[-1]
