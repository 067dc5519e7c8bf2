"""Finding what is still broken after repair, so that it can be given as one unknown word.

An analyzer cuts a word that it does not know into short words that it does know: ぐらんぱる into ぐら, ん, ぱ and る.
Each of those would get a wrong link.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from rulec.informal.lattice import DictionaryRow, LatticeNode, Vertex
from rulec.informal.layout import WindowLayout
from rulec.informal.plausible import morae
from rulec.informal.vocabulary import StandardVocabulary
from rulec.japanese.kana import VOWEL_OF, is_hiragana, is_kanji
from rulec.lexicon import GRAMMAR, Morpheme, Pos, Trait

_HIRAGANA = re.compile("[ぁ-んー〜～]+").fullmatch
_MARKS = "ー〜～"
_NEVER_FIRST = "ぁぃぅぇぉっゃゅょゎ"
_EVERYDAY_ZIPF = 5
_AFTER_SOKUON = ("た", "て", "ち", "と", "々")  # what may follow a verb in っ; 々 stands for text beyond the window
_WEAK_RULES = {"volitional", "clipped-bare", "fusion-short"}
_OPEN_CLASSES = {Pos.NOUN, Pos.NAME, Pos.VERB, Pos.SUFFIX, Pos.PREFIX, Pos.OTHER}

# Each word of a path is given one letter:
#   d debris, which is no word at all (ぱ)        D the same, and it continues the word before it (ょん)
#   s a short, rare word, so perhaps a shred      - a stray long mark
#   r a repaired word that is easily spelled by chance      e a short cry or repaired word, such as わー or そー
#   w a content word found inside an unknown one
#   g grammar of one kana                         h other hiragana                   . all the rest
_RUN = re.compile("(?:[gh](?=D)|[dDsrw]|(?<=[dDs])e|(?<=[dDsr])-|(?<=[dD])g(?=[dDs])|(?<=s)g(?=d|[sg]D))+")
_BROKEN = re.compile("[dDe-]|sr|rs|rr")


def without_shreds(
    path: Sequence[LatticeNode], layout: WindowLayout, vocabulary: StandardVocabulary
) -> list[LatticeNode]:
    """The path with each run of shreds as one unknown word, and each stray long mark as a symbol."""
    path = list(path)
    for first, stop in reversed(list(_broken_runs(path, layout, vocabulary))):
        path[first:stop] = [_unknown(layout, path[first].start, path[stop - 1].end, Pos.OTHER)]
    return [_unknown(layout, it.start, it.end, Pos.SYMBOL) if _is_stray_mark(it, layout) else it for it in path]


def _broken_runs(
    path: Sequence[LatticeNode], layout: WindowLayout, vocabulary: StandardVocabulary
) -> Iterator[tuple[int, int]]:
    """Yield (first, stop) for each run of nodes that are more likely the shreds of one word than words."""
    letters = "".join([_letter(node, layout, vocabulary) for node in path])
    for run in _RUN.finditer(letters):
        first, stop = run.span()
        was_unknown = layout.touches_unknown(int(path[first].start), int(path[stop - 1].end))
        if stop - first > 1 and (_BROKEN.search(run[0]) or (was_unknown and "s" in run[0])):
            yield first, stop


def _unknown(layout: WindowLayout, start: Vertex, end: Vertex, pos: Pos) -> LatticeNode:
    text = layout.text[int(start) : int(end)]
    return LatticeNode(start, end, DictionaryRow(0, 0, 0, Morpheme(text, text, pos=pos, unknown=True)), 0)


def _is_stray_mark(node: LatticeNode, layout: WindowLayout) -> bool:
    """Whether this is a long mark after hiragana or kanji that no word took. MeCab calls it a noun."""
    word, before = node.word.morpheme, layout.text[: int(node.start)][-1:]
    is_mark = word.unknown and word.pos is not Pos.SYMBOL and not word.surface.strip(_MARKS)
    return is_mark and (is_hiragana(before) or is_kanji(before))


def _letter(node: LatticeNode, layout: WindowLayout, vocabulary: StandardVocabulary) -> str:
    word, start, end = node.word.morpheme, int(node.start), int(node.end)
    written = layout.text[start:end]
    is_vouched_for = any(candidate.source != "sound" for candidate in node.candidates)
    if is_vouched_for or not _HIRAGANA(written):
        return "."
    before = VOWEL_OF.get(layout.text[start - 1 : start])
    if word.pos is Pos.INTERJECTION and before and not written.strip(before + _MARKS):
        return "-"  # The えー of ひええー only holds the vowel before it.
    if node.features:
        rules = {candidate.rule for candidate in node.candidates}
        is_weak = node.mimetic or rules & _WEAK_RULES or (len(word.surface) < 5 and _is_rare(word, vocabulary))
        return "r" if is_weak else "e" if len(word.surface) < 3 and word.pos not in GRAMMAR else "h"
    if not written.strip(_MARKS):
        return "-"
    if written[-1] == "っ" and (word.pos is Pos.VERB or written == "っ"):
        if not layout.padded.startswith(_AFTER_SOKUON, end):
            return "D" if written == "っ" else "d"
    elif word.unknown or written in _NEVER_FIRST:
        return "D" if written[0] in _NEVER_FIRST + _MARKS else "d"
    if word.pos is Pos.PARTICLE and len(written) == 1 and layout.opens and not start:
        return "s"  # No phrase starts with a particle: へ + え〜.
    if word.pos in (Pos.INTERJECTION, Pos.OTHER) and len(written) == 2 and layout.touches_suspect(start, end):
        return "e"
    if word.pos in GRAMMAR or written == "っ":
        return "g" if len(written) == 1 else "h"
    if word.pos is Pos.VERB and morae(written) == 1 and layout.text.startswith(tuple(_MARKS), end):
        return "s"  # ちょ + ー
    if (len(written) < 3 and _is_rare(word, vocabulary)) or (len(written) == 1 and word.pos is Pos.INTERJECTION):
        return "s"
    return "w" if layout.touches_unknown(start, end) and vocabulary.zipf(word.base) < _EVERYDAY_ZIPF else "h"


def _is_rare(word: Morpheme, vocabulary: StandardVocabulary) -> bool:
    """Whether this is a word of an open class that is seldom written in kana, unlike こと or する."""
    if word.pos is Pos.ADJECTIVE:
        return word.surface + "い" == word.base
    if word.pos not in _OPEN_CLASSES:
        return False
    if Trait.BOUND in word.traits and word.pos in (Pos.NOUN, Pos.VERB):
        return False
    return len(word.base) == 1 or vocabulary.zipf(word.base) < _EVERYDAY_ZIPF
