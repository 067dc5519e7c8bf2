"""Sudachi's synonym dictionary. A group is one entry, and its own class."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from rulec.files.tables import Row
from rulec.lexicon import SemanticClass
from rulec.thesauri.base import Thesaurus
from rulec.thesauri.collector import EntryCollector
from rulec.thesauri.forms import UnusableRow, bare_form
from rulec.thesauri.pos import PosNames

NOTICE = "Sudachi synonym dictionary, copyright Works Applications Co., Ltd., under the Apache License 2.0"

_FLAGS = re.compile(r"\d+,[12]?,[012]?,[\d/]*,\d?,\d?,\d?,(\(.*\))?")
_ESCAPE = re.compile(r"\\u((?![dD][89a-fA-F])[0-9a-fA-F]{4})")
_TARGET_ONLY, _WITHDRAWN, _MISUSE, _MISSPELLING = "1", "2", "4", "3"


def recognises(cells: Sequence[str]) -> bool:
    return len(cells) >= 9 and bool(cells[8] and _FLAGS.fullmatch(",".join(cells[:8])))


def load(path: str, rows: Iterable[Row]) -> Thesaurus:
    collector, pos_names = EntryCollector(), PosNames()
    kinds = {"1": pos_names["体言"].pos, "2": pos_names["用言"].pos, "": ()}

    def add(cells: list[str]) -> None:
        if not recognises(cells):
            raise UnusableRow("not a row of Sudachi synonyms")
        group, kind, expansion, _, usage, _, spelling, _, word = cells[:9]
        if expansion == _WITHDRAWN:
            raise UnusableRow("withdrawn by the dictionary's makers")
        form = bare_form(_ESCAPE.sub(lambda found: chr(int(found[1], 16)), word), "", kinds[kind])
        form = form._replace(
            irregular=usage == _MISUSE or spelling == _MISSPELLING, unmatched=expansion == _TARGET_ONLY
        )
        group = group.zfill(6)  # a spreadsheet drops the zeros
        collector.add(group, [form], classes=[SemanticClass(group, form.spelling)])

    collector.read(rows, add)
    return Thesaurus(path, "sudachi-synonyms", collector.entries(), NOTICE, collector.skipped)
