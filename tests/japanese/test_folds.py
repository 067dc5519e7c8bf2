import pytest
from hypothesis import given
from hypothesis import strategies as st

from rulec.japanese.folds import CharacterFolds
from rulec.japanese.kana import reading_key, swap_ending
from rulec.japanese.pieces import MAX_PIECE, pieces

FOLDER = CharacterFolds({"經": "経"})


@pytest.mark.parametrize(
    ("text", "folded"),
    [
        ("ﾊﾟｽﾜｰﾄﾞ", "パスワード"),
        ("ヒ\u309aアノ", "ピアノ"),
        ("葛\U000e0100藤", "葛藤"),
        ("こゝろ つゞく", "こころ つづく"),
        ("馬鹿々々しい", "馬鹿馬鹿しい"),
        ("コ－ヒ－を", "コーヒーを"),
        ("經済", "経済"),
        *((text, None) for text in ("人々", "パリ-東京", "タイプ-2", "❤\ufe0f", "ゝ", "\u3099", "")),
    ],
)
def test_folds(text, folded):
    result = FOLDER.fold(text)
    assert (result and result.text) == folded


@given(st.text("ﾊﾟﾞｰかカ\u3099゛ゝゞ々經-\ufe00\u200b\ufa19a "))
def test_offsets_cover_the_original_in_order(text):
    if folded := FOLDER.fold(text):
        starts = list(folded.starts)
        assert starts == sorted(set(starts))
        assert (len(starts), starts[0], starts[-1]) == (len(folded.text) + 1, 0, len(text))


def test_keys():
    assert FOLDER.key("Ｔシャツ") == FOLDER.key("Tｼｬﾂ")
    assert FOLDER.key("ア・ラ・モード") == FOLDER.key("アラモード")
    assert reading_key("コーヒー") == "こおひい"
    assert swap_ending("あそん", "遊ん", "遊ぶ") == "あそぶ"


@given(st.lists(st.sampled_from(["あ" * 700, "。", "、", "\0", "\n", "語"]), max_size=12).map("".join))
def test_pieces_are_short_and_lose_only_control_characters(text):
    found = list(pieces(text))
    assert all(0 < len(piece) <= MAX_PIECE and text.startswith(piece, offset) for offset, piece in found)
    assert "".join(piece for _, piece in found) == text.replace("\0", "").replace("\n", "")
