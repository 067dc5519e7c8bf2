import subprocess
import sys

import pytest

from rulec.errors import InputError
from rulec.informal.repair import Repairer
from rulec.informal.variants import Pair, VariantSource, read_variants

PAIRS = [Pair("うれすぃ", "嬉しい", 0.95, 1234), Pair("つかりたーー", "疲れた", 1.0, 0)]
HEADER = "variant\tstandard\tprobability\tcount\n"


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (HEADER + "うれすぃ\t嬉しい\t0.950\t1234\nつかりたーー\t疲れた\n", "utf-8"),
        ("うれすぃ\t嬉しい\t.95\t1234.0\r\n\r\n つかりたーー \t疲れ/た\r\n", "utf-16"),
        ('標準形,異表記,頻度,確率,メモ\n嬉しい,うれすぃ,"1,234",95%,ok\n疲れ た,つかりたーー,,,\n', "cp932"),
        ("Variant;Standard;Probability;Count\nうれすぃ;嬉しい;0,95;1.234\nつかりたーー;疲れた;1;0\n", "utf-8-sig"),
        (
            f"{HEADER}うれすぃ\t嬉しい\t0.95\t1234\n#ビール\tビル\nうーん\tうん\t0\n{HEADER}"
            "つかりたーー\t疲れた\nうれすぃ\t嬉しい\t0.5\t1\n猫\t猫\n",
            "utf-8",
        ),
    ],
    ids=["as mined", "no header", "Japanese Excel", "European Excel", "reviewed and joined"],
)
def test_pairs_are_read_as_people_save_them(tmp_path, text, encoding):
    (tmp_path / "pairs.tsv").write_bytes(text.encode(encoding))
    assert read_variants(tmp_path / "pairs.tsv") == PAIRS


@pytest.mark.parametrize(
    ("row", "problem"),
    [
        ("うれすぃ\t\t1\t1", "the standard is missing"),
        ("うれすぃ\t嬉しい\t95\t1", "not a number from 0 to 1"),
        ("うれすぃ\t嬉しい\tnan\t1", "not a number from 0 to 1"),
        ("うれすぃ\t嬉しい\t1\t-3", "not a whole number"),
        ("あ" * 101 + "\tあ\t1\t1", "longer than 100"),
    ],
    ids=range(5),
)
def test_a_bad_row_is_named(tmp_path, row, problem):
    (tmp_path / "pairs.tsv").write_text(f"{HEADER}{row}\n", encoding="utf-8")
    with pytest.raises(InputError, match=f"pairs.tsv:2: .*{problem}"):
        read_variants(tmp_path / "pairs.tsv")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("今日はつかりたーー。", [("つかりたーー", "疲れた")]),
        ("皆さん、こんいちは", [("こんいちは", "こんにちは")]),
        ("とてもうれすぃです", [("うれすぃ", "嬉しい")]),
        ("アボガドを買う", [("アボガド", "アボカド")]),
        ("ディズニーに行く", []),
    ],
)
def test_pairs_repair_whole_words_only(text, expected):
    pairs = [*PAIRS, Pair("こんいちは", "こんにちは"), Pair("アボガド", "アボカド"), Pair("ディズニ", "ディズニー")]
    repairs = Repairer(sources=[VariantSource(pairs)], method=None).repairs(text)
    assert [(text[repair.start : repair.end], repair.standard) for repair in repairs] == expected
    assert all(repair.source == "variants" for repair in repairs)


def test_the_linker_can_import_it_cheaply():
    code = "import sys, rulec.informal.variants; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"numpy", "pykakasi", "networkx", "gensim"} & set(modules)
