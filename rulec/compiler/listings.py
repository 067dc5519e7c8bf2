"""From a thesaurus's entries to the listings and spellings of a table."""

from __future__ import annotations

import re
from collections.abc import Container, Iterable, Iterator, Sequence

from rulec.compiler.evidence import Evidence
from rulec.compiler.knowledge import Frequencies
from rulec.compiler.transparency import Transparency
from rulec.data import data_rows
from rulec.japanese.kana import HIRAGANA, all_kana, has_kanji, is_kanji, reading_key
from rulec.lexicon import Conjugation, Entry, Form, Pos, SemanticClass, Sense, Trait
from rulec.matching.paper import family
from rulec.readings.numbers import is_counted
from rulec.table.records import Listing, Spelling, SpellingGrammar
from rulec.thesauri import jmdict, kanjidic

MAX_SPELLING = 200
"""Characters. Anything longer is a definition in the wrong column."""

_SMALL = 5_000  # spellings
_CONTROL = re.compile("[\x00-\x1f\ud800-\udfff]")
_ALL_HIRAGANA, _HAS_HIRAGANA = re.compile(f"[{HIRAGANA}ー]+").fullmatch, re.compile(f"[{HIRAGANA}]").search
_MEANS_CAN = re.compile(r"\bbe (able|possible) to\b").search
_NOTE = re.compile(r"\([^)]*\) ?")
_NAMES_A_THING = re.compile(r"[A-ZŌŪ]|\w+(?:ern|al) [A-Z]").match  # Tokyo, western Japan
_BORROWED_COUNT = 1.5  # in Zipf values, taken off a count that another word mostly earned
_HEADWORD_ENDINGS = [(re.compile(row["pattern"]), row) for row in data_rows("headword-endings.tsv")]

Numbered = Sequence[tuple[int, Form, str]]
"""An entry's forms, each with the number of its listing and its reading key."""
Listed = tuple[Entry, Numbered]


def is_small(entries: Iterable[Entry]) -> bool:
    """Such a thesaurus reads only its own part of JMdict, and compiles only the words that look like its own."""
    return sum(len(entry.forms) for entry in entries) < _SMALL


class Listings:
    """Collects entries just as they stand, for the published method."""

    def __init__(self, format: str) -> None:
        self.listings: list[Listing] = []
        self.spellings: list[Spelling] = []
        self.classes: dict[SemanticClass, int] = {}
        self.senses: list[Sequence[Sense]] = []
        self._profiles: dict[SpellingGrammar, SpellingGrammar] = {}
        # In a user's table the other spellings are variants of the first. In a synset each is a word of its own.
        self._has_variants = format == "table"

    def add(self, entry: Entry) -> Numbered:
        """Adds its listings. The slow part is left to `spellings_of`, which other processes may run."""
        classes = tuple([self.classes.setdefault(each, len(self.classes)) for each in entry.classes])
        glosses = len(self.senses) if entry.glosses else -1
        if entry.glosses:
            senses = entry.senses or [Sense((gloss,)) for gloss in entry.glosses]
            self.senses.append([Sense(sense.glosses, sense.pos or entry.pos, sense.tags) for sense in senses])
        numbers: dict[str, int] = {}
        forms: list[tuple[int, Form, str]] = []
        for form in dict.fromkeys(_storable(entry.forms)):
            reading = reading_key(form.reading)
            is_variant = bool(forms) and self._has_variants and form.spelling != forms[0][1].spelling
            if forms and (form.search_only or is_variant):
                number = numbers.get(reading, forms[0][0])
            elif (number := numbers.setdefault(reading or form.spelling, len(self.listings))) == len(self.listings):
                pos = next(iter(form.pos or entry.pos), "")
                fields = _clean(entry.id), form.spelling, form.reading, pos, classes, glosses, len(entry.glosses)
                self.listings.append(Listing(*fields))
            forms.append((number, form, reading))
        return forms

    def spellings_of(self, entry: Entry, forms: Numbered) -> Iterator[Spelling]:
        for number, form, reading in forms:
            marks = frozenset(["unmatched"] * form.unmatched)
            profile = self._shared(SpellingGrammar(form.pos or entry.pos, marks=marks))
            senses = len(entry.glosses) or len(entry.classes) or 1
            yield Spelling(number, form.spelling, reading, profile, round(form.commonness * 100), 0, senses)

    def _shared(self, profile: SpellingGrammar) -> SpellingGrammar:
        return self._profiles.setdefault(profile, profile)


class FullListings(Listings):
    """Adds what ranking needs, and the spellings that the thesaurus leaves out.

    A form's twins are the same word in JMdict, which knows more about it than most thesauri do. JMdict's own entries
    are their own twins.
    """

    def __init__(
        self,
        format: str,
        frequencies: Frequencies,
        evidence: Evidence | None,
        transparency: Transparency | None,
        analyzer_words: Container[str],
        entries: Sequence[Entry],
    ) -> None:
        super().__init__(format)
        self._is_jmdict, self._analyzer_words = format in jmdict.FORMATS, analyzer_words
        self._frequencies, self._evidence, self._transparency = frequencies, evidence, transparency
        self._is_glossary = is_small(entries) and not self._is_jmdict
        self._listed: dict[tuple[str, str], set[str]] = {}  # the ids that have each spelling and reading
        for entry in entries if not self._is_jmdict else ():
            for form in entry.forms:
                self._listed.setdefault(form[:2], set()).add(entry.id)
        self.pivots: dict[str, Entry] = {}
        self.twins: list[list[Entry]] = []  # of each entry
        self._standings: dict[str, tuple[int, frozenset[str], bool]] = {}

    def add(self, entry: Entry) -> Numbered:
        forms = super().add(entry)
        twins: dict[str, Entry] = {}
        for number, form, reading in forms:
            found = self._twins(entry, form, reading)
            twins |= {twin.id: twin for twin, _ in found}
            if found and self.listings[number].headword == form.spelling:
                self._set_usual(number, found[0][0])
        self.pivots |= twins
        self.twins.append(list(twins.values()))
        return forms

    def spellings_of(self, entry: Entry, forms: Numbered) -> Iterator[Spelling]:
        seen = {(form.spelling, reading) for _, form, reading in forms}
        for number, form, reading in forms:
            found = self._twins(entry, form, reading)
            known: Sequence[tuple[Entry | None, Form]] = found or [(None, form)]
            for twin, twin_form in known:
                own = self._spelling(number, entry, form, twin, twin_form, ())
                yield own
                yield from self._without_ending(own)
            borrows = found and not self._is_jmdict and not form.inferred and not form.unmatched
            for other in found[0][0].forms if borrows else ():
                key = (other.spelling, reading_key(other.reading))
                if key not in seen:  # する for 為る, 賞賛 for 称賛
                    seen.add(key)
                    marks = ["jmdict-spelling", *["jmdict-reading"] * (key[1] != reading)]
                    yield self._spelling(number, entry, other._replace(pos=form.pos), found[0][0], other, marks)

    def _twins(self, entry: Entry, form: Form, reading: str) -> Sequence[tuple[Entry, Form]]:
        if self._is_jmdict:
            return [(entry, form)]
        found = self._evidence.counterparts(form.spelling, reading, form.pos or entry.pos) if self._evidence else []
        # If the thesaurus has 為 and ため as two entries, its ため is not JMdict's 為.
        others = self._listed.keys() if len(found) > 1 else ()
        free = [
            (twin, twin_form)
            for twin, twin_form in found
            if (headword := twin.forms[0][:2]) == form[:2]
            or headword not in others
            or entry.id in self._listed[headword]
        ]
        return free or found

    def _set_usual(self, number: int, twin: Entry) -> None:
        listing = self.listings[number]
        if len(twin.forms) == 1 or not has_kanji(listing.headword):
            return
        reading = reading_key(listing.reading)
        forms = [form for form in twin.forms if reading_key(form.reading) == reading and not form.irregular]
        in_kana = [form for form in forms if twin.usually_kana and all_kana(form.spelling)]
        is_common = any(form.commonness for form in forms if form.spelling == listing.headword)
        others = in_kana or [form for form in forms if form.commonness and not is_common]
        if others and (usual := max(others, key=lambda form: form.commonness).spelling) != listing.headword:
            self.listings[number] = listing._replace(usual=usual)

    def _standing(self, known: Entry) -> tuple[int, frozenset[str], bool]:
        """An entry's frequency and marks, and whether its kanji mostly stand for another word."""
        forms = [(form, reading_key(form.reading)) for form in known.forms]
        # A hiragana spelling's count is shared by all its homophones, so it says nothing of this entry.
        counts = [self._zipf(form.spelling, reading) for form, reading in forms if not _ALL_HIRAGANA(form.spelling)]
        flags = {
            "no-frequency": not counts,
            "usually-kana": known.usually_kana,
            "common-entry": any(form.commonness for form in known.forms),
            "several-readings": len({reading for _, reading in forms}) > 1,
            "mere-potential": Conjugation.ICHIDAN in known.conjugations and any(map(_MEANS_CAN, known.glosses[:1])),
        }
        outweighed = bool(self._evidence and self._evidence.is_outweighed(forms[0][0].spelling, forms[0][1]))
        return round(10 * max(counts, default=0)), frozenset(filter(flags.get, flags)), outweighed

    def _zipf(self, spelling: str, reading: str) -> float:
        """吐く is frequent as はく, which says little of つく."""
        found = self._frequencies.zipf(spelling)
        if found and self._evidence and self._evidence.is_outweighed(spelling, reading):
            return max(0.0, found - _BORROWED_COUNT)
        return found

    def _spelling(
        self, number: int, entry: Entry, form: Form, twin: Entry | None, twin_form: Form, extra: Iterable[str]
    ) -> Spelling:
        known = twin or entry._replace(forms=(form,))
        if twin and twin.id not in self._standings:
            self._standings[twin.id] = self._standing(twin)
        frequency, of_entry, outweighed = self._standings[twin.id] if twin else self._standing(known)
        first, pos, reading = known.forms[0], form.pos or entry.pos, reading_key(form.reading)
        glosses = twin.glosses if twin else ()  # JMdict has no POS for names, but gives them capitals.
        is_lone_kanji = len(form.spelling) == 1 and is_kanji(form.spelling) and bool(reading)
        flags = {
            "irregular": form.irregular or twin_form.irregular,
            "inferred-reading": form.inferred,
            "usually-kana": entry.usually_kana,
            "outweighed": outweighed and _ALL_HIRAGANA(form.spelling),
            "headword": first.spelling == form.spelling,
            "later-reading": first.reading != form.reading and reading_key(first.reading) != reading,
            "analyzer-word": form.spelling in self._analyzer_words,
            "selected": not self._is_jmdict,
            "counter": is_counted(form.spelling, reading),
            "chinese-reading": is_lone_kanji and reading in kanjidic.chinese_readings().get(form.spelling, ()),
            "native-reading": is_lone_kanji and reading not in kanjidic.chinese_readings().get(form.spelling, ()),
            "glossary": self._is_glossary,
            "own-term": not twin,
            "unmatched": form.unmatched,
            "proper": any(_NAMES_A_THING(_NOTE.sub("", gloss)) for gloss in glosses),
            "ordinary": bool(glosses) and not glosses[0][:1].isupper(),
        }
        marks = [*extra, *of_entry, *filter(flags.get, flags)]
        if twin and self._transparency and len(form.spelling) > 1 and _HAS_HIRAGANA(form.spelling):
            marks += filter(None, [self._transparency.mark(form.spelling, twin)])
        twin_pos = twin_form.pos or known.pos
        # The ranker knows a word by JMdict's grammar. WordNet lists 選挙 as a verb, and 静か as an adjective.
        if twin and pos[:1] == (Pos.VERB,) and Trait.SURU in twin.traits and Pos.VERB not in twin_pos:
            marks, pos = [*marks, "suru-verb"], twin_pos
        elif twin and twin_pos and set(map(family, pos)).isdisjoint(map(family, twin_pos)):
            marks, pos = [*marks, *["other-category"] * bool(pos)], twin_pos
        profile = self._shared(SpellingGrammar(pos, known.conjugations, known.traits | entry.traits, frozenset(marks)))
        commonness = round(100 * max(form.commonness, twin_form.commonness))
        senses, pivot, barred = (len(twin.glosses) or 1, twin.id, _barred(twin, twin_form)) if twin else (1, "", 0)
        return Spelling(number, form.spelling, reading, profile, commonness, frequency, senses, pivot, barred)

    def _without_ending(self, spelling: Spelling) -> Iterator[Spelling]:
        pos = spelling.profile.pos
        for pattern, row in _HEADWORD_ENDINGS if spelling.text[-1] in "るなだ" else ():
            if (not pos or Pos(row["pos"]) in pos) and (ending := pattern.search(spelling.text)):
                profile = self._shared(
                    SpellingGrammar((Pos(row["to_pos"]),), marks=spelling.profile.marks | {row["reason"]})
                )
                stem, reading = spelling.text[: ending.start()], spelling.reading.removesuffix(ending[0])
                yield spelling._replace(text=stem, reading=reading, profile=profile)


def _barred(entry: Entry, form: Form) -> int:
    """A bit for each of the first 31 senses that is restricted to other spellings or readings."""
    barred = [
        bool(sense.readings and form.reading not in sense.readings)
        or bool(sense.spellings and form.spelling not in sense.spellings and not all_kana(form.spelling))
        for sense in entry.senses[:31]
    ]
    return 0 if all(barred) else sum([1 << place for place, is_barred in enumerate(barred) if is_barred])


def _storable(forms: Iterable[Form]) -> Iterator[Form]:
    for form in forms:
        if 0 < len(form.spelling) <= MAX_SPELLING:
            plain = form.spelling.isprintable() and form.reading.isprintable()
            yield form if plain else form._replace(spelling=_clean(form.spelling), reading=_clean(form.reading))


def _clean(text: str) -> str:
    return text if text.isprintable() else _CONTROL.sub(" ", text)
