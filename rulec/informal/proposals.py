"""The nodes that a lattice gains from candidates: every dictionary word that some set of changes would spell."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from rulec.informal import mimetics
from rulec.informal.candidates import Candidate
from rulec.informal.lattice import LatticeNode, Vertex
from rulec.informal.layout import WindowLayout
from rulec.informal.lexicons import Confirm, Lexicons
from rulec.informal.plausible import UNMARKED
from rulec.informal.pricing import SHREDDED, TO_HIRAGANA, TO_KATAKANA, Pricing
from rulec.informal.sounds import SoundChange, SoundChanges, in_script
from rulec.informal.windows import Window
from rulec.japanese.kana import to_hiragana, to_katakana, wide_digits

_MOST_CHANGES = 3  # in one word
_INNER_STEP = 1 / 4096  # between the vertices inside candidates
_FOREIGN_SOUND = re.compile("[ぁ-ん][ー〜～ぁぃぇぉ][ぁ-ん]")  # らーめん, ふぇあ
_AS_WRITTEN = SoundChange("")
_DROPPED = SoundChange("", first=False)


class _SpellingStep(NamedTuple):
    end: Vertex
    text: str
    change: SoundChange = _AS_WRITTEN
    candidate: Candidate | None = None


_Graph = defaultdict[Vertex, list[_SpellingStep]]


class Proposer:
    def __init__(self, lexicons: Lexicons, pricing: Pricing, method: str | None, confirm: Confirm | None) -> None:
        self._lexicons, self._pricing, self._method, self._confirm = lexicons, pricing, method, confirm
        self._sounds = SoundChanges(method or "")

    def nodes(self, window: Window, layout: WindowLayout) -> list[LatticeNode]:
        nodes = list(self._from_sources(window)) if window.candidates else []
        if layout.last_suspect >= 0:
            nodes += self._from_sounds(layout)
            nodes += self._from_mimetics(layout)
        return nodes

    def _from_sources(self, window: Window) -> Iterator[LatticeNode]:
        graph = _written(window.text)
        for candidate in window.candidates:
            vertex: Vertex = candidate.start
            # Each character gets an edge of its own, as the standard may be several words: 疲れ, た.
            for char in candidate.standard[:-1]:
                inner = candidate.start + len(graph) * _INNER_STEP
                graph[vertex].append(_SpellingStep(inner, char, _AS_WRITTEN, candidate))
                vertex = inner
                graph[vertex] = []
            last = candidate.standard[-1:]
            graph[vertex].append(_SpellingStep(candidate.end, last, _AS_WRITTEN if last else _DROPPED, candidate))
        for start in list(graph):
            for end, spelling, edges in self._walk(graph, start, len(window.text) + len(graph)):
                if candidates := tuple(dict.fromkeys(edge.candidate for edge in edges if edge.candidate)):
                    price = sum(candidate.cost for candidate in candidates if candidate.start >= start)
                    for word, cost, features in self._pricing.offers[spelling, (), frozenset()]:
                        yield LatticeNode(start, end, word, cost + price, candidates, features)
        for candidate in window.candidates:
            if candidate.standard.isdecimal():  # ②時: no dictionary lists every number
                model, digits = self._lexicons.model, candidate.standard
                for row in model.words[wide_digits(digits)] or model.unknown_words[digits]:
                    word = row._replace(morpheme=row.morpheme._replace(surface=digits, base=digits))
                    yield LatticeNode(candidate.start, candidate.end, word, word.cost + candidate.cost, (candidate,))

    def _from_sounds(self, layout: WindowLayout) -> list[LatticeNode]:
        text = layout.text
        nodes: list[LatticeNode] = []
        changes = list(self._sounds.undo(layout.padded, layout.may_change))
        views: dict[str, SoundChange | None] = {text: None}
        if self._method == "full":
            views.setdefault(to_hiragana(text), TO_HIRAGANA)
            if _FOREIGN_SOUND.search(text):
                views.setdefault(to_katakana(text), TO_KATAKANA)
        for view, swap in views.items():
            graph = _written(view)
            for start, end, standard, change in changes:
                if swap and change.rule in UNMARKED:
                    continue
                standard = in_script(standard, view, start)
                graph[start].append(
                    _SpellingStep(end, standard, change, Candidate(start, end, standard, "sound", change.rule))
                )
            for start in layout.starts:
                # A word in the other kana must start with a kana that changed.
                if start <= layout.last_suspect and not (swap and view[start] == text[start]):
                    nodes += self._words_from(start, graph, layout, view, swap)
        # If a span is a word as written, or with only its marks or script changed, no further change is tried on it.
        # So う〜ん is うーん, and not うん.
        for rules in [], ["wave"], [TO_HIRAGANA.rule]:
            kept = [node for node in nodes if [candidate.rule for candidate in node.candidates] == rules]
            if spans := {(node.start, node.end) for node in kept}:
                nodes = kept + [node for node in nodes if (node.start, node.end) not in spans]
        return nodes

    def _words_from(
        self, start: int, graph: _Graph, layout: WindowLayout, view: str, swap: SoundChange | None
    ) -> Iterator[LatticeNode]:
        # The published method applies each change to the text by itself.
        for vertex, spelling, edges in self._walk(graph, start, _MOST_CHANGES, mixed=self._method == "full"):
            end = int(vertex)
            if not layout.may_be_word(start, end) or (swap and not layout.may_swap(start, end, view)):
                continue
            changes = tuple([edge.change for edge in edges])
            candidates = tuple([edge.candidate for edge in edges if edge.candidate])
            if swap:
                changes += (swap,)
                candidates += (Candidate(start, end, view[start:end], "sound", swap.rule),)
            elif not changes and not (layout.may_cut(start) and layout.may_cut(end)):
                continue
            last = edges[-1].change if edges and edges[-1].end == end else None
            for word, cost, features in self._pricing.offers[
                spelling, changes or (SHREDDED,), layout.setting(start, end, last)
            ]:
                if changes or not self._confirm or self._confirm(word.morpheme):
                    yield LatticeNode(start, end, word, cost, candidates, features)

    def _walk(
        self, graph: _Graph, start: Vertex, most: int, mixed: bool = True
    ) -> Iterator[tuple[Vertex, str, tuple[_SpellingStep, ...]]]:
        """Yield (end, spelling, the changed edges) for each word that some path from `start` spells."""
        listings = self._lexicons.listings
        paths: list[tuple[Vertex, str, tuple[_SpellingStep, ...]]] = [(start, "", ())]
        while paths:
            vertex, so_far, changed = paths.pop()
            for edge in graph.get(vertex, ()):
                end, text, change, candidate = edge
                if candidate and (
                    not (change.later if so_far else change.first)
                    or len(changed) == most
                    or (changed and not _may_combine(changed[0].change, change, mixed))
                ):
                    continue
                spelling = so_far + text
                found = listings[spelling]
                if found is not None:
                    path = end, spelling, (*changed, edge) if candidate else changed
                    if found and change.last:
                        yield path
                    if change.earlier:
                        paths.append(path)

    def _from_mimetics(self, layout: WindowLayout) -> Iterator[LatticeNode]:
        text = layout.text
        places = [at for at in range(len(text) + 1) if layout.may_cut(at)]
        for start in places:
            for end in places:
                if start < end <= start + mimetics.LONGEST and layout.may_be_word(start, end):
                    quoted = text.startswith(("と", "って"), end)
                    # Nearly any kana fit some pattern, so the full method wants one that repeats or is used as one.
                    used_as_one = quoted and (
                        text[end - 1] in "っッりリんンー" or not layout.touches_unknown(start, end)
                    )
                    if self._method == "full" and not used_as_one and text.find(text[start], start + 2, end) < 0:
                        continue
                    for word, cost, features, pattern in self._pricing.mimetic_offers[text[start:end], quoted]:
                        yield LatticeNode(start, end, word, cost, (), features, pattern)


def _may_combine(first: SoundChange, later: SoundChange, mixed: bool) -> bool:
    if not mixed:
        return first == later
    return first.rule == later.rule or not (first.rule in UNMARKED or later.rule in UNMARKED)


def _written(text: str) -> _Graph:
    return defaultdict(list, {at: [_SpellingStep(at + 1, char)] for at, char in enumerate(text)})
