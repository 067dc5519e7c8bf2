import re
import subprocess
import sys

import pytest

import rulec


@pytest.mark.parametrize(("gold", "least"), [("tanaka-jmdict", 0.925), ("cases", 0.97)])
def test_it_agrees_with_the_referee(run, shared, jmdict_table, gold, least):
    path = shared / f"data/gold/{gold}.jsonl"
    lookup = [sys.executable, "-m", "rulec", "lookup", jmdict_table, "--format", "jsonl"]
    command = [sys.executable, shared / "tools/score", path, "--errors", "--", *lookup]
    referee = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout
    assert run("evaluate", jmdict_table, path, "--errors").stdout == referee
    assert float(referee.split()[-1]) >= least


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
