import gzip
import os
import threading

import pytest

from rulec.errors import InputError
from rulec.lexicon import Conjugation, Entry, Form, Pos, SemanticClass, Trait
from rulec.thesauri import open_thesaurus

CLEAN = "id\theadword\treading\tpos\tclass\tlabel\n007\t珈琲\tこーひー\t名詞\t1.1000\t物-飲み物\n"
COFFEE = Entry("007", (Form("珈琲", "こーひー"),), (Pos.NOUN,), (SemanticClass("1.1000", "飲み物", ("物", "飲み物")),))


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        gzip.compress(CLEAN.encode("utf-16"), mtime=0),
        CLEAN + CLEAN,
        "用語集\r\n\r\n番号,見出し語,ヨミ,品詞,分類番号,分類名\r\n007,珈琲,ｺｰﾋｰ,名,1.1000,物>飲み物\r\n".encode(
            "cp932"
        ),
        'Word;Part of Speech;ID;Kana;Class;Label\r" 珈琲";Noun;007;コーヒー;1.1000;物 / 飲み物\r'.encode("euc_jp"),
    ],
)
def test_every_way_of_saving_gives_the_same_entry(load, content):
    thesaurus = load(content)
    assert (thesaurus.name, thesaurus.entries, thesaurus.skipped) == ("thesaurus", {"007": COFFEE}, [])


def test_rows_with_one_id_are_one_entry(load):
    rows = "1,元気,げんき,名詞,9,a\n2,猫,ねこ,名詞,,\n1,元気,げんき,形状詞,3,b\n1,げんき,げんき,形状詞,9,\n"
    entry = load(f"id,word,reading,pos,class,gloss\n{rows}").entries["1"]
    assert entry.forms == (Form("元気", "げんき"), Form("げんき", "げんき", (Pos.ADJECTIVAL,)))
    assert entry.pos == (Pos.NOUN, Pos.ADJECTIVAL)
    assert ([c.id for c in entry.classes], entry.glosses) == (["9", "3"], ("a", "b"))


@pytest.mark.parametrize(
    ("spelling", "reading", "expected"),
    [
        ("状況|情況", "じょうきょう", "状況:じょうきょう 情況:じょうきょう"),
        ("日本", "にほん、にっぽん", "日本:にほん 日本:にっぽん"),
        ("感じる／感ずる", "かんずる／かんじる", "感じる:かんじる 感ずる:かんずる"),
        ("珈琲；カフェ", "こーひー", "珈琲:こーひー カフェ:"),
        ("愛情", "あい‐じょう", "愛情:あいじょう"),
        ("ﾊﾟﾝ", "ハ\u309aン", "パン:ぱん"),
        ("km/h", "km/h", "km/h:"),
        ("人事を尽くし、天命を待つ", "-", "人事を尽くし、天命を待つ:"),
    ],
)
def test_cells_with_several_values(load, forms, spelling, reading, expected):
    assert forms(load(f"id\tword\treading\n1\t{spelling}\t{reading}\n").entries["1"]) == expected


@pytest.mark.parametrize(
    ("name", "pos"),
    [
        ("名・形動", (Pos.NOUN, Pos.ADJECTIVAL)),
        ("動詞-自立", (Pos.VERB,)),
        ("相", (Pos.ADJECTIVE, Pos.ADJECTIVAL, Pos.ADVERB, Pos.ADNOMINAL)),
        ("adj-na n", (Pos.ADJECTIVAL, Pos.NOUN)),
        ("PROPN", (Pos.NAME,)),
        ("JN1", (Pos.NOUN, Pos.NUMBER)),
        ("?", ()),
        ("", ()),
    ],
)
def test_pos_names(load, name, pos):
    assert load(f"word\tpos\n語\t{name}\n", pos={"jn1": "noun number", "?": "any"}).entries["語"].pos == pos


def test_pos_names_carry_conjugations_and_marks_make_affixes(load):
    entries = load("word,pos\n書く,他五\n勉強,名サ変\n〜的,名詞\n再-,\n-1,名詞\n").entries
    assert (entries["書く"].conjugations, entries["勉強"].traits) == ({Conjugation.GODAN}, {Trait.SURU})
    assert [entries[word].pos for word in ("的", "再", "-1")] == [(Pos.SUFFIX,), (Pos.PREFIX,), (Pos.NOUN,)]


def test_unusable_rows_are_reported_by_line(load):
    rows = [
        "1,猫,ねこ,名詞",
        "2,,いぬ,名詞",
        "",
        "3,鳥,tori,名詞",
        ",魚,,",
        "5,虫,むし,謎",
        "6,馬,うま,名詞,x",
        "7," + "長" * 201,
    ]
    thesaurus = load("\n".join(["id,word,reading,pos", *rows]))
    assert list(thesaurus.entries) == ["1"]
    reasons = {3: "no spelling", 5: "not kana", 6: "no id", 7: "--pos '謎=noun'", 8: "more than 4 cells", 9: "longer"}
    assert [line for line, _ in thesaurus.skipped] == list(reasons)
    assert all(reasons[line] in reason for line, reason in thesaurus.skipped)


def test_word_lists(load):
    assert list(load("猫\n\n単語\n1,000円\n猫\n").entries) == ["猫", "単語", "1,000円"]
    assert list(load("金,かね\n金,キン\n").entries) == ["金", "金#2"]
    assert load("単語\n猫\n").skipped == [(1, "taken for the header")]


def test_a_word_without_kanji(load, forms):
    assert forms(load("id,kanji,kana\n1,,テレビ\n").entries["1"]) == "テレビ:てれび"


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("007 こーひー 珈琲\n", {"columns": {"id": 1, "reading": 2, "spelling": 3}, "delimiter": " "}),
        ("id,reading,word\n007,こーひー,珈琲\n", {"columns": {"id": 1, "reading": 2, "spelling": 3}}),
        ("題\nid,見出し,書き方\n007,こーひー,珈琲\n", {"columns": {"reading": "見出し", "spelling": "書き方"}}),
        ("id,word,reading,pos\n007,珈琲,こーひー,謎\n", {"columns": {"pos": ""}}),
    ],
)
def test_columns_by_option(load, text, options):
    assert load(text, **options).entries == {"007": Entry("007", COFFEE.forms)}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp932", "euc_jp"])
def test_a_profile_as_people_save_it_with_options_on_top(load, forms, tmp_path, encoding):
    profile = tmp_path / "profile.toml"
    text = 'notice\u3000= "社内\u3000限り"\r\nseparator = "・"\r\n[columns]\r\nspelling = "かたち"\r\nid = "甲"\r\n'
    profile.write_bytes(text.encode(encoding))
    thesaurus = load("甲,乙,かたち\n1,2,状況・情況\n", profile=profile, columns={"id": "乙"})
    assert (forms(thesaurus.entries["2"]), thesaurus.notice) == ("状況: 情況:", "社内\u3000限り")


@pytest.mark.parametrize(
    ("profile", "message"),
    [
        ("[pos]\n名 = noun", "not valid TOML.*line 2"),
        ("colums = 1", "no setting 'colums'"),
        ("sheet = 1", "sheet has the wrong type"),
        ("[columns]\nyomi = 1", "no kind of column called 'yomi'"),
        ("[columns]\nid = 0", "counting from 1"),
        ("[pos]\nN = 'nown'", "'N' is mapped to 'nown'"),
    ],
)
def test_faulty_profiles(load, tmp_path, profile, message):
    (tmp_path / "p.toml").write_text(profile, "utf-8")
    with pytest.raises(InputError, match=rf"p\.toml: .*{message}"):
        load(CLEAN, profile=tmp_path / "p.toml")


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (" \n", {}, "the thesaurus is empty"),
        ("id,word\n", {}, "the thesaurus is empty"),
        ("id,word,pos\n1,猫,謎\n", {}, ":2: no row can be used.*謎"),
        ("1,猫,ねこ\n", {}, "which column holds the spelling, among 1 '1', 2 '猫'.*--column"),
        (CLEAN, {"columns": {"spelling": "表記"}}, "no column '表記'.*2 'headword'"),
        (CLEAN, {"columns": {"spelling": 9}}, "no column 9"),
        ("# 規則\nversion: 1\nrules:\n  - expected: サーバー\n    pattern: サーバ\n", {}, ":2: this looks like YAML"),
        ("# 単語\n\n- 猫\n- 犬\n", {}, "a Markdown list"),
        ("猫が来た。犬も来た。\n「おや」\n鳥も来た。皆いる。\n", {}, "running text.*--column spelling=1"),
        ("1\n00:01.000 --> 00:02.000\n猫\n", {}, "subtitles"),
        ("1\n00:00:01,000 --> 00:00:02,000\n猫\n犬\n鳥\n", {}, "subtitles"),
        ("説明です。続きです。\n```js\nlet a = 1\n```\n見出し\n- 項目\n", {}, "not like a list of words"),
        ("<p>猫</p>\n", {}, "markup"),
        (CLEAN, {"delimiter": "::"}, "cannot be a delimiter"),
    ],
)
def test_tables_that_cannot_be_used(load, text, options, message):
    with pytest.raises(InputError, match=message):
        load(text, **options)


def test_names_and_proverbs_may_end_in_a_full_stop(load):
    assert len(load("藤岡弘、\n君の名は。\n猿も木から落ちる。\nC++\n").entries) == 4


def test_names_folders_and_pipes(tmp_path):
    with pytest.raises(InputError, match=r"no such thesaurus or file.*jmdict"):
        open_thesaurus("jmdikt")
    with pytest.raises(InputError, match="this is a folder"):
        open_thesaurus(tmp_path)
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=pipe.write_bytes, args=[CLEAN.encode()], daemon=True).start()
    assert list(open_thesaurus(pipe).entries) == [COFFEE]


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("自動車,じどうしゃ,乗用車;EV;自働車", "自動車:じどうしゃ 乗用車: EV: 自働車:じどうしゃ"),
        ("受け付け,うけつけ,受付", "受け付け:うけつけ 受付:うけつけ"),
        ("たばこ,たばこ,煙草", "たばこ:たばこ 煙草:たばこ"),
        ("eメール,いーめーる,Eメール;電子メール", "eメール:いーめーる Eメール:いーめーる 電子メール:"),
    ],
)
def test_a_synonym_does_not_take_the_headwords_reading(load, forms, row, expected):
    (entry,) = load(f"word,reading,variants\n{row}\n").entries.values()
    assert forms(entry) == expected


def test_technical_terms_load_unchanged_and_in_order(load):
    terms = ["C++", "C#", ".NET", "VS Code", "TCP/IP", "Wi-Fi", "--force", "F#", "R&D", "Objective-C"]
    rows = "".join(f"{term},別名;{term}2\n" for term in terms)
    entries = load(f"word,variants\n{rows}").entries.values()
    assert [[form.spelling for form in entry.forms] for entry in entries] == [[t, "別名", f"{t}2"] for t in terms]
