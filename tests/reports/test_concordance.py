import csv
import io

import pytest

import rulec

pytest_plugins = ["tests.park"]

MISCUT = ["海鮮やへしこの美味しい店", "帰りにへしこ寿司を買った", "お魚やへしこ、お揚げなど", "へしこ、焼きサバ"]


@pytest.fixture(scope="module")
def jmdict(jmdict_table):
    return rulec.load(jmdict_table)


def marked(linker, lines, word, **options):
    return [f"{row.before}[{row.surface}]{row.after}" for row in rulec.find_word(linker, lines, word, **options)]


def test_a_word_is_found_however_the_analyzer_cuts_it(park, jmdict):
    for linker in (park, jmdict):
        assert marked(linker, MISCUT, "へしこ") == [line.replace("へしこ", "[へしこ]") for line in MISCUT]


def test_an_override_makes_it_count_whole(jmdict_table, write):
    linker = rulec.load(jmdict_table, overrides=write("o.txt", "link へしこ へしこ\nlink へしこの へしこ"))
    assert [row.count for row in rulec.count_words(linker, MISCUT) if row.word == "へしこ"] == [4]


@pytest.mark.parametrize(
    ("word", "line", "expected"),
    [
        ("東尋坊", "東尋坊と東尋坊タワー", ["[東尋坊]と", "と[東尋坊]タ"]),
        ("永平寺", "大本山永平寺と永平寺町", ["山[永平寺]と", "と[永平寺]町"]),
        ("食べる", "犬が食べた", ["が[食べ]た"]),
        ("PayPay", "ＰａｙＰａｙで払う", ["[ＰａｙＰａｙ]で"]),
        ("京都", "東京都と京都", ["と[京都]"]),
        ("は", "はさみは机", ["み[は]机"]),
        ("105", "105匹の犬", ["の[犬]"]),
        ("駐車場", "駐車場所と駐車場", ["と[駐車場]"]),
    ],
)
def test_a_word_needs_no_entry_but_must_be_a_word(park, word, line, expected):
    assert marked(park, line, word, context=1) == expected


def test_the_cut_of_a_word_that_the_analyzer_lists_is_trusted(jmdict):
    assert marked(jmdict, "中止となり、となりの店へ", "となり", context=1) == ["、[となり]の"]


def test_a_name_is_found_inside_a_longer_one(jmdict):
    assert marked(jmdict, ["芦原温泉に行く", "宿と芦原温泉"], "芦原", context=1) == ["[芦原]温", "と[芦原]温"]
    assert marked(jmdict, "熊川小浜と来た", "小浜", context=1) == ["川[小浜]と"]


def test_in_a_document_only_prose_is_searched(park, write):
    page = write("a.html", '<p title="へしこ">海鮮や<b>へし</b>この店</p>')
    (found,) = rulec.find_word(park, lines := list(rulec.read_document(page)), "へしこ")
    assert (found.before, found.surface, lines[0][found.start : found.end]) == ("海鮮や", "へしこ", "へし</b>こ")


def test_it_warns_only_when_nothing_is_found(run, park_table):
    assert run("words", park_table, "--word", "東尋坊", stdin="東尋坊").stderr == ""
    assert run("words", park_table, "--word", "東尋坊", stdin="犬").stderr.startswith("Warning: '東尋坊' was not found")


def test_occurrences_are_sorted_from_the_word_outwards(park):
    lines = ["あお犬かな", "うえ犬から", "いお犬かあ"]
    assert [row.line for row in rulec.find_word(park, lines, "犬", sort="left")] == [2, 1, 3]
    assert [row.line for row in rulec.find_class(park, lines, "動物", sort="right")] == [3, 1, 2]
    with pytest.raises(rulec.InputError, match="left or right"):
        rulec.find_word(park, lines, "犬", sort="up")


@pytest.mark.parametrize("sought", [("words", "--word", "犬"), ("classes", "--class", "動物")])
def test_a_line_carries_its_row(run, park_table, sought):
    survey = "id,a,b,age\n1,犬も,あの犬が,20\n2,,犬と,30\n"
    result = run(sought[0], park_table, *sought[1:], "--column=a", "--column=b", "--sort=right", stdin=survey)
    names = ("line", "start", "after", "id", "column", "input_id", "age")
    assert [[row[name] for name in names] for row in csv.DictReader(io.StringIO(result.stdout))] == [
        ["1", "2", "が", "105", "b", "1", "20"],
        ["2", "0", "と", "105", "b", "2", "30"],
        ["1", "0", "も", "105", "a", "1", "20"],
    ]
