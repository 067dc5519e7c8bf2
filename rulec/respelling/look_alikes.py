"""Characters that OCR takes for each other: 夕クシー, 協カ."""

from __future__ import annotations

import re
from functools import cached_property

from rulec.japanese.edits import applied
from rulec.japanese.kana import all_kana, is_hiragana, is_kanji, is_katakana
from rulec.japanese.signs import any_of
from rulec.lexicon import Morpheme, Pos, Trait
from rulec.respelling import SIGNS, Replacement
from rulec.respelling.choice import REACH, best_choice, clusters
from rulec.respelling.dictionary import ConfirmingDictionary
from rulec.respelling.rules import ProposedReplacement, Rules

_MARGIN = 2000  # what each change must save in path cost
_MIN_LISTED = 4  # katakana, at which a word that only the thesaurus knows is no accident
_ACCIDENTAL = (Pos.NAME, Pos.INTERJECTION, Pos.ADVERB)
_KATAKANA_RUN = re.compile("[ァ-ヺー]+")


class LookAlikes:
    def __init__(self, dictionary: ConfirmingDictionary) -> None:
        self._dictionary = dictionary
        self._signs = any_of(SIGNS["look-alike"])

    def edits(self, text: str) -> list[Replacement]:
        places = [sign.start() for sign in self._signs.finditer(text)]
        proposals = sorted({each for at in places for each in self._rules.propose(text, at - 1, at + 2)})
        made: list[Replacement] = []
        for cluster in clusters(proposals):
            if suspects := [each for each in cluster if not self._is_sound(text, each.edit.start)]:
                made += self._confirmed(text, suspects, made) or self._listed(text, suspects)
        return made

    def _confirmed(self, text: str, cluster: list[ProposedReplacement], made: list[Replacement]) -> list[Replacement]:
        choice = best_choice(self._dictionary, text, cluster, _MARGIN, made)
        if not choice:
            return []
        found = zip(choice.edits, choice.words, strict=True)
        return [edit for edit, token in found if self._is_plausible(text, edit, token.morpheme)]

    def _is_plausible(self, text: str, edit: Replacement, word: Morpheme) -> bool:
        """Almost any change gives some short word: 八ッ場 is no ハッ, and 日ロ is nobody's name."""
        if len(word.surface) > 1:
            return (
                len(word.surface) > 3
                or word.pos not in _ACCIDENTAL
                or (word.pos is Pos.NAME and all_kana(word.surface))
            )
        if word.pos is Pos.NUMBER:
            following = self._dictionary.tokens(edit.text + text[edit.end : edit.end + REACH])[1:2]
            return edit.text != "八" and any(Trait.COUNTER in token.morpheme.traits for token in following)
        before, after = text[edit.start - 1 : edit.start], text[edit.end : edit.end + 1]
        return is_hiragana(after) and (edit.text == "力" if is_kanji(before) else edit.text == "口")

    def _listed(self, text: str, cluster: list[ProposedReplacement]) -> list[Replacement]:
        """The changes that complete a katakana word of the thesaurus."""
        edits = [each.edit for each in cluster if is_katakana(each.edit.text) or each.edit.text == "ー"]
        if not edits:
            return []
        start = max(0, edits[0].start - 3 * REACH)
        for run in _KATAKANA_RUN.finditer(applied(text, edits, start, edits[-1].end + 3 * REACH)):
            if run.start() <= edits[0].start - start and edits[-1].end - start <= run.end():
                rest = _KATAKANA_RUN.findall(text[start + run.start() : start + run.end()])
                is_word = len(run[0]) >= _MIN_LISTED and self._dictionary.lists(run[0])
                return edits if is_word and not (len(rest) == 1 and self._dictionary.lists(rest[0])) else []
        return []

    def _is_sound(self, text: str, at: int) -> bool:
        """Whether the character makes sense as it stands: サーバ一台, メンバー一同, or a term of the thesaurus."""
        start = max(0, at - REACH)
        tokens = self._dictionary.tokens(text[start : at + REACH])
        place = next(place for place, token in enumerate(tokens) if token.end > at - start)
        word, following = tokens[place].morpheme, [token.morpheme for token in tokens[place + 1 : place + 2]]
        if len(word.surface) > 1 and not word.unknown and word.pos is not Pos.NAME:
            return True
        if word.pos is Pos.NUMBER and any(
            Trait.COUNTER in w.traits and not is_katakana(w.surface[0]) for w in following
        ):
            return True
        previous = tokens[max(0, place - 1)].morpheme
        if word.surface == "力" and len(previous.surface) > 2 and not previous.unknown:  # アレンジ力
            return True
        before = previous.surface + word.surface
        return len(before) > 2 and self._dictionary.lists(before)

    @cached_property
    def _rules(self) -> Rules:
        return Rules("look-alikes.tsv")
