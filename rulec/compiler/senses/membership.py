"""What one entry says about one of its words, whatever the other members are: spelling, POS and definition."""

from __future__ import annotations

from functools import cache
from math import log

from rulec.compiler.senses.glosses import gloss_terms, overlap
from rulec.japanese.kana import reading_key
from rulec.lexicon import Entry, Form, Pos, Sense

# All weights are log odds.
_SPELLINGS = 0.6  # times the log of how many of the word's spellings the entry lists
_HEADWORD = 0.5
_NAMES_THE_CLASS = 0.9
_SECOND_POS, _OTHER_POS = -0.7, -2.0
_RESTRICTED = -3.0
_DEFINITION = 8.0  # times the overlap of the two definitions
_DISPLACED = -1.5  # times the log of the ratio of the two sense numbers

_KINDS = {
    Pos.PRONOUN: Pos.NOUN,
    Pos.NAME: Pos.NOUN,
    Pos.NUMBER: Pos.NOUN,
    Pos.ADJECTIVAL: Pos.ADJECTIVE,
    Pos.ADNOMINAL: Pos.ADJECTIVE,
}
_PLAIN = Sense()


def meanings_of(entry: Entry) -> range:
    return range(len(entry.classes) or len(entry.glosses) or 1)


def shared_forms(entry: Entry, pivot: Entry) -> list[Form]:
    """The forms by which the entry lists this word: a synset lists others too."""
    spellings = {form.spelling for form in pivot.forms}
    return [form for form in entry.forms if form.spelling in spellings] or list(entry.forms[:1])


def grammar_odds(entry: Entry, meaning: int, forms: list[Form], pivot: Entry) -> list[float]:
    """For each sense of the pivot, a penalty if its POS or its restrictions rule this meaning out."""
    own = entry.senses[meaning] if entry.senses and not entry.classes else _PLAIN
    pos = own.pos or forms[0].pos or entry.pos
    return [
        _pos_odds(pos, sense.pos or pivot.pos) + _RESTRICTED * _excludes(sense, forms, pivot)
        for sense in pivot.senses or [_PLAIN] * (len(pivot.glosses) or 1)
    ]


def listing_odds(entry: Entry, meaning: int, forms: list[Form], pivot: Entry) -> float:
    """A class that lists a word in its usual spelling, or is named after it, is likely to be its main one."""
    spellings = {form.spelling for form in forms}
    odds = _SPELLINGS * log(len(spellings)) + _HEADWORD * (pivot.forms[0].spelling in spellings)
    # A synset is named after one of its words whatever they mean.
    if entry.classes and (own := entry.classes[meaning]).id != entry.id:
        odds += _NAMES_THE_CLASS * any(spelling in own.name for spelling in spellings)
    return odds


def definition_odds(entry: Entry, meaning: int, senses: list[dict[str, float]]) -> list[float]:
    """For each sense of the pivot, how well the entry's own definition of this meaning agrees with it."""
    if len(entry.classes) > 1 or not entry.glosses:
        return [0.0] * len(senses)
    terms = gloss_terms("; ".join(entry.glosses) if entry.classes else entry.glosses[meaning])
    odds = [_DEFINITION * overlap(terms, sense) for sense in senses]
    if entry.classes:
        return odds
    # Dictionaries order senses much alike, which is all there is to go by in another language.
    return [each + _DISPLACED * abs(log((meaning + 1) / number)) for number, each in enumerate(odds, 1)]


@cache
def _pos_odds(ours: tuple[Pos, ...], theirs: tuple[Pos, ...]) -> float:
    """Only the entry's main POS counts, since a verb synset admits the noun 選挙 just for the sake of 選挙する."""
    kinds = [_KINDS.get(pos, pos) for pos in theirs if pos is not Pos.PHRASE]
    if not ours or not kinds or (kind := _KINDS.get(ours[0], ours[0])) in (kinds[0], Pos.PHRASE):
        return 0.0
    return _SECOND_POS if kind in kinds else _OTHER_POS


def _excludes(sense: Sense, forms: list[Form], pivot: Entry) -> bool:
    if not sense.spellings and not sense.readings:
        return False
    readings = set(map(reading_key, sense.readings))
    in_kana = {reading_key(form.reading) for form in pivot.forms}
    return not any(
        (not sense.spellings or form.spelling in sense.spellings or reading_key(form.spelling) in in_kana)
        and (not readings or not form.reading or form.inferred or reading_key(form.reading) in readings)
        for form in forms
    )
