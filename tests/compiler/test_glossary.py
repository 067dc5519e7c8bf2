"""A user's own glossary: every listed spelling matches, with its variations, and nothing matches by accident."""

from pathlib import Path

import pytest

import rulec

GLOSSARY = Path(__file__).parents[2] / "lexicons/it-glossary.xlsx"
COLUMNS = {"id": "No.", "spelling": "推奨表記", "variants": "別名・略語"}


@pytest.fixture(scope="module")
def table(compiled):
    return compiled("it", "--thesaurus", GLOSSARY, *(f"--column={role}={name}" for role, name in COLUMNS.items()))


@pytest.fixture(scope="module")
def linker(table):
    return rulec.load(table)


def links(linker, text):
    return [(match.surface, match.entries[0].headword) for match in linker.link(text) if match.entries]


def test_every_spelling_links_to_its_own_entry_in_a_sentence(linker):
    entries = rulec.open_thesaurus(GLOSSARY, columns=COLUMNS).entries
    listed = [(form.spelling, entry) for entry in entries for form in entry.forms]
    failed = [
        spelling
        for spelling, entry in listed
        if (spelling, entry.forms[0].spelling) not in links(linker, f"ここでは「{spelling}」について説明します。")
    ]
    assert (len(listed), failed) == (280, [])


@pytest.mark.parametrize(
    ("text", "surface", "headword"),
    [
        ("言語はC#(またはC++)です。", "C#", "C#"),
        ("言語はC#(またはC++)です。", "C++", "C++"),
        ("環境(.NET)を入れる。", ".NET", ".NET"),
        ("画面がアンマウントされます。", "アンマウント", "アンマウント"),
        ("Javascriptで書く。", "Javascript", "JavaScript"),
        ("WiFiにつなぐ。", "WiFi", "Wi-Fi"),
        ("仮想 DOM を使う。", "仮想 DOM", "仮想DOM"),
        ("イベントリスナーを外す。", "イベントリスナー", "イベントリスナ"),
        ("ハンドラーを登録する。", "ハンドラー", "ハンドラ"),
        ("カスタムディレクティブを作る。", "ディレクティブ", "ディレクティブ"),
    ],
)
def test_variations(linker, text, surface, headword):
    assert (surface, headword) in links(linker, text)


def test_a_term_is_not_found_by_accident(linker):
    assert links(linker, "スロットルを開く。") == []


def test_terms_with_numbers_and_a_warning_for_what_cannot_match(run, tmp_path):
    rows = "id,headword,reading\n1,一人部屋,ひとりべや\n2,二十日大根,はつかだいこん\n3,-v -x,\n"
    (tmp_path / "terms.csv").write_text(rows, "utf-8")
    warnings = run("compile", "--thesaurus", tmp_path / "terms.csv", "-o", tmp_path / "t.rulec").stderr
    assert "even alone on a line: -v -x." in warnings
    found = links(rulec.load(tmp_path / "t.rulec"), "一人部屋で二十日大根を育てる。")
    assert found == [("一人部屋", "一人部屋"), ("二十日大根", "二十日大根")]


def test_an_override_names_a_term_with_symbols(table, tmp_path):
    (tmp_path / "fixes.txt").write_text("spell\tシー シャープ\tC#\nforbid\tC++\nword\tF#\n", "utf-8")
    linker = rulec.load(table, overrides=tmp_path / "fixes.txt")
    assert links(linker, "シー シャープとC++とF#。") == [("シー シャープ", "C#"), ("F#", "F#")]


@pytest.mark.parametrize("described", ["terms.csv", "profile.toml"])
def test_the_output_never_replaces_a_described_thesaurus(run, tmp_path, described):
    (tmp_path / "terms.csv").write_text("語\n犬\n", "utf-8")
    (tmp_path / "profile.toml").write_text("", "utf-8")
    options = ["--thesaurus=terms.csv", "--column=spelling=語", "--profile=profile.toml", "-o", described]
    assert "own inputs" in run("compile", *options, ok=False, cwd=tmp_path).stderr
