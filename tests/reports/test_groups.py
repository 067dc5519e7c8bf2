import io
import json
from itertools import count, repeat

import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import rulec
from rulec.reports.counting import columns
from rulec.reports.groups import comparison
from rulec.reports.groups.order import in_natural_order

pytest_plugins = ["tests.park"]

SURVEY = [("20代", "犬と犬", "公園")] * 12 + [("20代", "猫", "")] * 8 + [("20代", "", " ")] * 5
SURVEY += [("9代", "", "猫と公園")] * 15 + [("9代", "犬", "犬")] * 3 + [("9代", "ああ", "")] * 2
TEXTS, GROUPS = [row[1:] for row in SURVEY], [row[0] for row in SURVEY]
CSV = "age,a,b\n" + "".join(",".join(row) + "\n" for row in SURVEY)
BOTH = ("--column", "a", "--column", "b")


def frame(result):
    return pd.read_csv(io.StringIO(result.stdout), dtype={"id": str, "group": str}, keep_default_na=False)


def test_a_word_has_a_row_for_each_group(park):
    rows = {(row.word, row.group): row for row in rulec.words_by_group(park, TEXTS, GROUPS)}
    assert list(rows)[:2] == [("犬", "9代"), ("犬", "20代")]
    assert len(rows) == 6
    assert rows["犬", "20代"][:9] == ("105", "犬", "いぬ", "noun", "20代", 24, 12, 20, 60)
    assert rows["犬", "9代"][5:9] == (6, 3, 20, 15)
    statistic, p, *_ = stats.chi2_contingency([[3, 12], [17, 8]], correction=False)
    assert rows["犬", "9代"][-4:-2] == pytest.approx((statistic, p), rel=1e-4)
    tests = [row for row in rows.values() if row.group == "9代"]
    adjusted = stats.false_discovery_control([row.p for row in tests])
    assert [row.p_adjusted for row in tests] == pytest.approx(list(adjusted), rel=1e-4)


def bounded(row, count, against):
    ratio = row.log_ratio if count and against else max(row.log_ratio, 1) if count else min(row.log_ratio, -1)
    return count, row.log_likelihood, ratio


@given(st.lists(st.tuples(st.sampled_from("abc"), st.lists(st.sampled_from(["犬", "猫", "走る"]), min_size=1))))
def test_each_group_is_compared_as_a_corpus_against_the_others(park, answers):
    answers = [(group, "、".join(words)) for group, words in [("a", ["犬"]), ("b", ["机"]), *answers]]
    texts, groups = [text for _, text in answers], [group for group, _ in answers]
    words, classes = list(rulec.words_by_group(park, texts, groups)), list(rulec.classes_by_group(park, texts, groups))
    for group in set(groups):
        ours, theirs = ([text for own, text in answers if (own == group) == side] for side in (True, False))
        own_words, own_classes = ([row for row in rows if row.group == group] for rows in (words, classes))
        assert {row.word: (row.count, row.log_likelihood, row.log_ratio) for row in own_words} == {
            row.word: bounded(row, row.count, row.against_count)
            for row in rulec.count_words(park, ours, against=theirs)
        }
        assert {row.id: (row.count, row.log_likelihood, row.log_ratio) for row in own_classes} == {
            row.id: bounded(row, row.words, row.against_words) for row in rulec.compare_classes(park, ours, theirs)
        }
        assert all(row.documents == sum(row.word in text for text in ours) for row in own_words)


def test_the_sign_of_the_log_ratio_follows_the_counts_in_a_tiny_group(park):
    rows = rulec.words_by_group(park, ["犬", "猫", *["犬"] * 50], ["tiny", *["large"] * 51])
    assert {row.group: row.log_ratio for row in rows if row.word == "猫"} == {"tiny": -1, "large": 1}


def test_options_choose_whole_words_and_leave_their_figures_alone(park):
    def rows(**options):
        return list(rulec.words_by_group(park, TEXTS, GROUPS, **options))

    assert rows(limit=1) == rows()[:2]
    assert [row[:-2] for row in rows(min_count=28)] == [row[:-2] for row in rows()[:2]]
    assert {row[:-2] for row in rows(known=["犬"])} == {row[:-2] for row in rows()[2:]}
    assert rows(pos="verb") == []
    assert [row.group for row in rows(only=["20代", "9代"])[:2]] == ["20代", "9代"]


def test_words_without_an_entry_are_compared_on_request(park):
    texts, groups = ["東尋坊の犬", "永平寺と東尋坊"], [1, 2]
    assert {row.word for row in rulec.words_by_group(park, texts, groups)} == {"犬"}
    rows = list(rulec.words_by_group(park, texts, groups, unlinked=True, known=["犬", "東尋坊"]))
    assert [(row.id, row.word, row.group, row.count) for row in rows] == [
        ("", "永平寺", "1", 0),
        ("", "永平寺", "2", 1),
    ]


def test_a_class_counts_a_respondent_once(run, park_table):
    table = frame(run("classes", park_table, *BOTH, "--by", "age", "--depth", 1, "--min-count", 28, stdin=CSV))
    assert table[["class", "group", "count", "words", "weight", "documents"]].values.tolist() == [
        ["生物", "9代", 21, 21, 21, 18],
        ["生物", "20代", 32, 32, 32, 20],
    ]


def test_a_table_that_chooses_no_class_compares_weights(park_paper_table):
    rows = list(rulec.classes_by_group(rulec.load(park_paper_table), ["遊んだ", "犬"], "ab"))
    assert [(row.id, row.count, row.weight) for row in rows if row.group == "a"] == [
        ("1.11", 1, 0.5),
        ("3.20", 1, 0.5),
        ("4.20", 0, 0),
    ]


def test_csv_a_workbook_json_and_a_data_frame_agree(run, park, park_table, write, tmp_path):
    book = openpyxl.Workbook()
    for row in [("age", "a", "b"), *SURVEY]:
        book.active.append(row)
    book.save(tmp_path / "s.xlsx")
    records = "\n".join(json.dumps({"who": {"age": age}, "a": a, "b": b or None}) for age, a, b in SURVEY)
    printed = run("words", park_table, write("s.csv", CSV, "cp932"), *BOTH, "--by", "AGE")
    assert run("words", park_table, tmp_path / "s.xlsx", *BOTH, "--by", "age").stdout == printed.stdout
    assert run("words", park_table, "--field=a", "--field=b", "--by=who.age", stdin=records).stdout == printed.stdout
    survey = pd.read_csv(io.StringIO(CSV))
    rows = rulec.words_by_group(park, survey[["a", "b"]].values, survey["age"])
    pd.testing.assert_frame_equal(pd.DataFrame(rows), frame(printed))


def test_any_json_value_is_a_group_and_those_with_none_share_one(run, park_table):
    values = ["10", "10.0", "2", "2.5", "true", "false", '" a "', "null", '""', '" "']
    records = "".join(f'{{"t": "犬", "g": {value}}}\n' for value in values) + '{"t": "犬"}\n{"t": "", "g": "z"}'
    result = run("words", park_table, "--field", "t", "--by", "g", stdin=records)
    assert frame(result)[["group", "documents"]].values.tolist() == [
        *(["2", 1], ["2.5", 1], ["10", 2], ["a", 1], ["false", 1], ["true", 1], ["", 4])
    ]
    assert "1 of 12 records had no field 'g'" in result.stderr
    assert "no text, and are left out: 'z'" in result.stderr


def test_a_group_with_no_word_that_counts_has_no_keyness(park):
    assert [row[-6:-4] for row in rulec.words_by_group(park, ["犬", "ああ"], "ab")] == [(0, 0), (0, 0)]


@pytest.mark.parametrize(
    ("texts", "groups", "only", "message"),
    [
        (repeat("犬"), count(), (), "more than 200 groups"),
        (["犬", "猫", ""], "aab", (), "in one group, 'a'"),
        (["", " "], "ab", (), "no row has any text"),
        (["犬", "猫"], "abc", (), "not as many groups"),
        (["犬", "猫"], "ab", ("a", "c"), "no row is in the group 'c'"),
    ],
)
def test_groups_that_cannot_be_compared_are_refused(park, texts, groups, only, message):
    with pytest.raises(rulec.InputError, match=message):
        rulec.words_by_group(park, texts, groups, only=only)


@pytest.mark.parametrize(
    ("options", "text", "message"),
    [
        ("--by age", "犬", "needs --column or --field"),
        ("--column a --by sex", CSV, "input:1: the table has no column 'sex'. Its header is 'age'"),
        ("--column a --by age --by b", CSV, "one column"),
        ("--column a --by age --per line", CSV, "--by and --per"),
        ("--column a --html a.html", CSV, "--html is for --by"),
        ("--field t --by g", '{"t": "犬", "g": [1]}', "input:1: the field 'g' has several values"),
        ("--field t --by g", '{"t": "犬"}', "no record has a field 'g'"),
    ],
)
def test_the_command_says_what_is_wrong(run, park_table, tmp_path, options, text, message):
    result = run("words", park_table, *options.split(), stdin=text, ok=False, cwd=tmp_path)
    assert message in result.stderr
    assert not result.stdout


@pytest.mark.parametrize(
    "values",
    [
        ["10歳未満", "10代", "２０代", "80歳以上", "100歳", "無回答", ""],
        ["-2", "-1", "0", "1.5", "2", "10"],
        ["〜999円", "1,000円〜4,999円", "5,000円〜", "10,000円以上"],
        ["2023-09", "2023-10", "2024-1"],
        ["とても不満", "不満", "やや不満", "どちらでもない", "やや満足", "満足", "とても満足", "わからない"],
        ["全くそう思わない", "あまりそう思わない", "どちらともいえない", "そう思う"],
        ["女", "男", "その他"],
        ["Q2", "q10"],
    ],
)
def test_groups_are_in_their_natural_order(values):
    assert in_natural_order(values[::-1]) == in_natural_order(sorted(values)) == values


def test_groups_are_counted_alike_however_batches_cut_them(park, monkeypatch):
    uncut = list(rulec.words_by_group(park, TEXTS, GROUPS))
    monkeypatch.setattr(columns, "_BATCH", 1)
    monkeypatch.setattr(comparison, "_AT_ONCE", 3)
    assert list(rulec.words_by_group(park, TEXTS, GROUPS)) == uncut


def test_the_real_survey_agrees_with_its_own_rows(shared, jmdict_table):
    survey = pd.read_csv(shared / "data/texts/fukui-survey.csv").dropna(subset="満足度の理由")
    texts = survey["満足度の理由"]
    rows = list(rulec.words_by_group(rulec.load(jmdict_table), texts, survey["性別"], pos="name", unlinked=True))
    mentions = texts.str.contains("東尋坊").groupby(survey["性別"]).sum()
    assert {row.group: row.documents for row in rows if row.word == "東尋坊"} == mentions.to_dict()
