import codecs
import subprocess
import sys

import pytest

pytest_plugins = ["tests.park"]


@pytest.mark.parametrize(
    ("arguments", "to_file", "marked"),
    [
        (["lookup", "--format=csv"], True, True),
        (["lookup", "--format=csv"], False, False),
        (["lookup", "--format=csv", "--no-bom"], True, False),
        (["lookup", "--format=tsv"], True, False),
        (["lookup", "--format=tsv", "--bom"], False, True),
        (["classes"], True, True),
    ],
)
def test_only_csv_that_starts_a_file_has_a_bom(park_table, tmp_path, arguments, to_file, marked):
    command = [sys.executable, "-m", "rulec", *arguments, park_table]
    with (tmp_path / "out").open("ab") as file:
        result = subprocess.run(command, input="犬".encode(), stdout=file if to_file else subprocess.PIPE, check=True)
    output = result.stdout or (tmp_path / "out").read_bytes()
    assert (output.startswith(codecs.BOM_UTF8), output.count(codecs.BOM_UTF8)) == (marked, marked)
