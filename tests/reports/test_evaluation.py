import json
import re
import subprocess
import sys

import pytest

import rulec

pytest_plugins = ["tests.park"]


@pytest.mark.parametrize(
    ("gold", "options", "least"),
    [("tanaka-jmdict", [], 0.925), ("cases", [], 0.97), ("real-text", [], 0.85), ("real-text", ["--entries"], 0.94)],
)
def test_it_agrees_with_the_referee(run, shared, jmdict_table, gold, options, least):
    path = shared / f"data/gold/{gold}.jsonl"
    lookup = [sys.executable, "-m", "rulec", "lookup", jmdict_table, "--format", "jsonl", "--input-format", "text"]
    command = [sys.executable, shared / "tools/score", path, "--errors", *options, "--", *lookup]
    referee = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout
    assert run("evaluate", jmdict_table, path, "--errors", *options).stdout == referee
    assert float(referee.rpartition(" f1 ")[2].split()[0]) >= least


@pytest.mark.parametrize(("method", "least"), [("paper", 0.89), ("full", 0.955)])
def test_accuracy_on_a_thesaurus(shared, compiled, method, least):
    table = compiled(f"ipadic-wlsp-{method}", "--thesaurus", shared / "data/wlsp-unidic.tsv.gz", "--method", method)
    assert rulec.evaluate(rulec.load(table), shared / "data/gold/gsd-wlsp.jsonl").f1 >= least


def test_right_wrong_and_missed(jmdict_table, tmp_path):
    words = '{"start": 0, "end": 2, "ids": [1318970]}, {"start": 2, "end": 3, "ids": ["1"]}, '
    words += '{"start": 3, "end": 4, "ids": ["1"]}'
    (tmp_path / "gold").write_text(f'\n{{"text": "辞書と犬", "words": [{words}]}}\n', "utf-8")
    result = rulec.evaluate(rulec.load(jmdict_table), tmp_path / "gold")
    assert result[:4] == pytest.approx((3, 1 / 2, 1 / 3, 0.4))
    assert [(mistake.verdict, mistake.word) for mistake in result.mistakes] == [("missed", "と"), ("wrong", "犬")]


@pytest.mark.parametrize(
    ("label", "precision"),
    [
        ({"senses": {"1577980": [1, 3]}}, 1),
        ({"senses": {"1577980": [1, 2]}}, 0),
        ({"senses": {"1": [1]}}, 1),
        ({"senses": {"1": [3]}, "sense": 1}, 0),
        ({"senses": {"1577980": [3]}, "sense": 1}, 1),
    ],
)
def test_senses_are_judged_unless_only_entries_are(jmdict_table, write, label, precision):
    word = {"start": 5, "end": 7, "ids": ["1", "1577980"], **label}  # いる has its third sense here
    gold, linker = write("gold", json.dumps({"text": "本を読んでいる", "words": [word]})), rulec.load(jmdict_table)
    result = rulec.evaluate(linker, gold)
    assert (result.precision, [mistake.sense for mistake in result.mistakes]) == (precision, [3] * (1 - precision))
    assert rulec.evaluate(linker, gold, entries=True).precision == 1


def test_classes_are_judged_with_entries(park, write):
    gold = write("gold", '{"text": "遊ぶ", "words": [{"start": 0, "end": 2, "ids": [102], "classes": ["3.20"]}]}')
    assert rulec.evaluate(park, gold, entries=True).precision == 0


@pytest.mark.parametrize(
    ("line", "problem"),
    [
        ("{", "nor JSON: .* at column 2"),
        ("[]", "the line is a list, but must be an object"),
        ('{"text": 1, "words": []}', '"text" is 1, but must be a string'),
        ('{"text": "犬"}', '"words" is missing'),
        ('{"text": "犬", "words": [{"start": 0, "end": 9, "ids": []}]}', "in word 1, the span 0 to 9 .* outside"),
        (
            '{"text": "犬", "words": [{"start": 0.0, "end": 1, "ids": []}]}',
            '"start" is 0.0, but must be a whole number',
        ),
        ('{"text": "犬", "words": [{"start": 0, "end": 1, "ids": "7"}]}', '"ids" is "7", but must be a list'),
        ('{"text": "犬", "words": [{"start": 0, "end": 1, "id": [7]}]}', 'there is no "ids"'),
    ],
)
def test_a_bad_line_is_told_what_is_wrong(run, jmdict_table, tmp_path, line, problem):
    (tmp_path / "gold").write_text(f'{{"text": "", "words": []}}\n{line}\n', "utf-8")
    assert re.search(f"gold:2: .*{problem}", run("evaluate", jmdict_table, tmp_path / "gold", ok=False).stderr)
