"""Where a window's tokens lie, and so which of its spans a sound rule may touch."""

from __future__ import annotations

import re
from itertools import accumulate

from rulec.informal.letters import is_unknown_kana
from rulec.informal.plausible import AFTER_OBJECT, BEFORE_I, EXCLAIMED, FINAL, IN_UNKNOWN, MID_PHRASE, OPENS
from rulec.informal.sounds import SoundChange
from rulec.informal.suspects import BROKEN, DOUBTFUL
from rulec.informal.windows import FIRM, Window
from rulec.japanese.kana import is_katakana

_EXCLAMATION = re.compile("(?:[あえおわへほ]|いや|うわ|ま(?=ぁ))[ー〜～ぁぇぉ]")
_PHRASE_GOES_ON = re.compile("(?!と|って)[ぁ-んァ-ー々一-笐笒-鿿]")


class WindowLayout:
    def __init__(self, window: Window) -> None:
        self.text, self.opens = window.text, window.opens
        self.padded = self.text + ("" if window.closes else "々")  # 々 stands for the rest of the phrase.
        lengths = [len(morpheme.surface) for morpheme in window.morphemes]
        self._cuts = {0, *accumulate(lengths)}
        self._token_at = [index for index, length in enumerate(lengths) for _ in range(length)]
        self.grades = "".join(map(str.__mul__, window.grades, lengths))  # one for each character
        self.starts = [at for at, grade in enumerate(self.grades) if grade != FIRM or at in self._cuts]
        self.last_suspect = max(self.grades.rfind(BROKEN), self.grades.rfind(DOUBTFUL))
        self._unknown = [is_unknown_kana(word) for word in window.morphemes for _ in word.surface]

    def touches_unknown(self, start: int, end: int) -> bool:
        """Whether a span overlaps hiragana that the analyzer took for an unknown word."""
        return any(self._unknown[start:end])

    def touches_suspect(self, start: int, end: int) -> bool:
        grades = self.grades[start:end]
        return BROKEN in grades or DOUBTFUL in grades

    def may_change(self, start: int, end: int, change: SoundChange) -> bool:
        """Beside a suspect, only held vowels (まぁ + ー) and the endings of adjectives (きっ + つ) are in doubt."""
        if end > len(self.text):
            return False
        near = self.grades[start] != FIRM and (bool(change.pos) or self.text[start] in "ーぁぃぅぇぉ")
        return near or self.touches_suspect(start, end)

    def may_cut(self, at: int) -> bool:
        """Whether a word that needs no change can start or end here."""
        return at in self._cuts or self.grades[at] == BROKEN

    def may_be_word(self, start: int, end: int) -> bool:
        """A word that is not broken is never rewritten (ビール is not ビル), and a firm one is never cut."""
        if self._token_at[start] == self._token_at[end - 1]:
            return self.grades[start] == BROKEN
        return self.touches_suspect(start, end) and (self.grades[end - 1] != FIRM or end in self._cuts)

    def may_swap(self, start: int, end: int, view: str) -> bool:
        """Whether a span may be read in the other kana. Its first kana must change, and it may not split katakana."""
        text = self.text
        inside = (0 < at < len(text) and is_katakana(text[at - 1]) and "ァ" <= text[at] <= "ー" for at in (start, end))
        return (
            view[start] != text[start]
            and not any(inside)
            and not (is_katakana(text[start]) and view[start + 1 : end] == text[start + 1 : end])
        )

    def setting(self, start: int, end: int, last: SoundChange | None) -> frozenset[str]:
        """What surrounds a word. `last` is the change at its very end, if there is one."""
        setting = [OPENS] if self.opens and not start else []
        if _EXCLAMATION.match(self.text, start):
            setting.append(EXCLAIMED)
        if self.text.endswith("を", 0, start):
            setting.append(AFTER_OBJECT)
        if self.touches_unknown(start, end):
            setting.append(IN_UNKNOWN)
        if self.text.startswith(("い", "イ"), end):
            setting.append(BEFORE_I)
        if last and not _PHRASE_GOES_ON.match(self.padded, end):
            setting.append(FINAL)
        elif last and not last.earlier:
            setting.append(MID_PHRASE)
        return frozenset(setting)
