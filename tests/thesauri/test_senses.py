from rulec import open_thesaurus
from rulec.lexicon import Pos, Sense
from rulec.thesauri.jmdict import embedded_entries_spelled

XML = """<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE JMdict [<!ENTITY n "noun"><!ENTITY adv "adverb"><!ENTITY comp "computing"><!ENTITY ksb "Kansai-ben">
<!ENTITY vulg "vulgar expression"><!ENTITY sK "search-only kanji form"><!ENTITY sk "search-only kana form">]>
<JMdict>{}</JMdict>"""


def xml_entry(tmp_path, body):
    path = tmp_path / "jmdict.xml"
    path.write_text(XML.format(f"<entry><ent_seq>1</ent_seq>{body}</entry>"), encoding="utf-8")
    (entry,) = open_thesaurus(path).entries
    return entry


def test_a_sense_has_its_own_pos_tags_and_restrictions(tmp_path):
    entry = xml_entry(
        tmp_path,
        "<k_ele><keb>窓</keb></k_ele><r_ele><reb>マド</reb></r_ele>"
        "<sense><pos>&n;</pos><field>&comp;</field><gloss>window</gloss><gloss>pane</gloss></sense>"
        "<sense><pos>&n;</pos></sense>"
        "<sense><stagk>窓</stagk><stagr>マド</stagr><pos>&adv;</pos><misc>&vulg;</misc><dial>&ksb;</dial>"
        "<gloss>openly</gloss></sense>",
    )
    assert entry.glosses == ("window; pane", "openly")
    assert entry.senses == (
        Sense(("window", "pane"), (Pos.NOUN,), ("computing",)),
        Sense(("openly",), (Pos.ADVERB,), ("vulgar", "Kansai dialect"), ("窓",), ("まど",)),
    )


def test_search_only_forms_come_last_and_give_no_reading_to_kanji(tmp_path):
    entry = xml_entry(
        tmp_path,
        "<k_ele><keb>御母さん</keb><ke_inf>&sK;</ke_inf></k_ele><k_ele><keb>お母さん</keb></k_ele>"
        "<r_ele><reb>おかあさん</reb></r_ele><r_ele><reb>おかーさん</reb><re_inf>&sk;</re_inf></r_ele>"
        "<sense><pos>&n;</pos><gloss>mother</gloss></sense>",
    )
    assert [(form.spelling, form.reading, form.search_only) for form in entry.forms] == [
        ("お母さん", "おかあさん", False),
        ("御母さん", "おかあさん", True),
        ("おかーさん", "おかーさん", True),
    ]


def test_an_entry_whose_only_kanji_is_for_search_is_written_in_kana(tmp_path):
    entry = xml_entry(
        tmp_path,
        "<k_ele><keb>沢山沢山</keb><ke_inf>&sK;</ke_inf></k_ele><r_ele><reb>たくさんたくさん</reb></r_ele>"
        "<sense><pos>&adv;</pos><gloss>lots</gloss></sense>",
    )
    assert [form.spelling for form in entry.forms] == ["たくさんたくさん", "沢山沢山"]
    assert entry.usually_kana


def test_embedded_entries_are_found_by_spelling_or_reading():
    entries = embedded_entries_spelled(["薔薇", "コンパイラ", "どこにもない語", "');--"])
    rose, compiler = (next(e for e in entries if e.forms[0].spelling == s) for s in ("薔薇", "コンパイラ"))
    assert len(entries) == 2
    assert "usually kana" in rose.senses[0].tags
    assert compiler.senses[0].tags == ("computing",)
    assert all(tuple("; ".join(sense.glosses) for sense in entry.senses) == entry.glosses for entry in entries)
    assert embedded_entries_spelled([]) == []


def test_each_definition_of_a_table_is_a_sense_with_its_rows_pos_and_tags(load):
    entry = load("id,word,pos,gloss,分野\n1,結構,名詞,組み立て,建築|文学\n1,結構,副詞,かなり,\n").entries["1"]
    assert entry.senses == (Sense(("組み立て",), (Pos.NOUN,), ("建築", "文学")), Sense(("かなり",), (Pos.ADVERB,)))


def test_a_synset_is_one_sense(load):
    entry = load(
        '<LexicalResource><Lexicon language="ja"><LexicalEntry><Lemma writtenForm="川" partOfSpeech="n"/>'
        '<Sense synset="s"/></LexicalEntry><Synset id="s"><Definition>水の流れ</Definition>'
        "<Definition>小川より大きい</Definition></Synset></Lexicon></LexicalResource>"
    ).entries["s"]
    assert entry.senses == (Sense(("水の流れ", "小川より大きい")),)
    assert entry.glosses == ("水の流れ; 小川より大きい",)
