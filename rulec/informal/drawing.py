"""Lattices as an SVG picture, with the winning path marked."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from html import escape

from rulec.errors import InputError
from rulec.files.cells import fit_for_xml, visible
from rulec.informal.lattice import Lattice, LatticeNode
from rulec.informal.repair import Repairer
from rulec.japanese.pieces import pieces

MAX_CHARACTERS = 2000
"""Of all the texts together. A picture of more is too large to read."""

_CELL, _LANE, _BOX, _MARGIN = 96, 52, 42, 16  # pixels
_STYLE = """
    text { font: 15px sans-serif; text-anchor: middle; fill: #222 }
    .written { font-size: 22px } .note { font-size: 10px; fill: #555 } .title { text-anchor: start }
    .plain rect { fill: #f3f3f3; stroke: #bbb } .proposed rect { fill: #e3effc; stroke: #5b93d3 }
    .winner rect, .path { stroke: #c2410c; stroke-width: 3 }
"""


def draw_lattices(repairer: Repairer, texts: Iterable[str]) -> str:
    """The lattice of each suspect stretch of the texts, or of the whole text where nothing is suspect."""
    texts = list(texts)
    if sum(map(len, texts)) > MAX_CHARACTERS:
        raise InputError(f"cannot draw over {MAX_CHARACTERS:,} characters", "Give just the sentences that you study")
    parts, top, longest = [], _MARGIN, 4
    for text, lattice in (found for whole in texts for found in _lattices(repairer, whole)):
        cost, path = lattice.best()
        lanes = _lanes(lattice, path)
        parts.append(_text(_MARGIN, top + 14, f"{text} (path cost {cost:,.0f})", "title"))
        parts += [_text(_x(at + 0.5), top + 48, char, "written") for at, char in enumerate(text)]
        top += 62
        middle = top + _BOX / 2
        parts.append(f'<path class="path" d="M{_x(0) - 8} {middle}H{_x(len(text)) + 8}"/>')
        for number, lane in enumerate(lanes):
            parts += [_box(node, top + number * _LANE, winner=not number) for node in lane]
        top += len(lanes) * _LANE + _MARGIN
        longest = max(longest, len(text))
    size = f'width="{_x(longest) + _MARGIN}" height="{top}"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" {size}><style>{_STYLE}</style><rect {size} fill="white"/>'
    return "\n".join([head, *parts, "</svg>\n"])


def _lattices(repairer: Repairer, text: str) -> Iterator[tuple[str, Lattice]]:
    for _, piece in pieces(text):
        windows = [window for _, _, window in repairer.windows(piece)]
        yield from ((window.text, repairer.judge.lattice(window)) for window in windows)
        if not windows and piece.strip():
            yield piece, repairer.judge.model.lattice(piece)


def _lanes(lattice: Lattice, path: Sequence[LatticeNode]) -> list[list[LatticeNode]]:
    """The winning path, then the proposed words, then the others: the cheapest of each spelling at each place."""
    shown = {_identity(node) for node in path}
    lanes: list[list[LatticeNode]] = []
    nodes = (node for nodes in lattice.nodes.values() for node in nodes)
    for node in sorted(nodes, key=lambda node: (not _label(node), node.word.morpheme.unknown, node.cost)):
        if _identity(node) not in shown:
            shown.add(_identity(node))
            free = (lane for lane in lanes if all(node.end <= it.start or it.end <= node.start for it in lane))
            if lane := next(free, None):
                lane.append(node)
            else:
                lanes.append([node])
    return [list(path), *lanes]


def _identity(node: LatticeNode) -> tuple[float, float, str]:
    return node.start, node.end, node.word.morpheme.surface


def _label(node: LatticeNode) -> str:
    if node.mimetic:
        return f"mimetic {node.mimetic}"
    return "+".join(dict.fromkeys([candidate.rule for candidate in node.candidates] or node.rules))


def _box(node: LatticeNode, top: float, winner: bool) -> str:
    word, label = node.word.morpheme, _label(node)
    left, right = _x(node.start) + 4, _x(node.end) - 4
    note = label or ("unknown" if word.unknown else word.pos)
    return (
        f'<g class="{"proposed" if label else "plain"}{" winner" * winner}">'
        f'<rect x="{left}" y="{top}" width="{max(1, right - left)}" height="{_BOX}" rx="6"/>'
        + _text((left + right) / 2, top + 19, word.surface)
        + _text((left + right) / 2, top + 35, f"{note} {node.cost:.0f}", "note")
        + "</g>"
    )


def _x(offset: float) -> int:
    return round(_MARGIN + offset * _CELL)


def _text(x: float, y: float, content: str, kind: str = "word") -> str:
    return f'<text class="{kind}" x="{x}" y="{y}">{escape(fit_for_xml(visible(content)))}</text>'
