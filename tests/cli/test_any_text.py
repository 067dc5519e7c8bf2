"""No text may end a command: small kana, marks and half-width forms are where analyzers and repair have failed."""

import json
import random

import pytest
from click.testing import CliRunner

from rulec import segment
from rulec.cli import main

pytest_plugins = ["tests.park"]

WORDS = ["こと", "で", "ま", "なんだと", "すご", "い", "犬", "輪なげ", "遊ん", "だ", "カ", "コーヒ", "1", "w"]
ODD = "ぁぃぅぇぉっゃゅょゎゕァィゥッャョヮヵヶㇰー〜～ゝゞ々゛゜\u3099\u309a・…！？!。、　 ｧｨｯｬｮｰﾞﾟｶﾊｳ｡･♪\u200d\ufe0f"


def random_lines(count):
    chance = random.Random(1)

    def part():
        return chance.choice(WORDS) if chance.random() < 0.4 else chance.choice(ODD) * chance.choice([1, 1, 1, 2, 3])

    return ["".join(part() for _ in range(chance.randint(1, 6))) for _ in range(count)]


LINES = [*random_lines(250), "犬"]


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    """`printed(*arguments)` is what a command prints for LINES."""
    (path := tmp_path_factory.mktemp("odd") / "odd.txt").write_text("\n".join(LINES), "utf-8")

    def printed(*arguments):
        result = CliRunner().invoke(main, [*map(str, arguments), str(path)], catch_exceptions=False)
        assert result.exit_code == 0, result.stderr
        return result.stdout

    return printed


def assert_exact_offsets(output, key):
    records = list(map(json.loads, output.splitlines()))
    assert [record["text"] for record in records] == LINES
    for record in records:
        assert all(record["text"][word["start"] : word["end"]] == word["surface"] for word in record[key])
    assert records[-1][key]


@pytest.mark.parametrize("analyzer", ["ipadic", "jumandic", "unidic", "sudachi"])
def test_each_analyzer_repairs_any_text(printed, analyzer):
    assert_exact_offsets(printed("analyze", "--analyzer", analyzer, "--format=jsonl"), "tokens")
    assert len(printed("normalize", "--analyzer", analyzer).splitlines()) == len(LINES)


@pytest.mark.parametrize("analyzer", ["ipadic", "jumandic"])
def test_any_text_links(printed, park_table, park_table_for, analyzer):
    table = park_table if analyzer == "ipadic" else park_table_for(analyzer)
    assert_exact_offsets(printed("lookup", table, "--all", "--format=jsonl"), "matches")


@pytest.mark.parametrize("format", ["text", "tsv", "csv", "conllu"])
def test_any_text_is_written(printed, park_table, format):
    assert "犬" in printed("lookup", park_table, "--format", format).strip().splitlines()[-1]


def test_any_text_is_reported_on(printed, park_table, tmp_path):
    report = json.loads(printed("coverage", park_table, "--format=json", "--html", tmp_path / "page.html"))
    assert report["count"]["exact"]
    assert "4.20" in printed("classes", park_table)
    assert "犬" in printed("classes", park_table, "--class", "4.20")


def test_any_text_is_a_reference(printed, tmp_path):
    printed("reference", "index", "-o", tmp_path / "index")
    assert len(printed("normalize", "--reference", tmp_path / "index").splitlines()) == len(LINES)


def test_any_text_is_segmented(printed, park_table, write, tmp_path):
    sample = write("sample.txt", "犬 が 公園 で 遊んだ 。\n猫 は すごい 。\n" * 20)
    segment.train(sample).save(model := tmp_path / "model")
    assert "".join(printed("segmenter", "run", model).split()) == "".join("".join(LINES).split())
    assert printed("segmenter", "bootstrap", sample).endswith("犬\n")
    printed("segmenter", "discover", model, park_table)
