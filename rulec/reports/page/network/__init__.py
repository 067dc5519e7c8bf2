"""The network of collocations as a page, with the lines behind each word and each pair."""

from __future__ import annotations

import numpy as np

from rulec.errors import InputError
from rulec.files.atomic import check_writable, write_text
from rulec.files.text import StrPath
from rulec.link.linker import Linker
from rulec.reports.collocations.items import SOUGHT, PairedItems
from rulec.reports.collocations.pairs import PairColumns
from rulec.reports.collocations.search import Collocation, PairSearch
from rulec.reports.collocations.units import Unit
from rulec.reports.counting.columns import Documents, linked_words
from rulec.reports.linked import Names
from rulec.reports.page.figures import told_apart
from rulec.reports.page.network.drawing import FONT_SIZE, NetworkDrawing
from rulec.reports.page.network.lines import NetworkLines
from rulec.reports.page.network.selection import REPEATED, among_commonest, around_sought
from rulec.reports.page.rendering import render, table_note

_MOST_EDGES = 200  # More cannot be read on a page. From 500 nodes on, networkx would need scipy.


def collocations_page(
    linker: Linker,
    lines: Documents,
    path: StrPath,
    *,
    title: str = "the text",
    nodes: int = 90,
    edges: int = 60,
    word: str | None = None,
    class_: str | None = None,
    unit: str | None = None,
    window: int | None = None,
    depth: int | None = None,
    pos: Names = None,
    unlinked: bool = False,
    without: Names = (),
    min_count: int | None = None,
    sort: str = "log_likelihood",
    limit: int | None = None,
) -> list[Collocation]:
    """Write the page to `path`, and return the rows of `collocations`. `title` names the text.

    It draws the first `edges` rows among the `nodes` commonest words. With `word` or `class_`, up to half of the
    edges are its own, and the rest join its collocates.
    """
    if not (nodes >= 2 and 1 <= edges <= _MOST_EDGES):
        problem = f"a network cannot have {nodes:,} nodes and {edges:,} edges"
        raise InputError(problem, f"Give at least 2 nodes, and 1 to {_MOST_EDGES} edges")
    check_writable(path, kind="html")
    items = PairedItems(linker, word=word, class_=class_, depth=depth, pos=pos, unlinked=unlinked, without=without)
    search = PairSearch(items, Unit.named(unit, window), sort, min_count, limit)
    examples = NetworkLines(search.counter.unit.reach)
    for words in linked_words(linker, lines, glosses=True):
        examples.keep(words, *search.add(words))
    ranking = search.ranked()
    if items.query is None:
        shown = among_commonest(search, ranking, nodes, edges, light=bool(pos))
    else:
        shown = around_sought(search, ranking, nodes, edges)
    values = _figure(search, shown.pairs, examples)
    values |= {"title": title, "depth": depth, "unlinked": unlinked, "search": search, "ranking": ranking}
    values |= {"shown": shown, "repeated": REPEATED, "table": table_note(linker)}
    write_text(path, render("network.html", [linker], **values))
    return search.rows(ranking.pairs)


def _figure(search: PairSearch, drawn: PairColumns, examples: NetworkLines) -> dict[str, object]:
    if not len(drawn.times):
        return {"drawing": None}
    shown, ends = np.unique(np.column_stack([drawn.word, drawn.other]), return_inverse=True)
    pairs = [(one, other) for one, other in ends.reshape(-1, 2).tolist()]
    rows, frequencies = search.rows(drawn), search.counter.frequencies[shown].tolist()
    keys, hub = search.items.shown_keys(), 0 if shown[0] == SOUGHT else None
    names = told_apart([(*keys[item], search.items.readings.get(keys[item], "")) for item in map(int, shown)])
    drawing = NetworkDrawing(names, frequencies, pairs, [getattr(row, search.sort) for row in rows], hub)
    word_lines, pair_lines = examples.gathered(shown, drawn)
    values = {"drawing": drawing, "font_size": FONT_SIZE, "names": names, "frequencies": frequencies, "hub": hub}
    return values | {"rows": rows, "pairs": pairs, "word_lines": word_lines, "pair_lines": pair_lines}
