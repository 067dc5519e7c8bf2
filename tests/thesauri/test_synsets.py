"""WordNet and Sudachi synonyms, on invented records."""

import gzip
import sqlite3
from contextlib import closing

import pytest

from rulec.errors import InputError
from rulec.lexicon import Pos, SemanticClass


def test_wordnet_tab(load, forms):
    thesaurus = load(
        "00000001-n\tにゃんにゃん\thand\n00000001-n\t猫\t\n00000001-n\t猫\thand \n00000001-n\t犬\tXXXX\n"
        "00000002-v\t呼吸\thand\n00000002-v\t＜息を＞吐く\tmono\n00000003-a\t丸い・円い\thand\n00000004-n\t-氏\thand\noops\n"
    )
    cat, breathe, circular, title = thesaurus.entries.values()
    assert (forms(cat), cat.classes) == ("猫: にゃんにゃん: 犬:", (SemanticClass("00000001-n", "猫"),))
    assert [form.irregular for form in cat.forms] == [False, False, True]
    assert {f.spelling: f.pos or breathe.pos for f in breathe.forms} == {
        "呼吸": (Pos.VERB, Pos.NOUN),
        "吐く": (Pos.VERB,),
    }
    assert (forms(circular), Pos.ADJECTIVAL in circular.pos) == ("丸い: 円い:", True)
    assert (forms(title), title.pos) == ("氏:", (Pos.SUFFIX,))
    assert thesaurus.skipped == [(9, "not a synset and a word")]
    assert "NICT" in thesaurus.notice


def test_wordnet_definitions_are_not_words(load):
    with pytest.raises(InputError, match=r"the words are in wnjpn-ok\.tab"):
        load("00000001-n\t0\ta small feline\t小さな獣\n")


def test_synsets_under_a_header_are_ids_of_a_table(load):
    assert load("id,word,reading\n00000001-n,猫,ねこ\n00000002-n,犬,いぬ\n").format == "table"


def database(path, script):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)
    return path.read_bytes()


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_wordnet_sqlite(load, forms, tmp_path, pack):
    data = database(
        tmp_path / "db",
        """create table word(wordid, lang, lemma, pron, pos);
        insert into word values (1, 'eng', 'cat', null, 'n'), (2, 'jpn', '猫', null, 'n'),
            (3, 'jpn', '獣', 'ケモノ', 'n');
        create table sense(synset, wordid, lang, rank, lexid, freq, src);
        insert into sense (synset, wordid) values ('00000001-n', 1), ('00000001-n', 2), ('00000002-n', 3);
        create table synset(synset, pos, name, src);
        insert into synset values ('00000003-n', 'n', 'entity', '');
        create table synset_def(synset, lang, def, sid);
        insert into synset_def values ('00000001-n', 'eng', 'a feline', 0), ('00000001-n', 'jpn', '小さな獣', 0);
        create table synlink(synset1, synset2, link);
        insert into synlink values ('00000001-n', '00000002-n', 'hype'), ('00000002-n', '00000003-n', 'hype'),
            ('00000003-n', '00000001-n', 'hype');""",
    )
    cat, beast = load(pack(data)).entries.values()
    assert (forms(cat), forms(beast), cat.glosses) == ("猫:", "獣:けもの", ("小さな獣",))
    assert cat.classes == (SemanticClass("00000001-n", "猫", ("entity", "獣", "猫")),)


def test_other_databases(load, tmp_path):
    data = database(tmp_path / "db", "create table word(x); create view sense as select 1")
    with pytest.raises(InputError, match="thesaurus: this database is not a WordNet"):
        load(gzip.compress(data))
    with pytest.raises(InputError, match="database cannot be read"):
        load(data[:200])


def test_wordnet_lmf(load, forms):
    thesaurus = load("""<?xml version="1.0" encoding="UTF-8"?>
<LexicalResource><Lexicon label="Toy" language="ja" license="CC0">
<LexicalEntry><Lemma writtenForm="所属+する" partOfSpeech="v"/><Form writtenForm="ショゾクスル" script="kana"/>
 <Form writtenForm="syozoku" script="Latn"/><Sense synset="t-1-v"><Count>5</Count></Sense></LexicalEntry>
<LexicalEntry><Lemma writtenForm="在る"/><Form writtenForm="有る"/><Sense synset="t-2-v"/></LexicalEntry>
<LexicalEntry><Lemma writtenForm="孤児" partOfSpeech="n"/></LexicalEntry>
<Synset id="t-1-v"><Definition>一員である</Definition><SynsetRelation relType="hypernym" target="t-2-v"/></Synset>
<Synset id="t-2-v"><SynsetRelation relType="hypernym" target="absent"/></Synset></Lexicon>
<Lexicon language="en"><LexicalEntry><Lemma writtenForm="be"/><Sense synset="t-2-v"/></LexicalEntry></Lexicon>
</LexicalResource>""")
    belong, exist = thesaurus.entries.values()
    assert (forms(belong), belong.forms[0].commonness, belong.glosses) == (
        "所属する:しょぞくする",
        0.5,
        ("一員である",),
    )
    assert {form.spelling for form in exist.forms} == {"在る", "有る"}
    assert belong.classes[0].path == (exist.forms[0].spelling, "所属する")
    assert (thesaurus.notice, thesaurus.skipped) == ("Toy, CC0", [(6, "no Lemma or no Sense")])


def test_sudachi_synonyms(load, forms):
    thesaurus = load(
        "\n000001,1,0,1,0,0,0,(),曖昧,,\n000002,,,,,,,,Yes\\u002C sir,,\n\n000001,2,1,1/2,0,0,3,(IT/娯楽),ぼやける,,\n"
        "000001,1,2,3,0,0,0,(),廃語,,\n"
    )
    vague, yes = thesaurus.entries.values()
    assert (forms(vague), vague.classes) == ("曖昧: ぼやける:", (SemanticClass("000001", "曖昧"),))
    assert Pos.ADJECTIVAL in vague.forms[0].pos
    assert (vague.forms[1].pos, vague.forms[1].irregular) == ((Pos.VERB, Pos.ADJECTIVE), True)
    assert (forms(yes), yes.pos) == ("Yes, sir:", ())
    assert thesaurus.skipped == [(6, "withdrawn by the dictionary's makers")]


def test_a_sudachi_synonym_that_is_only_a_target_is_marked(load):
    rows = [("0", "乗り物"), ("1", "足"), ("1", "車両"), ("0", "車両")]
    entry = load("".join(f"000001,1,{flag},1,0,0,0,(),{word},,\n" for flag, word in rows)).entries["000001"]
    assert [(form.spelling, form.unmatched) for form in entry.forms] == [("乗り物", 0), ("足", 1), ("車両", 0)]
