"""Telling idioms from plain collocations by their definitions.

服を着る is defined with the same English words as 服 and 着る, so its parts say all that it does. 腹が立つ is not.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from functools import cache

from rulec.analyzers.base import Tokenizer
from rulec.compiler.evidence import Evidence
from rulec.japanese.kana import reading_key
from rulec.lexicon import GRAMMAR, Entry, Morpheme
from rulec.memo import Memo

_WORD = re.compile(r"\([^)]*\)|([a-z]{2,4})[a-z]*")  # four letters stand for a word; notes in brackets are passed over
_EMPTY = frozenset(
    ["", "to", "the", "of", "an", "one", "be", "in", "on", "at", "for", "with", "and", "or", "some", "up"]
)


class Transparency:
    def __init__(self, make_tokenizer: Callable[[], Tokenizer], evidence: Evidence) -> None:
        self._tokenizer, self._evidence = cache(make_tokenizer), evidence  # Each process must make its own.
        self._defining = Memo(self._defining_words, 200_000)

    def mark(self, spelling: str, entry: Entry) -> str:
        """ "transparent" if every part that JMdict defines shows in the phrase's first sense, "opaque" if none does."""
        words = self._tokenizer().analyze(spelling)
        if len(words) < 2:
            return ""
        own = _words(entry.glosses[:1])
        shown = {
            not own.isdisjoint(part) for word in words if word.pos not in GRAMMAR and (part := self._defining[word])
        }
        return "" if len(shown) != 1 else "transparent" if True in shown else "opaque"

    def _defining_words(self, word: Morpheme) -> set[str]:
        known = self._evidence.counterparts(word.base, reading_key(word.reading), [word.pos])
        return _words(known[0][0].glosses) if known else set()


def _words(glosses: Iterable[str]) -> set[str]:
    return set(_WORD.findall(" ".join(glosses).lower())) - _EMPTY
