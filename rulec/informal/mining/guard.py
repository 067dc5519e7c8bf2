"""The guard against pairing two different words: うーん is not うん, and アバター is not バター."""

from __future__ import annotations

import unicodedata
from collections import defaultdict

from rulec.informal.mining.nodes import Node
from rulec.informal.mining.sound import fold

_MARKS = "ー〜～ぁぃぅぇぉっ"


class Guard:
    """Asks JMdict, which knows far more words than an analyzer does, and which spellings are one word."""

    def __init__(self) -> None:
        from rulec.thesauri.jmdict import connect

        self._entries: dict[str, tuple[int, ...]] = defaultdict(tuple)
        with connect() as database:
            for text, entry in database.execute("select text, idseq from Kana union all select text, idseq from Kanji"):
                if len(text) > 1 or text not in _MARKS:  # it has entries for ー and 〜 themselves
                    self._entries[text] += (entry,)

    def same_word(self, variant: str, standard: str) -> bool:
        """Whether the variant is listed, and only as the standard's word. レザー is not only レーザー."""
        entries = self._listed(variant)
        return bool(entries) and entries <= self._listed(standard)

    def forbids(self, variant: Node, standard: Node) -> bool:
        """Whether the variant, or the part of it that would change, is a word in its own right."""
        if len(standard.words) > 1 and variant.surface.rstrip(_MARKS + "あえお") == standard.surface:
            return False  # the よー of ですよー is not the interjection
        for ours, theirs in ((variant.surface, standard.surface), difference(variant, standard)):
            if self._listed(ours):
                return not self.same_word(ours, theirs) and fold(ours) != fold(theirs)
        return False

    def _listed(self, word: str) -> set[int]:
        return set(self._entries.get(unicodedata.normalize("NFKC", word), ()))


def difference(first: Node, second: Node) -> tuple[str, str]:
    """Each node without the words that both start or end with."""
    a, b = first.words, second.words
    while a and b and a[0] == b[0]:
        a, b = a[1:], b[1:]
    while a and b and a[-1] == b[-1]:
        a, b = a[:-1], b[:-1]
    return "".join(a), "".join(b)
