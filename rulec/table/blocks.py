"""The options for a word or a merge as Python records, and as the block of integers that a table stores.

A block, each of its choices and each of their options start with their own size.
"""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from rulec.lexicon import Pos
from rulec.table import layout
from rulec.table.layout import KEYS_PER_SENSE, OWN_SENSES


class Output(NamedTuple):
    """A meaning in the thesaurus that an option may stand for."""

    listing: int
    entry: int  # a hash of its id, which the listings of one entry share
    meaning: int = -1  # the index of its class or sense, or -1 if that is not known
    key: int = 0  # of the weights that `rulec train` learns for it
    class_key: int = 0  # of the weights that a corpus gives its class
    affinities: tuple[int, ...] = ()  # for each sense of the option, or just one if it has none


class Option(NamedTuple):
    """One word of the language that a span may be. The ranker chooses among options, then among their senses."""

    score: int  # what its reasons weigh
    ground: int  # the number of those reasons
    spelling: int  # the number of the thesaurus's spelling that was reached, or -1
    flags: int
    sound: int = 0  # a hash of its reading, for merges
    barred: int = 0  # a bit for each sense that this spelling cannot have
    keys: tuple[int, ...] = ()  # of the weights that its context adds
    senses: tuple[int, ...] = ()  # KEYS_PER_SENSE keys for each
    outputs: tuple[Output, ...] = ()

    @property
    def via(self) -> str:
        return layout.VIAS[self.flags & layout.VIA_BITS]

    @property
    def sense_keys(self) -> list[tuple[int, ...]]:
        return [self.senses[at : at + KEYS_PER_SENSE] for at in range(0, len(self.senses), KEYS_PER_SENSE)]


class Choice(NamedTuple):
    """The options for characters `start` to `end` of a word. An end of 0 takes in the word's inflection."""

    start: int
    end: int
    options: tuple[Option, ...]


Block = tuple[Choice, ...]
"""Only a split has more than one choice."""

GROUND = 2  # where an option's ground lies among its integers
_OUTPUT_HEAD = 5  # the fields of an output before its affinities

_CONJUGATING = frozenset({Pos.VERB, Pos.ADJECTIVE, Pos.ADJECTIVAL, Pos.PHRASE, Pos.AUXILIARY})


def grammar_flags(pos: Sequence[Pos]) -> int:
    """The flags that follow from an entry's parts of speech, of which it may have none."""
    label = layout.LABELS.index(pos[0]) if pos and pos[0] in layout.LABELS else 0
    return label << layout.LABEL_SHIFT | layout.CONJUGATES * (not pos or not _CONJUGATING.isdisjoint(pos))


def encode_block(block: Block) -> list[int]:
    fields = [0, len(block)]
    for start, end, options in block:
        part = len(fields)
        fields += 0, start, end, len(options)
        for option in options:
            at = len(fields)
            keys, senses, outputs = option[6:]
            fields += 0, *option[:6], len(keys), len(senses) // KEYS_PER_SENSE, len(outputs), *keys, *senses
            if option.flags & OWN_SENSES:
                fields += outputs[0][:2]
            else:
                fields += chain.from_iterable((*output[:-1], *output.affinities) for output in outputs)
            fields[at] = len(fields) - at
        fields[part] = len(fields) - part
    fields[0] = len(fields)
    return fields


def decode_block(data: Sequence[int], at: int = 0) -> Block:
    return tuple(
        Choice(data[part + 1], data[part + 2], tuple([_decode_option(data, each) for each in options_of(data, part)]))
        for part in parts_of(data, at)
    )


def _decode_option(data: Sequence[int], at: int) -> Option:
    _, score, ground, spelling, flags, sound, barred, keys, senses, _, *rest = data[at : at + data[at]]
    first_output = keys + senses * KEYS_PER_SENSE
    if flags & OWN_SENSES:
        outputs = [Output(rest[first_output], rest[first_output + 1])]
    else:
        size = _OUTPUT_HEAD + max(senses, 1)
        rows = (rest[start : start + size] for start in range(first_output, len(rest), size))
        outputs = [Output(row[0], row[1], row[2], row[3], row[4], tuple(row[5:])) for row in rows]
    own_keys, sense_keys = tuple(rest[:keys]), tuple(rest[keys:first_output])
    return Option(score, ground, spelling, flags, sound, barred, own_keys, sense_keys, tuple(outputs))


def parts_of(data: Sequence[int], block: int) -> Iterator[int]:
    return _records(data, block + 2, block + data[block])


def options_of(data: Sequence[int], part: int) -> Iterator[int]:
    return _records(data, part + 4, part + data[part])


def _records(data: Sequence[int], at: int, stop: int) -> Iterator[int]:
    """The addresses of the records that lie one after another from `at`."""
    while at < stop:
        yield at
        at += max(1, data[at])
