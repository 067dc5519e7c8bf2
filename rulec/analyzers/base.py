"""What an analyzer adapter provides."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Any

from rulec.errors import SetupError
from rulec.japanese.pieces import pieces
from rulec.lexicon import Morpheme, Token


class Tokenizer(ABC):
    """Cuts text. It belongs to one thread of one process."""

    @abstractmethod
    def analyze(self, piece: str) -> list[Morpheme]:
        """The morphemes of one short piece with no control characters, in order.

        Each surface must be a non-empty part of the piece, exactly as written there. Text may be skipped.
        """

    def tokenize(self, text: str) -> list[Token]:
        """The tokens of any text."""
        return [token for offset, piece in pieces(text) for token in place(self.analyze(piece), piece, offset)]

    # The linker analyzes many pieces in the steps below, which together do what `analyze` does. Overriding them is
    # only for speed.

    def codes(self, pieces: Sequence[str]) -> Iterable[Sequence[Hashable]]:
        """For each piece, a cheap key for each of its words, which `decode` turns into a morpheme."""
        return map(self.analyze, pieces)

    def outputs(self, pieces: Sequence[str]) -> list[str] | None:
        """If the codes are rows of text: for each piece, its rows and then one more line, all in one string."""
        return None

    def decode(self, code: Any) -> Morpheme:
        word: Morpheme = code
        return word

    def letter(self, word: Morpheme) -> str:
        """One ASCII character that sums up a word for `revised`, which gets those of a piece as a string."""
        return "."

    def suspects(self, text: str, letters: str, ends: Sequence[int]) -> list[tuple[int, int]]:
        """The ranges of a batch's words that `revised` may change, as indexes into `letters`. By default, each piece.

        `text` and `letters` have a line break between pieces, and `ends` says where in `text` each letter's word ends.
        """
        if type(self).revised is Tokenizer.revised:
            return []
        return [piece.span() for piece in re.finditer("[^\n]+", letters)]

    def revised(self, piece: str, morphemes: list[Morpheme], letters: str) -> list[Morpheme]:
        """The decoded words, corrected in the light of their neighbours. It is the same list if nothing changes."""
        return morphemes


def place(morphemes: Iterable[Morpheme], piece: str, offset: int = 0) -> Iterator[Token]:
    """Give positions to the morphemes of a piece that starts at `offset`."""
    end = 0
    for morpheme in morphemes:
        start = piece.index(morpheme.surface, end)
        end = start + len(morpheme.surface)
        yield Token(offset + start, offset + end, morpheme)


class Analyzer(ABC):
    """A dictionary and the program that uses it. Making one is cheap: nothing is read until it is asked for."""

    name: str
    """What `open_analyzer` takes to open it again: a name, or an absolute path."""

    notice: str = ""
    """The dictionary's licence, which compiled tables inherit."""

    user_dictionaries: tuple[str, ...] = ()
    """The absolute paths that `open_analyzer` was given with the name."""

    @abstractmethod
    def identity(self) -> str:
        """Tells this dictionary from any other, quickly, and the same on every machine."""

    def first_identity(self) -> str:
        """The identity that tables of format 1 recorded for this dictionary."""
        return self.identity()

    @abstractmethod
    def lexicon(self) -> Iterable[Morpheme]:
        """Every word in its base form, described just as the tokenizer describes it. Repeats are harmless."""

    def source_files(self) -> list[str]:
        """The files that it reads, so that no output replaces one."""
        return list(self.user_dictionaries)

    def tokenizer(self) -> Tokenizer:
        """A new tokenizer."""
        raise SetupError(
            f"the analyzer {self.name} has a lexicon but cannot cut text",
            "Analyze the text yourself and give the result to `rulec lookup --input-format`",
        )
