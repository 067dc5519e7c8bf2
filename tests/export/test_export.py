import csv
import ctypes.util
import json
import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import fugashi
import pytest

import rulec
from rulec.export.listed import Listed
from rulec.export.solr import synonym_line
from rulec.reports.rules import list_rules

pytest_plugins = ["tests.park"]

GLOSSARY = Path(__file__).with_name("glossary.csv")


@pytest.fixture(scope="module")
def glossary_table(compiled):
    return compiled("export-glossary", "--thesaurus", GLOSSARY)


def test_tsv_and_jsonl_hold_the_same_rules(run, park_table):
    rows = list(csv.DictReader(run("export", park_table).stdout.splitlines(), delimiter="\t"))
    records = [json.loads(line) for line in run("export", park_table, "--format", "jsonl").stdout.splitlines()]
    assert [row["words"] for row in rows] == [" + ".join(record["words"]) for record in records]
    found = {(row["kind"], row["words"], row["ids"]) for row in rows}
    assert found >= {("spelling", "輪なげ", "101"), ("merge", "交通 + 渋滞", "110"), ("split", "舞台裏", "108 + 109")}


def tagger(analyzer, dictionary):
    folder = rulec.open_analyzer(analyzer).folder
    return fugashi.GenericTagger(shlex.join(["-r", os.devnull, "-d", folder, "-u", str(dictionary)]))


@pytest.mark.parametrize("analyzer", ["ipadic", "jumandic", "unidic"])
def test_mecab_analyzes_with_the_user_dictionary(run, park_table_for, tmp_path, analyzer):
    table = park_table_for(analyzer)
    run("export", table, "--format", "mecab", "-o", tmp_path / "user.dic")
    words = tagger(analyzer, tmp_path / "user.dic")("交通渋滞で走り疲れた")
    assert [(word.surface.removesuffix("た"), word.feature[-1]) for word in words][:3:2] == [
        ("交通渋滞", "110"),
        ("走り疲れ", "115"),
    ]


def test_mecab_builds_the_csv_with_its_own_tool(run, park_table, tmp_path):
    run("export", park_table, "--format", "mecab", "-o", tmp_path / "user.csv")
    folder = rulec.open_analyzer("ipadic").folder
    fugashi.build_dictionary(f"mecab-dict-index -f utf8 -t utf8 -d {folder} -u {tmp_path}/user.dic {tmp_path}/user.csv")
    word = tagger("ipadic", tmp_path / "user.dic")("輪なげで遊ぶ")[0]
    assert (word.surface, word.feature[6], word.feature[-1]) == ("輪なげ", "輪投げ", "101")


def test_sudachi_analyzes_with_the_user_dictionary(run, park_table, tmp_path):
    sudachipy = pytest.importorskip("sudachipy")
    run("export", park_table, "--format", "sudachi", "-o", tmp_path / "user.dic")
    tokenizer = sudachipy.Dictionary(sudachipy.Config(user=[str(tmp_path / "user.dic")])).tokenizer()
    words = [(word.surface(), word.normalized_form()) for word in tokenizer.tokenize("輪なげと交通渋滞")]
    assert words == [("輪なげ", "輪投げ"), ("と", "と"), ("交通渋滞", "交通渋滞")]


def expanded(table, folder, queries, *tokenizers):
    """The terms that Lucene gives for each query, with each tokenizer in turn."""
    parts = ("core", "analyzers-common", "analyzers-kuromoji")
    jars = [jar for part in parts for jar in Path("/usr/share/java").glob(f"lucene-{part}-8*")]
    if len(jars) < len(parts) or not shutil.which("javac"):
        pytest.skip("needs a JDK and Lucene 8")
    rulec.export_rules(rulec.load(table), folder / "synonyms.txt", format="solr")
    (folder / "queries.txt").write_text("\n".join(queries), "utf-8")
    program = ["java", "-cp", os.pathsep.join(map(str, jars)), Path(__file__).with_name("Synonyms.java")]
    printed = subprocess.check_output([*program, "synonyms.txt", "queries.txt", *tokenizers], cwd=folder)
    return [set(line.split()) for line in printed.decode().splitlines()]


def test_lucene_reads_the_synonyms(park_table, tmp_path):
    quoits, jam, backstage, sky = expanded(park_table, tmp_path, ["輪なげ", "交通 渋滞", "舞台裏", "空"], "WHITESPACE")
    assert quoits >= {"輪なげ", "輪投げ"}
    assert jam == {"交通", "渋滞", "交通渋滞"}
    assert backstage == {"舞台裏", "舞台", "裏"}
    assert sky == {"空"}


def test_kuromoji_takes_the_synonyms_in_both_modes(glossary_table, tmp_path):
    found = expanded(glossary_table, tmp_path, ["VS Codeを使う", "アンド"], "NORMAL", "SEARCH")
    assert len(found) == 4
    assert all(terms >= {"Visual", "Studio", "Code", "使う"} for terms in found[::2])
    assert all("論理" in terms for terms in found[1::2])


def test_solr_has_every_listed_synonym_and_no_invented_reading(run, glossary_table):
    text = run("export", glossary_table, "--format", "solr").stdout
    lines = [line.split(", ") for line in text.splitlines() if not line.startswith("#")]
    for row in csv.DictReader(GLOSSARY.read_text("utf-8").splitlines()):
        terms = [row["word"].replace("#", "\\#"), *(term for term in row["variants"].split(";") if term not in "＆")]
        assert len(terms) == 1 or any(line[: len(terms)] == terms for line in lines)
    assert "おおえす" not in text
    assert "nothing of it: ＆" in text


def test_a_synonym_that_is_only_a_target_is_not_expanded():
    assert synonym_line(["乗り物", "足", "車両"], ["足"]) == "乗り物, 車両 => 乗り物, 足, 車両\n"
    assert synonym_line(["a,b", "c=>d", "a,b"], []) == "a\\,b, c\\=>d\n"
    assert synonym_line(["足", "脚"], ["足", "脚"]) == ""


def sudachi_words(text, *user_dictionaries):
    sudachipy = pytest.importorskip("sudachipy")
    tokenizer = sudachipy.Dictionary(sudachipy.Config(user=list(map(str, user_dictionaries)))).tokenizer()
    return [(word.surface(), word.normalized_form()) for word in tokenizer.tokenize(text)]


UNRELATED = "教会と教師は19日に東京都内の訓練所へ行った"


def test_sudachi_keeps_its_own_words(glossary_table, tmp_path):
    before = sudachi_words(UNRELATED)
    rulec.export_rules(rulec.load(glossary_table), tmp_path / "user.dic", format="sudachi")
    assert sudachi_words(UNRELATED, tmp_path / "user.dic") == before
    assert sudachi_words("返り値を見る", tmp_path / "user.dic")[0][0] == "返り値"


def test_mecab_keeps_its_own_words(glossary_table, tmp_path):
    rulec.export_rules(rulec.load(glossary_table), tmp_path / "user.dic", format="mecab")
    analyze = tagger("ipadic", tmp_path / "user.dic")
    assert {"教会", "教師", "19", "都内"} <= {word.surface for word in analyze(UNRELATED)}
    assert analyze("東京都の水")[0].surface == "東京都"


def test_a_usual_spelling_is_not_normalized_to_a_rare_one(jmdict_table):
    linker = rulec.load(jmdict_table)
    listed = Listed(linker)
    expected = {"カレー": "カレー", "アメリカ": "アメリカ", "ちょっと": "ちょっと", "軽べつ": "軽蔑", "子ども": "子供"}
    for text, normal_form in expected.items():
        rule = next(rule for rule in list_rules(linker, text, exact=True) if "".join(rule.words) == text)
        assert listed.normal_form(text, rule.targets[0]) == normal_form


def test_no_export_leads_to_a_rare_headword(run, glossary_table):
    rows = list(csv.reader(run("export", glossary_table, "--format", "mecab").stdout.splitlines()))
    assert not [row for row in rows if row[0] in ("カレー", "コーヒー")]
    assert "返り値" in {row[0] for row in rows}


@pytest.mark.parametrize("charset", ["euc-jp", "shift-jis"])
def test_a_mecab_export_is_in_its_dictionarys_charset(tmp_path, monkeypatch, charset):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    nouns = {"机": "ツクエ", "既に": "スデニ", "叱り付け": "シカリツケ"}
    source = {
        "words.csv": "".join(f"{w},0,0,3000,名詞,一般,*,*,*,*,{w},{r},{r}\n" for w, r in nouns.items()),
        "matrix.def": "1 1\n0 0 0\n",
        "char.def": "DEFAULT 0 1 0\nSPACE 0 1 0\n0x0020 SPACE\n",
        "unk.def": "DEFAULT,0,0,9000,名詞,一般,*,*,*,*,*\nSPACE,0,0,9000,記号,空白,*,*,*,*,*\n",
        "dicrc": "cost-factor = 800\nbos-feature = BOS/EOS,*,*,*,*,*,*,*,*\n",
    }
    (folder := tmp_path / "dic").mkdir()
    for name, text in source.items():
        (folder / name).write_text(text, charset)
    fugashi.build_dictionary(f"mecab-dict-index -f {charset} -t {charset} -d {folder} -o {folder}")
    (tmp_path / "corpus.txt").write_text("机の戻り値\n", "utf-8")
    options = {"analyzer": folder, "thesaurus": GLOSSARY, "method": "paper", "corpus": tmp_path / "corpus.txt"}
    rulec.compile(tmp_path / "table.rulec", **options)
    for name in ("user.dic", "user.csv", "user.csv"):
        rulec.export_rules(rulec.load(tmp_path / "table.rulec"), tmp_path / name, format="mecab")
    assert [row[0] for row in csv.reader((tmp_path / "user.csv").read_text(charset).splitlines())] == ["既に"]
    printed = system_mecab(f"-r {os.devnull} -d {folder} -u {tmp_path}/user.dic", "既に".encode(charset))
    assert printed.decode(charset).startswith("既に\t名詞,一般,*,*,*,*,すでに,")


def system_mecab(arguments, text):
    """The system's MeCab reads every charset, unlike the one inside fugashi."""
    if not (name := ctypes.util.find_library("mecab")):
        pytest.skip("needs libmecab")
    library = ctypes.CDLL(name)
    library.mecab_new2.restype, library.mecab_sparse_tostr.restype = ctypes.c_void_p, ctypes.c_char_p
    mecab = ctypes.c_void_p(library.mecab_new2(arguments.encode()))
    assert mecab, "MeCab refused the dictionaries"
    printed = library.mecab_sparse_tostr(mecab, text)
    library.mecab_destroy(mecab)
    return printed


@pytest.mark.parametrize("format", ["tsv", "jsonl", "mecab", "sudachi", "solr"])
def test_an_export_replaces_only_its_own_kind(park, tmp_path, format):
    notes = tmp_path / "notes.txt"
    notes.write_text("大事なメモ\n", "utf-8")
    with pytest.raises(rulec.InputError, match="would replace"):
        rulec.export_rules(park, notes, format=format)
    assert notes.read_text("utf-8") == "大事なメモ\n"
    assert all(rulec.export_rules(park, tmp_path / "out.txt", format=format) for _ in range(2))


def test_the_table_is_never_overwritten(run, park_table):
    assert "input" in run("export", park_table, "-o", park_table, ok=False).stderr
    assert rulec.load(park_table).link("犬")


@pytest.fixture(scope="module")
def homographs(compiled, tmp_path_factory):
    """A dictionary with the traps of a real one: names that hold a word, homographs, homophones and derived forms."""

    def word(number, spellings, readings, pos="n"):
        forms = [
            [{"text": text.rstrip("*"), "common": "*" in text} for text in own.split()] for own in (spellings, readings)
        ]
        return {
            "id": number,
            "kanji": forms[0],
            "kana": forms[1],
            "sense": [{"partOfSpeech": [pos], "gloss": [{"text": "x"}]}],
        }

    words = [
        ("", "プリンター* プリンタ*"),
        ("", "ヴィオロンチェロ ビオロンチェロ"),
        ("銀行*", "ぎんこう*"),
        ("信用*", "しんよう*"),
        ("金庫*", "きんこ*"),
        ("市場*", "しじょう*"),
        ("市場* 市庭", "いちば*"),
        ("完成*", "かんせい*"),
        ("歓声*", "かんせい*"),
        ("軽蔑* 軽べつ", "けいべつ*"),
        ("温める* 暖める*", "あたためる*", "v1"),
        ("泳ぐ*", "およぐ*", "v5g"),
        ("握る*", "にぎる*", "v5r"),
        ("参る*", "まいる*", "v5r"),
    ]
    path = tmp_path_factory.mktemp("homographs") / "words.json"
    path.write_text(json.dumps({"words": [word(number, *each) for number, each in enumerate(words, 1)]}), "utf-8")
    return compiled("homographs", "--thesaurus", path)


def test_solr_equates_only_the_spellings_of_one_word(run, homographs):
    lines = [line for line in run("export", homographs, "--format", "solr").stdout.splitlines() if line[0] != "#"]
    groups = [set(re.split(",|=>", line.replace(" ", ""))) for line in lines]
    assert {frozenset(group) for group in groups if len(group) > 1} == {
        frozenset(spellings.split())
        for spellings in [
            "プリンター プリンタ",
            "ヴィオロンチェロ ビオロンチェロ",
            "軽蔑 軽べつ",
            "温める 暖める あたためる",
        ]
    }


def test_a_user_dictionary_normalizes_only_to_the_same_word(run, homographs):
    rows = csv.reader(run("export", homographs, "--format", "mecab").stdout.splitlines())
    changed = {row[0]: row[10] for row in rows if row[0] != row[10] and row[9] in ("*", "基本形")}
    assert changed.items() >= {("軽べつ", "軽蔑"), ("泳げる", "泳ぐ")}
    assert "暖める" not in changed
    assert "参らす" not in changed
    assert changed.get("プリンタ", "プリンタ") == changed.get("プリンター", "プリンター")
    assert {"銀行", "市場", "完成", "歓声", "握る"}.isdisjoint(
        form for text, form in changed.items() if text != "握れる"
    )
