"""One run over a text: the choice for each word, and the changes and suggestions that follow from it and a style."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain

from rulec.errors import InputError
from rulec.link.linker import Linker, engine_of
from rulec.reports.unifying.certainty import ChangeJudge
from rulec.reports.unifying.choice import Chooser, Preference
from rulec.reports.unifying.occurrences import SpellingFinder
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
        self._terms: dict[int, list[TermUse]] = defaultdict(list)  # by line
        for term in self.house.terms(prose):
            self._terms[term.line].append(term)
        finder = SpellingFinder(linker, speller, engine.overrides.rulings, keeps_links=by_headword)
        self.judge = ChangeJudge(speller, self.chooser, Rivals(engine.table), finder.names)
        revision = Revision(prose, finder, speller, self.chooser, self.judge, self._may_change)
        self.uses = finder.uses.copy()
        self.counts = defaultdict(dict, {word: own.copy() for word, own in self.chooser.counts.items()})
        """As the text was given."""
        of_words = revision.respellings()
        self.respellings = sorted([*of_words, *self._of_terms(of_words)], key=lambda each: each[:2])

    def _may_change(self, line: int, start: int, end: int, text: str) -> bool:
        """What a style matches as text is not also judged word by word."""
        terms = self._terms.get(line, ())
        is_term = any(term.start < end and start < term.end and not term.is_spare for term in terms)
        return not is_term and not is_protected(self._prose[line], start, end, text)

    def _of_terms(self, of_words: Sequence[Respelling]) -> Iterator[Respelling]:
        taken = {(each.line, at) for each in of_words for at in range(each.start, each.end)}
        for line, start, end, entry_id, preferred, doubt, is_spare in chain.from_iterable(self._terms.values()):
            word = EntryInRole(entry_id) if is_spare else EntryInRole(entry_id, "term", key=preferred)
            loser, winner = WrittenForm(self._prose[line][start:end], ""), WrittenForm(preferred, "")
            is_taken = any((line, at) in taken for at in range(start, end))
            if loser == winner or not (is_taken or is_protected(self._prose[line], start, end, preferred)):
                if not is_spare:  # Else the chooser has counted it.
                    self.counts[word][loser] = self.counts[word].get(loser, 0) + 1
                if loser != winner:
                    yield Respelling(line, start, end, preferred, Preference(winner, True, word, loser, winner), doubt)
