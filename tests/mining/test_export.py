import shlex

import fugashi
import ipadic
import pytest

from rulec.errors import InputError
from rulec.informal.variants import Pair
from rulec.mining import export_user_dictionary

LEFT_OUT = [
    Pair("ぬこ", "猫"),
    Pair("こんにちわ", "こんにちは"),
    Pair("つかりたーー", "疲れた"),
    Pair("す ごい", "すごい"),
]


def test_only_long_unlisted_variants_of_one_word_are_exported(tmp_path):
    assert export_user_dictionary([Pair("うれすぃ", "嬉しい"), *LEFT_OUT], tmp_path / "user.csv") == 1
    (row,) = (tmp_path / "user.csv").read_text(encoding="utf-8").splitlines()
    assert row.startswith("うれすぃ,43,43,")
    assert row.endswith("形容詞,自立,*,*,形容詞・イ段,基本形,嬉しい,ウレシイ,ウレシイ")


def test_nothing_to_export_is_a_message(tmp_path):
    with pytest.raises(InputError, match="no pair can go"):
        export_user_dictionary(LEFT_OUT, tmp_path / "user.dic")


def test_real_mecab_takes_a_dictionary_of_reviewed_pairs(run, tmp_path):
    (tmp_path / "pairs.tsv").write_text("variant\tstandard\nきゃんわいい\tかわいい\n", encoding="utf-8")
    run("mine", "--pairs", tmp_path / "pairs.tsv", "--user-dictionary", tmp_path / "user.dic")
    tagger = fugashi.GenericTagger(f"{ipadic.MECAB_ARGS} -u {shlex.quote(str(tmp_path / 'user.dic'))}")
    assert [(word.feature[0], word.feature[6]) for word in tagger("猫がきゃんわいい")][2:] == [("形容詞", "かわいい")]


def test_variants_that_would_spoil_sound_text_are_left_out(tmp_path):
    pairs = [Pair("あれっ", "あれ"), Pair("よねー", "よね"), Pair("すごーい", "すごい")]
    assert export_user_dictionary(pairs, tmp_path / "user.csv") == 1
