import subprocess
import sys

import pytest

from rulec.errors import InputError
from rulec.rewrite.store import RewriteRule, RuleStore

WRITER = """
import sys
from rulec.rewrite.store import RewriteRule, RuleStore
store = RuleStore(sys.argv[1])
for number in range(int(sys.argv[3])):
    store.learn(RewriteRule(f"{sys.argv[2]}{number}。", "x", 1.0))
    print(number, flush=True)
"""


def rules(path, text):
    return {rule[:3] for _, rule in RuleStore(path).matches(text, 0, len(text))}


def writer(path, name, count):
    return subprocess.Popen([sys.executable, "-c", WRITER, path, name, str(count)], stdout=subprocess.PIPE)


def test_rules_come_back_as_they_were_saved(tmp_path):
    store = RuleStore(path := tmp_path / "new/rules.tsv")
    for rule in (RewriteRule("ゎ", "わ", 12.34, "ゎたし"), RewriteRule("ー", "", 3.0), RewriteRule("ゎ", "わ", 99.0)):
        store.learn(rule)
    assert rules(path, "ゎー") == {("ゎ", "わ", 12.3), ("ー", "", 3.0)}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp932", "utf-16"])
def test_a_store_saved_by_a_spreadsheet_keeps_its_layout_and_notes(tmp_path, encoding):
    lines = ["# わたしの規則です", "Standard,Note,Informal,Score", 'かなしい,"これは, 大事なメモです",ぴえん,']
    (path := tmp_path / "rules.csv").write_bytes("\r\n".join(lines).encode(encoding))
    RuleStore(path).learn(RewriteRule("ゎ", "わ", 5.0))
    assert path.read_text(encoding="utf-8-sig").splitlines() == [*lines, "わ,,ゎ,5.0"]
    assert rules(path, "ぴえんゎ") == {("ぴえん", "かなしい", None), ("ゎ", "わ", 5.0)}


def test_an_edit_made_during_a_run_is_kept(tmp_path):
    store = RuleStore(path := tmp_path / "rules.tsv")
    store.learn(RewriteRule("ゎ", "わ", 1.0))
    path.write_text(path.read_text(encoding="utf-8").replace("ゎ\tわ\t1.0", "ぴえん\t悲しい"), encoding="utf-8")
    store.learn(RewriteRule("ぁ", "あ", 1.0))
    assert rules(path, "ゎぴえんぁ") == {("ぴえん", "悲しい", None), ("ぁ", "あ", 1.0)}


def test_writers_at_once_lose_nothing(tmp_path):
    for process in [writer(tmp_path / "rules.tsv", name, 25) for name in "abc"]:
        process.communicate()
        assert process.returncode == 0
    assert len(rules(tmp_path / "rules.tsv", "".join(f"{name}{n}。" for name in "abc" for n in range(25)))) == 75


def test_a_killed_writer_loses_nothing_and_blocks_nobody(tmp_path):
    with writer(path := tmp_path / "rules.tsv", "a", 100_000) as process:
        for _ in range(20):
            process.stdout.readline()
        process.kill()
    RuleStore(path).learn(RewriteRule("ゎ", "わ", 1.0))
    assert len(rules(path, "ゎ" + "".join(f"a{n}。" for n in range(20)))) == 21


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("今日は晴れです。\n", "not a rule store"),
        ("informal\tstandard\tscore\nゎ\tわ\t1\nぁ あ\n", "rules.tsv:3: a rule needs"),
        ("informal\tstandard\tscore\nゎ\tわ\thigh\n", "rules.tsv:2: the score 'high'"),
    ],
)
def test_a_faulty_store_is_named_and_left_alone(tmp_path, text, message):
    (path := tmp_path / "rules.tsv").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=message):
        RuleStore(path)
    assert path.read_text(encoding="utf-8") == text
