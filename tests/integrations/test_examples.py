import subprocess
import sys
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parent.parent.parent / "examples"
PRINTED = {
    "link.py": "輪なげ spelling 輪投げ",
    "pandas_column.py": "腹が立つ",
    "process_pool.py": "経済",
    "spacy_pipeline.py": "自動販売機 merge",
    "own_tokens.py": "辞書",
    "normalize.py": "この景色はすごい",
}


def test_every_example_is_run():
    assert {path.name for path in EXAMPLES.glob("*.py")} == set(PRINTED)


@pytest.mark.parametrize("name", PRINTED)
def test_an_example_runs(jmdict_table, name):
    assert PRINTED[name] in subprocess.check_output([sys.executable, EXAMPLES / name, jmdict_table], encoding="utf-8")
