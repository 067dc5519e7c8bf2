"""What real documents need of the shipped weights. These sentences are not in the training files."""

import pytest

import rulec
from tests.link.test_ranker import match_of


@pytest.fixture(scope="module")
def linker(jmdict_table):
    return rulec.load(jmdict_table, glosses=True, unlinked=True)


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("約二百人が集会に参加|した。", "verbalizing suffix"),
        ("強風の|ため、欠航となった。", "consequence"),
        ("|わしは何も知らんよ。", "I"),
        ("昼は冷たい|そばがおいしかった。", "soba"),
        ("駅の|そばに住んでいる。", "near"),
        ("バンドで|ベースを弾いている。", "bass"),
        ("走者が|ベースを踏んだ。", "base"),
        ("徳大寺|家には古い蔵がある。", "house (e.g."),
        ("小林|君は、すぐに出かけた。", "Mr"),
        ("県内の|道の駅を回る。", "roadside station"),
        ("|すると、戸が開いた。", "thereupon"),
        ("|さあ、始めよう。", "come"),
        ("|だから言ったのに。", "so"),
        ("私も|そう思う。", "in that way"),
        ("|西日本は雨になる。", "western Japan"),
    ],
)
def test_the_meaning_in_context(linker, text, meaning):
    entry = match_of(linker, text).entries[0]
    assert entry.glosses[(entry.sense or 1) - 1].startswith(meaning)


@pytest.mark.parametrize("text", ["|毎日新聞が報じた。", "|時津風部屋の力士だ。", "|青山学院を卒業した。"])
def test_the_distinctive_part_of_a_name_has_no_link(linker, text):
    assert not any(match.entries for match in linker.link(text[1:]) if match.start == 0 and match.end < 4)


@pytest.mark.parametrize(
    ("text", "headword"), [("|毎日散歩する。", "毎日"), ("毎日|新聞が報じた。", "新聞"), ("|東京に住む。", "東京")]
)
def test_common_words_and_listed_places_keep_theirs(linker, text, headword):
    assert match_of(linker, text).entries[0].headword == headword


def test_an_entry_is_shown_with_the_reading_that_it_has_here(linker):
    assert match_of(linker, "|夜は冷える。").entries[0].reading == "よる"


def test_furigana_do_not_take_an_analyzer_s_spoken_reading(linker):
    assert [ruby.reading for ruby in linker.furigana("日本へ帰ると云った。")] == ["にほん", "かえ", "い"]


def test_a_word_between_pasted_tags_is_no_name(linker):
    assert match_of(linker, "<td>|森</td>").entries[0].headword == "森"
