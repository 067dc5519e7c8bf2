"""Sound changes: where a text may differ from its standard spelling, by the table in data/sound-changes.tsv."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

from rulec.data import data_rows
from rulec.japanese.kana import VOWEL_OF, is_katakana, to_hiragana, to_katakana
from rulec.lexicon import Pos

_VOWELS = "あいうえお"
_ROWS = data_rows("kana-rows.tsv")
# Rules see every kanji as 字, since a class of all kanji takes a millisecond to compile each time that it is used.
# 笑 is kept apart because it ends a phrase, as a full stop does.
_KANJI = re.compile("[一-笐笒-鿿]")
_CLASSES = {
    **{vowel: f"[{''.join(kana for kana, its in VOWEL_OF.items() if its == vowel)}]" for vowel in _VOWELS},
    "kana": f"[{''.join(VOWEL_OF)}]",
    "kanji": "[字笑]",
    "letter": "[ぁ-ん字笑々]",
    "mark": "[ー〜～~]",
    "stop": "(?![ぁ-んー〜～~々ァ-ン字])",
}
# Whether a change may come first in a word, whether it may come later, may come last, and may come before the last.
_PLACES = {
    "anywhere": (True, True, True, True),
    "inside": (False, True, False, True),
    "later": (False, True, True, True),
    "continued": (True, True, False, True),
    "end": (False, True, True, False),
    "whole": (True, False, True, False),
}


class SoundChange(NamedTuple):
    """A kind of change, and the words that can undergo it."""

    rule: str
    first: bool = True
    later: bool = True
    last: bool = True
    earlier: bool = True
    pos: frozenset[Pos] = frozenset()  # empty for any


class SoundChanges:
    def __init__(self, method: str) -> None:
        self._rules = [
            (
                re.compile(f"(?=({row['written'].format_map(_CLASSES)}))"),  # a lookahead, so that matches overlap
                row["standard"],
                SoundChange(row["rule"], *_PLACES[row["place"]], frozenset(map(Pos, row["pos"].split()))),
            )
            for row in data_rows("sound-changes.tsv")
            if method in row["methods"].split()
        ]

    def undo(
        self, text: str, allowed: Callable[[int, int, SoundChange], bool] | None = None
    ) -> Iterator[tuple[int, int, str, SoundChange]]:
        """Yield (start, end, standard, change) for every change that may have been made. `standard` is in hiragana."""
        folded = to_hiragana(text)
        shapes = _KANJI.sub("字", folded)
        for pattern, templates, change in self._rules:
            for match in pattern.finditer(shapes):
                start, end = match.span(1)
                if allowed is None or allowed(start, end, change):
                    for standard in _standards(templates, folded[start], folded[start - 1 : start]):
                        if standard != folded[start:end]:
                            yield start, end, standard, change


def in_script(standard: str, text: str, start: int) -> str:
    """`standard` in the kana of the text that it replaces, or failing that of the letter before."""
    letter = text[start] if text[start] not in "ー〜～~" else text[start - 1 : start]
    return to_katakana(standard) if is_katakana(letter) else standard


@lru_cache(maxsize=20_000)
def _standards(templates: str, first: str, before: str) -> list[str]:
    return [standard for template in templates.split() for standard in _fill(template, first, before)]


def _fill(template: str, first: str, before: str) -> list[str]:
    if template[0] != "{":
        return [template.strip("-")]
    if template[1] in _VOWELS:
        vowel = VOWEL_OF[first]
        return list(dict.fromkeys(row[template[1]] + template[3:] for row in _ROWS if row[vowel] == first))
    return [template.format(same=first, vowel=VOWEL_OF.get(first), echo=VOWEL_OF.get(before))]
