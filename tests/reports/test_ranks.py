import csv
import io

import pytest

import rulec
from rulec.data import data_rows
from rulec.reports.words.ranks import RANKS

pytest_plugins = ["tests.park"]


@pytest.fixture(scope="module")
def jmdict(jmdict_table):
    return rulec.load(jmdict_table)


def rank(linker, text, word):
    return {each.word: each.rank for each in rulec.count_words(linker, text)}[word]


def test_each_entry_has_one_rank():
    ids = [row["id"] for row in data_rows(RANKS)]
    assert len(set(ids)) == len(ids) == 30_000


def test_every_form_and_spelling_has_the_words_rank(jmdict):
    (only,) = {rank(jmdict, text, "わかる") for text in ("意味が分かった。", "意味がわからない。", "意味が解る。")}
    assert only < 200


@pytest.mark.parametrize(
    ("text", "word", "least", "most"),
    [
        ("何をしますか。", "する", 1, 5),
        ("パンを食べた。", "食べる", 20, 400),  # Its dictionary form is only a small part of its uses.
        ("とても寒い。", "とても", 20, 400),
        ("版画を刷る。", "刷る", 5_000, 30_000),  # It sounds like する.
        ("会議を行った。", "行う", 20, 400),
        ("猫が鳴く。", "猫", 300, 3_000),
        ("返事を躊躇する。", "躊躇", 3_000, 15_000),
    ],
)
def test_a_word_has_about_the_rank_that_a_teacher_would_give(jmdict, text, word, least, most):
    assert least <= rank(jmdict, text, word) <= most


def test_words_that_are_spelled_alike_have_their_own_ranks(jmdict):
    assert rank(jmdict, "今日《きょう》は雨だ。", "今日") < 500
    assert rank(jmdict, "人気《ひとけ》も絶えた道", "人気") > 5 * rank(jmdict, "人気《にんき》と実力", "人気")


def test_another_thesaurus_gets_the_ranks_of_the_same_words(jmdict, tmp_path, write):
    rulec.compile(
        tmp_path / "own.rulec", thesaurus=write("own.tsv", "id\theadword\treading\n1\t猫\tねこ\n2\t犬猫机\t\n")
    )
    words = rulec.count_words(rulec.load(tmp_path / "own.rulec"), "犬猫机と猫")
    assert [(word.word, word.rank) for word in words] == [("猫", rank(jmdict, "猫", "猫")), ("犬猫机", None)]


def test_a_table_that_knows_nothing_of_jmdict_has_no_ranks(run, park_paper_table):
    (row,) = csv.DictReader(io.StringIO(run("words", park_paper_table, stdin="犬").stdout))
    assert (row["word"], row["rank"]) == ("犬", "")


def test_the_commonest_words_can_be_made_a_list_of_known_ones(run, jmdict, jmdict_table, write):
    text = "薔薇を見て躊躇した。躊躇して、水を飲んだ。"
    known = write("known.csv", run("words", jmdict_table, "--max-rank", 2000, stdin=text).stdout)
    assert [word.word for word in rulec.count_words(jmdict, text, known=[known])] == ["躊躇", "ばら"]


def test_of_equally_frequent_words_the_commoner_comes_first(jmdict):
    assert [word.word for word in rulec.count_words(jmdict, "躊躇と猫と時間")] == ["時間", "猫", "躊躇"]
