"""One run over a text: the choice for each word, and the changes and suggestions that follow from it and a style."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from rulec.errors import InputError
from rulec.link.linker import Linker, engine_of
from rulec.reports.unifying.certainty import Judge
from rulec.reports.unifying.choice import Chooser, Preference
from rulec.reports.unifying.occurrences import Finder
from rulec.reports.unifying.places import is_protected
from rulec.reports.unifying.revision import Respelling, Revision
from rulec.reports.unifying.rivals import Rivals
from rulec.reports.unifying.spellings import EntryInRole, Speller, WrittenForm
from rulec.reports.unifying.style.house import HouseStyle
from rulec.reports.unifying.style.reading import Style
from rulec.reports.unifying.style.terms import TermUse

MAX_GLOSSARY = 20_000
"""A thesaurus of more entries is taken for a dictionary, whose headwords (為る, 此れ) are no advice on spelling."""


class SpellingSurvey:
    def __init__(self, linker: Linker, prose: Sequence[str], prefer: str | None, style: Style) -> None:
        if prefer not in (None, "headword", "commonest"):
            raise InputError(f"cannot prefer {prefer!r}", "Use headword or commonest")
        by_headword = prefer == "headword" if prefer else linker.info["thesaurus"]["entries"] <= MAX_GLOSSARY
        engine = engine_of(linker)
        index = engine.table.index
        self._prose = prose
        self.speller = speller = Speller(index)
        self.house = HouseStyle(style, linker, speller)
        self.chooser = Chooser(index, speller, self.house, by_headword=by_headword)
        self.judge = Judge(speller, self.chooser, Rivals(index))
        self._terms: dict[int, list[TermUse]] = defaultdict(list)  # by line
        for term in self.house.terms(prose):
            self._terms[term.line].append(term)
        finder = Finder(linker, speller, engine.overrides.rulings, keeps_links=by_headword)
        revision = Revision(prose, finder, speller, self.chooser, self.judge, self._may_change)
        self.uses = finder.uses.copy()
        self.counts = defaultdict(Counter, {word: own.copy() for word, own in self.chooser.counts.items()})
        """As the text was given."""
        self.respellings = sorted([*revision.respellings(), *self._of_terms()], key=lambda each: each[:2])

    def _may_change(self, line: int, start: int, end: int, text: str) -> bool:
        """What a style matches as text is not also judged word by word."""
        is_term = any(term.start < end and start < term.end for term in self._terms.get(line, ()))
        return not is_term and not is_protected(self._prose[line], start, end, text)

    def _of_terms(self) -> Iterator[Respelling]:
        for line, start, end, entry_id, preferred, doubt in (term for own in self._terms.values() for term in own):
            word = EntryInRole(entry_id, "term", key=preferred)
            loser, winner = WrittenForm(self._prose[line][start:end], ""), WrittenForm(preferred, "")
            if loser == winner or not is_protected(self._prose[line], start, end, preferred):
                self.counts[word][loser] += 1
                if loser != winner:
                    yield Respelling(line, start, end, preferred, Preference(winner, True, word, loser, winner), doubt)
