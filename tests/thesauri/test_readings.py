import pytest

from rulec.lexicon import Entry, Form, Morpheme, Pos
from rulec.thesauri.readings import infer_readings

LEXICON = [
    Morpheme("猫", "猫", "びょう", Pos.NOUN),
    Morpheme("猫山猫", "猫山猫", "みょうさんみょう", Pos.NAME),
    Morpheme("猫山猫", "猫山猫", "ねこやまにゃん", Pos.NOUN),
]
EXPECTED = {
    "猫": ["ねこ"],  # JMdict comes before the analyzer
    "工場": ["こうじょう", "こうば"],
    "CD": ["しーでぃー"],
    "着陸する": ["ちゃくりくする"],
    "売残り": ["うれのこり"],
    "取損なう": ["とりそこなう"],
    "猫山猫": ["ねこやまにゃん"],
    "宇宙納豆": ["うちゅうなっとう"],  # pykakasi
    "エル・ドラド": ["える・どらど"],
    "summary": [""],
    "Ｑ型納豆": [""],
}


@pytest.fixture(scope="module")
def inferred():
    return {entry.id: entry.forms for entry in infer_readings([Entry(s, (Form(s),)) for s in EXPECTED], LEXICON)}


@pytest.mark.parametrize(("spelling", "readings"), EXPECTED.items())
def test_readings(inferred, spelling, readings):
    assert [form.reading for form in inferred[spelling]] == readings


def test_only_guesses_are_marked(inferred):
    assert {s for s, forms in inferred.items() if not forms[0].inferred} == {"エル・ドラド", "summary", "Ｑ型納豆"}


def test_nothing_is_read_when_nothing_is_missing():
    entries, lexicon = [Entry("1", (Form("猫", "にゃん"), Form("ネコ")))], iter(LEXICON)
    assert infer_readings(entries, lexicon)[0].forms == (Form("猫", "にゃん"), Form("ネコ", "ねこ"))
    assert list(lexicon) == LEXICON
