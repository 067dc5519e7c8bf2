"""The words that one thread has met, as records in a heap of integers. A word's number is its address there.

A record is copied from the table if it is stored there, and is worked out in Python if not. Like the loop, this file is
compiled where there is a C compiler.
"""

import mmap
from array import array
from itertools import groupby
from typing import Any

import cython

from rulec.lexicon import Morpheme
from rulec.link.describing import gap
from rulec.link.loop import HashedMap, zeros
from rulec.table import hashing
from rulec.table.blocks import encode_block
from rulec.table.layout import *  # the build writes these numbers in, since Python globals are slow in C

ROW_SLOTS = cython.declare(cython.int, 1 << 17)
MULTIPLIER = cython.declare(cython.ulonglong, hashing.MULTIPLIER)


@cython.final
@cython.cclass
class Vocabulary:
    heap = cython.declare(object, visibility="readonly")
    notes = cython.declare(object, visibility="readonly")  # the loop's notes on the heap, of the same size
    top = cython.declare(cython.int, visibility="readonly")
    boundary = cython.declare(cython.int, visibility="readonly")  # the word that stands between pieces
    cells: cython.int[::1]  # the heap again, for fast access
    rulebook: Any
    tokenizer: Any
    rows: cython.const[cython.int][::1]
    blocks: cython.const[cython.int][::1]
    lexeme_blocks: cython.const[cython.int][::1]
    find_row: Any
    unruled: cython.bint
    by_code: dict[Any, int]
    by_morpheme: dict[Morpheme, int]
    row_hashes: cython.ulonglong[::1]  # an open-addressing table of the rows met, which is quicker than a dict
    row_numbers: cython.int[::1]
    row_count: cython.int
    codes: dict[int, Any]
    morphemes: dict[int, Morpheme]

    def __init__(self, rulebook: Any, tokenizer: Any) -> None:
        self.rulebook, self.tokenizer = rulebook, tokenizer
        self.heap = self.cells = _room(1 << 14)
        self.notes, self.top = _room(1 << 14), 1
        self.rows, self.blocks, self.lexeme_blocks = (
            rulebook.table.integers("rows"),
            rulebook.blocks,
            rulebook.lexeme_blocks,
        )
        self.find_row = HashedMap(rulebook.table.file["rows.map"]).find if rulebook.has_rows else None
        self.unruled = not rulebook.overrides.rulings
        self.by_code, self.by_morpheme, self.codes, self.morphemes = {}, {}, {}, {}
        self.row_hashes, self.row_numbers, self.row_count = zeros(ROW_SLOTS, "Q"), zeros(ROW_SLOTS), 0
        # The caller's own text may have a line break as a gap, which must not end a piece.
        self.boundary = self.add(gap("\n")._replace(base=""))
        self.cells[self.boundary + LETTER] = ord("\n")

    def number(self, pieces: list[Any]) -> Any:
        """The numbers of the tokenizer's codes for each piece, with the boundary before and after each."""
        numbers = zeros(sum(map(len, pieces)) + len(pieces) + 1)
        view: cython.int[::1] = numbers
        known: dict[Any, int] = self.by_code
        at: cython.int = 1
        view[0] = self.boundary
        for codes in pieces:
            for code in codes:
                word = known.get(code)
                if word is None:
                    word = known[code] = self._first_sight(code)
                view[at] = word
                at += 1
            view[at] = self.boundary
            at += 1
        return numbers

    def number_rows(self, outputs: list[str], characters: int) -> Any:
        """The same for an analyzer's output, which has a row for each word and then a last line that is no word.

        There are no more words and boundaries than `characters`.
        """
        if not cython.compiled:  # Python splits a string faster than it reads one.
            return self.number([output.split("\n")[:-1] for output in outputs])
        numbers = zeros(characters)
        view: cython.int[::1] = numbers
        view[0] = self.boundary
        size: cython.int = 1
        output: str
        char: cython.Py_UCS4
        for output in outputs:
            hashed: cython.ulonglong = 0
            start: cython.Py_ssize_t = 0
            at: cython.Py_ssize_t = 0
            for char in output:
                at += 1
                if char != "\n":
                    hashed = (hashed ^ hashed >> 40 ^ ord(char)) * MULTIPLIER
                    continue
                view[size] = self._row_number(hashed, output, start, at - 1)
                hashed, start, size = 0, at, size + 1
            view[size] = self.boundary
            size += 1
        return numbers[:size]

    @cython.cfunc
    def _row_number(
        self, hashed: cython.ulonglong, output: str, start: cython.Py_ssize_t, end: cython.Py_ssize_t
    ) -> cython.int:
        slot: cython.int = hashed >> 40 & ROW_SLOTS - 1
        while self.row_numbers[slot]:
            if self.row_hashes[slot] == hashed:
                return self.row_numbers[slot]
            slot = slot + 1 & ROW_SLOTS - 1
        row = output[start:end]
        number = self.by_code.get(row) or self._first_sight(row)
        if 4 * self.row_count < 3 * ROW_SLOTS:
            self.row_hashes[slot], self.row_numbers[slot] = hashed, number
            self.row_count += 1
        else:
            self.by_code[row] = number
        return number

    def add(self, word: Morpheme) -> int:
        number = self.by_morpheme.get(word)
        if number is None:
            lexeme = self.rulebook.lexeme(word)
            letter = self.tokenizer.letter(word) if self.tokenizer else "."
            number = self.by_morpheme[word] = self.install(self.rulebook.describe(word, letter, lexeme))
            self.morphemes[number] = word
            self._give_block(number, -1 if word.repair else lexeme)
        return number

    def add_with_ruby(self, word: Morpheme) -> int:
        """A word whose reading the author gave. It has a record of its own, since that reading must be believed."""
        number = self.by_code.get((word, RUBY))
        if number is None:
            number = self.by_code[word, RUBY] = self.install(self.rulebook.describe(word, "."))
            self.morphemes[number] = word
            block: cython.int = self.install(encode_block(self.rulebook.block_as_read(word)))
            address: cython.int = number
            self.cells[address + BLOCK] = block
            self.cells[address + WORD_FLAGS] |= RUBY
        return number

    def morpheme(self, number: int) -> Morpheme:
        word = self.morphemes.get(number)
        if word is None:
            word = self.morphemes[number] = self.tokenizer.decode(self.codes[number])
        return word

    def merge_block(self, words: list[int], form: int, stored: int) -> int:
        """The address of the block for a run, or 0 if it has no options."""
        if stored and self.unruled:
            return self._copy(self.blocks, stored)
        block = self.rulebook.merge_block([self.morpheme(word) for word in words], form, stored)
        return self.install(encode_block(block)) if block else 0

    def install(self, fields: list[int]) -> int:
        return self._copy(array("i", fields), 0)

    def letters(self, numbers: Any) -> str:
        words: cython.int[::1] = numbers
        letters = bytearray(len(numbers))
        view: cython.uchar[::1] = letters
        at: cython.int
        for at in range(len(numbers)):
            view[at] = self.cells[words[at] + LETTER]
        return letters.decode("ascii")

    def ends(self, numbers: Any, text: str) -> Any:
        """Where each word ends in `text`, which has a line break for each boundary. Analyzers may skip characters."""
        words: cython.int[::1] = numbers
        ends = zeros(len(numbers))
        view: cython.int[::1] = ends
        place: cython.Py_ssize_t = 0
        at: cython.int
        for at in range(len(numbers)):
            initial: cython.int = self.cells[words[at] + INITIAL]
            while ord(text[place]) != initial:
                place += 1
            place += self.cells[words[at] + LENGTH]
            view[at] = place
        return ends

    def placed(self, numbers: Any, text: str) -> tuple[Any, Any]:
        """The words with their gaps filled and their clumps of symbols cut apart, and where each starts in `text`."""
        words: cython.int[::1] = numbers
        ends: cython.int[::1] = self.ends(numbers, text)
        filled, starts = zeros(len(text)), zeros(len(text))
        filled_view: cython.int[::1] = filled
        starts_view: cython.int[::1] = starts
        size: cython.int = 0
        done: cython.int = 0
        at: cython.int
        for at in range(len(numbers)):
            start: cython.int = ends[at] - self.cells[words[at] + LENGTH]
            if start > done:
                filled_view[size], starts_view[size] = self.add(gap(text[done:start])), done
                size += 1
            if self.cells[words[at] + WORD_FLAGS] & SYMBOLS:
                for word in cut_apart(self.morpheme(words[at])):
                    filled_view[size], starts_view[size] = self.add(word), start
                    size, start = size + 1, start + len(word.surface)
            else:
                filled_view[size], starts_view[size] = words[at], start
                size += 1
            done = ends[at]
        return filled[:size], starts[:size]

    @cython.cfunc
    def _first_sight(self, code: Any) -> cython.int:
        stored: cython.int = self.find_row(hashing.row_hash(code)) if self.find_row and isinstance(code, str) else 0
        if not stored:
            return self.add(self.tokenizer.decode(code))
        number: cython.int = self._copy(self.rows, stored)
        self.codes[number] = code
        self._give_block(number, self.cells[number + BLOCK])
        return number

    @cython.cfunc
    def _give_block(self, word: cython.int, lexeme: cython.int) -> cython.void:
        """Each word has its own copy, since the loop keeps the word's scores beside it."""
        stored: cython.int = self.lexeme_blocks[lexeme] if lexeme >= 0 and self.unruled else UNBUILT
        block: cython.int
        if stored != UNBUILT:
            block = self._copy(self.blocks, stored)
        else:
            block = self.install(encode_block(self.rulebook.word_block(self.morpheme(word))))
        self.cells[word + BLOCK] = block

    @cython.cfunc
    def _copy(self, source: cython.const[cython.int][::1], at: cython.int) -> cython.int:
        size: cython.int = source[at + SIZE]
        if not 0 < size <= len(source) - at:
            raise IndexError("a record runs past the end of its section")
        if self.top + size > len(self.cells):
            self.heap = self.cells = _room(2 * len(self.cells) + size, self.heap[: self.top])
            self.notes = _room(len(self.cells), self.notes[: self.top])
        address: cython.int = self.top
        step: cython.int
        for step in range(size):
            self.cells[address + step] = source[at + step]
        self.top += size
        return address


def _room(size: int, start: Any = None) -> Any:
    """`start` and then zeros. They are mapped, so those that are never touched take no memory."""
    cells = memoryview(mmap.mmap(-1, 4 * size, access=mmap.ACCESS_COPY)).cast("i")
    if start is not None:
        cells[: len(start)] = start
    return cells


def cut_apart(word: Morpheme) -> list[Morpheme]:
    texts = ["".join(same) for _, same in groupby(word.surface)]
    return [word._replace(surface=text, base=text) for text in texts]
