"""JMdict as a witness for any pair: which spellings are one word, and how common that word is."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator

from rulec.japanese.kana import all_kana, reading_key
from rulec.lexicon import Entry, Form, Morpheme, Pos
from rulec.matching.paper import family
from rulec.table.records import Spelling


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

    def counterpart(self, spelling: str, reading: str, pos: Iterable[Pos]) -> tuple[Entry, Form] | None:
        """The JMdict entry that another thesaurus most likely means by this spelling and reading key."""
        group = self._groups.get((spelling, reading), ())
        if len(group) < 2:
            return group[0] if group else None
        families = set(map(family, pos))

        def likelihood(found: tuple[Entry, Form]) -> tuple[bool, bool, float, int]:
            entry, form = found
            fits = not families or not families.isdisjoint(map(family, form.pos or entry.pos))
            return fits, entry.forms[0].spelling == spelling, form.commonness, len(entry.glosses)

        return max(group, key=likelihood)

    def twin(self, entry: Entry, form: Form, reading: str) -> tuple[Entry, Form] | None:
        """The same for an entry's form. An entry of JMdict's own is its own twin."""
        for known, known_form in self._groups.get((form.spelling, reading), ()):
            if known.id == entry.id and known.forms[0] == entry.forms[0]:
                return known, known_form
        return self.counterpart(form.spelling, reading, form.pos or entry.pos)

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
