import json
import select
import subprocess
import sys

import pytest

import rulec
from rulec import segment

RAW = """\
ミスタルを見た。学校のミスタルで遊んだ。
猫がミスタルと歩いた。
ラルバビを調べた。
ラルバビを調べた。
クマロサの写真を見た。2020年に、2020年に、学校で遊んだ。
"""


@pytest.fixture(scope="module")
def raw(tmp_path_factory):
    path = tmp_path_factory.mktemp("raw") / "raw.txt"
    path.write_text(RAW, encoding="utf-8")
    return path


def test_train_then_run(run, corpus, tmp_path):
    trained = run("segmenter", "train", corpus, "--method", "paper", "--no-key-characters", "-o", tmp_path / "model")
    assert (trained.stdout, "400 sentences" in trained.stderr) == ("", True)
    result = run("segmenter", "run", tmp_path / "model", "--mark", "/?", stdin="ミスタルで遊んだ。\n\n本を　見た")
    assert result.stdout == "ミスタル/? で 遊んだ 。\n\n本 を 見た\n"
    assert json.loads(run("segmenter", "info", tmp_path / "model").stdout)["method"] == "paper"


def test_raw_text_leaves_the_earlier_model(run, raw, tmp_path):
    (tmp_path / "a.model").write_text("earlier")
    assert (
        "raw.txt: the text has no word breaks"
        in run("segmenter", "train", raw, "-o", tmp_path / "a.model", ok=False).stderr
    )
    assert (tmp_path / "a.model").read_text() == "earlier"


def test_the_model_never_replaces_its_input(run, raw):
    assert "its own inputs" in run("segmenter", "train", raw, "-o", raw, ok=False).stderr


def test_nbest(run, model_file):
    first, empty, _ = run("segmenter", "run", model_file, "--nbest", 3, stdin="学校で遊んだ\n\n").stdout.split("\n\n")
    probabilities, cuts = zip(*(line.split("\t") for line in first.splitlines()), strict=True)
    assert (cuts[0], len(set(cuts)), empty) == ("学校 で 遊んだ", 3, "1\t")
    assert sorted(probabilities, key=float, reverse=True) == list(probabilities)


def test_jsonl(run, model_file):
    record = json.loads(run("segmenter", "run", model_file, "--format", "jsonl", "--nbest", 2, stdin=" 本を").stdout)
    assert record["words"][0] == {"start": 1, "end": 2, "surface": "本", "unknown": False}
    assert record["nbest"][0]["words"] == record["words"]
    assert sum(cut["probability"] for cut in record["nbest"]) == pytest.approx(1)


def test_answers_each_line_of_a_pipe_at_once(model_file):
    command = [sys.executable, "-m", "rulec", "segmenter", "run", model_file]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8") as process:
        print("本を見た", file=process.stdin, flush=True)
        assert select.select([process.stdout], [], [], 120)[0]
        assert process.stdout.readline() == "本 を 見た\n"


def test_evaluate(run, model_file):
    gold = "ミスタル を 見た 。\n学 校 で 遊んだ 。\n"
    result = json.loads(run("segmenter", "evaluate", model_file, "-", "--format", "json", stdin=gold).stdout)
    assert (result["words"], result["coverage"]) == (9, pytest.approx(6 / 9))
    assert result["best"]["coincidence"] == pytest.approx(6 / 7)
    assert result["best"]["unknown_recall"] == pytest.approx(1 / 3)
    assert result["perplexity"] > 1
    assert "unknown-word recall       0.3333" in run("segmenter", "evaluate", model_file, "-", stdin=gold).stdout


def test_bootstrap(run, corpus):
    assert run("segmenter", "bootstrap", corpus, stdin="海で泳いだ。\n").stdout == "海 で 泳いだ 。\n"


def test_discovery_ranks_what_the_table_lacks(models, jmdict_table):
    first, second = segment.discover(models["full"], rulec.load(jmdict_table), RAW.splitlines(), examples=2)
    assert (first.word, first.reading, first.count, second.word, second.count) == (
        "ミスタル",
        "みすたる",
        3,
        "ラルバビ",
        2,
    )
    assert [example.before[-3:] + example.word for example in first.examples] == ["ミスタル", "学校のミスタル"]
    assert len(second.examples) == 1  # its two lines are the same


def test_discovered_words_are_an_overrides_file(run, model_file, jmdict_table, raw, tmp_path):
    discover = ("segmenter", "discover", model_file, jmdict_table, raw)
    (tmp_path / "new.txt").write_text(run(*discover).stdout, encoding="utf-8")
    match = rulec.load(jmdict_table, overrides=tmp_path / "new.txt").link("ミスタルを見た")[0]
    assert (match.surface, match.via) == ("ミスタル", "override")
    rest = run(*discover, "--overrides", tmp_path / "new.txt", "--min-count", 1, "--format", "jsonl").stdout
    assert json.loads(rest)["word"] == "クマロサ"


def test_discovered_words_are_a_user_dictionary(run, model_file, jmdict_table, raw, tmp_path):
    rows = run("segmenter", "discover", model_file, jmdict_table, raw, "--format", "mecab", "--top", 1).stdout
    (tmp_path / "user.csv").write_text(rows, encoding="utf-8")
    tokenizer = rulec.open_analyzer("ipadic", user_dictionaries=[tmp_path / "user.csv"]).tokenizer()
    word = tokenizer.tokenize("ミスタルを見た")[0].morpheme
    assert (word.base, word.reading, word.unknown, len(rows.splitlines())) == ("ミスタル", "みすたる", False, 1)
