"""The spellings that a table's thesaurus lists, and which of them other tools should normalize to."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from rulec.compiler.bigrams import word_shares, zipf
from rulec.data import data_rows
from rulec.japanese.kana import all_kana, has_kanji, is_hiragana
from rulec.link.linker import Linker, engine_of
from rulec.reports.rules import RuleTarget
from rulec.table.records import Spelling

# The marks on spellings that the compiler added, which the thesaurus does not list.
_ADDED = frozenset({"jmdict-spelling", *(row["reason"] for row in data_rows("headword-endings.tsv"))})
_SYNONYM_FORMATS = ("table", "sudachi-synonyms")
_MUCH_COMMONER = 0.5  # in Zipf values, so about three times


class Listed:
    def __init__(self, linker: Linker) -> None:
        self._index = engine_of(linker).table.index
        self.lists_synonyms = linker.info["thesaurus"]["format"] in _SYNONYM_FORMATS
        self._shares = word_shares()

    def entries(self) -> dict[str, list[Spelling]]:
        """The spellings under each id, the headword first."""
        found: dict[str, list[Spelling]] = defaultdict(list)
        for spelling in self._index.spellings():
            if _ADDED.isdisjoint(spelling.profile.marks):
                found[self._index.listing(spelling.listing).id].append(spelling)
        return found

    def is_invented(self, text: str, target: RuleTarget) -> bool:
        """Whether `text` reaches the entry only as the kana of a reading that rulec guessed: おおえす for OS."""
        if not all_kana(text) or all_kana(target.spelling) or self._find(text, target.id):
            return False
        reached = self._find(target.spelling, target.id)
        spelled_out = not has_kanji(target.spelling) and all(map(is_hiragana, text))
        return spelled_out or any("inferred-reading" in each.profile.marks for each in reached)

    def normal_form(self, text: str, target: RuleTarget) -> str:
        """The headword, unless that is rare beside `text`. Then `text` stays as it is: カレー, not 咖哩."""
        headword = target.headword
        own, head = self._find(text, target.id), self._find(headword, target.id)
        if self.lists_synonyms and any(_ADDED.isdisjoint(each.profile.marks) for each in own):
            return headword  # The thesaurus's maker chose it over this very spelling.
        reached = own or self._find(target.spelling, target.id)
        if head and all("irregular" in each.profile.marks for each in head):
            return text
        if has_kanji(headword) and any("usually-kana" in each.profile.marks for each in head):
            return text if own or not reached or not all_kana(target.spelling) else target.spelling
        if _commonness(own) > _commonness(head):
            return text
        return text if zipf(self._shares, text) > zipf(self._shares, headword) + _MUCH_COMMONER else headword

    def commonest(self, spellings: Iterable[str]) -> str:
        return max(spellings, key=lambda text: (zipf(self._shares, text), all_kana(text)))

    def _find(self, text: str, entry_id: str) -> list[Spelling]:
        found = (spelling for spelling, _ in self._index.spelled(self._index.folder.key(text)) if spelling.text == text)
        return [spelling for spelling in found if self._index.listing(spelling.listing).id == entry_id]


def _commonness(spellings: list[Spelling]) -> int:
    return max((spelling.commonness for spelling in spellings), default=0)
