"""Sentences that have katakana for hiragana, as robots, telegrams and old laws do: ココハキケンデス, 本日ハ晴天ナリ."""

from __future__ import annotations

import re
from collections.abc import Iterator

from rulec.japanese.kana import has_kanji, to_hiragana
from rulec.japanese.signs import any_of
from rulec.lexicon import GRAMMAR, INFLECTING, Morpheme, Pos, Trait
from rulec.respelling import SIGNS, Edit
from rulec.respelling.dictionary import Dictionary

_WITHOUT_HIRAGANA = re.compile("[^ぁ-ゖ「」『』（）()]+")
_CLAUSE = re.compile("[^。！？!?]+[。！？!?]*")
_KATAKANA_RUN = re.compile("[ァ-ヶー]+")
_MIN_LOANWORD, _MAX_LOANWORD = 2, 12  # characters
_MAX_CLAUSE = 200  # characters, over which loanwords are not sought
# What keeping a word in katakana must save in path cost, by its length. Short ones turn up by accident.
_LOANWORD_MARGINS = {2: 6000, 3: 2000}
_MAX_COST = 3200  # for each character of a sentence
_MIN_GRAMMAR = 2  # particles and auxiliaries


class KatakanaSentences:
    def __init__(self, dictionary: Dictionary) -> None:
        self._dictionary = dictionary
        self._signs = any_of(SIGNS["katakana"])

    def edits(self, text: str) -> list[Edit]:
        if not self._signs.search(text):
            return []
        made: list[Edit] = []
        for stretch in _WITHOUT_HIRAGANA.finditer(text):
            clauses = list(_CLAUSE.finditer(text, *stretch.span()))
            # A clause that hiragana touches is part of an ordinary sentence.
            whole = [each for each in clauses if not _touches_hiragana(text, each) and _KATAKANA_RUN.search(each[0])]
            if any(self._signs.search(each[0]) and self._is_sentence(each[0]) for each in whole):
                made += [Edit(*each.span(), self._respelled(each[0])) for each in whole]
        return made

    def _is_sentence(self, clause: str) -> bool:
        dictionary = self._dictionary
        if all(self._is_word(run) for run in _KATAKANA_RUN.findall(clause)):
            return False
        respelled = self._respelled(clause)
        words = [token.morpheme for token in dictionary.tokens(respelled) if token.morpheme.pos is not Pos.SYMBOL]
        new = [word for word in words if word.surface not in clause]
        if not new or sum(len(word.surface) for word in new if word.unknown) * 4 > len(clause):
            return False
        ends_well = words[-1].pos in (*GRAMMAR, *INFLECTING, Pos.INTERJECTION)
        grammar = sum(map(_is_grammar, new))
        enough = grammar >= _MIN_GRAMMAR or any(word.surface in ("を", "は", "が") for word in new)
        return (ends_well or grammar > _MIN_GRAMMAR) and enough and dictionary.cost(respelled) < _MAX_COST * len(clause)

    def _respelled(self, clause: str) -> str:
        """The clause in hiragana, except for its loanwords."""
        best = to_hiragana(clause)
        if len(clause) > _MAX_CLAUSE:
            return best
        cost = self._dictionary.cost(best)
        spans = list(self._loanwords(clause))
        while spans:
            trials = [(best[:start] + clause[start:end] + best[end:], start, end) for start, end in spans]
            costs = [(self._dictionary.cost(trial), trial, start, end) for trial, start, end in trials]
            helpful = [each for each in costs if each[0] < cost - _LOANWORD_MARGINS.get(each[3] - each[2], 0)]
            if not helpful:
                break
            cost, best, first, stop = min(helpful)
            spans = [(start, end) for _, _, start, end in helpful if end <= first or stop <= start]
        return best

    def _loanwords(self, clause: str) -> Iterator[tuple[int, int]]:
        for run in _KATAKANA_RUN.finditer(clause):
            for start in range(run.start(), run.end()):
                for end in range(start + _MIN_LOANWORD, min(start + _MAX_LOANWORD, run.end()) + 1):
                    if self._is_word(clause[start:end]):
                        yield start, end

    def _is_word(self, katakana: str) -> bool:
        """Short spellings of the thesaurus, and short names, turn up in any sentence by accident."""
        if len(katakana) > 3 and self._dictionary.lists(katakana):
            return True
        (_, _, word), *others = self._dictionary.tokens(katakana)
        return (
            not others and not word.unknown and (word.pos is Pos.NOUN or (word.pos is Pos.NAME and len(katakana) > 3))
        )


def _is_grammar(word: Morpheme) -> bool:
    if word.pos in INFLECTING:
        return Trait.BOUND in word.traits or has_kanji(word.surface)
    return word.pos in GRAMMAR


def _touches_hiragana(text: str, clause: re.Match[str]) -> bool:
    before = text[max(0, clause.start() - 1) : clause.start()]
    after = "" if clause[0][-1] in "。！？!?" else text[clause.end() : clause.end() + 1]
    return any("ぁ" <= char <= "ゖ" for char in before + after)
