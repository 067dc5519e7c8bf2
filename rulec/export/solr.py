"""A synonyms file, as Solr, Elasticsearch and OpenSearch read it."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from rulec.export.equivalents import spelling
from rulec.reports.rules import Rule

_SPECIAL = re.compile(r"[\\,=#]")


def comment(info: Mapping[str, Any]) -> str:
    origin = f"Spellings in {info['analyzer']['name']} of the words of {info['thesaurus']['name']}, by rulec."
    return "".join(f"# {' '.join(line.split())}\n" for line in (origin, *info["notices"]))


def rows(rules: Iterable[Rule]) -> Iterator[str]:
    """Each headword with its other spellings, and then each split word mapped to itself and its parts."""
    groups: dict[str, list[str]] = defaultdict(list)
    splits = []
    for rule in rules:
        if len(rule.targets) > 1:
            word = _term([spelling(rule)])
            splits.append(f"{word} => {word}, {_term(target.spelling for target in rule.targets)}\n")
        else:
            # A merge is also given as it is cut, for tokens that come from the analyzer.
            groups[_term([rule.targets[0].headword])] += [_term([spelling(rule)]), _term(rule.words)]
    yield from (", ".join(dict.fromkeys([headword, *groups[headword]])) + "\n" for headword in sorted(groups))
    yield from splits


def _term(words: Iterable[str]) -> str:
    return _SPECIAL.sub(r"\\\g<0>", " ".join(" ".join(words).split()))
