"""The rows of a survey that have text, each in its group."""

from __future__ import annotations

import unicodedata
import warnings
from collections.abc import Iterable, Sequence
from itertools import islice, zip_longest

import numpy as np

from rulec.errors import InputError
from rulec.files.records import as_cell
from rulec.reports.groups.order import in_natural_order

MAX_GROUPS = 200
BLANK = "(blank)"  # what messages and pages call the group that has no value

_NAMED = 8  # groups in a message
_MISSING = object()


class Respondents:
    """It reads all the rows at once, so that a wrong column is refused before any text is linked."""

    def __init__(self, documents: Iterable[object], groups: Iterable[object], only: Sequence[object]) -> None:
        self.texts: list[list[str]] = []
        self.without_text = 0
        self.is_subset = bool(only)
        wanted = list(dict.fromkeys(map(_value, [only] if isinstance(only, str) else only)))
        values, seen = [], set()
        for document, group in zip_longest(documents, groups, fillvalue=_MISSING):
            if document is _MISSING or group is _MISSING:
                raise InputError("there are not as many groups as documents", "Give the group of each document")
            if (value := _value(group)) not in wanted and wanted:
                continue
            seen.add(value)
            if len(seen) > MAX_GROUPS:
                remedy = "Give --by a column with a few values, such as an age band, or choose some with --group"
                raise InputError(f"there are more than {MAX_GROUPS} groups to compare", remedy)
            if texts := _texts(document):
                self.texts.append(texts)
                values.append(value)
            else:
                self.without_text += 1
        if absent := [value for value in wanted if value not in seen]:
            raise InputError(f"no row is in the group {_some(absent)}", "Write it as the file does")
        answered = set(values)
        self.groups = [value for value in wanted or in_natural_order(seen) if value in answered]
        if len(self.groups) < 2:
            problem = f"every row with text is in one group, {_some(self.groups)}" if values else "no row has any text"
            raise InputError(problem, "Groups are compared with each other, so at least two must have text")
        if silent := in_natural_order(seen - answered):
            warnings.warn(f"these groups have no text, and are left out: {_some(silent)}.", stacklevel=3)
        numbers = {value: number for number, value in enumerate(self.groups)}
        self.group_of = np.array([numbers[value] for value in values])
        self.sizes = np.bincount(self.group_of)


def _value(group: object) -> str:
    return unicodedata.normalize("NFC", as_cell(group).strip())


def _texts(document: object) -> list[str]:
    """Those that are not blank. A data frame has NaN for an empty cell."""
    cells = document if isinstance(document, Iterable) and not isinstance(document, str) else [document]
    return [text for text in map(as_cell, cells) if text.strip()]


def _some(values: Sequence[str]) -> str:
    named = ", ".join(repr(value[:30]) if value else BLANK for value in islice(values, _NAMED))
    return named + f" and {len(values) - _NAMED} more" * (len(values) > _NAMED)
