"""The guard against pairing two different words: うーん is not うん, and アバター is not バター."""

from __future__ import annotations

import sqlite3
import unicodedata
from functools import lru_cache

from rulec.mining.nodes import Node
from rulec.mining.sound import fold

_MARKS = "ー〜～ぁぃぅぇぉっ"


class Guard:
    """Asks JMdict, which knows far more words than an analyzer does, and which spellings are one word."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database
        self._entries = lru_cache(100_000)(self._look_up)

    def same_word(self, variant: str, standard: str) -> bool:
        """Whether the variant is listed, and only as the standard's word. レザー is not only レーザー."""
        entries = self._entries(variant)
        return bool(entries) and entries <= self._entries(standard)

    def forbids(self, variant: Node, standard: Node) -> bool:
        """Whether the variant, or the part of it that would change, is a word in its own right."""
        if len(standard.words) > 1 and variant.surface.rstrip(_MARKS + "あえお") == standard.surface:
            return False  # the よー of ですよー is not the interjection
        for ours, theirs in ((variant.surface, standard.surface), difference(variant, standard)):
            if self._entries(ours):
                return not self.same_word(ours, theirs) and fold(ours) != fold(theirs)
        return False

    def _look_up(self, word: str) -> set[int]:
        if not word.strip(_MARKS):  # it has entries for ー and 〜 themselves
            return set()
        query = "select idseq from Kana where text = :word union select idseq from Kanji where text = :word"
        return {entry for (entry,) in self._database.execute(query, {"word": unicodedata.normalize("NFKC", word)})}


def difference(first: Node, second: Node) -> tuple[str, str]:
    """Each node without the words that both start or end with."""
    a, b = first.words, second.words
    while a and b and a[0] == b[0]:
        a, b = a[1:], b[1:]
    while a and b and a[-1] == b[-1]:
        a, b = a[:-1], b[:-1]
    return "".join(a), "".join(b)
