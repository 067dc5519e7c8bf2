"""`rulec lookup` as a process: pipes, signals, terminals and shells."""

import json
import os
import pty
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest

import rulec

pytest_plugins = ["tests.park"]

PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}


def start(table, *arguments, **options):
    command = [sys.executable, "-m", "rulec", "lookup", table, *arguments]
    return subprocess.Popen(command, **PIPES | options, start_new_session=True)


def test_odd_lines_are_just_text(run, park_table):
    lines = ["犬\0猫", "", " \t　", "👨‍👩‍👧犬😀", "犬\u2028猫\x85\x0c"]
    output = run("lookup", park_table, "--format", "jsonl", stdin="\n".join(lines)).stdout
    records = [json.loads(line) for line in output.splitlines()]
    assert [record["text"] for record in records] == lines
    assert [[match["start"] for match in record["matches"]] for record in records] == [[0, 2], [], [], [5], [0, 2]]


def test_a_line_of_ten_megabytes(run, park_paper_table, write):
    text = "犬。" + "😀。" * 20_000 + "ー" * 50_000 + ("\t" * 997 + "猫") * 10_000
    assert len(text.encode()) > 10_000_000
    record = json.loads(run("lookup", park_paper_table, write("long.txt", text), "--format", "jsonl").stdout)
    assert record["text"] == text
    assert [text[match["start"] : match["end"]] for match in record["matches"]] == ["犬"] + ["猫"] * 10_000


@pytest.mark.parametrize(("name", "problem"), [("absent.txt", "cannot read the file"), ("empty", "there is no text")])
def test_a_bad_second_file_is_found_before_any_output(run, park_table, write, tmp_path, name, problem):
    (tmp_path / "empty").mkdir()
    result = run("lookup", park_table, write("a.txt", "犬"), tmp_path / name, "--format", "tsv", ok=False)
    assert result.stdout == ""
    assert result.stderr.startswith(f"Error: {tmp_path / name}: {problem}")
    assert result.stderr.count("\n") == 1


@pytest.mark.parametrize(("options", "line"), [((), "犬\n"), (("--field", "t"), '{"t": "犬"}\n')])
def test_each_line_is_answered_at_once_and_ctrl_c_is_quiet(park_table, options, line):
    with start(park_table, "--format", "jsonl", *options) as process:
        for _ in range(2):
            process.stdin.write(line.encode())
            process.stdin.flush()
            assert json.loads(process.stdout.readline())["matches"][0]["surface"] == "犬"
        os.killpg(process.pid, signal.SIGINT)
        assert (process.stderr.read(), process.wait()) == (b"", 130)


def test_a_pipe_goes_on_after_a_bad_record(park_table):
    with start(park_table, "--field", "t") as process:
        for line, linked in [("{", False), ('{"t": 123}', False), ('{"t": "犬"}', True)]:
            process.stdin.write(f"{line}\n".encode())
            process.stdin.flush()
            answer = json.loads(process.stdout.readline())
            assert (bool(answer["matches"]), "error" not in answer) == (linked, linked)
        assert b"2 of 3 records" in process.communicate()[1]
    assert process.returncode == 1


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGHUP])
def test_a_terminated_command_leaves_no_temporary_file(jmdict_table, tmp_path, ending):
    with subprocess.Popen(
        [sys.executable, "-m", "rulec", "export", jmdict_table, "-o", tmp_path / "rules.tsv"]
    ) as process:
        while process.poll() is None and not list(tmp_path.iterdir()):
            time.sleep(0.01)
        process.send_signal(ending)
    assert (process.returncode, list(tmp_path.iterdir())) == (128 + ending, [])


@pytest.mark.parametrize("workers", ["1", "2"])
def test_a_fault_in_the_analyzer_is_not_blamed_on_the_table(park_table, workers):
    program = "from rulec.analyzers.mecab import MecabAnalyzer\nMecabAnalyzer.tokenizer = lambda self: {}['lost']\n"
    command = [
        sys.executable,
        "-c",
        f"{program}from rulec.cli import main\nmain()",
        "lookup",
        park_table,
        "--no-informal",
    ]
    result = subprocess.run([*command, "--workers", workers], input="犬", capture_output=True, encoding="utf-8")
    assert result.stderr.startswith("Error: KeyError('lost'). This arose while linking")
    assert (result.returncode, result.stderr.count("\n")) == (1, 1)


@pytest.mark.parametrize("workers", ["1", "2"])
@pytest.mark.parametrize("ending", ["pipe", "interrupt"])
def test_a_long_run_ends_quietly(park_paper_table, write, workers, ending):
    with start(park_paper_table, write("a.txt", "犬と猫\n" * 200_000), "--workers", workers) as process:
        assert process.stdout.readline().decode() == "犬と猫\n"
        if ending == "pipe":
            process.stdout.close()
        else:
            os.killpg(process.pid, signal.SIGINT)
            process.stdout.read()
        # The workers hold standard error open too, so this also waits for them.
        assert (process.stderr.read(), process.wait()) == (b"", 141 if ending == "pipe" else 130)


@pytest.mark.parametrize(
    ("environment", "coloured"), [({}, True), ({"NO_COLOR": "1"}, False), ({"TERM": "dumb"}, False)]
)
def test_colour_in_a_terminal(park_paper_table, write, environment, coloured):
    ours, theirs = pty.openpty()
    plain = os.environ | {"TERM": "xterm", "NO_COLOR": "", "FORCE_COLOR": ""}
    with start(park_paper_table, write("a.txt", "輪なげ"), stdout=theirs, env=plain | environment):
        os.close(theirs)
        shown = b""
        with suppress(OSError):  # how Linux reports the end of a terminal
            while more := os.read(ours, 4096):
                shown += more
    os.close(ours)
    assert "輪投げ" in shown.decode()
    assert (b"\x1b[" in shown) == coloured


@pytest.mark.parametrize("forced", ["", "1"])
def test_colour_in_a_pipe_only_when_forced(run, park_paper_table, forced):
    environment = os.environ | {"NO_COLOR": "", "FORCE_COLOR": forced}
    assert ("\x1b[" in run("lookup", park_paper_table, stdin="輪なげ", env=environment).stdout) == bool(forced)


def test_the_first_answer_imports_nothing_heavy(run, park_table):
    environment = os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}
    log = run("lookup", park_table, "--format", "jsonl", stdin="犬", env=environment).stderr
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "fugashi" in imported
    heavy = {
        "numpy",
        "jinja2",
        "rich",
        "lxml",
        "multiprocessing",
        "spacy",
        "rulec.compiler.pipeline",
        "rulec.files.records",
        "rulec.formats.page",
        "rulec.formats.offsets",
    }
    assert not imported & heavy


COMPLETING = {
    "bash": 'eval "$(_RULEC_COMPLETE=bash_source rulec)"; COMP_WORDS=(rulec lookup table --format co); COMP_CWORD=4; '
    '_rulec_completion rulec; echo "${COMPREPLY[@]}"',
    "fish": '_RULEC_COMPLETE=fish_source rulec | source; complete -C "rulec lookup table --format co"',
}


@pytest.mark.parametrize("shell", COMPLETING)
def test_shell_completion(shell, tmp_path):
    if not shutil.which(shell):
        pytest.skip(f"{shell} is not installed")
    environment = {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}", "HOME": str(tmp_path)}
    result = subprocess.run([shell, "-c", COMPLETING[shell]], env=environment, capture_output=True, text=True)
    assert result.stdout.split() == ["conllu"], result.stderr


def test_version(run):
    assert run("--version").stdout.startswith(f"rulec, version {rulec.__version__}")
