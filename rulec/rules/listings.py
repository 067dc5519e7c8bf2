"""From a thesaurus's entries to the listings and spellings of a table."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from rulec.lexicon import Entry, Form, Pos, SemanticClass
from rulec.rules.bigrams import zipf
from rulec.rules.evidence import Evidence
from rulec.table.records import Listing, Profile, Spelling
from rulec.text.data import data_rows
from rulec.text.kana import all_kana, is_hiragana, reading_key, to_hiragana

MAX_SPELLING = 200
"""Characters. Anything longer is a definition in the wrong column."""

_CONTROL = re.compile("[\x00-\x1f\ud800-\udfff]")
_HEADWORD_ENDINGS = data_rows("headword-endings.tsv")


@dataclass
class Listings:
    """Collects entries. With `shares`, for the full method, spellings carry what ranking needs."""

    shares: Mapping[str, float] | None = None
    evidence: Evidence | None = None
    listings: list[Listing] = field(default_factory=list)
    spellings: list[Spelling] = field(default_factory=list)
    classes: dict[SemanticClass, int] = field(default_factory=dict)
    glosses: list[Sequence[str]] = field(default_factory=list)
    _profiles: dict[Profile, Profile] = field(default_factory=dict)

    def add(self, entry: Entry) -> None:
        classes = tuple(self.classes.setdefault(each, len(self.classes)) for each in entry.classes)
        glosses = len(self.glosses) if entry.glosses else -1
        if entry.glosses:
            self.glosses.append(entry.glosses)
        numbers: dict[str, int] = {}
        for form in dict.fromkeys(_storable(entry.forms)):
            reading = reading_key(form.reading)
            number = numbers.setdefault(reading or form.spelling, len(self.listings))
            if number == len(self.listings):
                pos = next(iter(form.pos or entry.pos), "")
                self.listings.append(Listing(_clean(entry.id), form.spelling, form.reading, pos, classes, glosses))
            self.spellings += self._spellings(number, entry, form, reading)
        if self.evidence and self.shares is not None:
            self.spellings += self._borrowed(entry, numbers, self.evidence)

    def _spellings(self, number: int, entry: Entry, form: Form, reading: str) -> Iterator[Spelling]:
        pos = form.pos or entry.pos
        if self.shares is None:
            senses = len(entry.glosses) or len(entry.classes) or 1
            yield Spelling(
                number, form.spelling, reading, self._profile(pos, entry), round(form.commonness * 100), 0, senses
            )
            return
        known = self.evidence.counterpart(form.spelling, reading, pos) if self.evidence else None
        own = self._spelling(number, entry, form, known)
        yield own
        for row in _HEADWORD_ENDINGS:
            stem = form.spelling.removesuffix(row["ending"])
            if stem != form.spelling and len(stem) > 1 and not is_hiragana(stem[-1]) or _kana_stem(stem, form, row):
                if not pos or Pos(row["pos"]) in pos:
                    profile = self._profile((Pos(row["to_pos"]),), Entry("", ()), [*own.profile.marks, row["reason"]])
                    yield own._replace(text=stem, reading=reading.removesuffix(row["ending"]), profile=profile)

    def _borrowed(self, entry: Entry, numbers: Mapping[str, int], evidence: Evidence) -> Iterator[Spelling]:
        """The spellings that JMdict adds: する for 為る, 賞賛 for 称賛."""
        seen = {(form.spelling, reading_key(form.reading)) for form in entry.forms}
        for form in _storable(entry.forms):
            reading = reading_key(form.reading)
            known = evidence.counterpart(form.spelling, reading, form.pos or entry.pos)
            for other in known[0].forms if known and not form.inferred else ():
                key = (other.spelling, reading_key(other.reading))
                if known and key not in seen:
                    seen.add(key)
                    marks = ["jmdict-spelling", *["jmdict-reading"] * (key[1] != reading)]
                    borrowed = other._replace(pos=form.pos)
                    yield self._spelling(numbers[reading], entry, borrowed, (known[0], other), marks)

    def _spelling(
        self, number: int, entry: Entry, form: Form, known: tuple[Entry, Form] | None, marks: Iterable[str] = ()
    ) -> Spelling:
        twin, twin_form = known or (entry, form)
        reading = reading_key(form.reading)
        flags = {
            "irregular": form.irregular or twin_form.irregular,
            "inferred-reading": form.inferred,
            "usually-kana": entry.usually_kana or twin.usually_kana,
            "common-entry": any(each.commonness for each in (*entry.forms, *twin.forms)),
            "headword": twin.forms[0].spelling == form.spelling,
            "later-reading": reading_key(twin.forms[0].reading) != reading,
            # JMdict has no POS for names, but its glosses give them away.
            "proper": bool(known) and any(gloss[:1].isupper() for gloss in twin.glosses),
            "ordinary": bool(known) and not twin.glosses[:1] == () and not twin.glosses[0][:1].isupper(),
        }
        profile = self._profile(form.pos or entry.pos, twin if known else entry, [*marks, *filter(flags.get, flags)])
        # A kana spelling's count is shared by all its homophones, so it says nothing of this entry.
        written = [f.spelling for f in entry.forms if not all_kana(f.spelling) or f.spelling != to_hiragana(f.spelling)]
        frequency = max((zipf(self.shares or {}, text) for text in written), default=0)
        commonness = max(form.commonness, twin_form.commonness)
        senses = len(entry.glosses) or len(entry.classes) or 1
        return Spelling(number, form.spelling, reading, profile, round(commonness * 100), round(frequency * 10), senses)

    def _profile(self, pos: tuple[Pos, ...], grammar: Entry, marks: Iterable[str] = ()) -> Profile:
        profile = Profile(pos, grammar.conjugations, grammar.traits, frozenset(marks))
        return self._profiles.setdefault(profile, profile)


def _kana_stem(stem: str, form: Form, row: Mapping[str, str]) -> bool:
    """びっくりする and 静かな have a stem, but こする and 楽にする do not."""
    return (
        stem != form.spelling
        and len(stem) > (1 if row["to_pos"] == Pos.ADJECTIVAL else 2)
        and stem[-1] not in "にをとがく"
    )


def _storable(forms: Iterable[Form]) -> Iterator[Form]:
    for form in forms:
        if 0 < len(form.spelling) <= MAX_SPELLING:
            plain = form.spelling.isprintable() and form.reading.isprintable()
            yield form if plain else form._replace(spelling=_clean(form.spelling), reading=_clean(form.reading))


def _clean(text: str) -> str:
    return _CONTROL.sub(" ", text)
