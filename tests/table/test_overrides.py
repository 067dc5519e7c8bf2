import pickle

import pytest

import rulec

pytest_plugins = ["tests.park"]


@pytest.fixture
def load(jmdict_table, tmp_path):
    def load(text, encoding="utf-8"):
        (tmp_path / "overrides.txt").write_bytes(text.encode(encoding))
        return rulec.load(jmdict_table, overrides=tmp_path / "overrides.txt")

    return load


def links(linker, text):
    return [(match.surface, match.via, match.entries[0].headword) for match in linker.link(text)]


@pytest.mark.parametrize(
    ("overrides", "text", "expected"),
    [
        ("link 字引 1318970", "字引", [("字引", "override", "辞書")]),
        ("link 走る 歩く", "走った", [("走っ", "override", "歩く")]),
        ("link 辞書/じてん 歩く", "辞書", [("辞書", "exact", "辞書")]),
        ("spell 電子じしょ 辞書", "電子じしょ", [("電子じしょ", "override", "辞書")]),
        ("word 猫カフェ税 ねこかふぇぜい", "猫カフェ税", [("猫カフェ税", "override", "猫カフェ税")]),
        ("word ルレック\nspell るれっく ルレック", "るれっく", [("るれっく", "override", "ルレック")]),
        ("forbid 輪なげ", "輪なげ", []),
        ("forbid 輪なげ 輪投げ", "輪なげ", []),
        ("forbid 経済成長", "経済成長", [("経済", "exact", "経済"), ("成長", "exact", "成長")]),
        ("forbid 腹が立つ", "腹が立った", [("腹", "exact", "腹"), ("立っ", "exact", "立つ")]),
        ("link 字引 辞書\nforbid 字引", "字引", []),
    ],
)
def test_actions(load, overrides, text, expected):
    assert links(load(overrides), text) == expected


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("# メモ\r\n\r\nLink　字引　辞書  # 理由\r\n", "cp932"),
        ("link\t字引\t辞書\t\n", "utf-16"),
        ('"link","字引","辞書"\n,,\n', "utf-8-sig"),
        ("link; 字引; 辞書\r", "euc-jp"),
    ],
)
def test_files_as_people_save_them(load, text, encoding):
    assert links(load(text, encoding), "字引") == [("字引", "override", "辞書")]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("lnik 字引 辞書", "unknown action"),
        ("link 字引", "link WORD TARGET"),
        ("link 字引 存在しない見出し", "has no entry"),
        ("link でこ 額", "names several entries. Use an id"),
    ],
)
def test_mistakes_name_their_line(load, line, message):
    with pytest.raises(rulec.InputError, match=rf"overrides\.txt:2: .*{message}"):
        load(f"# 訂正\n{line}\n")


def test_overrides_travel_with_a_pickled_linker(load, tmp_path):
    data = pickle.dumps(load("link 字引 辞書"))
    (tmp_path / "overrides.txt").unlink()
    assert links(pickle.loads(data), "字引") == [("字引", "override", "辞書")]


def test_an_override_of_an_entry_with_several_classes_is_sure_of_the_entry(park_table, write):
    linker = rulec.load(park_table, overrides=write("overrides.txt", "link 遊ぶ 102\n"))
    (match,) = linker.link("遊ぶ")
    assert (match.via, match.entries[0].confidence) == ("override", 1.0)
