"""Every rule as a row of TSV or a line of JSON."""

from __future__ import annotations

from collections.abc import Iterator

from rulec.files.cells import tsv_row
from rulec.files.json_text import dumps
from rulec.link.linker import Linker
from rulec.reports.rules import list_rules

HEADER = tsv_row(("kind", "words", "reading", "pos", "rank", "ids", "spellings", "headwords", "confidence", "reasons"))


def tsv_rows(linker: Linker) -> Iterator[str]:
    for rule in list_rules(linker):
        targets = zip(*((target.id, target.spelling, target.headword) for target in rule.targets), strict=True)
        left = (rule.kind, " + ".join(rule.words), rule.reading, rule.pos, rule.rank)
        yield tsv_row([*left, *map(" + ".join, targets), rule.confidence, " ".join(rule.reasons)])


def jsonl_rows(linker: Linker) -> Iterator[str]:
    for rule in list_rules(linker):
        yield dumps(rule._asdict() | {"targets": [target._asdict() for target in rule.targets]}).decode() + "\n"
