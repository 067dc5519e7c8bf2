import codecs
import os
import re
import subprocess
import sys

import pytest
from click.testing import CliRunner

from rulec.cli import main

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


@pytest.mark.parametrize(
    "arguments",
    [
        "coverage TABLE --html OTHER TEXT",
        "analyze --lattice OTHER TEXT",
        "analyze --train OTHER TEXT",
        "normalize --store OTHER TEXT",
        "reference index -o OTHER TEXT",
        "mine -o OTHER TEXT",
        "mine -o NEW --user-dictionary OTHER TEXT",
        "mine -o NEW --draw 犬 OTHER TEXT",
        "mine -o NEW --user-dictionary NEW TEXT",
        "segmenter train -o OTHER TEXT",
        "segmenter train -o FOLDER TEXT",
        "normalize --store FOLDER TEXT",
    ],
)
def test_a_slip_in_an_output_loses_nothing(park_table, write, tmp_path, arguments):
    names = {"TEXT": write("a.txt", "犬 が 走る\n"), "OTHER": write("b.txt", "猫 が 寝る\n"), "TABLE": park_table}
    names |= {"NEW": tmp_path / "new", "FOLDER": f"{tmp_path}/new/"}
    result = CliRunner().invoke(main, [str(names.get(word, word)) for word in arguments.split()])
    assert result.exit_code == 1
    assert re.search("would replace|it is a folder|not a rule store", result.stderr)
    assert {path.read_text("utf-8") for path in tmp_path.iterdir()} == {"犬 が 走る\n", "猫 が 寝る\n"}


@pytest.mark.parametrize("arguments", [["coverage", "TABLE", "--html"], ["analyze", "--lattice"]])
def test_a_command_replaces_its_own_output(park_table, write, tmp_path, arguments):
    command = [str(park_table if word == "TABLE" else word) for word in arguments]
    for text in "犬", "猫":
        assert CliRunner().invoke(main, [*command, f"{tmp_path}/out", str(write("a.txt", text))]).exit_code == 0
        assert text in (tmp_path / "out").read_text("utf-8")


def test_a_command_does_not_read_its_own_output(park_table, write):
    with (path := write("a.txt", "")).open("ab") as file:
        command = [sys.executable, "-m", "rulec", "lookup", park_table, path]
        assert b"also where the output goes" in subprocess.run(command, stdout=file, stderr=subprocess.PIPE).stderr


def test_normalize_cannot_command_a_terminal(run, write):
    pty = pytest.importorskip("pty")
    path = write("a.txt", "\x1b]0;題\x07猫\n")
    assert run("normalize", path).stdout == "\x1b]0;題\x07猫\n"
    screen, terminal = pty.openpty()
    subprocess.run([sys.executable, "-m", "rulec", "normalize", path], stdout=terminal, check=True)
    assert os.read(screen, 1000).decode() == "␛]0;題␇猫\r\n"
    os.close(screen)
    os.close(terminal)
