import json
import os
import pty
import subprocess
import sys

import pytest
from lxml import etree

from rulec.errors import InputError
from rulec.files.kinds import is_kind
from rulec.rewrite import tune

PAIRS = """\
informal	standard
今日わ午前中に行く	今日は午前中に行く
コ―ヒーを飲む	コーヒーを飲む
どしたの	どうしたの
そうゆうことです	そうゆうことです
ぴえん	悲しい
"""


@pytest.fixture
def pairs(tmp_path):
    (path := tmp_path / "pairs.tsv").write_text(PAIRS, encoding="utf-8")
    return path


def test_an_index_gives_a_record_for_every_line(run, formal, tmp_path):
    run("reference", "index", formal, "-o", index := tmp_path / "formal.index")
    output = run("normalize", "--reference", index, "--format", "jsonl", stdin="今日わ午前\n\n").stdout
    first, second = map(json.loads, output.splitlines())
    assert first["edits"][0].pop("score") > 0
    edit = {"start": 2, "end": 3, "replacement": "は", "source": "corpus", "rule": "わ→は"}
    assert first == {"text": "今日わ午前", "normalized": "今日は午前", "edits": [edit]}
    assert second == {"text": "", "normalized": "", "edits": []}


def test_a_pipe_gets_plain_text_and_a_terminal_gets_colour(run):
    assert run("normalize", stdin=" すごーい \n").stdout == " すごい \n"
    master, terminal = pty.openpty()
    command, environment = [sys.executable, "-m", "rulec", "normalize"], os.environ | {"NO_COLOR": "", "TERM": "xterm"}
    subprocess.run(command, input="すごーい\n".encode(), stdout=terminal, env=environment, check=True)
    shown = os.read(master, 1000).decode()
    os.close(master)
    os.close(terminal)
    assert "\x1b[31m\x1b[9mすごーい" in shown
    assert "\x1b[32m\x1b[1mすごい" in shown


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--reference", os.devnull], "the reference is empty"),
        (["--reference", "absent.txt"], "absent.txt"),
        (["--weights", "1,2"], "three numbers"),
    ],
)
def test_bad_options_get_a_message(run, arguments, message):
    assert message in run("normalize", *arguments, ok=False).stderr


def test_tuning_trades_precision_for_recall(pairs, formal):
    strict, greedy = (tune(pairs, formal, recall=recall) for recall in (0.1, 1))
    assert strict.precision == 1
    assert greedy.recall == pytest.approx(5 / 11)  # nothing makes 悲しい of ぴえん
    assert greedy.published_curve[-1][1:] == pytest.approx((3 / 4, 5 / 11))


def test_tuned_options_do_what_tuning_says(run, pairs, formal, tmp_path):
    picture = tmp_path / "curve.svg"
    tuned = run("reference", "tune", pairs, "--reference", formal, "--recall", "0.1", "--curve", picture)
    assert "Precision 100.0%" in tuned.stderr
    assert len(etree.parse(picture).findall("{*}polyline")) == 2
    assert is_kind(picture, "svg")
    result = run("normalize", "--reference", formal, *tuned.stdout.split(), stdin="コ―ヒーを飲む\nそうゆうことです\n")
    assert result.stdout == "コーヒーを飲む\nそうゆうことです\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [("", "no informal sentence differs"), ("ぴえん\t悲しい\n", "no right rewrite"), ("あ\tい\nう\n", ":2: a pair")],
)
def test_pairs_that_teach_nothing_are_refused(pairs, formal, text, message):
    pairs.write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=message):
        tune(pairs, formal)
