"""JMdict as a witness for any pair: which spellings are one word, and how common that word is."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator

from rulec.japanese.kana import all_kana, reading_key
from rulec.lexicon import Entry, Form, Morpheme, Pos
from rulec.matching.paper import family
from rulec.table.records import Spelling

_MAX_TWINS = 3


class Evidence:
    def __init__(self, entries: Iterable[Entry]) -> None:
        self._groups: dict[tuple[str, str], list[tuple[Entry, Form]]] = defaultdict(list)
        self._commonest: dict[str, float] = {}
        for entry in entries:
            for form in entry.forms:
                self._groups[form.spelling, reading_key(form.reading)].append((entry, form))
                if (standing := _standing(entry, form)) > self._commonest.get(form.spelling, 0):
                    self._commonest[form.spelling] = standing

    def is_outweighed(self, spelling: str, reading: str) -> bool:
        """Whether text with this spelling more often means a word that is read otherwise."""
        group = self._groups.get((spelling, reading))
        return bool(group) and max(_standing(*found) for found in group or ()) < self._commonest.get(spelling, 0) / 2

    def counterparts(self, spelling: str, reading: str, pos: Iterable[Pos]) -> list[tuple[Entry, Form]]:
        """The JMdict entries that another thesaurus may mean by this spelling and reading key, likeliest first."""
        group = self._groups.get((spelling, reading), [])
        if len(group) < 2:
            return group
        families = set(map(family, pos))
        fitting = [
            (entry, form) for entry, form in group if not families.isdisjoint(map(family, form.pos or entry.pos))
        ]

        def likelihood(found: tuple[Entry, Form]) -> tuple[bool, float, int]:
            entry, form = found
            return entry.forms[0].spelling == spelling, form.commonness, len(entry.glosses)

        return sorted(fitting or group, key=likelihood, reverse=True)[:_MAX_TWINS]

    def testify(self, word: Morpheme, spelling: Spelling) -> Iterator[str]:
        if word.base == spelling.text:
            return
        ours = self._ids(word.base, reading_key(word.reading))
        theirs = self._ids(spelling.text, spelling.reading)
        if ours & theirs:
            yield "jmdict-confirms"  # 称賛 and 賞賛
        elif ours and theirs:
            yield "jmdict-doubts" if all_kana(word.base) else "jmdict-vetoes"  # ご用 is 御用, so it is not 誤用

    def _ids(self, spelling: str, reading: str) -> set[str]:
        return {entry.id for entry, _ in self._groups.get((spelling, reading), ())}


def _standing(entry: Entry, form: Form) -> float:
    """How common a spelling is as this word. A word that is usually in kana is seldom behind its kanji."""
    return form.commonness / (4 if entry.usually_kana and not all_kana(form.spelling) else 1)
