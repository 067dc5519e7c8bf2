import json

import pytest

import rulec
from rulec.reports.coverage.misses import entries_for

pytest_plugins = ["tests.park"]

LINES = ["犬が舞台裏で輪なげ。", "", "東京の交通渋滞はすごーーい。", "象と象と鳩が3", "ズンドコベロンチョの話"]


def test_each_content_word_counts_once(park):
    record = rulec.coverage(park, LINES).to_dict(misses=2)
    counts = {"exact": 1, "spelling": 1, "split": 1, "merge": 2, "informal": 1, "override": 0, "missed": 4}
    assert (record["words"], record["count"]) == (10, counts)
    assert record["share"] == {kind: 10 * count for kind, count in counts.items()}
    assert record["numbers"] == {"words": 1, "linked": 0}
    # The ranker may take the unknown word for a name.
    assert (record["names"]["words"], record["unknown"]["words"]) in [(1, 1), (2, 0)]
    assert record["misses"] == [{"word": "象", "pos": "noun", "count": 2}, {"word": "話", "pos": "noun", "count": 1}]


def test_expected_accuracy_is_the_mean_confidence(park, park_paper_table):
    confidences = [match.entries[0].confidence for line in LINES for match in park.link(line) if match.entries]
    expected = 100 * sum(confidences) / len(confidences)
    assert 50 < rulec.coverage(park, LINES).to_dict()["expected_accuracy"] == pytest.approx(expected, abs=0.01)
    assert rulec.coverage(rulec.load(park_paper_table), LINES).to_dict()["expected_accuracy"] is None


def test_a_doubtful_class_lowers_only_the_expected_accuracy_of_senses(run, park, park_table, park_paper_table):
    dog, play = (match.entries[0].confidence for match in park.link("犬と遊んだ"))
    record = rulec.coverage(park, "犬と遊んだ").to_dict()
    expected = [50 * (dog + play), 50 * (dog + play / 2)]
    assert [record["expected_accuracy"], record["expected_sense_accuracy"]] == pytest.approx(expected, abs=0.01)
    printed = run("coverage", park_table, stdin="犬と遊んだ").stdout
    assert f"sense or class too: {record['expected_sense_accuracy']:.1f}%" in printed
    assert rulec.coverage(rulec.load(park_paper_table), "犬").to_dict()["expected_sense_accuracy"] is None


def test_grammar_that_is_tagged_as_a_noun_is_no_miss(park):
    assert rulec.coverage(park, "走るのは犬のようだ").to_dict()["misses"] == []


def test_no_text_is_no_error(park):
    assert set(rulec.coverage(park, []).to_dict()["share"].values()) == {0}


def test_tables_are_compared_on_one_reading_of_the_text(run, park, park_table, park_paper_table):
    arguments = ("coverage", park_table, "--compare", park_paper_table, "--field", "t")
    text = "\n".join(json.dumps({"t": line}) for line in LINES)
    record = json.loads(run(*arguments, "--format", "json", stdin=text).stdout)
    paper = rulec.coverage(rulec.load(park_paper_table), LINES).to_dict()
    assert record == rulec.coverage(park, LINES).to_dict() | {"compared": [{"table": str(park_paper_table), **paper}]}
    assert run(*arguments, stdin=text).stdout.count("Commonest misses\n  象") == 2


def test_the_page_never_replaces_an_input(run, park_table, write):
    path = write("a.txt", "犬")
    assert "one of its own inputs" in run("coverage", park_table, path, "--html", path, ok=False).stderr
    assert path.read_text("utf-8") == "犬"


def test_every_unlinked_word_is_in_one_list(run, park_table):
    text = "象と象と鳩と額。東京のqzx。ご犬。"
    arguments = ("coverage", park_table, "--min-confidence", 0.99, "--misses", 1)
    record = json.loads(run(*arguments, "--format", "json", stdin=text).stdout)
    lists = record["unlinked"]
    assert {name: (own["words"], own["different"], own["commonest"][0]["word"]) for name, own in lists.items()} == {
        "without_entry": (3, 2, "象"),
        "with_entry": (1, 1, "額"),
        "single_kana": (1, 1, "ご"),
        "unknown": (1, 1, "qzx"),
        "names": (1, 1, "東京"),
    }
    assert (record["count"]["missed"], record["different_misses"], len(record["misses"])) == (5, 4, 1)
    printed = run(*arguments, stdin=text).stdout
    assert "no entry found\n  Not listed: 1 word, used 1 time\n" in printed
    assert printed.count("no entry") == 1 and "entry 額" in printed and "東京" in printed and "qzx" in printed


@pytest.mark.parametrize(("word", "entry"), [("輪なげ", "輪投げ"), ("ひたい", "額"), ("額", "額"), ("象", None)])
def test_an_entry_is_found_by_rule_reading_or_spelling(park, word, entry):
    assert entries_for(park, [word]).get(word) == entry
