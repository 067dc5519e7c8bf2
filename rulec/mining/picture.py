"""One word's corner of the graph, as SVG: standard forms on the left, and variants by their distance from them."""

from __future__ import annotations

import difflib
from collections.abc import Iterator, Sequence
from html import escape

import networkx as nx

from rulec.errors import InputError
from rulec.files.atomic import write_text
from rulec.files.text import StrPath
from rulec.informal.variants import Pair
from rulec.mining.propagation import Graph

MAX_DRAWN = 60
_FONT, _BOX, _ROW, _GAP, _MARGIN = 15, 26, 34, 90, 20
_FILLS = {"standard": "#bfe3c6", "paired": "#d6e6fa", "not paired": "#eeeeee"}


def draw(graph: Graph, pairs: Sequence[Pair], word: str, path: StrPath) -> None:
    if word not in graph:
        similar = difflib.get_close_matches(word[:30], graph, n=3, cutoff=0.5)
        remedy = f"Try {', '.join(similar)}" if similar else "Choose a word from the pairs"
        raise InputError(f"{word[:30]} has no neighbour in the graph, so there is nothing to draw", remedy)
    hops = nx.single_source_shortest_path_length(graph.to_undirected(as_view=True), word)
    shown = sorted(hops, key=lambda node: (hops[node], -graph.nodes[node]["count"], node))[:MAX_DRAWN]
    write_text(path, "\n".join(_svg(graph, shown, {pair.variant for pair in pairs}, word)) + "\n")


def _columns(graph: Graph, shown: list[str]) -> list[list[str]]:
    roots = [node for node in shown if graph.nodes[node]["standard"]] or shown[:1]
    depth = nx.multi_source_dijkstra_path_length(graph.subgraph(shown).to_undirected(), roots)
    columns: list[list[str]] = [[] for _ in range(int(max(depth.values())) + 1)]
    for node in shown:
        columns[int(depth[node])].append(node)
    return columns


def _svg(graph: Graph, shown: list[str], paired: set[str], word: str) -> Iterator[str]:
    columns = _columns(graph, shown)
    box = _FONT * max(map(len, shown)) + 64
    rows = max(map(len, columns))
    place = {
        node: (_MARGIN + across * (box + _GAP), 2 * _MARGIN + _ROW * (1 + down + (rows - len(column)) / 2))
        for across, column in enumerate(columns)
        for down, node in enumerate(column)
    }
    width, height = max(520, len(columns) * (box + _GAP) + _MARGIN), 3 * _MARGIN + _ROW * (rows + 1)
    yield f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}"'
    yield f' font-family="sans-serif" font-size="{_FONT}" lang="ja"><title>Variants around {escape(word)}</title>'
    yield '<rect width="100%" height="100%" fill="white"/>'
    yield '<marker id="tip" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="8" markerHeight="8" orient="auto"'
    yield ' markerUnits="userSpaceOnUse"><path d="M0 0 8 4 0 8z" fill="#667"/></marker>'
    for number, (meaning, fill) in enumerate(_FILLS.items()):
        x = _MARGIN + 110 * number
        yield f'<rect x="{x}" y="{_MARGIN}" width="14" height="14" rx="3" fill="{fill}" stroke="#889"/>'
        yield f'<text x="{x + 20}" y="{_MARGIN + 12}" font-size="12">{meaning}</text>'
    yield f'<text x="{_MARGIN + 330}" y="{_MARGIN + 12}" font-size="12">numbers are counts</text>'
    for node in shown:
        for other, edge in graph[node].items():
            if other != node and other in place:
                yield f'<path d="{_curve(place[node], place[other], box)}" fill="none" stroke="#667" opacity=".6"'
                yield f' stroke-width="{0.5 + 3 * edge["p"]:.1f}" marker-end="url(#tip)">'
                yield f"<title>{escape(node)} → {escape(other)}: p = {edge['p']:.2f}</title></path>"
    for node, (left, y) in place.items():
        kind = "paired" if node in paired else "standard" if graph.nodes[node]["standard"] else "not paired"
        yield f'<rect x="{left}" y="{y - _BOX / 2}" width="{box}" height="{_BOX}" rx="6" fill="{_FILLS[kind]}"'
        yield f' stroke="#445" stroke-width="{2.5 if node == word else 0.6}"/>'
        yield f'<text x="{left + 8}" y="{y + 5}">{escape(node)}</text>'
        yield f'<text x="{left + box - 6}" y="{y + 4}" font-size="11" text-anchor="end" fill="#556">'
        yield f"{graph.nodes[node]['count']:,}</text>"
    yield "</svg>"


def _curve(start: tuple[int, float], end: tuple[int, float], box: int) -> str:
    (x1, y1), (x2, y2) = start, end
    if x1 == x2:
        bulge = x1 + box + _GAP / 2
        return f"M{x1 + box} {y1} C{bulge} {y1} {bulge} {y2} {x2 + box} {y2}"
    x1, x2 = (x1, x2 + box) if x1 > x2 else (x1 + box, x2)
    return f"M{x1} {y1} C{(x1 + x2) / 2} {y1} {(x1 + x2) / 2} {y2} {x2} {y2}"
