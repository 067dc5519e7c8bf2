"""The keys under which weights are kept. Each has its kind in its low bits, which says what it may learn from."""

from __future__ import annotations

from enum import IntEnum

from rulec.table.hashing import attribute, text_hash

KIND_BITS = 15


class Key(IntEnum):
    WORD = 1  # a JMdict entry, or a spelling that JMdict lacks
    READING = 2  # one reading of an entry that has several
    SENSE = 3  # a sense of a JMdict entry, by its number in the embedded edition
    MEANING = 4  # a class or sense of an entry of another thesaurus
    CLASS = 5  # a class of that thesaurus, which only a corpus gives weights
    GRAMMAR = 6  # an entry's parts of speech
    STANDING = 7  # how common an entry is, and how it was reached
    AGREEMENT = 8  # whether the words of a merge are read as the entry is
    REASON = 9  # a reason whose worth depends on the neighbours
    LISTED = 10  # only the priors weigh these, such as that the span is spelled just as the entry is
    NAME = 11  # the span is a name, or one unknown word
    SENSE_GRAMMAR = 12  # a sense's parts of speech, and whether it is usually in kana
    CONSTANT = 13  # a reason, or a sense's place and tags
    SOUND = 14  # how a word is read: a lone kanji by its Chinese or its native reading, or a number by the rules

    def of(self, name: str) -> int:
        return text_hash(name) & ~KIND_BITS | self


LEXICAL = (Key.WORD, Key.READING, Key.SENSE, Key.MEANING)
"""The kinds that are about one word. They learn from context only if the labels show them both right and wrong."""

SENSE_COUNT = attribute(31, 0)
"""An attribute that no span has. Under it, a sense keeps the log of how often it was labelled, for alignment."""


def sense_key(pivot: str, place: int) -> int:
    return Key.SENSE.of(f"{pivot} {place}")


AGREEMENT_KEYS = tuple(Key.AGREEMENT.of(name) for name in ("no-reading", "same-reading", "other-reading"))
NO_READING, SAME_READING, OTHER_READING = AGREEMENT_KEYS
