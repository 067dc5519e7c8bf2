"""The heat map of words or classes by group, with the lines behind each cell."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from rulec.files.atomic import check_writable, write_text
from rulec.files.text import StrPath
from rulec.reports.counting.items import ClassItems
from rulec.reports.groups import SIGNIFICANT, GroupComparison, GroupCounts, TestedItem
from rulec.reports.groups.independence import CHI_SQUARE, adjusted_residuals
from rulec.reports.groups.respondents import BLANK, Respondents
from rulec.reports.page.example_lines import ExampleLine, ExampleLines
from rulec.reports.page.figures import text_width
from rulec.reports.page.rendering import render

# One printed page has room for these.
_ROWS, _MOST_ROWS, _MOST_GROUPS = 25, 40, 12
_SMALL_GROUP = 5  # Where not all groups fit, those of fewer respondents take no room.
_EXAMPLES = 3  # for each cell
_FEW, _FEW_EXPECTED = 3, 2  # A cell below both gets no colour, since one respondent could make it dark.
_MARKED, _DARKEST = 1.96, 4  # residuals
_WHITE, _ABOVE, _BELOW = np.array([(255, 255, 255), (240, 140, 50), (100, 165, 225)])
# In pixels. A phone shows the labels and about this width of cells without scrolling.
_FONT, _WIDEST_LABEL, _NARROWEST_CELL, _ALL_CELLS = 12, 190, 48, 300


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
    counts, filters = comparison.counts, comparison.filters
    respondents, info = counts.respondents, counts.linker.info
    drawn = comparison.tested[: min(filters.limit or _ROWS, _MOST_ROWS)]
    groups = _groups(respondents)
    lines = _example_lines(counts, drawn)
    rows = [_row(counts, *each, groups, lines) for each in zip(drawn, _labels(comparison, len(drawn)), strict=True)]
    widest_label = max((text_width(row.label, _FONT) for row in rows), default=0)
    widest_name = max(text_width(group.name, _FONT) for group in groups.values())
    page = render(
        "heat_map.html",
        title=title,
        by=by,
        noun="class" if isinstance(counts.items, ClassItems) else "word",
        rows=rows,
        groups=list(groups.values()),
        respondents=respondents,
        tested=len(comparison.tested),
        differing=sum(each.p_adjusted < SIGNIFICANT for each in comparison.tested),
        filters=filters,
        limits={"significant": SIGNIFICANT, "few": _FEW, "few_expected": _FEW_EXPECTED, "marked": _MARKED},
        legend=[(residual, _colour(residual)) for residual in range(-_DARKEST, _DARKEST + 1)],
        label_width=round(min(widest_label, _WIDEST_LABEL)) + 10,
        cell_width=round(max(_NARROWEST_CELL, min(widest_name + 8, _ALL_CELLS / len(groups)))),
        info=info,
        notices=info["notices"],
    )
    write_text(path, page)


def _groups(respondents: Respondents) -> dict[int, _HeatGroup]:
    """Those that are drawn, by number."""
    sizes = respondents.sizes
    largest = np.argsort(-sizes, kind="stable")[:_MOST_GROUPS]
    if len(sizes) > _MOST_GROUPS and sizes[largest[1]] >= _SMALL_GROUP:
        largest = largest[sizes[largest] >= _SMALL_GROUP]
    return {at: _HeatGroup(respondents.groups[at] or BLANK, int(sizes[at])) for at in sorted(largest.tolist())}


def _labels(comparison: GroupComparison[Any], size: int) -> list[str]:
    """Words that are spelled alike are told apart by their readings, or else by their ids."""
    firsts = comparison.rows[:: len(comparison.counts.respondents.groups)][:size]
    labels = []
    for row in firsts:
        alike = [other for other in firsts if other[1] == row[1] and other is not row]
        reading = getattr(row, "reading", "")
        is_telling = reading and all(other.reading != reading for other in alike)
        labels.append(f"{row[1]} ({reading if is_telling else row.id or 'no entry'})" if alike and row[1] else row[1])
    return [label or row.id for label, row in zip(labels, firsts, strict=True)]


def _example_lines(counts: GroupCounts, drawn: Sequence[TestedItem]) -> ExampleLines:
    """Only now is it known which items need lines, so the text is linked again."""
    lines, items = ExampleLines(_EXAMPLES), [each.item for each in drawn]
    for words, hits, groups in counts.hits():
        wanted = np.isin(hits.item, items)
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
