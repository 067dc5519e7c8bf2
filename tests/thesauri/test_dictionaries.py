"""JMdict's XML and JSON, and Yomitan zips, on invented records."""

import gzip
import io
import json
import shutil
import zipfile

import pytest

from rulec.errors import InputError
from rulec.lexicon import Conjugation, Pos
from rulec.thesauri import open_thesaurus

XML = """<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE JMdict [<!ENTITY n "noun (common)"><!ENTITY uk "usually kana"><!ENTITY iK "irregular kanji">]>
<JMdict><entry><ent_seq>1</ent_seq>
<k_ele><keb>林檎</keb></k_ele><k_ele><keb>苹果</keb><ke_inf>&iK;</ke_inf></k_ele>
<r_ele><reb>りんご</reb></r_ele><r_ele><reb>ひょうか</reb><re_restr>苹果</re_restr></r_ele>
<r_ele><reb>リンゴ</reb><re_nokanji/></r_ele>
<sense><stagr>りんご</stagr><pos>&n;</pos><misc>&uk;</misc><gloss>apple</gloss></sense><!-- note -->
<sense><gloss>apple tree</gloss></sense><sense><gloss xml:lang="ger">Apfel</gloss></sense></entry>
<entry><ent_seq>2</ent_seq></entry></JMdict>"""


def kana(text, applies=("*",)):
    return {"text": text, "tags": [], "common": False, "appliesToKanji": applies}


WORD = {
    "id": "1",
    "kanji": [{"text": "林檎", "tags": []}, {"text": "苹果", "tags": ["iK"]}],
    "kana": [kana("りんご"), kana("ひょうか", ["苹果"]), kana("リンゴ", [])],
    "sense": [
        {"partOfSpeech": ["n"], "misc": ["uk"], "appliesToKana": ["りんご"], "gloss": [{"text": "apple"}]},
        {"partOfSpeech": [], "appliesToKanji": ["*"], "gloss": [{"lang": "eng", "text": "apple tree"}]},
    ],
}


def test_jmdict_xml(load, forms):
    thesaurus = load(XML)
    (apple,) = thesaurus.entries.values()
    assert forms(apple) == "林檎:りんご 苹果:りんご 苹果:ひょうか りんご:りんご リンゴ:りんご"
    assert (apple.pos, apple.glosses, apple.usually_kana) == ((Pos.NOUN,), ("apple", "apple tree"), True)
    assert [form.irregular for form in apple.forms[:2]] == [False, True]
    assert [line for line, _ in thesaurus.skipped] == [9]


@pytest.mark.parametrize(
    "content",
    [
        gzip.compress(XML.encode(), mtime=0),
        XML.encode("cp932"),
        XML.replace("UTF-8", "UTF-16").encode("utf-16"),
        XML.replace("&n;", "noun (common)").replace("&uk;", "usually kana"),
        "// exported\n" + json.dumps({"version": "3", "words": [WORD]}),
        json.dumps({"words": [WORD | {"id": 1}], "tags": {}}, indent=1, ensure_ascii=False).encode("utf-8-sig"),
    ],
    ids=["gzip", "cp932", "utf-16", "expanded", "json", "old-json"],
)
def test_every_copy_of_jmdict_gives_the_same_entry(load, content):
    assert load(content).entries == load(XML).entries


def test_json_is_streamed_with_line_numbers(load):
    words = [json.dumps(WORD | {"id": number}) for number in range(500)]
    text = '{"words": [\n' + ",\n".join([*words, "null", words[0]]) + "\n]}"
    thesaurus = load(text)
    assert (len(thesaurus.entries), [line for line, _ in thesaurus.skipped]) == (500, [502, 503])
    with pytest.raises(InputError, match=":503: the JSON is cut short"):
        load(text[:-20])


def test_entities_cannot_read_other_files(load, tmp_path):
    (tmp_path / "private").write_text("private")
    (tmp_path / "outer.dtd").write_text("not a DTD, and so an error if it were read")
    doctype = f'JMdict SYSTEM "{tmp_path}/outer.dtd" [<!ENTITY e SYSTEM "{(tmp_path / "private").as_uri()}">'
    entries = load(XML.replace("JMdict [", doctype).replace("apple tree", "tree&e;")).entries
    assert entries["1"].glosses == ("apple", "tree")


LAUGHS = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (XML[:-30], ":9: the XML cannot be read"),
        (f'<!DOCTYPE x [<!ENTITY e0 "ha">{LAUGHS}]><JMdict><entry a="&e10;"/></JMdict>', "XML cannot be read"),
        ("<JMdict>" + "<a>" * 9000, "XML cannot be read"),
        ("<!DOCTYPE html><html></html>", "<html> is neither JMdict nor WN-LMF"),
        ("<JMdict></JMdict>", "the thesaurus is empty"),
        ('[{"word": "猫"}]', "not jmdict-simplified"),
        ('{"words": ' + "[" * 100_000, "cut short or damaged"),
    ],
    ids=["cut", "expanding", "deep", "html", "empty", "other-json", "deep-json"],
)
def test_files_that_cannot_be_used(load, content, message):
    with pytest.raises(InputError, match=message):
        load(content)


def packed(folder="", **members):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, value in members.items():
            archive.writestr(f"{folder}{name}.json", value if isinstance(value, bytes) else json.dumps(value))
    return data.getvalue()


@pytest.mark.parametrize("folder", ["", "unpacked/", "../"])
def test_yomitan(load, forms, folder):
    ruby = {"tag": "ruby", "content": ["本", {"tag": "rt", "content": "ほん"}]}
    structured = {"type": "structured-content", "content": [ruby, "を著す", {"tag": "img", "path": "a.png"}]}
    thesaurus = load(
        packed(
            folder,
            index={"title": "Toy", "format": 3, "sequenced": True},
            term_bank_10=[["描く", "かく", None, "v5", 0, [structured], 7, ""], ["短い"]],
            term_bank_2=[
                ["書く", "かく", "v5k vt news", "v5", 0, ["write"], 7, "P"],
                ["ピザ", "", "名", "", 0, [], 8, ""],
            ],
        )
    )
    write, pizza = thesaurus.entries.values()
    assert (write.id, forms(write), write.glosses) == ("7", "書く:かく 描く:かく", ("write", "本を著す"))
    assert (write.pos, write.conjugations) == ((Pos.VERB,), {Conjugation.GODAN})
    assert write.forms[0].commonness > write.forms[1].commonness
    assert (forms(pizza), pizza.pos) == ("ピザ:ぴざ", (Pos.NOUN,))
    assert thesaurus.skipped == [(2, f"this row of {folder}term_bank_10.json is not a term")]


def test_yomitan_format_1_has_no_sequences(load):
    entries = load(packed(index={"version": 1}, term_bank_1=[["猫", "ねこ", "n", "", 0, "cat", "puss"]])).entries
    assert entries["猫:ねこ"].glosses == ("cat; puss",)


def test_zips_that_cannot_be_used(load):
    for data, message in [
        (packed(index={}, kanji_bank_1=[]), "has no terms"),
        (packed(index={}, term_bank_1=b"[["), "term_bank_1.json is not the JSON"),
        (packed(index={}, term_bank_1=b" " * (40 << 20)), "would unpack to 40 MB"),
        (packed(index={}, term_bank_1=[])[:-30], "cut short or damaged"),
        (packed(other=[], another=[]), "no Yomitan dictionary"),
        (packed(other=[]), "not jmdict-simplified"),
        (packed(outer=packed(inner=[])), "does not hold just one thesaurus"),
    ]:
        with pytest.raises(InputError, match=message):
            load(data)


@pytest.mark.parametrize("kind", ["zip", "gztar"])
def test_a_dictionary_may_come_packed_with_its_licence(tmp_path, kind):
    word = {
        "id": "7",
        "kanji": [],
        "kana": [kana("ねこ")],
        "sense": [{"partOfSpeech": ["n"], "gloss": [{"text": "cat"}]}],
    }
    (folder := tmp_path / "release").mkdir()
    (folder / "jmdict-eng.json").write_text(json.dumps({"words": [word]}), "utf-8")
    (folder / "LICENSE.txt").write_text("CC BY-SA", "utf-8")
    thesaurus = open_thesaurus(shutil.make_archive(str(folder), kind, folder))
    assert (thesaurus.format, [entry.id for entry in thesaurus.entries]) == ("jmdict-simplified", ["7"])


def test_the_yomitan_rule_vs_marks_a_verb(load):
    rows = [["訳する", "やくする", "", "vs", 0, ["translate"], 1, ""], ["散歩", "さんぽ", "", "vs", 0, ["walk"], 2, ""]]
    assert [entry.pos for entry in yomitan(load, *rows).entries.values()] == [(Pos.VERB,), (Pos.NOUN,)]


def node(role, *content, **data):
    return {"tag": "div", "data": {"content": role, **data}, "content": list(content)}


def sense(*glosses, codes=()):
    marks = [node("misc-info", "label", code=code) for code in codes]
    example = node("extra-info", node("glossary", "not a definition"))
    return node("sense", *marks, node("glossary", *({"tag": "li", "content": gloss} for gloss in glosses)), example)


def yomitan(load, *rows):
    return load(packed(index={"format": 3, "sequenced": True}, term_bank_1=rows))


def test_jitendex_senses_and_redirects(load, forms):
    noun, adverb = (node("part-of-speech-info", "label", code=code) for code in ("n", "adv"))
    groups = [
        node("sense-group", noun, sense("cat", "puss", codes=["uk"]), sense("geisha", codes=["col"])),
        node("sense-group", adverb, sense("slyly")),
        node("attribution", "JMdict"),
    ]
    content = [{"type": "structured-content", "content": groups}]
    redirect = [{"type": "structured-content", "content": node("redirect-glossary", "⟶猫")}, ["猫", ["redirected"]]]
    thesaurus = yomitan(
        load,
        ["貓", "", "", "", -101, redirect, -40, ""],
        ["寝子", "ねこ", "rarely\xa0used\xa0form", "", 0, content, 40, ""],
        ["猫", "ねこ", "★ priority\xa0form", "", 0, content, 40, ""],
        ["狗", "", "", "", -101, redirect, -41, ""],
    )
    (cat,) = thesaurus.entries.values()
    assert (cat.id, forms(cat), cat.usually_kana) == ("40", "猫:ねこ ねこ:ねこ 寝子:ねこ 貓:ねこ", True)
    assert [(form.irregular, form.search_only) for form in cat.forms[1:]] == [(0, 0), (1, 0), (1, 1)]
    assert cat.glosses == ("cat; puss", "geisha", "slyly")
    assert [sense[1:3] for sense in cat.senses] == [
        ((Pos.NOUN,), ("usually kana",)),
        ((Pos.NOUN,), ("colloquial",)),
        ((Pos.ADVERB,), ()),
    ]
    assert thesaurus.skipped == [(4, "this row of term_bank_1.json only points to another term")]


def test_yomitan_sequence_minus_one_is_no_group(load):
    rows = [[term, "", "n", "", 0, [term], number, ""] for term, number in [("海", 1), ("川", -1), ("池", -1)]]
    assert [entry.glosses for entry in yomitan(load, *rows).entries.values()] == [("海",), ("川",), ("池",)]


@pytest.mark.parametrize("mark", ["⚠️", "⚠", "⛬", "🅁", "old\xa0kanji\xa0form", "oK"])
def test_a_marked_yomitan_spelling_is_irregular_and_not_the_headword(load, mark):
    rows = [[term, "えき", "n", "", 0, ["station"], 3, tag] for term, tag in [("驛", mark), ("駅", "")]]
    assert [(f.spelling, f.irregular) for f in yomitan(load, *rows).entries["3"].forms] == [("駅", 0), ("驛", 1)]


def test_a_yomitan_sense_is_restricted_to_the_rows_that_have_it(load):
    entry = yomitan(
        load,
        ["足", "あし", "1 n", "", 0, ["foot"], 3, ""],
        ["脚", "あし", "1 n", "", 0, ["foot"], 3, ""],
        ["脚", "あし", "2 n math", "", 0, ["leg of a triangle"], 3, ""],
        ["足", "あし", "forms", "", 0, ["足", "脚"], 3, ""],
    ).entries["3"]
    assert [(sense.tags, sense.spellings, sense.readings) for sense in entry.senses] == [
        ((), (), ()),
        (("mathematics",), ("脚",), ()),
    ]
