"""What a table holds for choosing among meanings: the keys of JMdict's senses, alignments, and a corpus's weights."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from rulec.compiler.senses import align_meanings, match_editions
from rulec.lexicon import Entry, Sense
from rulec.ranking.keys import SENSE_COUNT, Key, sense_key
from rulec.ranking.weights import Weights
from rulec.table.index import Alignment
from rulec.table.layout import KEYS_PER_SENSE, SCORE_UNIT
from rulec.thesauri import jmdict

_OUT_OF_USE = frozenset({"archaic", "obsolete", "rare", "obscure"})
AFFINITY_UNIT = 1000
_LAST_PLACE = 5  # Later senses are all as unlikely.


def sense_keys(pivots: Iterable[Entry], other_edition: bool) -> dict[str, list[int]]:
    """The keys of the senses of each pivot that has several.

    The weights belong to the embedded edition's senses, so those of another edition are matched to them by meaning.
    """
    several = [pivot for pivot in pivots if len(pivot.senses) > 1]
    spellings = {form.spelling for pivot in several for form in pivot.forms} if other_edition else ()
    embedded = {entry.id: entry for entry in jmdict.embedded_entries_spelled(sorted(spellings))} if spellings else {}
    found = {}
    for pivot in several:
        places: Sequence[int] = range(len(pivot.senses))
        if other_edition:
            places = match_editions(embedded[pivot.id], pivot) if pivot.id in embedded else [-1] * len(places)
        grammars = [_grammar(sense, pivot) for sense in pivot.senses]
        found[pivot.id] = [
            key
            for own, (place, sense, grammar) in enumerate(zip(places, pivot.senses, grammars, strict=True))
            for key in (
                sense_key(pivot.id, place) if place >= 0 else 0,
                Key.SENSE_GRAMMAR.of(grammar) if len(set(grammars)) > 1 else 0,
                Key.CONSTANT.of(f"sense {min(place if place >= 0 else own, _LAST_PLACE)}{_usage(sense)}"),
            )
        ]
    return found


def _grammar(sense: Sense, entry: Entry) -> str:
    return " ".join([*sorted(sense.pos or entry.pos), *["kana"] * ("usually kana" in sense.tags)])


def _usage(sense: Sense) -> str:
    if not _OUT_OF_USE.isdisjoint(sense.tags):
        return " old"
    return " tagged" if set(sense.tags) - {"usually kana"} else ""


def sense_shares(keys: Sequence[int], weights: Weights) -> list[float]:
    """How often each sense was labelled in training, smoothed toward the earlier senses."""
    by_place = _normalised([(place + 1) ** -1.5 for place in range(len(keys) // KEYS_PER_SENSE or 1)])
    counts = [math.expm1(weights.get(key, SENSE_COUNT) / SCORE_UNIT) for key in keys[::KEYS_PER_SENSE]] or [0]
    counted = _normalised([count + 3 * share for count, share in zip(counts, by_place, strict=True)])
    return [0.8 * one + 0.2 * other for one, other in zip(counted, by_place, strict=True)]


def _normalised(amounts: Sequence[float]) -> list[float]:
    return [amount / sum(amounts) for amount in amounts]


def alignments(
    entries: Sequence[Entry], twins: Sequence[Sequence[Entry]], pivots: Mapping[str, Sequence[int]], weights: Weights
) -> dict[tuple[str, str], Alignment]:
    rows: dict[tuple[str, str], list[list[int]]] = defaultdict(list)
    aligned = align_meanings(entries, twins, lambda pivot: sense_shares(pivots.get(pivot.id, ()), weights))
    for pivot, meanings in aligned.items():
        for entry, _, affinity in meanings if len(meanings) > 1 else ():
            rows[entries[entry].id, pivot].append([round(AFFINITY_UNIT * share) for share in affinity])
    return dict(rows)
