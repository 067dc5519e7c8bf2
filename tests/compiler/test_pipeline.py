import json
import os
import resource
import signal
import subprocess
import sys

import pytest

import rulec

WORDS = """輪なげ,,,,名詞,一般,*,*,*,*,輪なげ,ワナゲ,ワナゲ
大量消費,,,,名詞,一般,*,*,*,*,大量消費,タイリョウショウヒ,タイリョウショーヒ
経済,,,,名詞,一般,*,*,*,*,経済,ケイザイ,ケイザイ
成長,,,,名詞,サ変接続,*,*,*,*,成長,セイチョウ,セイチョー
"""
ENTRIES = """id\theadword\treading\tpos
1\t輪投げ\tわなげ\t名詞
2\t大量\tたいりょう\t名詞
3\t消費\tしょうひ\t名詞
4\t経済成長\tけいざいせいちょう\t名詞
"""


@pytest.fixture
def arguments(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in {"words.csv": WORDS, "entries.tsv": ENTRIES, "corpus.txt": "大量の消費"}.items():
        (tmp_path / name).write_text(text, "utf-8")
    return ["compile", "--analyzer=words.csv", "--thesaurus=entries.tsv", "--corpus=corpus.txt", "--method=paper", "-o"]


def test_summary_info_and_rules(run, arguments):
    summary = run(*arguments, "a.rulec").stdout
    assert "1, of which 0 have different kanji" in summary
    assert "100.0%" in summary
    info = json.loads(run("info", "a.rulec", "--format=json").stdout)
    assert (info["thesaurus"]["name"], info["options"]["corpus"], info["format_version"]) == (
        "entries.tsv",
        ["corpus.txt"],
        2,
    )
    assert "corpus.txt" in run("info", "a.rulec").stdout
    rules = [str(rule) for rule in rulec.list_rules(rulec.load("a.rulec"))]
    assert rules == ["大量消費 → 大量 + 消費", "輪なげ → 輪投げ", "経済 + 成長 → 経済成長"]
    assert run("rules", "a.rulec", "--kind=merge").stdout.split()[:6] == ["merge", "経済", "+", "成長", "→", "経済成長"]


@pytest.mark.parametrize("method", [["--method=paper"], ["--method=full", "--no-evidence"]])
def test_equal_inputs_give_equal_bytes(run, arguments, tmp_path, method):
    for seed in "12":
        run(*arguments, seed, *method, env=os.environ | {"PYTHONHASHSEED": seed})
    assert (tmp_path / "1").read_bytes() == (tmp_path / "2").read_bytes()


IN_SMALL_SHARES = """
import sys, rulec, rulec.compiler.generator
rulec.compiler.generator._LEAST_SHARE = 1
rulec.compile(sys.argv[1], thesaurus="entries.tsv", workers=int(sys.argv[1]))
"""


def test_the_number_of_workers_does_not_change_the_table(arguments, tmp_path):
    (tmp_path / "entries.tsv").write_text(
        f"{ENTRIES}5\t腹が立つ\tはらがたつ\t動詞\n6\t取り組み\tとりくみ\t名詞\n", "utf-8"
    )
    for workers in "12":  # in a process of its own, since one with threads does not fork
        subprocess.run([sys.executable, "-c", IN_SMALL_SHARES, workers], check=True)
    assert (tmp_path / "1").read_bytes() == (tmp_path / "2").read_bytes()
    assert "経済 + 成長 → 経済成長" in map(str, rulec.list_rules(rulec.load("2")))


def test_overrides_are_compiled_in_and_diff_shows_them(run, arguments, tmp_path):
    (tmp_path / "fixes.txt").write_text("forbid 大量消費\nlink 輪なげ 消費\nspell 成長 経済成長\n", "utf-8")
    run(*arguments, "a.rulec")
    run(*arguments, "b.rulec", "--overrides=fixes.txt")
    (tmp_path / "fixes.txt").unlink()
    lines = run("diff", "a.rulec", "b.rulec").stdout.splitlines()
    assert [(line[0], line.split()[2]) for line in lines if line[0] != "#"] == [
        ("-", "大量消費"),
        ("+", "成長"),
        ("~", "輪なげ"),
    ]
    assert run("diff", "a.rulec", "a.rulec").stdout == "# 0 gained, 0 lost, 0 changed\n"


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("entries.tsv", None, "entries.tsv"),
        ("entries.tsv", "", "entries.tsv"),
        ("entries.tsv", "id\theadword\treading\tpos\n", "entries.tsv"),
        ("corpus.txt", "English only", "corpus.txt: the corpus has no Japanese"),
        ("words.csv", None, "words.csv"),
    ],
)
def test_bad_input_gets_one_message_and_writes_nothing(run, arguments, tmp_path, name, content, message):
    (tmp_path / name).unlink()
    if content is not None:
        (tmp_path / name).write_text(content)
    errors = [line for line in run(*arguments, "a.rulec", ok=False).stderr.splitlines() if not line.endswith("...")]
    assert len(errors) == 1
    assert message in errors[0]
    assert not (tmp_path / "a.rulec").exists()


def test_an_input_is_never_overwritten(run, arguments, tmp_path):
    assert "own inputs" in run(*arguments, "entries.tsv", ok=False).stderr
    assert (tmp_path / "entries.tsv").read_text("utf-8") == ENTRIES


def test_a_full_disk_leaves_the_earlier_table(run, arguments, tmp_path):
    run(*arguments, "a.rulec")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    limit = lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))  # noqa: E731
    assert "a.rulec: cannot write" in run(*arguments, "a.rulec", ok=False, preexec_fn=limit).stderr
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize(("stop", "status"), [(signal.SIGKILL, -9), (signal.SIGINT, 130)])
def test_a_killed_compile_leaves_the_earlier_table(run, arguments, tmp_path, stop, status):
    run(*arguments, "a.rulec")
    before = (tmp_path / "a.rulec").read_bytes()
    default_signals = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731
    command = [sys.executable, "-m", "rulec", "compile", "-o", "a.rulec"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, preexec_fn=default_signals) as process:
        process.stderr.readline()
        process.send_signal(stop)
        assert (process.stderr.read(), process.wait()) == ("", status)
    assert (tmp_path / "a.rulec").read_bytes() == before


def test_another_dictionary_is_refused(run, arguments, tmp_path):
    run(*arguments, "a.rulec")
    (tmp_path / "words.csv").write_text(WORDS.replace("輪なげ", "輪ナゲ"), "utf-8")
    assert "built for another analyzer dictionary" in run("lookup", "a.rulec", stdin="経済", ok=False).stderr


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda data: data[:-100], "truncated"),
        (lambda data: data[:-100] + bytes([data[-100] ^ 1]) + data[-99:], "corrupt"),
        (lambda data: data.replace(b'"version": 2', b'"version": 7'), "version 7"),
        (lambda data: b"text", "not a rulec table"),
    ],
)
def test_damaged_tables(run, arguments, tmp_path, damage, message):
    run(*arguments, "a.rulec")
    (tmp_path / "a.rulec").write_bytes(damage((tmp_path / "a.rulec").read_bytes()))
    (line,) = run("lookup", "a.rulec", ok=False).stderr.splitlines()
    assert message in line
    assert "rulec compile" in line
