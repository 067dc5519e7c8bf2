"""The records here are invented, in the layouts of 分類語彙表."""

import pytest

from rulec.lexicon import Pos, SemanticClass


def record(number, kind, body, reading, group="00001"):
    return f"{number},{group},{kind},体,関係,時間,日,1.1630,01,01,01,{body},{body},{reading},{reading[::-1]}\r\n"


def short(heading, body, reading, kind="体", number="1.1"):
    return f"1\t{number}\t1.10\t{kind}\t\\N\t中\t小\t{heading}\t{body}\t{reading}\n"


def test_bunruidb(load, forms):
    records = [
        record("000001", "B", "明日", "あす・あした"),
        record("000002", "1", "明日", "あす"),
        record("000003", "2", "明日", "あした"),
        record("000004", "B", "きのう", "きのう", "00002"),
        record("000005", "1", "昨日", "きのう", "00002"),
        record("000006", "A", "＊", "＊", "00003"),
        record("000007", "A", "〓日", "あるひ", "00004"),
        record("000008", "A", "－日", "にち", "00005"),
        record("000009", "A", "今日", "きょう", "00006").rpartition(",")[0],
    ]
    thesaurus = load("".join(records).encode("cp932"))
    assert [forms(e) for e in thesaurus.entries.values()] == [
        "明日:あす",
        "明日:あした",
        "きのう:きのう",
        "昨日:きのう",
        "日:にち",
    ]
    assert thesaurus.entries["000002"].classes == (SemanticClass("1.1630", "日", ("体", "関係", "時間", "日")),)
    assert [line for line, _ in thesaurus.skipped] == [7, 9]
    assert "CC BY-NC-SA" in thesaurus.notice


@pytest.mark.parametrize(
    ("body", "reading", "expected"),
    [
        ("状況・情況", "じょうきょう", "状況:じょうきょう 情況:じょうきょう"),
        ("何", "なに・なん", "何:なに 何:なん"),
        ("リポート・レポート", "りぽおと・れぽおと", "リポート:りぽーと レポート:れぽーと"),
        ("エル・ドラド", "えるどらど", "エル・ドラド:えるどらど"),
        ("－か月・箇月", "かげつ", "か月:かげつ 箇月:かげつ"),
        ("火が付く／を付ける", "ひがつく・ひをつける", "火が付く:ひがつく 火を付ける:ひをつける"),
        ("能／能力がある", "のうがある・のうりょくがある", "能がある:のうがある 能力がある:のうりょくがある"),
        ("着陸する", "ちゃくりくする", "着陸する:ちゃくりくする"),
        ("…である", "である", "である:である"),
        ("物（もの）［あの～・この～］", "もの", "物:もの"),
    ],
)
def test_marks_and_alternatives(load, forms, body, reading, expected):
    assert forms(load(short(body, body, reading)).entries["1"]) == expected


@pytest.mark.parametrize(
    ("body", "kind", "pos"),
    [
        ("－中", "体", (Pos.SUFFIX,)),
        ("\u2212中", "体", (Pos.SUFFIX,)),
        ("準－", "相", (Pos.PREFIX,)),
        ("－がる", "用", (Pos.SUFFIX, Pos.VERB)),
        ("有名", "相", (Pos.ADJECTIVE, Pos.ADJECTIVAL, Pos.ADVERB, Pos.ADNOMINAL)),
    ],
)
def test_parts_of_speech(load, body, kind, pos):
    assert load(short(body, body, "よみ", kind)).entries["1"].pos == pos


@pytest.mark.parametrize(("number", "expected"), [("2.1552999", "2.1553"), ("1.1", "1.1000")])
def test_class_numbers_that_went_through_floats(load, number, expected):
    (found,) = load(short("猫", "猫", "ねこ", number=number)).entries["1"].classes
    assert found == SemanticClass(expected, "小", ("体", "中", "小"))
