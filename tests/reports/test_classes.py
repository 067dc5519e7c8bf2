import csv
import io

import pytest

import rulec
from rulec.lexicon import SemanticClass
from rulec.reports.hierarchy import at_depth

pytest_plugins = ["tests.park"]
pytestmark = pytest.mark.filterwarnings("ignore:.* was not found in the text")

TEXT = "犬と猫が公園で走った"


@pytest.mark.parametrize(
    ("depth", "expected"),
    [
        (1, [("生物", "生物", 2, 2, 50), ("場所", "場所", 1, 1, 25), ("活動", "活動", 1, 1, 25)]),
        (2, [("生物-動物", "動物", 2, 2, 50), ("場所-施設", "施設", 1, 1, 25), ("活動-移動", "移動", 1, 1, 25)]),
        *(
            (depth, [("4.20", "哺乳類", 2, 2, 50), ("2.10", "庭園", 1, 1, 25), ("1.20", "走行", 1, 1, 25)])
            for depth in (3, 9, None)
        ),
    ],
)
def test_counts_at_a_depth(park, depth, expected):
    whole, by_lines, empty = rulec.count_classes(park, [TEXT, ["犬と猫が", "公園で走った"], ""], depth=depth)
    assert sorted(whole) == sorted(expected)
    assert sum(row.share for row in whole) == 100
    assert (by_lines, empty) == (whole, [])


def test_a_word_counts_for_the_class_that_is_meant(park):
    meant = park.link("遊んだ")[0].entries[0].class_
    assert [(row.id, row.weight) for row in next(rulec.count_classes(park, "遊んだ"))] == [(meant, 1)]
    assert {name for name in ("1.11", "3.20") if list(rulec.find_class(park, "遊んだ", name))} == {meant}


def test_a_table_that_chooses_no_class_shares_the_weight(park_paper_table):
    rows = next(rulec.count_classes(rulec.load(park_paper_table), "遊んだ"))
    assert [(row.id, row.words, row.weight) for row in rows] == [("1.11", 1, 0.5), ("3.20", 1, 0.5)]


def test_only_some_parts_of_speech_can_be_counted(park):
    assert [row.name for row in next(rulec.count_classes(park, TEXT, pos="verb"))] == ["走行"]
    assert list(rulec.find_class(park, TEXT, "動物", pos="verb")) == []


def test_a_class_without_names_has_its_levels_in_its_id():
    assert [at_depth(SemanticClass("2.10.3"), depth)[0] for depth in (1, 2, 3, 4)] == ["2", "2.10", "2.10.3", "2.10.3"]


@pytest.mark.parametrize("name", ["4.20", "哺乳類", "動物", "生物-動物", "生物"])
def test_a_class_is_found_by_id_name_or_ancestor(park, name):
    assert list(rulec.find_class(park, ["公園", "黒い犬と走る猫"], name, context=2)) == [
        (2, 2, 3, "黒い", "犬", "と走", "105", "犬", ("4.20",)),
        (2, 6, 7, "走る", "猫", "", "106", "猫", ("4.20",)),
    ]


def test_occurrences_agree_with_the_counts(park):
    for row in next(rulec.count_classes(park, TEXT, depth=2)):
        assert len(list(rulec.find_class(park, TEXT, row.id))) == row.words


def test_an_unknown_class_is_refused_with_near_ones(park):
    with pytest.raises(rulec.InputError, match=r"no class '哺乳'\. Try 哺乳類"):
        rulec.find_class(park, TEXT, "哺乳")


def test_a_thesaurus_without_classes_is_refused(jmdict_table):
    with pytest.raises(rulec.InputError, match="jmdict has no semantic classes"):
        rulec.count_classes(rulec.load(jmdict_table), [TEXT])


def table_of(result):
    return list(csv.reader(io.StringIO(result.stdout)))


def test_the_command_counts_each_file(run, park_table, write, tmp_path):
    write("=a.txt", "犬\n猫と机\n"), write("b.txt", "")
    assert table_of(run("classes", park_table, "=a.txt", "b.txt", cwd=tmp_path))[:2] == [
        ["document", "class", "name", "words", "weight", "share"],
        ["'=a.txt", "4.20", "哺乳類", "2", "2.0", "66.667"],
    ]


def test_the_command_counts_each_record(run, park_table):
    assert table_of(run("classes", park_table, "--field", "t", "--depth", 1, stdin='{"t": ""}\n{"t": "犬"}')) == [
        ["document", "line", "class", "name", "words", "weight", "share"],
        ["standard input", "1", "", "", "0", "0", "0"],
        ["standard input", "2", "生物", "生物", "1", "1.0", "100.0"],
    ]


def test_the_command_shows_a_class_in_context(run, park_table, write, tmp_path):
    write("a.txt", "公園\n=犬と猫\n"), write("b.txt", "猫だ")
    assert table_of(run("classes", park_table, "a.txt", "b.txt", "--class", "動物", "--context", 1, cwd=tmp_path)) == [
        ["document", "line", "start", "end", "before", "surface", "after", "id", "headword", "classes"],
        ["a.txt", "2", "1", "2", "'=", "犬", "と", "105", "犬", "4.20"],
        ["a.txt", "2", "3", "4", "と", "猫", "", "106", "猫", "4.20"],
        ["b.txt", "1", "0", "1", "", "猫", "だ", "106", "猫", "4.20"],
    ]
