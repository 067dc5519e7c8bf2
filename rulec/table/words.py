"""A word as the loop sees it, and as the record of integers that a table stores for a row of the analyzer."""

from collections.abc import Sequence
from typing import NamedTuple


class WordForm(NamedTuple):
    """A form in which a word may be part of a merge."""

    kind: int  # PLAIN, FROZEN, INFLECTED or DERIVED
    sound: int  # a hash of its reading, or 0 if it has none
    key: Sequence[int]  # the code points of its folded spelling


class Word(NamedTuple):
    """Each field before `forms` is a 31-bit number that a feature may read. A new one goes just before `forms`."""

    flags: int
    length: int  # in characters
    initial: int  # the code point that it starts with, as it is written
    final: int  # the one that it ends with, folded
    letter: int  # the code point of the tokenizer's `letter` for it
    surface: int  # a hash of its folded surface
    base: int  # a hash of its base form
    word_class: int  # its part of speech and traits
    shape: int  # its scripts, and how familiar a loanword or name it is
    stem: int  # a hash of how it inflects
    lexeme: int  # its number in the analyzer's lexicon, or -1
    forms: Sequence[WordForm]  # the first is as it is written
    loose: WordForm  # the first again, with a loanword spelled loosely


WORD_FIELDS = Word._fields[:-2]
FIRST_FIELDS = WORD_FIELDS[: WORD_FIELDS.index("lexeme") + 1]
"""Those of a table that does not name the fields of its rows."""

_FORMS = len(WORD_FIELDS) + 3


def encode_word(word: Word) -> list[int]:
    """The record's size, the fields, where the loose form is, the number of forms, and then each form."""
    record = [0, *word[:-2], _FORMS, len(word.forms)]
    for kind, sound, key in word.forms:
        record += kind, sound, len(key), *key
    if word.loose is not word.forms[0]:
        record[_FORMS - 2] = len(record)
        record += word.loose.kind, word.loose.sound, len(word.loose.key), *word.loose.key
    record[0] = len(record)
    return record


def decode_word(record: Sequence[int]) -> Word:
    forms, at = [], _FORMS
    while at < len(record):
        stop = at + 3 + max(0, record[at + 2])
        forms.append(WordForm(record[at], record[at + 1], tuple(record[at + 3 : stop])))
        at = stop
    loose, count = record[_FORMS - 2 : _FORMS]
    return Word._make([*record[1 : _FORMS - 2], forms[: max(1, count)], forms[0 if loose == _FORMS else -1]])
