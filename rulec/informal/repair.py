"""A tokenizer that repairs informal spellings, on suspect spans only."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING

from rulec.analyzers import open_analyzer
from rulec.analyzers.base import Analyzer, Tokenizer, place
from rulec.analyzers.mecab import MecabAnalyzer
from rulec.analyzers.tagsets import Tagset
from rulec.informal.candidates import Repair, Source
from rulec.informal.lexicons import Confirm, Lexicons
from rulec.informal.suspects import Spotter, unknown_grades
from rulec.informal.words import WordRun
from rulec.japanese.pieces import pieces
from rulec.lexicon import Morpheme
from rulec.method import is_full

if TYPE_CHECKING:
    from rulec.informal.costs import Costs
    from rulec.informal.judge import Judge
    from rulec.informal.windows import Window


class Repairer(Tokenizer):
    """Cuts text as the analyzer does, but with informal spellings read as the words they stand for.

    `method` is "full", "paper", or None to judge the candidates of `sources` alone. Like any tokenizer, it belongs
    to one thread.
    """

    def __init__(
        self,
        analyzer: Analyzer | str | os.PathLike[str] = "ipadic",
        *,
        sources: Iterable[Source] = (),
        method: str | None = "full",
        confirm: Confirm | None = None,
        costs: Costs | None = None,
    ) -> None:
        full = method is not None and is_full(method)
        analyzer = analyzer if isinstance(analyzer, Analyzer) else open_analyzer(analyzer)
        self.plain = analyzer.tokenizer()
        # Only MeCab shows its costs. For other analyzers IPADIC finds the repairs, and the analyzer then checks them.
        scorer = analyzer if isinstance(analyzer, MecabAnalyzer) else open_analyzer("ipadic")
        assert isinstance(scorer, MecabAnalyzer)
        self._scorer, self._cutter = scorer, self.plain if scorer is analyzer else scorer.tokenizer()
        self._sources, self._method, self._confirm, self._costs = tuple(sources), method, confirm, costs
        self._lexicons = Lexicons(scorer, with_jmdict=full)
        self._spotter = Spotter(self._lexicons, confirm if scorer is analyzer else None)

    def analyze(self, piece: str) -> list[Morpheme]:
        if self._cutter is not self.plain:
            return self._analyze_again(piece)[0]
        return self._repaired(piece, self.plain.analyze(piece))

    def codes(self, pieces: Sequence[str]) -> Iterable[Sequence[Hashable]]:
        return self.plain.codes(pieces) if self._cutter is self.plain else super().codes(pieces)

    def outputs(self, pieces: Sequence[str]) -> list[str] | None:
        return self.plain.outputs(pieces) if self._cutter is self.plain else None

    def decode(self, code: Hashable) -> Morpheme:
        return self.plain.decode(code) if self._cutter is self.plain else super().decode(code)

    def letter(self, word: Morpheme) -> str:
        return self._spotter.letter(word) if self._cutter is self.plain and word.surface else "."

    def suspects(self, text: str, letters: str, ends: Sequence[int]) -> list[tuple[int, int]]:
        """The ranges of words in a batch that `revised` may change, in order, as (first, stop) indexes into `letters`.

        `text` is the pieces joined by line breaks. `letters` has the `letter` of each word, and a line break between
        pieces. `ends` has the offset in `text` at which each of those ends. Revising every range alone gives what
        `analyze` gives for whole pieces. A range holds no spaces, unless it is a whole piece.
        """
        if self._cutter is not self.plain:
            return []  # `codes` has repaired these words already.
        revises_plain_words = type(self._scorer.tagset).in_context is not Tagset.in_context
        if self._sources or self._method != "full" or revises_plain_words:
            return [piece.span() for piece in re.finditer("[^\n]+", letters)]
        return self._spotter.stretches(text, letters, ends)

    def revised(self, piece: str, morphemes: list[Morpheme], letters: str) -> list[Morpheme]:
        if self._cutter is not self.plain:
            return morphemes
        plain = self.plain.revised(piece, morphemes, letters)
        return self._repaired(piece, plain, letters if plain is morphemes else None)

    def _repaired(self, piece: str, morphemes: list[Morpheme], letters: str | None = None) -> list[Morpheme]:
        for first, _, window in reversed(self.windows(piece, morphemes, letters)):
            if verdict := self.judge.verdicts[window]:
                morphemes = [*morphemes[:first], *verdict.morphemes, *morphemes[first + len(window.morphemes) :]]
        return morphemes

    def repairs(self, text: str) -> list[Repair]:
        """The spans of any text whose standard spelling differs, in order."""
        judged = self._judged if self._cutter is self.plain else lambda piece: self._analyze_again(piece)[1]
        return [_moved(repair, offset) for offset, piece in pieces(text) for repair in judged(piece)]

    def path_cost(self, text: str) -> int:
        """The cost of the best path through a text as it is written."""
        return sum(self._piece_cost(piece) for _, piece in pieces(text))

    @cached_property
    def judge(self) -> Judge:
        from rulec.informal.costs import shipped_costs
        from rulec.informal.judge import Judge

        costs = shipped_costs(self._method or "full") | (self._costs or {})
        return Judge(self._lexicons, costs, self._method, self._confirm)

    def windows(
        self, piece: str, morphemes: Sequence[Morpheme] | None = None, letters: str | None = None
    ) -> list[tuple[int, int, Window]]:
        """(index of its first morpheme, offset, window) for each stretch of a piece that needs a lattice."""
        morphemes = self._cutter.analyze(piece) if morphemes is None else morphemes
        if self._method == "full":
            letters = letters or "".join(map(self._spotter.known_letter, morphemes))
        tokens = list(place(morphemes, piece)) if self._sources else []
        proposed = [candidate for source in self._sources for candidate in source.propose(piece, tokens)]
        windows: list[tuple[int, int, Window]] = []
        for first, offset, run in _runs(piece, morphemes):
            ends = list(accumulate([len(word.surface) for word in run]))
            end = offset + ends[-1]
            words = WordRun(piece[offset:end], (letters or "")[first : first + len(run)], ends, 0, len(run))
            if self._method == "full":
                grades = self._spotter.grades(words, run)
            else:
                grades = unknown_grades(run) if self._method else {}
            candidates = [it.moved(-offset) for it in proposed if offset <= it.start < it.end <= end]
            if grades or candidates:
                from rulec.informal.windows import cut_windows

                found = cut_windows(words, run, grades, candidates, self.judge.contexts.__getitem__)
                windows += [(first + at, offset + start, window) for at, start, window in found]
        return windows

    def _judged(self, piece: str) -> Iterator[Repair]:
        for _, offset, window in self.windows(piece):
            yield from (_moved(repair, offset) for repair in self.judge.repairs(window))

    def _analyze_again(self, piece: str) -> tuple[list[Morpheme], list[Repair]]:
        morphemes, repairs = self.plain.analyze(piece), list(self._judged(piece))
        if not repairs:
            return morphemes, []
        from rulec.informal.reanalysis import analyze_again

        return analyze_again(self.plain, piece, morphemes, repairs)

    @cached_property
    def _piece_cost(self) -> Callable[[str], int]:
        return self._scorer.path_cost()


def _runs(piece: str, morphemes: Sequence[Morpheme]) -> list[tuple[int, int, Sequence[Morpheme]]]:
    """(index, offset, morphemes) for each run of words between spaces. Repair treats a space as the end of a text."""
    if morphemes and sum([len(word.surface) for word in morphemes]) == len(piece):
        return [(0, 0, morphemes)]
    tokens = list(place(morphemes, piece))
    firsts = [at for at, token in enumerate(tokens) if not at or tokens[at - 1].end < token.start]
    return [(first, tokens[first].start, morphemes[first:stop]) for first, stop in pairwise([*firsts, len(tokens)])]


def _moved(repair: Repair, offset: int) -> Repair:
    candidates = tuple(candidate.moved(offset) for candidate in repair.candidates)
    return repair._replace(start=repair.start + offset, end=repair.end + offset, candidates=candidates)
