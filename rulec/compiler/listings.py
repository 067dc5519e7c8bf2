"""From a thesaurus's entries to the listings and spellings of a table."""

from __future__ import annotations

import re
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence

from rulec.compiler.bigrams import zipf
from rulec.compiler.evidence import Evidence
from rulec.compiler.transparency import Transparency
from rulec.data import data_rows
from rulec.japanese.kana import HIRAGANA, reading_key
from rulec.lexicon import Conjugation, Entry, Form, Pos, SemanticClass
from rulec.table.records import Listing, Spelling, SpellingGrammar

MAX_SPELLING = 200
"""Characters. Anything longer is a definition in the wrong column."""

_CONTROL = re.compile("[\x00-\x1f\ud800-\udfff]")
_ALL_HIRAGANA, _HAS_HIRAGANA = re.compile(f"[{HIRAGANA}ー]+").fullmatch, re.compile(f"[{HIRAGANA}]").search
_MEANS_CAN = re.compile(r"\bbe (able|possible) to\b").search
_BORROWED_COUNT = 1.5  # in Zipf values, taken off a count that another word mostly earned
_HEADWORD_ENDINGS = [(re.compile(row["pattern"]), row) for row in data_rows("headword-endings.tsv")]

Numbered = Sequence[tuple[int, Form, str]]
"""An entry's forms, each with the number of its listing and its reading key."""


class Listings:
    """Collects entries just as they stand, for the published method."""

    def __init__(self) -> None:
        self.listings: list[Listing] = []
        self.spellings: list[Spelling] = []
        self.classes: dict[SemanticClass, int] = {}
        self.glosses: list[Sequence[str]] = []
        self._profiles: dict[SpellingGrammar, SpellingGrammar] = {}

    def add(self, entry: Entry) -> None:
        classes = tuple([self.classes.setdefault(each, len(self.classes)) for each in entry.classes])
        glosses = len(self.glosses) if entry.glosses else -1
        if entry.glosses:
            self.glosses.append(entry.glosses)
        numbers: dict[str, int] = {}
        forms = []
        for form in dict.fromkeys(_storable(entry.forms)):
            reading = reading_key(form.reading)
            number = numbers.setdefault(reading or form.spelling, len(self.listings))
            if number == len(self.listings):
                pos = next(iter(form.pos or entry.pos), "")
                self.listings.append(Listing(_clean(entry.id), form.spelling, form.reading, pos, classes, glosses))
            forms.append((number, form, reading))
        self.spellings += self._spellings(entry, forms)

    def _spellings(self, entry: Entry, forms: Numbered) -> Iterator[Spelling]:
        for number, form, reading in forms:
            profile = self._shared(SpellingGrammar(form.pos or entry.pos))
            yield Spelling(number, form.spelling, reading, profile, round(form.commonness * 100), 0, _senses(entry))

    def _shared(self, profile: SpellingGrammar) -> SpellingGrammar:
        return self._profiles.setdefault(profile, profile)


class FullListings(Listings):
    """Adds what ranking needs, and the spellings that the thesaurus leaves out."""

    def __init__(
        self,
        shares: Mapping[str, float],
        evidence: Evidence | None,
        transparency: Transparency | None,
        analyzer_words: Container[str],
    ) -> None:
        super().__init__()
        self._analyzer_words = analyzer_words
        self._shares, self._evidence, self._transparency = shares, evidence, transparency

    def _spellings(self, entry: Entry, forms: Numbered) -> Iterator[Spelling]:
        # A hiragana spelling's count is shared by all its homophones, so it says nothing of this entry.
        counts = [self._zipf(form.spelling, reading) for _, form, reading in forms if not _ALL_HIRAGANA(form.spelling)]
        frequency = round(10 * max(counts, default=0))
        outweighed = (
            self._evidence and self._evidence.is_outweighed(forms[0][1].spelling, forms[0][2]) if forms else False
        )
        seen = {(form.spelling, reading) for _, form, reading in forms}
        for number, form, reading in forms:
            twin = self._evidence.twin(entry, form, reading) if self._evidence else None
            marks = ["no-frequency"] if not counts else []
            marks += ["outweighed"] if outweighed and _ALL_HIRAGANA(form.spelling) else []
            own = self._spelling(number, entry, form, twin, frequency, marks)
            yield own
            yield from self._without_ending(own)
            for other in twin[0].forms if twin and twin[0] is not entry and not form.inferred else ():
                key = (other.spelling, reading_key(other.reading))
                if twin and key not in seen:  # する for 為る, 賞賛 for 称賛
                    seen.add(key)
                    borrowed = [*marks, "jmdict-spelling", *["jmdict-reading"] * (key[1] != reading)]
                    yield self._spelling(
                        number, entry, other._replace(pos=form.pos), (twin[0], other), frequency, borrowed
                    )

    def _zipf(self, spelling: str, reading: str) -> float:
        """吐く is frequent as はく, which says little of つく."""
        found = zipf(self._shares, spelling)
        if found and self._evidence and self._evidence.is_outweighed(spelling, reading):
            return max(0.0, found - _BORROWED_COUNT)
        return found

    def _spelling(
        self, number: int, entry: Entry, form: Form, twin: tuple[Entry, Form] | None, frequency: int, marks: list[str]
    ) -> Spelling:
        """`twin` is the same word in JMdict, which knows more about it than most thesauri do."""
        known, known_form = twin or (entry, form)
        first, pos = known.forms[0], form.pos or entry.pos
        capitals = [gloss[:1].isupper() for gloss in known.glosses] if twin else []  # JMdict has no POS for names
        flags = {
            "irregular": form.irregular or known_form.irregular,
            "inferred-reading": form.inferred,
            "usually-kana": entry.usually_kana or known.usually_kana,
            "common-entry": form.commonness or any(each.commonness for each in known.forms),
            "headword": first.spelling == form.spelling,
            "later-reading": first.reading != form.reading and reading_key(first.reading) != reading_key(form.reading),
            "analyzer-word": form.spelling in self._analyzer_words,
            "mere-potential": Conjugation.ICHIDAN in known.conjugations and any(map(_MEANS_CAN, known.glosses[:1])),
            "selected": known is not entry or not twin,
            "proper": True in capitals,
            "ordinary": capitals[:1] == [False],
        }
        marks = [*marks, *filter(flags.get, flags)]
        if twin and self._transparency and len(form.spelling) > 1 and _HAS_HIRAGANA(form.spelling):
            marks += filter(None, [self._transparency.mark(form.spelling, known)])
        profile = self._shared(SpellingGrammar(pos, known.conjugations, known.traits | entry.traits, frozenset(marks)))
        commonness = round(100 * max(form.commonness, known_form.commonness))
        return Spelling(
            number, form.spelling, reading_key(form.reading), profile, commonness, frequency, _senses(entry)
        )

    def _without_ending(self, spelling: Spelling) -> Iterator[Spelling]:
        pos = spelling.profile.pos
        for pattern, row in _HEADWORD_ENDINGS if spelling.text[-1] in "るなだ" else ():
            if (not pos or Pos(row["pos"]) in pos) and (ending := pattern.search(spelling.text)):
                profile = self._shared(
                    SpellingGrammar((Pos(row["to_pos"]),), marks=spelling.profile.marks | {row["reason"]})
                )
                stem, reading = spelling.text[: ending.start()], spelling.reading.removesuffix(ending[0])
                yield spelling._replace(text=stem, reading=reading, profile=profile)


def _senses(entry: Entry) -> int:
    return len(entry.glosses) or len(entry.classes) or 1


def _storable(forms: Iterable[Form]) -> Iterator[Form]:
    for form in forms:
        if 0 < len(form.spelling) <= MAX_SPELLING:
            plain = form.spelling.isprintable() and form.reading.isprintable()
            yield form if plain else form._replace(spelling=_clean(form.spelling), reading=_clean(form.reading))


def _clean(text: str) -> str:
    return text if text.isprintable() else _CONTROL.sub(" ", text)
