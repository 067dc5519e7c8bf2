import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rulec

pytest_plugins = ["tests.park"]

GLOSSARY = """id,spelling,reading,variants
1,プリンタ,,プリンター
2,分かる,わかる,わかる
3,すべて,すべて,全て
4,統合開発環境,とうごうかいはつかんきょう,IDE
5,GitHub,,
6,取り扱い,とりあつかい,取扱
7,スキャナ,,
8,戻り値,もどりち,返り値
"""


@pytest.fixture(scope="module")
def glossary_table(compiled, tmp_path_factory):
    path = tmp_path_factory.mktemp("glossary") / "terms.csv"
    path.write_text(GLOSSARY, "utf-8")
    return compiled("terms", "--thesaurus", path)


@pytest.fixture(scope="module")
def glossary(glossary_table):
    return rulec.load(glossary_table)


@pytest.fixture(scope="module")
def jmdict(jmdict_table):
    return rulec.load(jmdict_table)


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("プリンターの使い方がわかったら", "プリンタの使い方が分かったら"),
        ("全てをGithubに置く", "すべてをGitHubに置く"),
        ("ﾌﾟﾘﾝﾀを買う", "プリンタを買う"),
        ("スキャナーが動く", "スキャナが動く"),
        ("その取扱に注意", "その取り扱いに注意"),
    ],
)
def test_a_glossary_prescribes_its_headwords(glossary, line, expected):
    assert rulec.unify(glossary, line).lines == [expected]


@pytest.mark.parametrize(
    "line",
    [
        "IDEを開き、返り値を見る",
        "取扱説明書を読む",
        "`プリンター`と https://example.com/github と github.com と @github を見る",
        "pip install github",
        "『全てがわかる』を読む",
        "答えが解《わか》った",
    ],
)
def test_synonyms_compounds_code_titles_and_ruby_stay(glossary, line):
    assert rulec.unify(glossary, line) == ([], [line])


def test_an_override_keeps_a_spelling(glossary_table, write):
    linker = rulec.load(glossary_table, overrides=write("keep.txt", "forbid スキャナー\nforbid 全て\n"))
    assert rulec.unify(linker, "全てのスキャナー").variants == []


def test_the_commonest_can_be_preferred_with_a_glossary(glossary):
    (found,), _ = rulec.unify(glossary, ["プリンターとプリンター", "黒いプリンタ"], prefer="commonest")
    assert found == ("1", "プリンター", {"プリンター": 2, "プリンタ": 1}, [(2, 2, 6, "プリンタ", "プリンター")])


@pytest.mark.parametrize(
    ("common", "rare", "expected"),
    [
        ("答えが分かった。", "意味がわからない。", "意味が分からない。"),
        ("試合を行う。", "会議を行なった。", "会議を行った。"),
        ("コンピューターを使う。", "コンピュータを買う。", "コンピューターを買う。"),
        ("あと3か月だ。", "あと5ヶ月だ。", "あと5か月だ。"),
    ],
)
def test_with_a_dictionary_the_commonest_spelling_wins(jmdict, common, rare, expected):
    assert rulec.unify(jmdict, [rare, common, common]).lines == [expected, common, common]


@pytest.mark.parametrize(
    ("common", "rare"),
    [
        ("やはり雨だ。", "やっぱり雨だ。"),
        ("本当に寒い。", "ほんとに寒い。"),
        ("海で泳ぐ。", "海で泳げる。"),
        ("神を信じる。", "神を信ずる。"),
        ("茶を飲む。", "お茶を飲む。"),
        ("友達に会う。", "恋人に逢う。"),
        ("映画を見る。", "一口食べてみる。"),
        ("本を下さい。", "本を読んでください。"),
        ("泳ぐことが好きだ。", "事が起きた。"),
        ("春がくる。", "冬が来た。"),
        ("歌を歌う。", "効能をうたう。"),
        ("人が歩く。", "ヒトの細胞だ。"),
        ("顔を洗う。", "香織(かお・り)が来た。"),
        ("三つある。", "3つある。"),
        ("すごい雨だ。", "すごーーい雨だ。"),
        ("本を買った。", "本を買つた。"),
    ],
)
def test_other_differences_are_not_spelling(jmdict, common, rare):
    assert rulec.unify(jmdict, [rare, common, common]).variants == []


PHRASES = [
    "プリンター",
    "<b>全て</b>",
    "が",
    "わかった",
    "わ<i>かる</i>",
    "、",
    "<code>全て</code>",
    "&amp;",
    "Github",
    "\n",
]


@given(parts=st.lists(st.sampled_from(PHRASES), max_size=12))
def test_only_the_places_change_and_a_second_pass_changes_nothing(glossary, tmp_path_factory, parts):
    path = tmp_path_factory.getbasetemp() / "unify.html"
    path.write_text("".join(parts), "utf-8")
    lines = list(rulec.read_document(path))
    variants, fixed = rulec.unify(glossary, lines)
    for number, start, end, surface, new in sorted((each for own in variants for each in own.places), reverse=True):
        line = lines[number - 1]
        assert line[start:end] == surface
        lines[number - 1] = line[:start] + new + line[end:]
    assert fixed == lines
    assert "".join(fixed).count("<code>全て</code>") == parts.count("<code>全て</code>")
    path.write_text("\n".join(fixed), "utf-8")
    assert rulec.unify(glossary, rulec.read_document(path)).variants == []


def test_the_command_names_each_place_and_fails(run, glossary_table, write, tmp_path):
    write("a.txt", "プリンタ\n"), write("b.md", "# 題\n\n**黒い**プリンター\n")
    result = run("unify", glossary_table, "a.txt", "b.md", cwd=tmp_path, ok=False)
    assert result.stdout == "プリンタ (1) ← プリンター (1)\n  b.md:3:7: プリンター → プリンタ\n"
    (record,) = json.loads(run("unify", glossary_table, "b.md", "--format", "json", cwd=tmp_path, ok=False).stdout)
    assert record["places"] == [
        {"file": "b.md", "line": 3, "column": 7, "surface": "プリンター", "replacement": "プリンタ"}
    ]
    assert run("unify", glossary_table, "a.txt", cwd=tmp_path).stdout == ""


def test_fix_prints_the_text(run, glossary_table):
    assert run("unify", glossary_table, "--fix", stdin="全ての\n\n犬\n").stdout == "すべての\n\n犬\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp932", "utf-16"])
def test_a_file_keeps_its_encoding_and_line_ends(run, glossary_table, write, encoding):
    text = "これは{}の説明です。\r\n\r\nそれは{}です。\nおわり"
    path = write("a.txt", text.format("プリンター", "全て"), encoding)
    run("unify", glossary_table, path, "--fix", "--in-place")
    assert path.read_bytes() == text.format("プリンタ", "すべて").encode(encoding)


def test_no_file_changes_unless_all_can(run, glossary_table, write):
    path = write("a.txt", "全て")
    result = run("unify", glossary_table, path, "-", "--fix", "--in-place", stdin="全て", ok=False)
    assert "can be changed in place" in result.stderr
    assert path.read_text("utf-8") == "全て"
