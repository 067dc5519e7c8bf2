"""The heat map of words or classes by group, with the lines behind each cell."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from rulec.files.atomic import check_writable, write_text
from rulec.files.text import StrPath
from rulec.link.linker import Linker
from rulec.reports.groups.comparison import SIGNIFICANT, GroupClass, GroupComparison, GroupCounts, TestedItem
from rulec.reports.groups.independence import CHI_SQUARE, adjusted_residuals
from rulec.reports.groups.respondents import BLANK, Respondents
from rulec.reports.linked import GRAMMAR_POS, linked_lines, with_pos
from rulec.reports.page.example_lines import ExampleLine, ExampleLines
from rulec.reports.page.figures import filled, fitted, text_width, told_apart
from rulec.reports.page.rendering import counting_note, render, table_note

# One printed page has room for these.
_ROWS, _MOST_ROWS, _MOST_GROUPS = 25, 40, 12
_SMALL_GROUP = 5  # Where not all groups fit, those of fewer respondents take no room.
_EXAMPLES = 3  # for each cell
_FEW, _FEW_EXPECTED = 3, 2  # A cell below both gets no colour, since one respondent could make it dark.
_MARKED, _DARKEST = 1.96, 4  # residuals
_WHITE, _ABOVE, _BELOW = np.array([(255, 255, 255), (240, 140, 50), (100, 165, 225)])
# In pixels. A phone shows the labels and about this width of cells without scrolling.
_FONT, _WIDEST_LABEL, _NARROWEST_CELL, _ALL_CELLS = 12, 190, 48, 300
_HEADING_FONT, _HEADING_GAP, _WIDEST_WORD = 11, 12, 55
_HEADING_LINES, _LONGEST_HEADING = 5, 200  # The second is in characters.
_OPENING = tuple("(（「[【")


class _HeatGroup(NamedTuple):
    name: str
    size: int


class _HeatCell(NamedTuple):
    group: _HeatGroup
    documents: int
    share: float
    colour: str
    mark: str
    lines: Sequence[ExampleLine]


class _HeatRow(NamedTuple):
    label: str
    id: str
    documents: int
    p_adjusted: float
    is_significant: bool
    has_small_counts: bool
    cells: list[_HeatCell]


def heat_map_page(
    comparison: GroupComparison[Any], path: StrPath, *, title: str = "the survey", by: str = "group"
) -> None:
    """Draw the first rows of `words_by_group` or `classes_by_group`. `title` names the text, and `by` its groups."""
    check_writable(path, kind="html")
    counts, filters, of_classes = comparison.counts, comparison.filters, comparison.row_type is GroupClass
    respondents, linker = counts.respondents, counts.linker
    drawn = comparison.tested[: min(filters.limit or _ROWS, _MOST_ROWS)]
    groups = _groups(respondents)
    lines = _example_lines(counts, drawn)
    fields = [comparison.labels[each.item] for each in drawn]
    labels = told_apart([(own[0], own[1], "" if of_classes else own[2]) for own in fields])
    rows = [_row(counts, *each, groups, lines) for each in zip(drawn, labels, strict=True)]
    widest_label = max((text_width(row.label, _FONT) for row in rows), default=0)
    cell_width, headings = _headings(linker, [group.name for group in groups.values()])
    page = render(
        "heat_map.html",
        [linker],
        title=title,
        by=by,
        noun="class" if of_classes else "word",
        rows=rows,
        groups=list(groups.values()),
        respondents=respondents,
        tested=len(comparison.tested),
        differing=sum(each.p_adjusted < SIGNIFICANT for each in comparison.tested),
        filters=filters,
        limits={"significant": SIGNIFICANT, "few": _FEW, "few_expected": _FEW_EXPECTED, "marked": _MARKED},
        legend=[(residual, _colour(residual)) for residual in range(-_DARKEST, _DARKEST + 1)],
        label_width=round(min(widest_label, _WIDEST_LABEL)) + 10,
        cell_width=cell_width,
        headings=headings,
        table=table_note(linker),
        counting=counting_note(bool((counts.weights < counts.counts).any())) if of_classes else "",
    )
    write_text(path, page)


def _groups(respondents: Respondents) -> dict[int, _HeatGroup]:
    """Those that are drawn, by number."""
    sizes = respondents.sizes
    largest = np.argsort(-sizes, kind="stable")[:_MOST_GROUPS]
    if len(sizes) > _MOST_GROUPS and sizes[largest[1]] >= _SMALL_GROUP:
        largest = largest[sizes[largest] >= _SMALL_GROUP]
    return {at: _HeatGroup(respondents.groups[at] or BLANK, int(sizes[at])) for at in sorted(largest.tolist())}


def _headings(linker: Linker, names: Sequence[str]) -> tuple[int, list[list[str]]]:
    """The width of a cell, and the lines of each name. They break between words: その他 + 家族."""
    names, cut = [name[:_LONGEST_HEADING] for name in names], []
    for name, findings in linked_lines(linker, names):
        words = (found for found, pos in with_pos(findings) if pos not in GRAMMAR_POS)
        starts = {found.start - name.endswith(_OPENING, 0, found.start) for found in words}
        cut.append([name[start:end] for start, end in pairwise(sorted({0, *starts, len(name)}))])
    widest_name = max(text_width(name, _HEADING_FONT) for name in names)
    widest_word = max(text_width(word, _HEADING_FONT) for words in cut for word in words)
    room = max(min(widest_name, _ALL_CELLS / len(names) - _HEADING_GAP), min(widest_word, _WIDEST_WORD))
    room = math.ceil(max(room, _NARROWEST_CELL - _HEADING_GAP))
    headings = [list(filled(words, room, _HEADING_FONT)) for words in cut]
    for lines in headings:
        if len(lines) > _HEADING_LINES:
            lines[_HEADING_LINES - 1 :] = [fitted("".join(lines[_HEADING_LINES - 1 :]), room, _HEADING_FONT)]
    return room + _HEADING_GAP, headings


def _example_lines(counts: GroupCounts, drawn: Sequence[TestedItem]) -> ExampleLines:
    """Only now is it known which items need lines, so the text is linked again."""
    lines, items = ExampleLines(_EXAMPLES), [each.item for each in drawn]
    for words, hits in counts.items.read(counts.linker, counts.respondents.texts):
        wanted, groups = np.isin(hits.item, items), counts.respondents.group_of[words.document[hits.word]]
        lines.add(words, (hits.item * len(counts.respondents.groups) + groups)[wanted], hits.word[wanted])
    return lines


def _row(
    counts: GroupCounts, tested: TestedItem, label: str, groups: dict[int, _HeatGroup], lines: ExampleLines
) -> _HeatRow:
    documents, sizes = counts.documents[tested.item], counts.respondents.sizes
    is_few = (documents < _FEW) & (sizes * documents.sum() / sizes.sum() < _FEW_EXPECTED)
    residuals = np.where(is_few, 0, adjusted_residuals(documents, sizes))
    is_significant, cells = tested.p_adjusted < SIGNIFICANT, []
    for at, group in groups.items():
        used, residual = int(documents[at]), float(residuals[at])
        mark = ("▲" if residual > 0 else "▽") * (is_significant and abs(residual) > _MARKED)
        own_lines = lines.of(tested.item * len(sizes) + at)
        cells.append(_HeatCell(group, used, 100 * used / group.size, _colour(residual), mark, own_lines))
    item_id, is_small = counts.items.keys[tested.item][0], tested.test.test != CHI_SQUARE
    return _HeatRow(label, item_id, int(documents.sum()), tested.p_adjusted, is_significant, is_small, cells)


def _colour(residual: float) -> str:
    depth = min(abs(residual) / _DARKEST, 1)
    mixed = _WHITE + depth * ((_ABOVE if residual > 0 else _BELOW) - _WHITE)
    return "#" + bytes(mixed.round().astype(int).tolist()).hex()
