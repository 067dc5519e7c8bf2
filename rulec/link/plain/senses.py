"""From the shares of a span's options to its entries, each with its likeliest sense or class."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import add, mul

from rulec.link.links import Pick
from rulec.link.plain.scoring import HOPELESS_LAG, Contender, Judgement, Scorer, SensesAlone, odds_of, weigh
from rulec.link.records import Selection
from rulec.table import layout
from rulec.table.blocks import Output
from rulec.table.layout import FIXED, MAX_MEANINGS

LEAST_SHARE = 0.01  # an option with less is not shown, unless the thesaurus spells it just so
BARRED = -(1 << 20)  # the score of a sense that a spelling cannot have


@dataclass(slots=True)
class _EntryTally:
    """An entry's share is the sum over its readings and meanings. It is shown with the likeliest of them."""

    share: float
    largest: float
    listing: int
    meaning: int
    contender: Contender


class SensePicker:
    def __init__(self, scorer: Scorer) -> None:
        self._scorer = scorer

    def picks(self, judgement: Judgement, selection: Selection) -> tuple[Pick, ...]:
        """The entries to show, best first."""
        known = judgement.case.picks  # They are the same wherever the span stands, unless its context is asked.
        if not judgement.context and selection in known:
            return known[selection]
        tallies: dict[int, _EntryTally] = {}
        options = list(zip(judgement.case.contenders, judgement.shares, strict=True))
        for contender, share in options:
            if share >= LEAST_SHARE or contender.option.flags & FIXED:
                self._tally(tallies, judgement, contender, share, selection)
        for contender, share in options if selection.top != 1 or not tallies else ():
            if share < LEAST_SHARE and contender.option.flags & layout.ALWAYS_SHOWN:
                self._tally(tallies, judgement, contender, 1e-6 * share, selection)
        best = sorted(tallies.values(), key=lambda tally: -tally.share)[: selection.top]
        picks = tuple([pick for pick in map(_pick, best) if pick.confidence >= selection.least_percent])
        if not judgement.context:
            known[selection] = picks
        return picks

    def _tally(
        self,
        tallies: dict[int, _EntryTally],
        judgement: Judgement,
        contender: Contender,
        share: float,
        selection: Selection,
    ) -> None:
        for output, meaning, part in self._meanings(judgement, contender, share, selection):
            if (tally := tallies.get(output.entry)) is None:
                if len(tallies) < MAX_MEANINGS:
                    tallies[output.entry] = _EntryTally(part, part, output.listing, meaning, contender)
            elif tally.contender is contender or not tally.contender.option.flags & FIXED:
                tally.share += part
                if part > tally.largest:
                    tallies[output.entry] = _EntryTally(tally.share, part, output.listing, meaning, contender)

    def _meanings(
        self, judgement: Judgement, contender: Contender, share: float, selection: Selection
    ) -> Iterator[tuple[Output, int, float]]:
        """Each output of an option, with its meaning and its part of the option's share."""
        outputs = contender.option.outputs
        if contender.option.flags & layout.OWN_SENSES:
            scores = self._sense_scores(judgement, contender, selection)
            yield outputs[0], scores.index(max(scores)), share
        elif len(outputs) == 1:
            yield outputs[0], outputs[0].meaning, share
        else:
            # Each sense of the pivot votes for the meanings that it is aligned with.
            senses = odds_of(self._sense_scores(judgement, contender, selection))
            total = reduce(add, senses)
            votes = [reduce(add, map(mul, [each / total for each in senses], out.affinities), 1e-3) for out in outputs]
            learned = odds_of([self._output_score(judgement, output, selection) for output in outputs])
            votes = list(map(mul, votes, learned))
            total = reduce(add, votes)
            yield from ((out, out.meaning, share * vote / total) for out, vote in zip(outputs, votes, strict=True))

    def _output_score(self, judgement: Judgement, output: Output, selection: Selection) -> int:
        own, context = self._scorer.weights([output.key, output.class_key])
        gain = weigh(context, self._scorer.context(judgement, selection)) if context and selection.in_context else 0
        return weigh(own, judgement.case.attributes) + gain

    def _sense_scores(self, judgement: Judgement, contender: Contender, selection: Selection) -> Sequence[int]:
        """The context is asked only about the senses that have a chance without it."""
        known = judgement.case.senses
        if contender.place not in known:
            known[contender.place] = self._senses_alone(contender, judgement.case.attributes)
        scores, rivals = known[contender.place]
        if len(rivals) > 1 and selection.in_context:
            scores, context = scores.copy(), self._scorer.context(judgement, selection)
            for place, weights in rivals:
                scores[place] += weigh(weights, context)
        return scores

    def _senses_alone(self, contender: Contender, attributes: Sequence[int]) -> SensesAlone:
        weights = list(map(self._scorer.weights, contender.option.sense_keys or [()]))
        barred = contender.option.barred if contender.option.senses else 0
        scores = [BARRED if barred >> at & 1 else weigh(own, attributes) for at, (own, _) in enumerate(weights)]
        least = max(scores) - HOPELESS_LAG
        rivals = [(at, context) for at, (_, context) in enumerate(weights) if scores[at] > least]
        return SensesAlone([score if score > least else BARRED for score in scores], rivals)


def _pick(tally: _EntryTally) -> Pick:
    option, confidence = tally.contender.option, min(100, int(100 * tally.share + 0.5))
    return Pick(
        tally.listing, tally.meaning, confidence, tally.contender.place, option.ground, option.spelling, option.flags
    )
