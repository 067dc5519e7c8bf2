"""Keeping the best spans that do not overlap, and giving their links."""

from __future__ import annotations

from array import array
from collections.abc import Sequence

from rulec.link.links import MERGE_SPAN, NAME_SPAN, UNKNOWN_SPAN, WORD_SPAN, Endings, Link, Pick, Scan
from rulec.link.plain.scoring import Judgement, Scorer
from rulec.link.plain.senses import SensePicker
from rulec.link.plain.spans import Passage, Span, SpanFinder
from rulec.link.records import Selection
from rulec.link.vocabulary import Vocabulary
from rulec.table import layout

MAX_ENDINGS = 8  # words


class PlainLoop:
    """A `Loop`."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary, weights = vocabulary, vocabulary.rulebook.weights
        self.spans, self.scorer = SpanFinder(vocabulary), Scorer(weights)
        self._senses = SensePicker(self.scorer)

    def number(self, outputs: list[str]) -> array[int]:
        return self._vocabulary.number(output.split("\n")[:-1] for output in outputs)

    def scan(self, numbers: array[int], text: str) -> Scan:
        words = list(map(self.spans.word, numbers))
        ends, misfits, end = array("i"), [], 0
        for word in words:
            start = text.index(chr(word.initial), end)
            if start > end or word.flags & layout.SYMBOLS:
                misfits.append(len(ends))
            end = start + word.length
            ends.append(end)
        return Scan(bytes([word.letter for word in words]).decode("ascii"), ends, misfits)

    def link(self, numbers: array[int], selection: Selection) -> list[Link]:
        passage = self.spans.passage(numbers)
        best, links = self.best_runs(self.runs(passage, selection)), list[Link]()
        at = 1
        while at < len(numbers) - 1:
            if (run := best.get(at)) is None:
                links += self._word_links(passage, at, selection)
            elif run.span.kind == MERGE_SPAN:
                links += self._merge_links(run, selection)
            elif selection.unlinked:
                _add_name(links, run)
            at = run.span.stop if run else at + 1
        return links

    def runs(self, passage: Passage, selection: Selection) -> list[list[Judgement]]:
        """For each word, the merges and names that start at it."""
        spans, finds_names = self.spans, self._vocabulary.rulebook.table.ranked and selection.in_context
        runs = []
        for first, flags in enumerate(passage.flags):
            found = spans.merges(passage, first)
            if finds_names and flags & layout.STARTS_NAME:
                found += spans.names(passage, first)
            runs.append([self.scorer.judge(passage, span, selection) for span in found] if found else [])
        return runs

    @staticmethod
    def best_runs(runs: Sequence[Sequence[Judgement]]) -> dict[int, Judgement]:
        """For each word, the run that starts the best way through the rest of the piece, if that starts with one."""
        worths, best = [0.0] * len(runs), {}
        for first in reversed(range(1, len(runs) - 1)):
            worths[first] = worths[first + 1]
            for run in runs[first]:
                if run.linked > 0.5 and (worth := _worth(run, worths[run.span.stop])) > worths[first]:
                    worths[first], best[first] = worth, run
        return best

    def _merge_links(self, run: Judgement, selection: Selection) -> list[Link]:
        passage, span, places = run.passage, run.span, range(run.span.first, run.span.stop)
        picks, is_several = self._senses.picks(run, selection), len(places) > 1
        # The words of a doubtful compound are still right, but those of a doubtful phrase are as doubtful.
        if not picks and not (is_several and any(passage.flags[at] & layout.PHRASAL for at in places)):
            return [link for at in places for link in self._word_links(passage, at, selection)]
        if not picks and not selection.unlinked:
            return []
        inside = places if selection.inner and is_several else ()
        words = [link for at in inside for link in self._word_links(passage, at, selection)]
        endings = None if span.detail == layout.FROZEN else _endings(passage, span, picks)
        return [_link(passage, span, passage.starts[span.first], passage.starts[span.stop], picks, endings, words)]

    def _word_links(self, passage: Passage, at: int, selection: Selection) -> list[Link]:
        word, start, links = passage.words[at], passage.starts[at], list[Link]()
        for span in self.spans.parts(passage, at):
            judged = self.scorer.judge(passage, span, selection)
            if judged.linked > 0.5 and (picks := self._senses.picks(judged, selection)):
                end = min(span.choice.end or word.length, word.length)
                endings = _endings(passage, span, picks) if end == word.length else None
                links.append(_link(passage, span, start + span.choice.start, start + end, picks, endings))
        # A mimetic is worth showing even without an entry.
        if not links and (selection.unlinked or word.flags & layout.MIMETIC) and not word.flags & layout.GAP:
            links.append(Link(start, start + word.length, at, (passage.numbers[at],), WORD_SPAN, 0))
        return links


def _worth(run: Judgement, rest: float) -> float:
    """Of a run together with the best runs after it, whose worth is `rest`."""
    span, flags, linked = run.span, run.winner.flags, run.linked
    if flags & layout.VIA_BITS == layout.VIA_OVERRIDE:
        linked = 1000
    elif flags & layout.IS_UNKNOWN:
        linked /= 2  # an entry for the same words is better than none
    # Among runs of the same words, an own term or a known name comes first, then what is spelled as it stands.
    is_first = bool(flags & layout.TERM or span.evidence)
    bonus = 0.5 * is_first + 0.1 * (span.kind == MERGE_SPAN and span.detail < layout.INFLECTED)
    # One sure run of four words is worth a little more than two runs of two.
    return linked * (2 * (span.stop - span.first) - 1) + rest + bonus


def _add_name(links: list[Link], run: Judgement) -> None:
    """A family name and a given name are one link, with or without a joiner between them."""
    (numbers, _, flags, starts, _), first, stop = run.passage, run.span.first, run.span.stop
    kind = NAME_SPAN if run.winner.flags & layout.IS_NAME else UNKNOWN_SPAN
    nearest = first - 1 if flags[first - 1] & layout.JOINER else first  # An earlier name must stop here.
    earlier = len(links) - 1 - bool(links and links[-1].first == nearest)  # The joiner has a link unless it is a gap.
    is_adjacent = earlier >= 0 and links[earlier].first + len(links[earlier].words) == nearest
    if is_adjacent and kind == links[earlier].kind == NAME_SPAN:
        first = links[earlier].first
        del links[earlier:]
    links.append(Link(starts[first], starts[stop], first, numbers[first:stop], kind, 0))


def _endings(passage: Passage, span: Span, picks: Sequence[Pick]) -> Endings | None:
    if not (passage.flags[span.stop - 1] & layout.STEM_WORD and picks and picks[0].flags & layout.CONJUGATES):
        return None
    is_derived = bool(picks[0].flags & layout.OF_DERIVED) or (span.kind, span.detail) == (MERGE_SPAN, layout.DERIVED)
    end = span.stop
    while end < span.stop + MAX_ENDINGS and passage.flags[end] & layout.ENDING:
        end += 1
    return Endings(passage.words[span.stop - 1].stem, is_derived, passage.numbers[span.stop : end])


def _link(
    passage: Passage,
    span: Span,
    start: int,
    end: int,
    picks: tuple[Pick, ...],
    endings: Endings | None,
    inner: Sequence[Link] = (),
) -> Link:
    if picks and picks[0].flags & layout.AFTER_PREFIX and start + 1 < end:
        start += 1
    words = passage.numbers[span.first : span.stop]
    return Link(start, end, span.first, words, span.kind, span.place, picks, endings, tuple(inner))
