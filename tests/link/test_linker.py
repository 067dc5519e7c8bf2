"""The whole of IPADIC × JMdict, by the default method."""

import subprocess
import sys
from itertools import pairwise
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rulec

ROOT = Path(__file__).parents[2]
NEWS = (ROOT / "examples/news.txt").read_text("utf-8").splitlines()
FRAGMENTS = [
    *[
        "腹",
        "が",
        "立っ",
        "た",
        "経済",
        "成長",
        "率",
        "ﾊﾟｽ",
        "經濟",
        "こゝろ",
        "すごーー",
        "い",
        "100",
        "%",
        "額",
        "汗",
        "の",
        "。",
        "😀",
        "\x00",
        "�",
        "︀",
        '"',
        "大学",
        "院",
    ],
    " ",
    "\n",
]
texts = st.lists(st.sampled_from(FRAGMENTS), max_size=14).map("".join) | st.text(max_size=20)


@pytest.fixture(scope="module")
def linker(jmdict_table):
    return rulec.load(jmdict_table)


def links(linker, text):
    return [f"{match.surface}:{match.via}:{match.entries[0].headword}" for match in linker.link(text) if match.entries]


@pytest.mark.parametrize(
    ("text", "link"),
    [
        ("輪なげで遊んだ", "輪なげ:spelling:輪投げ"),
        ("輪なげで遊んだ", "遊ん:exact:遊ぶ"),
        ("経済成長が続く", "経済成長:merge:経済成長"),
        ("それは素人くさい話だ", "素人くさい:merge:素人臭い"),
        ("腹が立った", "腹が立っ:merge:腹が立つ"),
        ("本を手に入れました", "手に入れ:merge:手に入れる"),
        ("非常に寒い", "非常に:merge:非常に"),
        ("今日は朝から雨だ", "今日:exact:今日"),
        ("静かなところで読む", "ところ:exact:所"),
        ("戦後の經濟", "經濟:spelling:経済"),
        ("グリルチキンサラダを頼む", "サラダ:split:サラダ"),
        ("30%増えた", "%:spelling:パーセント"),
        ("税率は8%だった", "%:spelling:パーセント"),
    ],
)
def test_links(linker, text, link):
    assert link in links(linker, text)


@pytest.mark.parametrize(
    ("text", "word", "reading"),
    [
        ("45分待つ", "分", "ふん"),
        ("月が出た", "月", "つき"),
        ("次の角を曲がる", "角", "かど"),
    ],
)
def test_context_settles_readings(linker, text, word, reading):
    (match,) = (each for match in linker.link(text) for each in match.inner or [match] if each.surface == word)
    assert match.entries[0].reading == reading


def test_the_cases_that_users_report(linker):
    """A known fault: いける "be good" is taken for the potential of 行く, which it far more often is."""
    assert {mistake.word for mistake in rulec.evaluate(linker, ROOT / "tests/data/cases.jsonl").mistakes} <= {"いける"}


def test_a_merge_keeps_its_words(linker):
    (match,) = linker.link("「經濟成長」")
    assert [(word.start, word.end, word.surface, word.entries[0].headword) for word in match.inner] == [
        (1, 3, "經濟", "経済"),
        (3, 5, "成長", "成長"),
    ]


def test_names_and_numbers_are_labelled_and_not_taken_for_words(jmdict_table):
    matches = {
        match.surface: match for match in rulec.load(jmdict_table, unlinked=True).link("森さんは青山学院に2011年に来た")
    }
    assert [(matches[word].label, matches[word].entries) for word in ("森", "2011")] == [("name", ()), ("number", ())]


def test_the_place_in_a_school_s_name_is_no_common_word(linker):
    assert "青山" not in [match.surface for match in linker.link("青山学院に通う")]


def test_a_variant_that_jmdict_lacks_is_linked_without_a_sentence(linker):
    assert links(linker, " 輪なげ") == ["輪なげ:spelling:輪投げ"]


def test_selection(jmdict_table, linker):
    (every,) = linker.link("かく")
    assert len(every.entries) > 1
    assert [entry.confidence for entry in every.entries] == sorted((e.confidence for e in every.entries), reverse=True)
    assert rulec.load(jmdict_table, top=1).link("かく")[0].entries == every.entries[:1]
    assert [match.surface for match in rulec.load(jmdict_table, min_confidence=0.95).link("辞書をかく")] == ["辞書"]
    assert "dictionary" in rulec.load(jmdict_table, glosses=True).link("辞書")[0].entries[0].glosses[0]


def test_callers_own_tokens(linker):
    tokens = [rulec.Token(1, 4, rulec.Morpheme("輪なげ", "輪なげ", pos=rulec.Pos.NOUN))]
    assert [(m.start, m.entries[0].headword) for m in linker.link_tokens("「輪なげ」", tokens)] == [(1, "輪投げ")]
    with pytest.raises(rulec.InputError, match="not at 1:4"):
        linker.link_tokens("輪なげだ", tokens)


@given(texts)
def test_offsets_point_into_the_callers_text(linker, text):
    matches = linker.link(text)
    assert all(text[each.start : each.end] == each.surface != "" for match in matches for each in (match, *match.inner))
    assert all(one.end <= other.start for one, other in pairwise(matches))


def test_linking_imports_no_compiler(jmdict_table):
    program = f"import sys, rulec; rulec.load({str(jmdict_table)!r}).link('輪なげで遊んだ'); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout.split()
    heavy = (
        "rulec.compiler",
        "rulec.training",
        "rulec.thesauri",
        "numpy",
        "pykakasi",
        "wordfreq",
        "jamdict_data",
        "lxml",
    )
    assert "rulec.link.worker" in modules
    assert not [name for name in modules if name.startswith(heavy)]


@pytest.mark.parametrize(
    ("text", "link"),
    [
        ("見たことがある", "ことがある:merge:事がある"),
        ("すぐに行く", "すぐに:merge:直ぐに"),
        ("彼は顔が広い", "顔が広い:merge:顔が広い"),
        ("坂を駆け下りた", "駆け下り:merge:駆け下りる"),
        ("書類に目を通せない", "目を通せ:merge:目を通す"),
        ("うそをつくな", "うそをつく:merge:嘘をつく"),
        ("うしろに並ぶ", "うしろ:merge:後ろ"),
        ("それはうそだ", "うそ:spelling:嘘"),
        ("やすい店を探す", "やすい:spelling:安い"),
        ("この店はやすい", "やすい:spelling:安い"),
        ("何も言えない", "言え:spelling:言う"),
        ("彼は行くと言った", "言っ:exact:言う"),
    ],
)
def test_phrases_shreds_and_homophones(linker, text, link):
    assert link in links(linker, text)


@pytest.mark.parametrize("name", ["ボーダフォン", "ディープブルーホール", "ジョン・タワー"])
def test_unknown_katakana_that_looks_like_a_name_is_not_split(linker, name):
    assert all(match.via != "split" for match in linker.link(f"{name}が来た"))


@pytest.mark.parametrize(
    ("texts", "keeps_words"),
    [
        (["顔が広い", "足を洗う", "骨を折る", "手を焼く", "首を切る"], False),
        (["不動産業界", "経済成長", "国際電話", "大量生産", "教育制度"], True),
    ],
)
def test_a_doubtful_idiom_gives_nothing_and_a_doubtful_compound_its_words(jmdict_table, linker, texts, keeps_words):
    merges = [match for text in texts for match in linker.link(f"それは{text}。") if match.via == "merge"]
    doubtful = min(merges, key=lambda match: match.entries[0].confidence)
    strict = rulec.load(jmdict_table, min_confidence=doubtful.entries[0].confidence + 0.005)
    inside = [match for match in strict.link(f"それは{doubtful.surface}。") if match.start >= doubtful.start]
    assert bool(inside) == keeps_words
    assert all(match.via != "merge" or match.surface != doubtful.surface for match in inside)


def test_a_lone_letter_links_only_as_a_unit(linker):
    assert [match.surface for match in linker.link("5m、Tシャツ")] == ["5", "m", "Tシャツ"]
    assert links(linker, "r") == []
