"""Which spelling of each word is preferred. A family of words makes one choice."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple, Protocol

from rulec.japanese.edits import applied
from rulec.matching.variation import is_loanword
from rulec.reports.unifying.families import Families, Root
from rulec.reports.unifying.spellings import EntryInRole, SpelledWord, Speller, WrittenForm, inflected
from rulec.table.index import Index


class Prescriptions(Protocol):
    """What a house style says of words."""

    def loanwords(self) -> Iterable[EntryInRole]: ...

    def spellings(self, word: EntryInRole) -> Sequence[WrittenForm]: ...

    def leaves(self, word: EntryInRole, spelling: WrittenForm) -> bool: ...


class SpellingUse(NamedTuple):
    spelled: SpelledWord
    meaning: int | str | None = None  # the sense or class


class Preference(NamedTuple):
    """The spelling that should replace another."""

    spelling: WrittenForm
    is_prescribed: bool  # by a glossary or a style, and not by counting
    # The choice that is behind it, which for a member of a family is its root's.
    word: EntryInRole
    loser: WrittenForm
    winner: WrittenForm
    is_styled: bool = False  # prescribed by a style
    has_one_vote: bool = False  # and not even the thesaurus's

    @property
    def is_of_glossary(self) -> bool:
        """A glossary's terms are trusted in names and quotations too. A style only settles which spelling wins."""
        return self.is_prescribed and not self.is_styled


class _CountedSpelling(NamedTuple):
    spelled: SpelledWord  # as it was first used
    roots: list[Root]
    meanings: dict[object, int]  # how often it has each, where it is a word of its own


class Chooser:
    """A style's spelling is preferred, then with `by_headword` the thesaurus's, and then the commonest in the text."""

    def __init__(self, index: Index, speller: Speller, style: Prescriptions, *, by_headword: bool) -> None:
        self._speller, self._style, self._by_headword = speller, style, by_headword
        self._in_text = set(style.loanwords())
        self._families = Families(index, speller, self._in_text)
        self._known: dict[tuple[EntryInRole, WrittenForm], _CountedSpelling] = {}
        self._members: dict[EntryInRole, set[EntryInRole]] = defaultdict(set)  # of each root
        self._varying: set[EntryInRole] = set()  # Few words have a choice to make, or a root that has.
        self._preferences: dict[tuple[EntryInRole, WrittenForm], Preference | None] = {}
        self.counts: dict[EntryInRole, dict[WrittenForm, int]] = defaultdict(dict)
        """They include the uses of a word inside others."""

    def count(self, uses: Sequence[SpellingUse], times: Iterable[int]) -> set[EntryInRole]:
        """Add so many of each use, or take them away if negative. Gives the words whose choice this may change."""
        self._in_text.update([use.spelled.word for use in uses])
        voted: set[EntryInRole] = set()
        for (spelled, meaning), votes in zip(uses, times, strict=True):
            meanings = self._vote(spelled, votes, voted).meanings
            meanings[meaning] = meanings.get(meaning, 0) + votes
        fresh = touched = set(filter(self._has_choice, voted))
        while fresh := {member for word in fresh & self._members.keys() for member in self._members[word]} - touched:
            touched |= fresh
        self._varying |= touched
        self._preferences = {key: each for key, each in self._preferences.items() if key[0] not in touched}
        return touched

    def preference(self, word: EntryInRole, spelling: WrittenForm) -> Preference | None:
        """None if a spelling that has been counted is the preferred one."""
        key = word, spelling
        if word in self._varying and key not in self._preferences:
            self._preferences[key] = self._preference(word, spelling)
        return self._preferences.get(key)

    def preferred(self, word: EntryInRole, spelling: WrittenForm) -> WrittenForm:
        preference = self.preference(word, spelling)
        return preference.spelling if preference else spelling

    def spelled(self, word: EntryInRole, spelling: WrittenForm) -> SpelledWord:
        return self._known[word, spelling].spelled

    def is_cut_as_before(self, spelled: SpelledWord) -> bool:
        """A spelling's roots are those of its first use. If this one has others, another run may choose otherwise."""
        first = self._known.get(spelled[:2])
        return not first or first.spelled.morphemes == spelled.morphemes or first.roots == self._families.roots(spelled)

    def has_roots(self, word: EntryInRole, spelling: WrittenForm) -> bool:
        return bool(self._known[word, spelling].roots)

    def is_habit(self, use: SpellingUse, preferred: WrittenForm) -> bool:
        """Writers often keep one spelling for one sense and another for the next: 手当て is care, and 手当 is pay."""
        word, spelling = use.spelled[:2]
        own = self._known[word, spelling].meanings
        others = self._known[word, preferred].meanings if (word, preferred) in self._known else {}
        # A verb's senses are many and close, so one use in another sense shows no such habit.
        leads_in_sense = own.get(use.meaning, 0) > others.get(use.meaning, 0) + word.inflects
        return leads_in_sense and sum(others.values()) >= sum(own.values())  # Else its family outvoted it.

    def _has_choice(self, word: EntryInRole) -> bool:
        return len(self.counts[word]) > 1 or self._by_headword or bool(self._style.spellings(word))

    def _vote(self, spelled: SpelledWord, times: int, voted: set[EntryInRole]) -> _CountedSpelling:
        word, spelling = key = spelled[:2]
        if not (known := self._known.get(key)):
            known = self._known[key] = _CountedSpelling(spelled, self._families.roots(spelled), {})
        counts = self.counts[word]
        counts[spelling] = counts.get(spelling, 0) + times
        voted.add(word)
        for root in known.roots:
            self._members[root.spelled.word].add(word)
            self._vote(root.spelled, times, voted)
        return known

    def _preference(self, word: EntryInRole, spelling: WrittenForm) -> Preference | None:
        if self._style.leaves(word, spelling):
            return None
        leader, is_prescribed = self._leader(word, spelling)
        is_styled = leader in self._style.spellings(word)
        has_one_vote = not is_prescribed and self.counts[word][leader] <= 1 and not self._is_usual(word, leader)
        own = Preference(leader, is_prescribed, word, spelling, leader, is_styled, has_one_vote)
        if not is_prescribed and (of_family := self._as_its_roots(word, leader)):
            if leader == spelling:
                return of_family
            own = own._replace(spelling=of_family.spelling, winner=of_family.spelling)
        if own.spelling.text == spelling.text:
            return None
        # The report names the root wherever that explains the change.
        direct = None if is_prescribed else self._as_its_roots(word, spelling)
        return direct if direct and direct.spelling.text == own.spelling.text else own

    def _leader(self, word: EntryInRole, spelling: WrittenForm) -> tuple[WrittenForm, bool]:
        """The first spelling in order of merit that is one word with this one, and whether it is prescribed."""
        counts, are_one_word = self.counts[word], self._speller.are_one_word
        prescribed = list(self._style.spellings(word))
        if spelling in prescribed:
            return spelling, True
        # A style's spelling also stands against other kanji: 分かる against 解る.
        styled = [each for each in prescribed if are_one_word(spelling, each)]
        if styled := styled or [each for each in prescribed if each.sound == spelling.sound]:
            return styled[0], True
        if self._by_headword:
            if not word.id:  # A glossary has no say in a word that it lacks.
                return spelling, False
            prescribed.append(self.spelled(word, spelling).headword)
        leaders = prescribed.copy()
        for each in sorted(counts, key=lambda each: (-counts[each], not self._is_usual(word, each), each)):
            leader = next((leader for leader in leaders if are_one_word(each, leader)), None)
            if each == spelling:
                return leader or each, leader in prescribed
            if leader is None:
                leaders.append(each)
        raise KeyError(spelling)

    def _is_usual(self, word: EntryInRole, spelling: WrittenForm) -> bool:
        return spelling.text == self.spelled(word, spelling).usual

    def _as_its_roots(self, word: EntryInRole, spelling: WrittenForm) -> Preference | None:
        """The spelling with each of its roots spelled as preferred, if that changes it."""
        edits, reasons = [], []
        for start, end, root in self._known[word, spelling].roots:
            preference = self.preference(root.word, root.spelling)
            if not preference or (is_loanword(spelling.text) and not is_loanword(preference.spelling.text)):
                continue  # A run of katakana is cut by guessing, so all its parts stay katakana.
            if text := inflected(spelling.text[start:end], root.spelling.text, preference.spelling.text):
                edits.append((start, end, text))
                reasons.append(preference)
        return reasons[0]._replace(spelling=spelling._replace(text=applied(spelling.text, edits))) if edits else None
