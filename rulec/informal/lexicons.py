"""The words that a repair may yield: the analyzer's own, and kana words that only JMdict lists."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from rulec.informal.vocabulary import StandardVocabulary
from rulec.japanese.kana import to_hiragana
from rulec.lexicon import Conjugation, Morpheme, Pos
from rulec.memo import Memo

if TYPE_CHECKING:
    from rulec.analyzers.mecab import MecabAnalyzer
    from rulec.informal.lattice import DictionaryRow
    from rulec.informal.mecab_model import MecabModel

Confirm = Callable[[Morpheme], float]
"""How well the thesaurus knows a word: 0 if it has no entry, up to 1 for a common one."""

_MEMO_SIZE = 30_000
# If the analyzer has a spelling only as one of these, JMdict's word of that spelling may be a different word.
_HOMONYMS = {Pos.NAME, Pos.NOUN, Pos.VERB, Pos.SUFFIX}
# A word that the analyzer lacks connects as one of these does, and costs as much.
_MODELS = {
    Pos.NOUN: ("りんご", Pos.NOUN),
    Pos.PRONOUN: ("りんご", Pos.NOUN),
    Pos.ADJECTIVAL: ("きれい", Pos.ADJECTIVAL),
    Pos.ADJECTIVE: ("おいしい", Pos.ADJECTIVE),
    Pos.ADVERB: ("ゆっくり", Pos.ADVERB),
    Pos.INTERJECTION: ("ああ", Pos.INTERJECTION),
    Pos.PHRASE: ("ああ", Pos.INTERJECTION),
}


class ListedRow(NamedTuple):
    word: DictionaryRow
    origin: str  # analyzer, or for a word of JMdict alone, common, rare or phrase


class Lexicons:
    """`listings[spelling]` is None when no word even starts that way. Nothing is opened until it is needed."""

    def __init__(self, analyzer: MecabAnalyzer, *, with_jmdict: bool) -> None:
        self._analyzer, self._with_jmdict = analyzer, with_jmdict
        self.vocabulary = StandardVocabulary()
        self.listings = Memo(self._look_up, _MEMO_SIZE)

    @cached_property
    def model(self) -> MecabModel:
        from rulec.informal.mecab_model import MecabModel

        return MecabModel(self._analyzer)

    def pos_of(self, spelling: str) -> set[Pos]:
        return {listing.word.morpheme.pos for listing in self.listings[spelling] or ()}

    def listed(self, spelling: str) -> bool:
        """Whether JMdict has a word spelled just so."""
        return bool(self.vocabulary.kana[spelling])

    def invent(self, spelling: str, pos: Pos) -> DictionaryRow | None:
        """A row for a word that the analyzer lacks."""
        example, its_pos = _MODELS.get(pos, ("", pos))
        rows = self.model.words[example] if example else None
        if not rows:
            return None
        row = min(rows, key=lambda word: (word.morpheme.pos is not its_pos, word.cost))
        conjugation = Conjugation.ADJECTIVE if pos is Pos.ADJECTIVE else Conjugation.NONE
        morpheme = Morpheme(spelling, spelling, to_hiragana(spelling), its_pos, row.morpheme.tag)
        return row._replace(morpheme=morpheme._replace(conjugation=conjugation, unknown=True))

    def _look_up(self, spelling: str) -> tuple[ListedRow, ...] | None:
        if not spelling:
            return ()  # What is left of ッッー once its marks are dropped. Every word starts with it.
        own = self.model.words[spelling]
        others = self.vocabulary.kana[spelling] if self._with_jmdict else None
        if own is None and others is None:
            return None
        listings = [ListedRow(word, "analyzer") for word in own or ()]
        taken = {word.morpheme.pos for word in own or ()}
        if not taken <= _HOMONYMS:
            return tuple(listings)
        for pos, common in sorted(others or (), key=lambda other: not other.common):
            if len(spelling) > 1 and (word := self.invent(spelling, pos)) and word.morpheme.pos not in taken:
                taken.add(word.morpheme.pos)
                listings.append(ListedRow(word, "phrase" if pos is Pos.PHRASE else "common" if common else "rare"))
        return tuple(listings)
