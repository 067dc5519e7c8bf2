"""The spellings that a table's thesaurus lists, and which of them other tools should normalize to."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from rulec.compiler.bigrams import word_shares, zipf
from rulec.data import data_rows
from rulec.japanese.kana import all_kana, has_kanji, is_hiragana, is_kanji, reading_key
from rulec.lexicon import Pos
from rulec.link.linker import Linker, engine_of
from rulec.reports.rules import RuleTarget
from rulec.table.records import Spelling
from rulec.thesauri import jmdict

# The marks on spellings that the compiler added, which the thesaurus does not list.
_ADDED = frozenset({"jmdict-spelling", *(row["reason"] for row in data_rows("headword-endings.tsv"))})
_SYNONYM_FORMATS = ("table", "sudachi-synonyms")
_DICTIONARY_FORMATS = (*jmdict.FORMATS, "yomitan")
_MUCH_COMMONER = 0.5  # in Zipf values, so about three times

Word = tuple[str, str]
"""An id, and a headword too if the entry holds several words."""


class Listed:
    def __init__(self, linker: Linker) -> None:
        self._index = engine_of(linker).table.index
        self.lists_synonyms = linker.info["thesaurus"]["format"] in _SYNONYM_FORMATS
        self.is_dictionary = linker.info["thesaurus"]["format"] in _DICTIONARY_FORMATS
        self._shares = word_shares()

    def entries(self) -> dict[str, list[Spelling]]:
        """The spellings under each id, the headword first."""
        found: dict[str, list[Spelling]] = defaultdict(list)
        for spelling in self._index.spellings():
            if _is_own(spelling):
                found[self._id(spelling)].append(spelling)
        return found

    def word_of(self, target: RuleTarget) -> Word:
        """A dictionary's entry is one word however it is read: サーバ, サーバー. A synset is several."""
        return target.id, "" if self.lists_synonyms or self.is_dictionary else target.headword

    def own(self, text: str, entry_id: str) -> list[Spelling]:
        """Where the thesaurus itself lists `text` under this entry."""
        return list(filter(_is_own, self._find(text, entry_id)))

    def is_common(self, text: str, entry_id: str) -> bool:
        return _commonness(self.own(text, entry_id)) > 0

    def means_only(self, text: str, reading: str, target: RuleTarget, *, is_name: bool) -> bool:
        """Whether `text` can be taken for this entry wherever it stands. `is_name` says that it may also be a name."""
        own = self.own(text, target.id)
        is_common = _commonness(own) > 0
        if not own and (self._is_invented(text, target) or target.spelling == text):
            return False  # The second is a headword without its ending: 慎重を期 for 慎重を期する.
        if self.lists_synonyms and own:
            return True
        if is_name and target.pos != Pos.NAME and not is_common and text != target.headword:
            return False
        if own and all(each.barred & 1 for each in own):  # It lacks the entry's main sense.
            return False
        if own and all(map(is_hiragana, text)) and all("irregular" in each.profile.marks for each in own):
            return False  # an obsolete reading: りゅうごう for 林檎
        rivals = [each for each in self._spelled_alike(text, reading, bool(own)) if self._id(each) != target.id]
        return not rivals or (is_common and not _commonness(rivals))

    def shared_form(self, text: str, target: RuleTarget, fellows: Sequence[str]) -> str:
        """The normal form among `fellows`, which are the word's safe spellings. 吾妻 must not become 東."""
        if self.is_dictionary and _is_loanword(text) and text in fellows and _is_loanword(target.headword):
            return self.commonest(filter(_is_loanword, fellows))
        form = self.normal_form(text, target)
        if self.lists_synonyms:
            return form
        # Where both kanji are common, writers tell them apart: 延ばす and 伸ばす.
        if self.is_common(target.spelling, target.id) and not set(filter(is_kanji, target.spelling)) <= set(form):
            form = target.spelling
        return form if form in fellows else text

    def normal_form(self, text: str, target: RuleTarget) -> str:
        """The headword, unless that is rare beside `text`. Then `text` stays as it is: カレー, not 咖哩."""
        headword = target.headword
        own, head = self._find(text, target.id), self._find(headword, target.id)
        if self.lists_synonyms and any(map(_is_own, own)):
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

    def _is_invented(self, text: str, target: RuleTarget) -> bool:
        """Whether `text` reaches the entry only as the kana of a reading that rulec guessed: おおえす for OS."""
        if not all_kana(text) or all_kana(target.spelling) or self._find(text, target.id):
            return False
        reached = self._find(target.spelling, target.id)
        spelled_out = not has_kanji(target.spelling) and all(map(is_hiragana, text))
        return spelled_out or any("inferred-reading" in each.profile.marks for each in reached)

    def _spelled_alike(self, text: str, reading: str, is_listed: bool) -> Iterator[Spelling]:
        """Every spelling that `text` may stand for. Kana may stand for any kanji: 入せん is 入選, 入線 or 入船."""
        yield from (each for each, _ in self._index.spelled(self._index.folder.key(text)))
        if not is_listed or all(map(is_hiragana, text)):
            kanji = set(filter(is_kanji, text))
            sounds = reading_key(text if all_kana(text) else reading)
            yield from (each for each in self._index.read(sounds) if kanji.issubset(each.text))

    def _id(self, spelling: Spelling) -> str:
        return self._index.entry_id(spelling.listing)

    def _find(self, text: str, entry_id: str) -> list[Spelling]:
        found = (spelling for spelling, _ in self._index.spelled(self._index.folder.key(text)) if spelling.text == text)
        return [spelling for spelling in found if self._id(spelling) == entry_id]


def _is_own(spelling: Spelling) -> bool:
    return _ADDED.isdisjoint(spelling.profile.marks)


def _is_loanword(text: str) -> bool:
    return all_kana(text) and not any(map(is_hiragana, text))


def _commonness(spellings: list[Spelling]) -> int:
    return max((spelling.commonness for spelling in spellings), default=0)
