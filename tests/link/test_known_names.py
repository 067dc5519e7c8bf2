"""What a document shows of its names holds throughout it. None of these names is in the novels that are measured."""

import json
import pickle
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rulec
from rulec.files import documents
from rulec.link.known_names import KnownName, KnownNames
from rulec.link.linker import showing

pytest_plugins = ["tests.park"]

STORY = [
    "探偵の柳生十兵衛《やぎゅうじゅうべえ》と、下女の勝《かつ》が来た。",
    "「真田《さなだ》さん、茜さん、茜さん、こちらへ。」",
    "茜は戸をあけた。",
    "茜色の空に、勝った子の声がひびく。",
    "十兵衛はうなずいた。",
]
PLAIN = ["「泉さん、おはよう。」", "泉さんは先生だ。", "泉さんが笑った。", "それを聞いて、泉が立ちあがった。"]


@pytest.fixture(scope="module")
def linker(jmdict_table):
    return rulec.load(jmdict_table)


def rows_of(linker, path, **options):
    linker = showing(linker, unlinked=options.get("reasons", False))
    return [json.loads(row) for row in b"".join(rulec.lookup(linker, path, format="jsonl", **options)).splitlines()]


def at(row, word):
    """The headwords that are linked at a word, and its furigana."""
    start = row["text"].index(word)
    links, runs = ([x for x in row[key] if x["start"] <= start < x["end"]] for key in ("matches", "furigana"))
    return [link["entries"][0]["headword"] for link in links if link["entries"]], [run["reading"] for run in runs]


def test_a_name_holds_throughout_but_not_inside_other_words(linker, write):
    rows = rows_of(linker, write("story.txt", "\n".join(STORY)), input_format="aozora", furigana=True)
    assert at(rows[2], "茜") == ([], ["あかね"])
    assert at(rows[3], "茜色") == (["茜色"], ["あかねいろ"])
    assert at(rows[3], "勝っ") == (["勝つ"], ["か"])


@pytest.mark.parametrize(
    ("format", "ruby"),
    [
        ("aozora", "東海林幸子《しょうじゆきこ》が来た。"),
        ("html", "<p><ruby>東海林幸子<rt>しょうじゆきこ</rt></ruby>が来た。</p>"),
        ("html", "<p><ruby>東海林<rt>しょうじ</rt>幸子<rt>ゆきこ</rt></ruby>が来た。</p>"),
        ("markdown", "東海林(しょうじ)さんと幸子(ゆきこ)さんが来た。"),
    ],
)
def test_each_part_of_a_full_name_has_its_reading_even_before_the_ruby(linker, write, format, ruby):
    path = write("story.txt", f"幸子は東海林を見た。\n\n{ruby}\n")
    row = rows_of(linker, path, input_format=format, furigana=True)[0]
    assert (at(row, "幸子"), at(row, "東海林")) == (([], ["ゆきこ"]), ([], ["しょうじ"]))


def test_a_name_that_the_analyzer_cuts_across(linker, write):
    path = write("story.txt", "鉄二《てつじ》が来た。\nおや、鉄二君じゃないか。")
    row = rows_of(linker, path, input_format="aozora", furigana=True)[1]
    assert (at(row, "鉄二"), at(row, "君")) == (([], ["てつじ"]), (["君"], ["くん"]))


def test_a_ruby_over_a_word_or_its_stem_shows_no_name(linker, write):
    path = write("story.txt", "幸《さいわい》、山は高《たか》かった。\n幸の多い年で、売上の高が伸びた。")
    rows = rows_of(linker, path, input_format="aozora", reasons=True)
    assert not any("reasons" in match for row in rows for match in row["matches"])


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("a.srt", "00:00:01,000 --> 00:00:02,000\n（楓(ふう)）待って\n\n00:00:03,000 --> 00:00:04,000\n"),
        ("a.vtt", "WEBVTT\n\n00:01.000 --> 00:02.000\n<v 楓(ふう)>待って\n\n00:03.000 --> 00:04.000\n"),
    ],
)
def test_a_speakers_label_shows_a_name(linker, write, name, label):
    row = rows_of(linker, write(name, f"{label}楓が呼んでるよ\n"), furigana=True, reasons=True)[-1]
    assert at(row, "楓") == ([], ["ふう"])
    assert row["matches"][0]["reasons"] == ["speaker:楓"]


def test_a_role_or_a_sound_in_a_label_is_no_name(linker, write):
    cues = ["（店員）どうぞ", "（拍手）", "店員が拍手をした"]
    text = "".join(f"00:00:0{n},000 --> 00:00:0{n},500\n{cue}\n\n" for n, cue in enumerate(cues))
    row = rows_of(linker, write("a.srt", text), reasons=True)[-2]
    assert [match["entries"][0]["headword"] for match in row["matches"] if match["entries"]][:2] in (
        ["店員", "拍手"],
        ["店員", "拍手をする"],
    )


def test_plain_text_is_a_document_only_with_whole(linker, write):
    path = write("plain.txt", "\n".join(PLAIN))
    alone = [[match.to_dict() for match in linker.link(line)] for line in PLAIN]
    assert [row["matches"] for row in rows_of(linker, path)] == alone
    whole = rows_of(linker, path, whole=True, furigana=True)
    assert at(whole[-1], "泉") == ([], ["いずみ"])
    for matches in linker.link_many(PLAIN, whole=True), map(linker.link, rulec.read_document(path, whole=True)):
        assert [[match.to_dict() for match in own] for own in matches] == [row["matches"] for row in whole]


def test_why_names_the_evidence(run, jmdict_table, write):
    output = run("lookup", jmdict_table, write("story.txt", "\n".join(STORY)), "--whole", "--why").stdout
    assert "honorific:茜さん" in output
    assert "ruby:柳生十兵衛《やぎゅうじゅうべえ》" in output.partition("うなずいた")[2]


def test_each_file_is_a_document_of_its_own(linker, write):
    files = [write("a.txt", "\n".join(PLAIN)), write("b.txt", PLAIN[-1])]
    rows = rows_of(linker, files, whole=True, reasons=True)
    assert [any("reasons" in match for match in row["matches"]) for row in rows[-2:]] == [True, False]


def test_workers_change_nothing(linker, write):
    path = write("long.txt", "\n".join([*STORY[2:] * 1500, *STORY]))
    one, two = (
        b"".join(rulec.lookup(linker, path, format="jsonl", whole=True, furigana=True, workers=n)) for n in (1, 2)
    )
    assert one == two
    assert at(json.loads(one.splitlines()[0]), "茜")[0] == []


def test_a_pickled_line_does_not_carry_its_document(linker, write):
    first, *_ = rulec.read_document(write("long.txt", "\n".join(["茜は戸をあけた。", *STORY * 500])), whole=True)
    expected = linker.link(first)
    assert len(pickle.dumps(first)) < 5000
    assert linker.link(pickle.loads(pickle.dumps(first))) == expected


def test_words_and_the_page_read_a_file_as_a_whole_by_default(run, jmdict_table, write):
    path = write("story.txt", "東海林幸子《しょうじゆきこ》と茜さんと茜さん。\n幸子は茜をまった。")
    assert "幸子<rt>ゆきこ</rt></ruby>は" in run("lookup", jmdict_table, path, "--format", "html").stdout
    assert "茜" not in [row.split(",")[1] for row in run("words", jmdict_table, path).stdout.splitlines()]


def test_past_a_novels_size_the_default_is_a_stream_and_past_the_limit_whole_is_refused(monkeypatch):
    assert not any(hasattr(line, "whole") for line in documents.in_one_document(PLAIN, "a.txt", 20))
    assert list(documents.in_one_document(PLAIN, "a.txt", 20)) == PLAIN
    monkeypatch.setattr(documents, "MAX_DOCUMENT", 20)
    with pytest.raises(rulec.InputError, match=r"a\.txt.*--whole"):
        list(documents.in_one_document(PLAIN, "a.txt"))


def test_text_that_is_cut_cannot_be_read_whole(park, write):
    with pytest.raises(rulec.InputError, match="already cut"):
        rows_of(park, write("a.txt", "犬 と 猫"), input_format="words", whole=True)


def test_an_override_corrects_a_name_and_its_reading(jmdict_table, write):
    linker = rulec.load(
        jmdict_table, overrides=write("o.txt", "name 山猫 ヤマネコ\nname 高/こう\n"), why=True, unlinked=True
    )
    text = "山猫と高は高い山へ行った。"
    assert [run.reading for run in linker.furigana(text)] == ["やまねこ", "こう", "たか", "やま", "い"]
    assert [(m.surface, m.label, m.reasons) for m in linker.link(text) if m.reasons] == [
        ("山猫", "name", ("override",)),
        ("高", "name", ("override",)),
    ]


def test_a_name_in_the_overrides_works_with_any_table_and_beats_the_document(park_table, park_paper_table, write):
    overrides, story = write("o.txt", "name 猫 たま\n"), write("a.txt", "猫さんと犬。\n猫と犬。")
    for table in park_table, park_paper_table:
        row = rows_of(rulec.load(table, overrides=overrides), story, whole=True, furigana=True)[1]
        assert (at(row, "猫"), at(row, "犬")[0]) == (([], ["たま"]), ["犬"])


@pytest.mark.parametrize(
    ("line", "text", "readings"),
    [
        ("name 花 はんな", "花を持たせた", ["はんな", "も"]),
        ("name 一 はじめ", "一は一丁目に二十一年いた", ["はじめ", "いっ", "ちょうめ", "にじゅういち", "ねん"]),
        ("name 泉（せん）", "泉が", ["せん"]),
        ("name\t山田 花子\tやまだ かこ", "山田　花子と山田花子", ["やまだかこ", "やまだかこ"]),
    ],
)
def test_a_name_in_the_overrides_as_people_write_it(jmdict_table, write, line, text, readings):
    linker = rulec.load(jmdict_table, overrides=write("o.txt", line))
    assert "".join(run.reading for run in linker.furigana(text)) == "".join(readings)


def test_a_name_in_the_overrides_holds_for_given_tokens(jmdict_table, write):
    linker = rulec.load(jmdict_table, overrides=write("o.txt", "name 猫"))
    tokens = rulec.open_analyzer("ipadic").tokenizer().tokenize("猫さん")
    assert [match.surface for match in linker.link_tokens("猫さん", tokens)] == ["さん"]


def test_a_name_needs_its_reading_in_kana(park_table, write):
    with pytest.raises(rulec.InputError, match=r"o\.txt:2: .*not kana"):
        rulec.load(park_table, overrides=write("o.txt", "\nname 猫 tama\n"))


@given(st.lists(st.text("森林太郎]^\\", min_size=1, max_size=3)), st.text("森林太郎]^\\と", max_size=12))
def test_uses_are_in_order_and_spell_their_names(names, text):
    done = 0
    for start, end, name in KnownNames(KnownName(each, "", 1, ()) for each in names).uses(text):
        assert done <= start
        assert text[start:end] == name.text
        done = end


PARTS = [*"茜勝森二　 ・と色つ\n", "さん", "君", "鉄二《てつじ》", "鉄二", "ダニー", "（茜）", "勝《かつ》", "ﾊﾟ", "3本"]


@given(st.lists(st.lists(st.sampled_from(PARTS), max_size=8).map("".join), max_size=5))
def test_offsets_hold_in_any_document(jmdict_table, lines):
    linker = rulec.load(jmdict_table, unlinked=True, why=True)
    for line, matches in zip(lines, linker.link_many(lines, whole=True), strict=True):
        assert all(line[match.start : match.end] == match.surface for match in matches)
        assert all(one.end <= other.start for one, other in pairwise(matches))
