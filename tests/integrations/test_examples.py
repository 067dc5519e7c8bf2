import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parent.parent.parent / "examples"
PRINTED = {
    "link.py": "輪なげ spelling 輪投げ",
    "pandas_column.py": "腹が立つ",
    "pandas_table.py": "腹が立つ",
    "pipe.py": "['雨', '降る', '傘', '買う']",
    "process_pool.py": "経済",
    "spacy_pipeline.py": "自動販売機 merge",
    "own_tokens.py": "辞書",
    "normalize.py": "この景色はすごい",
}


def test_the_spacy_example_needs_no_sudachi(jmdict_table):
    program = "import runpy, sys; sys.modules['sudachipy'] = None; del sys.argv[0]; runpy.run_path(sys.argv[0])"
    command = [sys.executable, "-c", program, EXAMPLES / "spacy_pipeline.py", jmdict_table]
    assert PRINTED["spacy_pipeline.py"] in subprocess.check_output(command, encoding="utf-8")


def test_every_example_is_run():
    assert {path.name for path in EXAMPLES.glob("*.py")} == set(PRINTED)


@pytest.mark.parametrize("name", [name for name in PRINTED if name != "spacy_pipeline.py"])
def test_an_example_runs(jmdict_table, name):
    assert PRINTED[name] in subprocess.check_output([sys.executable, EXAMPLES / name, jmdict_table], encoding="utf-8")


@pytest.mark.skipif(not shutil.which("node"), reason="Node.js is not installed")
def test_javascript_slices_its_own_strings_with_the_offsets(jmdict_table):
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
    command = ["node", EXAMPLES / "pipe.mjs", jmdict_table]
    printed = subprocess.check_output(command, encoding="utf-8", env=environment, timeout=60)
    assert printed.splitlines() == ["寿司 寿司", "食べ 食べる", "輪なげ 輪投げ", "遊ん 遊ぶ"]
