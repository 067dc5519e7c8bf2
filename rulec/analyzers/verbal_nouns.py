"""JUMAN lists no noun that is a verb's continuative form (動き, 考え), and leaves its parser to tell the two apart."""

from __future__ import annotations

from rulec.lexicon import Conjugation, Morpheme, Pos

_CONTINUATIVE = dict(zip("うくぐすつぬぶむる", "いきぎしちにびみり", strict=True))
_MOTION = frozenset({"行く", "いく", "来る", "くる", "出掛ける", "出かける"})
_AFTER_NOUNS = frozenset({"が", "の", "は", "も", "や", "など", "だ"})
_NOMINAL = frozenset({Pos.NOUN, Pos.NAME, Pos.SUFFIX})


def noun_of(verb: Morpheme) -> Morpheme | None:
    """動く → 動き. One kana alone (い, み) is no noun."""
    if verb.pos is not Pos.VERB or verb.traits:
        return None
    if verb.conjugation is Conjugation.GODAN:
        cut, ending = 1, _CONTINUATIVE.get(verb.base[-1:], "")
    elif verb.conjugation is Conjugation.ICHIDAN:
        cut, ending = 1, ""
    elif verb.base.endswith("ずる"):  # 感ずる → 感じ
        cut, ending = 2, "じ"
    else:
        return None
    base, reading, curated = (text and text[:-cut] + ending for text in (verb.base, verb.reading, verb.curated))
    return Morpheme(base, base, reading, Pos.NOUN, "名詞-連用形名詞化", curated=curated) if len(reading) > 1 else None


def with_verbal_nouns(morphemes: list[Morpheme]) -> list[Morpheme]:
    """The same list if it has none."""
    for at, word in enumerate(morphemes):
        if word.pos is Pos.VERB and (noun := noun_of(word)) and noun.base == word.surface and _is_noun(morphemes, at):
            morphemes = [*morphemes[:at], noun, *morphemes[at + 1 :]]
    return morphemes


def _is_noun(morphemes: list[Morpheme], at: int) -> bool:
    before = morphemes[at - 1] if at else Morpheme("", "")
    after, beyond = (*morphemes[at + 1 : at + 3], Morpheme("", ""), Morpheme("", ""))[:2]
    if after.pos is Pos.VERB or (after.pos is Pos.AUXILIARY and after.base != "だ") or after.pos is Pos.ADJECTIVE:
        return False  # お読み下さい, 読みます, 読みやすい
    if after.tag == "助詞-格助詞":  # 動きを, but 遊びに行く and お読みになる
        return not (
            after.base == "に" and (beyond.base in _MOTION or (before.pos is Pos.PREFIX and beyond.base == "なる"))
        )
    if after.base in _AFTER_NOUNS and after.pos in (Pos.PARTICLE, Pos.AUXILIARY):
        return True  # 動きは
    if after.base == "。":
        return True  # 東京都生まれ。
    if after.pos is Pos.PARTICLE:
        return False  # 読みながら
    if before.base == "の" or before.pos in (Pos.ADNOMINAL, Pos.PREFIX) or before.surface.endswith("な"):
        return True  # 市場の動き、
    # 受け入れ態勢, but 本を読み感想を書く
    return after.pos in _NOMINAL and before.pos is not Pos.PARTICLE
