"""From the shares of a span's options to its entries, each with its likeliest sense or class."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import reduce
from math import inf
from operator import add, mul

from rulec.link.links import Pick
from rulec.link.plain.scoring import HOPELESS_LAG, Contender, Judgement, Scorer, SensesAlone, odds_of, weigh
from rulec.link.records import Selection
from rulec.table import layout
from rulec.table.blocks import Output
from rulec.table.layout import FIXED, MAX_MEANINGS

LEAST_SHARE = 0.01  # an option with less is not shown, unless the thesaurus spells it just so
UNLIKELY = 1e-20  # scales the share of such an option, so that it cannot break a tie that `top=1` would leave
LEAST_RUNNER_UP = 0.15  # of its entry's share
TRACE = 1e-30  # stands in for a share of 0, so that an entry's meanings can still be compared
BARRED = -(1 << 20)  # the score of a sense that a spelling cannot have


@dataclass(slots=True)
class _EntryTally:
    """An entry's share is the sum over its readings and meanings. It is shown with the likeliest of them."""

    contender: Contender
    listing: int = -1
    meaning: int = -1
    share: float = 0.0
    largest: float = -inf
    meanings: dict[int, float] = field(default_factory=dict)  # the share of each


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
                self._tally(tallies, judgement, contender, UNLIKELY * share, selection)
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
        for output, part, chances in self._meanings(judgement, contender, share, selection):
            if output.entry not in tallies and len(tallies) < MAX_MEANINGS:
                tallies[output.entry] = _EntryTally(contender)
            tally = tallies.get(output.entry)
            if tally is None or (tally.contender is not contender and tally.contender.option.flags & FIXED):
                continue
            tally.share += part
            if part > tally.largest:
                tally.largest, tally.contender, tally.listing = part, contender, output.listing
                tally.meaning = max(chances, key=chances.__getitem__)
            for meaning, chance in chances.items():
                tally.meanings[meaning] = tally.meanings.get(meaning, 0.0) + max(part, TRACE) * chance

    def _meanings(
        self, judgement: Judgement, contender: Contender, share: float, selection: Selection
    ) -> Iterator[tuple[Output, float, dict[int, float]]]:
        """Each output of an option, with its part of the option's share and the chance of each of its meanings."""
        outputs = contender.option.outputs
        if contender.option.flags & layout.OWN_SENSES:
            yield outputs[0], share, dict(enumerate(self._sense_chances(judgement, contender, selection)))
        elif len(outputs) == 1:
            yield outputs[0], share, {outputs[0].meaning: 1.0}
        else:
            # Each sense of the pivot votes for the meanings that it is aligned with.
            senses = self._sense_chances(judgement, contender, selection)
            votes = [reduce(add, map(mul, senses, out.affinities), 1e-3) for out in outputs]
            learned = odds_of([self._output_score(judgement, output, selection) for output in outputs])
            votes = list(map(mul, votes, learned))
            total = reduce(add, votes)
            for output, vote in zip(outputs, votes, strict=True):
                yield output, share * vote / total, {output.meaning: 1.0}

    def _output_score(self, judgement: Judgement, output: Output, selection: Selection) -> int:
        own, context = self._scorer.weights([output.key, output.class_key])
        gain = weigh(context, self._scorer.context(judgement, selection)) if context and selection.in_context else 0
        return weigh(own, judgement.case.attributes) + gain

    def _sense_chances(self, judgement: Judgement, contender: Contender, selection: Selection) -> list[float]:
        """The context is asked only about the senses that have a chance without it."""
        known = judgement.case.senses
        if contender.place not in known:
            known[contender.place] = self._senses_alone(contender, judgement.case.attributes)
        scores, rivals = known[contender.place]
        if len(rivals) > 1 and selection.in_context:
            scores, context = scores.copy(), self._scorer.context(judgement, selection)
            for place, weights in rivals:
                scores[place] += weigh(weights, context)
        odds = odds_of(scores)
        total = reduce(add, odds)
        return [each / total for each in odds]

    def _senses_alone(self, contender: Contender, attributes: Sequence[int]) -> SensesAlone:
        weights = list(map(self._scorer.weights, contender.option.sense_keys or [()]))
        barred = contender.option.barred if contender.option.senses else 0
        scores = [BARRED if barred >> at & 1 else weigh(own, attributes) for at, (own, _) in enumerate(weights)]
        least = max(scores) - HOPELESS_LAG
        rivals = [(at, context) for at, (_, context) in enumerate(weights) if scores[at] > least]
        return SensesAlone([score if score > least else BARRED for score in scores], rivals)


def _pick(tally: _EntryTally) -> Pick:
    option, shares = tally.contender.option, dict(sorted(tally.meanings.items()))  # C adds them in this order.
    total = reduce(add, shares.values())
    sense_confidence = max(1, _percent(shares.pop(tally.meaning) / total))  # JSON would leave out a 0.
    rivals = [meaning for meaning, share in shares.items() if share >= LEAST_RUNNER_UP * total]
    chances = _percent(tally.share), sense_confidence, max(rivals, key=shares.__getitem__, default=-1)
    return Pick(
        tally.listing, tally.meaning, *chances, tally.contender.place, option.ground, option.spelling, option.flags
    )


def _percent(share: float) -> int:
    return min(100, int(100 * share + 0.5))
