"""Choosing repairs: every candidate joins the analyzer's own words in a lattice, and the cheapest path wins."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, chain
from typing import NamedTuple

from rulec.informal.candidates import Candidate, Repair
from rulec.informal.costs import Costs
from rulec.informal.lattice import EDGE, DictionaryRow, Lattice, LatticeNode
from rulec.informal.layout import WindowLayout
from rulec.informal.letters import is_unknown_kana
from rulec.informal.lexicons import Confirm, Lexicons
from rulec.informal.pricing import SHREDDED, Pricing
from rulec.informal.proposals import Proposer
from rulec.informal.shreds import without_shreds
from rulec.informal.windows import Window
from rulec.lexicon import Morpheme
from rulec.memo import Memo

_MEMO_SIZE = 5_000
# MeCab charges an unknown word the same at any length, so す + ぐにいっぱいになる beats five real words.
# This much for each kana lets the real words win.
_UNKNOWN_KANA_COST = 3000


class Verdict(NamedTuple):
    morphemes: tuple[Morpheme, ...]
    repairs: tuple[Repair, ...]  # with offsets into the window, and no scores yet
    cost: float  # of the path


class Judge:
    """`verdicts[window]` is None when the plain analysis stands."""

    def __init__(self, lexicons: Lexicons, costs: Costs, method: str | None, confirm: Confirm | None) -> None:
        self.model, self._vocabulary, self._full = lexicons.model, lexicons.vocabulary, method == "full"
        self._proposer = Proposer(lexicons, Pricing(lexicons, costs, method), method, confirm)
        self.verdicts = Memo(self._decide, _MEMO_SIZE)
        self._plain_costs = Memo(self._plain_cost, _MEMO_SIZE)
        self.contexts = Memo(self._context, _MEMO_SIZE)

    def lattice(self, window: Window) -> tuple[Lattice, list[LatticeNode]]:
        """The window's lattice, and those of its nodes that MeCab would not make."""
        layout = WindowLayout(window)
        proposed = self._proposer.nodes(window, layout)
        return self._merge(window, layout, proposed), proposed

    def _merge(self, window: Window, layout: WindowLayout, proposed: Sequence[LatticeNode]) -> Lattice:
        lattice = Lattice(self.model.matrix, len(window.text), window.before, window.after)
        self.model.fill(lattice, window.text, range(len(window.text)) if window.candidates else layout.starts)
        if self._full and layout.touches_unknown(0, len(window.text)):
            for node in chain.from_iterable(lattice.nodes.values()):
                if is_unknown_kana(node.word.morpheme):
                    node.cost += _UNKNOWN_KANA_COST * (node.end - node.start)
        lattice.add(proposed)
        return lattice

    def _context(self, neighbour: Morpheme | None) -> tuple[DictionaryRow, ...]:
        """How the token beside a window connects. Its spelling is left out, so that more windows are alike."""
        rows = self.model.rows_of[neighbour] if neighbour else EDGE
        least = min(word.cost for word in rows)
        return tuple(word._replace(cost=word.cost - least, morpheme=EDGE[0].morpheme) for word in rows)

    def _decide(self, window: Window) -> Verdict | None:
        layout = WindowLayout(window)
        proposed = self._proposer.nodes(window, layout)
        if not proposed and not self._full:
            return None
        cost, path = self._merge(window, layout, proposed).best()
        is_recut = False
        if self._full:
            best, path = path, without_shreds(path, layout, self._vocabulary)
            is_recut = path != best or layout.touches_unknown(0, len(window.text))
        if not is_recut and not any(node.candidates or node.features for node in path):
            return None
        verdict = read_path(window, path, cost)
        return verdict if verdict.morphemes != window.morphemes else None

    def repairs(self, window: Window) -> list[Repair]:
        """The repairs of a window with their scores, which take a second lattice that linking does not need."""
        verdict = self.verdicts[window]
        if not verdict or not verdict.repairs:
            return []
        score = self._plain_costs[window] - verdict.cost
        return [repair._replace(score=score) for repair in verdict.repairs]

    def _plain_cost(self, window: Window) -> float:
        lattice = Lattice(self.model.matrix, len(window.morphemes), window.before, window.after)
        for at, morpheme in enumerate(window.morphemes):
            lattice.add(LatticeNode(at, at + 1, word, word.cost) for word in self.model.rows_of[morpheme])
        return lattice.best()[0]


def read_path(window: Window, path: Sequence[LatticeNode], cost: float) -> Verdict:
    """The morphemes and repairs that a path stands for."""
    morphemes: list[Morpheme] = []
    repairs = []
    group: list[LatticeNode] = []
    starts = accumulate((len(morpheme.surface) for morpheme in window.morphemes), initial=0)
    plain = {(start, start + len(m.surface)): m for start, m in zip(starts, window.morphemes, strict=False)}
    for node in path:
        group.append(node)
        if node.end % 1:
            continue  # inside a candidate of several words
        start, end = int(group[0].start), int(node.end)
        written = window.text[start:end]
        if not (node.candidates or node.features):
            morphemes.append(node.word.morpheme)
        elif not (node.candidates or node.mimetic) and (start, end) in plain:
            morphemes.append(plain[start, end])  # listed, and not shredded after all
        else:
            candidates = tuple(dict.fromkeys(candidate for part in group for candidate in part.candidates))
            source, rule = _credit(node, candidates)
            standard = "".join(part.word.morpheme.surface for part in group)
            morphemes += share_out(written, [part.word.morpheme for part in group], rule)
            if standard != written:
                repairs.append(Repair(start, end, standard, source, rule, 0, candidates))
        group = []
    return Verdict(tuple(morphemes), tuple(repairs), cost)


def _credit(node: LatticeNode, candidates: Sequence[Candidate]) -> tuple[str, str]:
    if node.mimetic:
        return "mimetic", f"mimetic {node.mimetic}"
    if not candidates:
        return "sound", SHREDDED.rule
    return candidates[0].source, "+".join(dict.fromkeys(candidate.rule for candidate in candidates))


def share_out(written: str, words: Sequence[Morpheme], rule: str) -> list[Morpheme]:
    """Give each standard word its part of the written text: つかり and たーー to 疲れ and た."""
    starts = [0]
    for word in words[1 : len(written)]:
        latest = len(written) - (min(len(words), len(written)) - len(starts))
        found = written.find(word.surface[0], starts[-1] + 1, latest + 1)
        starts.append(found if found > 0 else min(starts[-1] + len(words[len(starts) - 1].surface), latest))
    standards = [word.surface for word in words]
    standards[len(starts) - 1 :] = ["".join(standards[len(starts) - 1 :])]  # more words than characters
    return [
        word._replace(surface=written[start:end], standard=standard, repair=rule)
        for word, standard, start, end in zip(words, standards, starts, [*starts[1:], len(written)], strict=False)
    ]
