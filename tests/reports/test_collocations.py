import csv
import io
import math
import random
import warnings
from collections import Counter
from itertools import permutations

import pytest
from scipy.spatial import distance
from scipy.stats import chi2_contingency

import rulec
from rulec.reports.collocations import pairs, search, units
from rulec.reports.counting import columns

pytest_plugins = ["tests.park"]

NOUNS = ["犬", "猫", "公園", "子供", "舞台", "机", "駐車場"]
TEXT = "犬が公園で遊んだ。子どもが公園で遊ぶ。\n猫が走る。犬も走った。\n"


@pytest.fixture(scope="module")
def jmdict(jmdict_table):
    return rulec.load(jmdict_table)


def counts(rows):
    return {(row.word, row.other): row.count for row in rows}


def random_rows(seed):
    """Rows of lines of sentences of nouns. Some rows and lines are empty."""
    chance = random.Random(seed)

    def some(make, least, most):
        return [make() for _ in range(chance.randint(least, most))]

    def sentence():
        return chance.choices(NOUNS, range(len(NOUNS), 0, -1), k=chance.randint(1, 5))

    return some(lambda: some(lambda: some(sentence, 0, 2), 0, 3), 15, 25)


def written(rows):
    return [["".join("と".join(sentence) + "。" for sentence in line) for line in row] for row in rows]


def brute_force(rows, unit, window):
    """For each ordered pair: its count, the own count of each word, and the total."""
    lines = [line for row in rows for line in row]
    sentences = [sentence for line in lines for sentence in line]
    if unit == "window":
        # と stands between the nouns, so they are two words apart.
        near = [
            (a, b)
            for own in sentences
            for (i, a), (j, b) in permutations(enumerate(own), 2)
            if 2 * abs(i - j) <= window
        ]
        own, total = Counter(a for a, _ in near), len(near)
    else:
        sets = {
            "sentence": list(map(set, sentences)),
            "line": [set().union(*line) for line in lines],
            "row": [{word for line in row for sentence in line for word in sentence} for row in rows],
        }[unit]
        near = [pair for words in sets for pair in permutations(words, 2)]
        own, total = Counter(word for words in sets for word in words), sum(map(bool, sets))
    return {(a, b): (count, own[a], own[b], total) for (a, b), count in Counter(near).items() if a != b}


@pytest.mark.parametrize("seed", [0, 1, 5])
@pytest.mark.parametrize(
    ("unit", "window"), [("sentence", None), ("line", None), ("row", None), ("window", 2), ("window", 5)]
)
def test_counts_are_those_of_brute_force_however_the_work_is_cut(park, monkeypatch, seed, unit, window):
    rows = random_rows(seed)
    expected = brute_force(rows, unit, window)
    uncut = rulec.collocations(park, written(rows), unit=unit, window=window, min_count=1)
    monkeypatch.setattr(columns, "_BATCH", 1 + 9 * seed)
    monkeypatch.setattr(units, "AT_ONCE", 1 + 4 * seed)
    monkeypatch.setattr(pairs, "_IN_A_PASS", 1 + 30 * seed)

    def found(**options):
        return rulec.collocations(park, written(rows), unit=unit, window=window, **options)

    def figures(found):
        return {row[:2]: (row.count, row.word_count, row.other_count, row.total) for row in found}

    assert found(min_count=1) == uncut
    assert figures(uncut).items() <= expected.items()
    assert len({frozenset(row[:2]) for row in uncut}) == len(uncut) == len(expected) / 2
    assert found(min_count=3, limit=3) == [row for row in uncut if row.count >= 3][:3]
    assert figures(found(min_count=1, word="猫")) == {pair: own for pair, own in expected.items() if pair[0] == "猫"}


@pytest.mark.parametrize("unit", ["sentence", "row", "window"])
def test_measures_agree_with_scipy(park, unit):
    rows = rulec.collocations(park, written(random_rows(10) + random_rows(11)), unit=unit, min_count=1)
    assert {row.log_likelihood > 0 for row in rows} == {True, False}
    for row in rows:
        one, other = row.word_count - row.count, row.other_count - row.count
        cells = [row.count, one, other, row.total - row.count - one - other]
        test = chi2_contingency([cells[:2], cells[2:]], correction=False, lambda_="log-likelihood")
        sign = math.copysign(1, row.count - test.expected_freq[0, 0])
        assert row.log_likelihood == pytest.approx(sign * test.statistic, abs=1e-3)
        has_one, has_other = [True, True, False, False], [True, False, True, False]
        assert row.jaccard == pytest.approx(1 - distance.jaccard(has_one, has_other, cells), abs=1e-6)
        assert row.log_dice == pytest.approx(14 + math.log2(1 - distance.dice(has_one, has_other, cells)), abs=1e-3)


@pytest.mark.parametrize("sort", search.SORTS)
def test_pairs_that_repel_come_last_in_every_order(park, sort):
    lines = ["犬と猫"] * 9 + ["犬"] * 40 + ["猫"] * 40 + ["公園の子供"] * 2 + ["公園"] * 30 + ["舞台の机"]
    *others, last = rulec.collocations(park, lines, sort=sort)
    assert (last[:3], len(others)) == (("犬", "猫", 9), 2)
    assert last.log_likelihood < -10
    assert getattr(others[0], sort) > getattr(others[1], sort)


def test_a_pair_is_given_in_the_order_that_the_text_prefers(park):
    assert counts(rulec.collocations(park, "犬と猫。猫と犬。猫と犬。")) == {("猫", "犬"): 3}
    assert counts(rulec.collocations(park, "犬と猫。猫と犬。猫と犬。", word="犬")) == {("犬", "猫"): 3}


def test_the_default_minimum_falls_only_for_a_short_result(park):
    common = ["犬と猫と公園と子供と舞台"]
    assert {row.count for row in rulec.collocations(park, [*common * 3, "机と犬", "机と犬"])} == {3}
    assert {row.count for row in rulec.collocations(park, [*common * 2, "机と犬"])} == {2}
    assert counts(rulec.collocations(park, "机と犬")) == {("机", "犬"): 1}


def test_only_the_default_limit_warns(park, monkeypatch):
    monkeypatch.setattr(search, "_LIMIT", 2)
    with pytest.warns(UserWarning, match="first 2 of 3 pairs"):
        assert len(rulec.collocations(park, "犬と猫と机")) == 2
    with warnings.catch_warnings(action="error"):
        assert len(rulec.collocations(park, "犬と猫と机", limit=1)) == 1


@pytest.mark.parametrize("word", ["遊ぶ", "遊んだ", "あそぶ", "102", " 遊ぶ "])
def test_a_word_is_sought_in_any_form_and_past_the_filter(park, word):
    rows = rulec.collocations(park, TEXT, word=word, pos="noun")
    assert counts(rows) == {("遊ぶ", "公園"): 2, ("遊ぶ", "犬"): 1, ("遊ぶ", "子供"): 1}
    assert {row.word_id for row in rows} == {"102"}


@pytest.mark.parametrize("word", ["永平寺", "へしこ", "恐竜博物館"])
def test_a_word_with_no_entry_or_in_pieces_is_sought_as_the_concordance_finds_it(jmdict, word):
    lines = [f"{word}の写真を見た。", f"友達と{word}を調べた。", f"{word}は写真で知った。", "写真がある。"]
    rows = rulec.collocations(jmdict, lines, word=word, pos="noun")
    assert counts(rows) == {(word, "写真"): 2, (word, "友達"): 1}
    assert rows[0].word_count == len(list(rulec.find_word(jmdict, lines, word))) == 3


def test_what_counts(jmdict):
    def words(**options):
        return {
            word for row in rulec.collocations(jmdict, "永平寺で3枚の写真を眺めている。", **options) for word in row[:2]
        }

    assert words() == {"写真", "眺める"}
    assert words(unlinked=True) == {"永平寺", "写真", "眺める"}
    assert words(unlinked=True, without="眺めた") == {"永平寺", "写真"}
    assert words(pos=["noun", "grammar"]) == {"写真", "いる"}


def test_classes_pair_with_classes_or_with_what_is_sought(park):
    text = "犬が走る。猫が走る。子供が走る。"
    assert counts(rulec.collocations(park, text, depth=2)) == {("動物", "移動"): 2, ("人", "移動"): 1}
    assert counts(rulec.collocations(park, text, depth=1, word="走る")) == {("走る", "生物"): 3}
    (row,) = rulec.collocations(park, text, class_="動物")
    assert (*row[:3], row.word_id) == ("動物", "走る", 2, "生物-動物")


def test_the_undecided_classes_of_one_word_make_no_pair(park_paper_table):
    rows = rulec.collocations(rulec.load(park_paper_table), "犬が公園で遊ぶ。", depth=1)
    assert counts(rows) == {("生物", "場所"): 1}


@pytest.mark.parametrize(
    ("text", "options", "warning"),
    [
        (TEXT, {"word": "象"}, "'象' was not found"),
        (TEXT, {"min_count": 9}, "together 9 times"),
        ([], {}, "no pair"),
        ("", {"unit": "row"}, "no pair"),
        ([], {"word": "犬"}, "not found"),
    ],
)
def test_an_empty_result_is_explained(park, text, options, warning):
    with pytest.warns(UserWarning, match=warning):
        assert rulec.collocations(park, text, **options) == []


@pytest.mark.parametrize(
    "options",
    [
        *({"unit": "page"}, {"unit": "row", "window": 2}, {"window": 0}, {"window": 101}, {"sort": "mi"}),
        *({"limit": 0}, {"min_count": 0}, {"depth": 0}, {"depth": 1, "unlinked": True}, {"pos": "thing"}),
        *({"word": " "}, {"class_": "鉱物"}, {"word": "犬", "class_": "動物"}),
    ],
)
def test_bad_arguments_are_refused(park, options):
    with pytest.raises(rulec.InputError):
        rulec.collocations(park, TEXT, **options)


def test_a_row_of_too_many_words_is_refused_even_across_batches(park, monkeypatch):
    monkeypatch.setattr(search, "_LARGEST_UNIT", 3)
    monkeypatch.setattr(columns, "_BATCH", 1)
    rows = ["犬と猫", NOUNS]
    with pytest.raises(rulec.InputError, match="more than 3 different words") as raised:
        rulec.collocations(park, rows, unit="row")
    assert raised.value.line == 2
    assert len(rulec.collocations(park, rows, unit="row", word="犬")) == len(NOUNS) - 1


def test_the_command_names_the_line_that_is_too_large(run, park_table, write):
    katakana = "カキクケコサシスセソタチツテトナニヌネノ"
    words = "、".join("ヴ" + "".join(letters) for letters in permutations(katakana, 3))
    files = write("short.txt", TEXT), write("long.txt", f"犬\n{words}\n")
    result = run("collocations", park_table, *files, "--unlinked", "--no-informal", ok=False)
    assert "long.txt:2: the sentence with 'ヴカキク" in result.stderr
    assert not result.stdout


def test_the_command_prints_csv(run, park_table):
    header, first, *_ = run("collocations", park_table, stdin=TEXT).stdout.splitlines()
    assert header == "word,other,count,jaccard,log_dice,log_likelihood,word_id,other_id,word_count,other_count,total"
    assert first == "公園,遊ぶ,2,1.0,14.0,5.545,103,102,2,2,4"


def test_the_columns_of_a_row_are_one_unit(run, park_table, write):
    survey = write("survey.csv", "good,bad\n犬。公園。,猫\n,\n犬,猫\n")

    def found(*options):
        output = run("collocations", park_table, survey, "--column=good", "--column=bad", *options).stdout
        return {(row["word"], row["other"], row["count"], row["total"]) for row in csv.DictReader(io.StringIO(output))}

    assert found("--min-count=2") == {("犬", "猫", "2", "2")}
    assert found("--unit=line") == {("犬", "公園", "1", "4")}
