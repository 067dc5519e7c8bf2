"""The segmenter: a trained model, its file, and the cuts that it gives a line."""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import accumulate, chain, islice, pairwise
from typing import Any, NamedTuple

from rulec.errors import InputError
from rulec.files.sections import FileKind, SectionFile, write_sections
from rulec.files.text import StrPath
from rulec.memo import Memo
from rulec.segment.boundaries import Boundaries
from rulec.segment.characters import FoldedSentence, pattern_of, sentences
from rulec.segment.language import LanguageModel
from rulec.segment.search import Chain, Lattice, best_path, ranked_paths, unchain

KIND = FileKind("segmenter model", 1, "rulec segmenter train")
MAX_NBEST = 10_000

_SURE = 4.0  # log odds past which the boundary model's word is final
_ALWAYS_OPEN = 3  # the least sure places of a sentence stay open regardless, so that it has alternatives
_CERTAIN = 1e9  # above any odds but those of a space
_BATCH = 128  # sentences that share one call to numpy
_REACH = 8  # how many open places one word may span, counting its end
_PAPER_REACH = 20


class SegmentedWord(NamedTuple):
    """`surface` is `text[start:end]`. An unknown word is in neither the training text nor the word lists."""

    start: int
    end: int
    surface: str
    unknown: bool


Word = SegmentedWord  # its public name


class Cut(NamedTuple):
    """One way to cut a text. The probabilities of all the ways sum to one."""

    words: list[SegmentedWord]
    log_probability: float

    @property
    def probability(self) -> float:
        return math.exp(self.log_probability)


class CutWeights(NamedTuple):
    """What each term counts for in the score of a cut. The defaults are the language model alone."""

    trigrams: float = 1.0
    spelling: float = 1.0
    boundaries: float = 0.0
    word: float = 0.0
    unknown: float = 0.0
    listed: float = 0.0


class Segmenter:
    """Made by `train` or `load`."""

    def __init__(self, meta: Mapping[str, Any], sections: Mapping[str, bytes]) -> None:
        self._meta, self._sections = meta, sections
        self._weights = CutWeights(**meta["weights"])
        self._language = LanguageModel(sections)
        self._boundaries = Boundaries(sections) if "boundaries" in sections else None
        self._edges = Memo(self._edge, 1 << 18)

    @property
    def info(self) -> Mapping[str, Any]:
        """How the model was trained: its method, sizes and tuned weights, and the licences of its word lists."""
        return self._meta

    def __reduce__(self) -> tuple[Any, ...]:
        return Segmenter, (self._meta, self._sections)

    def save(self, path: StrPath) -> None:
        write_sections(path, KIND, {**self._meta, "sections": sorted(self._sections)}, self._sections)

    def segment(self, text: str) -> list[SegmentedWord]:
        """The best cut. White space always separates words, and belongs to none."""
        return next(self.segment_lines([text]))

    def segment_lines(self, lines: Iterable[str]) -> Iterator[list[SegmentedWord]]:
        """The best cut of each line. It reads a little ahead, which makes short lines twice as fast as `segment`."""
        step, weight = self._language.step, self._weights.trigrams
        words: list[SegmentedWord] = []
        for line, sentence, odds in self._with_odds(lines):
            if sentence is None:
                yield words
                words = []
            else:
                places, lattice = self._lattice(sentence, odds)
                words += self._words(line, sentence, [places[node] for node in best_path(lattice, step, weight)])

    def nbest(self, text: str, n: int = 5) -> list[Cut]:
        """The `n` likeliest cuts, best first, or all of them if there are fewer."""
        if not 1 <= n <= MAX_NBEST:
            raise InputError(f"cannot list {n:,} cuts", f"Ask for between 1 and {MAX_NBEST:,}")
        choices: list[list[SegmentedWord]] = []
        best: list[tuple[float, Chain]] = [(0.0, None)]
        for _, sentence, odds in self._with_odds([text]):
            if sentence is None:
                break
            places, lattice = self._lattice(sentence, odds)
            ranked = list(islice(ranked_paths(lattice, self._language.step, self._weights.trigrams), n))
            # Sentences are independent, and the i-th best so far with the j-th best here has i × j cuts above it.
            pairs = (
                (before + score, (len(choices) + rank, trail))
                for place, (before, trail) in enumerate(best, 1)
                for rank, (score, _) in enumerate(ranked[: n // place])
            )
            best = heapq.nlargest(n, pairs, key=lambda pair: pair[0])
            choices += [self._words(text, sentence, [places[node] for node in path]) for _, path in ranked]
        return [Cut([word for at in unchain(trail)[::-1] for word in choices[at]], score) for score, trail in best]

    def _with_odds(self, lines: Iterable[str]) -> Iterator[tuple[str, FoldedSentence | None, list[float]]]:
        """Each sentence with its line and the odds of its boundaries; after a line's last sentence comes None."""
        parts = ((line, sentence) for line in lines for sentence in chain(sentences(line), [None]))
        while batch := list(islice(parts, _BATCH)):
            odds = iter(self._odds([sentence.text for _, sentence in batch if sentence]))
            yield from ((line, sentence, next(odds) if sentence else []) for line, sentence in batch)

    def _odds(self, texts: Sequence[str]) -> list[list[float]]:
        return self._boundaries.odds(texts) if self._boundaries else [[0.0] * (len(text) + 1) for text in texts]

    def _terms(self, cuts: Sequence[Sequence[str]]) -> list[CutWeights]:
        """For cuts of one folded sentence, the terms that the weights multiply."""
        language, text = self._language, "".join(cuts[0])
        odds = self._odds([text])[0]
        return [
            CutWeights(
                *language.log_probability(words),
                boundaries=sum(odds[end] for end in accumulate(map(len, words))),
                word=len(words),
                unknown=sum(word not in language for word in words),
                listed=sum(word in language.listed for word in words),
            )
            for words in cuts
        ]

    def _words(self, line: str, sentence: FoldedSentence, cuts: Sequence[int]) -> list[SegmentedWord]:
        text, starts, ends, _ = sentence
        known, listed = self._language.tokens, self._language.listed
        words, first = [], 0
        for stop in cuts:
            start, end, word = starts[first], ends[stop - 1], text[first:stop]
            words.append(SegmentedWord(start, end, line[start:end], word not in known and word not in listed))
            first = stop
        return words

    def _lattice(self, sentence: FoldedSentence, odds: list[float]) -> tuple[Sequence[int], Lattice]:
        """The places where the sentence may be cut, and the words between them."""
        text, edges, language, weight = sentence.text, self._edges, self._language, self._weights.boundaries
        for at in (0, len(text), *sentence.spaces):
            odds[at] = math.inf
        doubt = sorted(map(abs, odds))[min(_ALWAYS_OPEN, len(text)) - 1]
        sure, reach = min(max(_SURE, doubt), _CERTAIN), _REACH if self._boundaries else _PAPER_REACH
        places = [at for at, value in enumerate(odds) if value >= -sure]
        lattice: list[list[tuple[int, int, float]]] = []
        for node, (start, end) in enumerate(pairwise(places), 1):
            if odds[start] > sure < odds[end]:  # every path has this word, so its own score changes nothing
                word = text[start:end]
                lattice.append([(node, language.tokens.get(word) or language.kind_token(word), 0.0)])
                continue
            words, passed = [], 0.0
            for last, end in enumerate(places[node : node + reach], node):
                value = odds[end]
                if edge := edges[text[start:end]]:
                    words.append((last, edge[0], edge[1] if value > sure else edge[1] + weight * value))
                if value > 0 and (passed := passed + value) > sure:
                    break
            lattice.append(words)
        return places, lattice

    def _edge(self, word: str) -> tuple[int, float] | None:
        """A word's token and its score out of context."""
        language, weights = self._language, self._weights
        if token := language.tokens.get(word):
            return token, weights.word
        listed = word in language.listed
        if not (self._boundaries or listed or len(word) == 1 or pattern_of(word) in language.spelling.patterns):
            return None  # the published model knows only the patterns that it has seen
        token, emission = language.emit(word)
        return token, weights.word + weights.spelling * emission + (weights.listed if listed else weights.unknown)


def load(path: StrPath) -> Segmenter:
    """Open a model that `rulec segmenter train` or `Segmenter.save` wrote."""
    file = SectionFile(path, KIND)
    meta = dict(file.meta)
    return Segmenter(meta, {name: bytes(file[name]) for name in meta.pop("sections")})
