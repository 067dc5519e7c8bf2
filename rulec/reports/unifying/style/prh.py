"""The plain rules of a prh.yml: those that need no regular expression."""

from __future__ import annotations

import re
import warnings
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from rulec.errors import InputError
from rulec.files.text import is_regular_file
from rulec.reports.unifying.style.rules import HAS_LETTER, MAX_SPELLING, StyleRule
from rulec.reports.unifying.style.yaml_tree import YamlValue, read_yaml

MAX_FILES = 100  # that one prh.yml imports, at any depth

_SHORTEST_KEPT = 3  # characters; a shorter text, such as こと, is part of too many phrases
_REGEX = re.compile(r"/.*/[gimy]*").fullmatch


class _PrhRule(NamedTuple):
    expected: str
    patterns: tuple[str, ...]
    file: str
    line: int


def prh_rules(text: str, file: str, read: Callable[[str], str]) -> list[StyleRule]:
    """`read` gives the text of an imported file. One warning counts the rules that are skipped."""
    given = _Importer(read).rules(text, file, follow=True)
    rules, skipped, in_part = [], Counter[str](), 0
    for each in given:
        wrong = tuple(dict.fromkeys(pattern for pattern in each.patterns if _is_plain(pattern, each.expected)))
        if reason := _reason_to_skip(each, wrong):
            skipped[reason] += 1
            # prh would undo a change to the text that it asks for.
            if _is_word(each.expected) and len(each.expected) >= _SHORTEST_KEPT:
                rules.append(StyleRule(each.expected, each.file, each.line, leave=True, from_prh=True))
        else:
            in_part += any(map(_REGEX, each.patterns))
            rules.append(StyleRule(each.expected, each.file, each.line, wrong, from_prh=True))
    if skipped or in_part:
        reasons = ", ".join(f"{times:,} {reason}" for reason, times in skipped.most_common())
        counted = f"skipped {skipped.total():,} of {len(given):,} rules" + f" ({reasons})" * bool(reasons)
        rest = f", and the regular expressions of {in_part:,} more" * bool(in_part)
        warnings.warn(f"{file}: {counted}{rest}.", stacklevel=1)
    return rules


def _is_plain(pattern: str, expected: str) -> bool:
    return pattern != expected and not _REGEX(pattern) and _is_word(pattern)


def _is_word(text: str) -> bool:
    return bool(HAS_LETTER(text)) and len(text) <= MAX_SPELLING and text == text.strip() and text.isprintable()


def _reason_to_skip(rule: _PrhRule, wrong: Sequence[str]) -> str:
    if (not wrong and any(map(_REGEX, rule.patterns))) or re.search(r"\$\d", rule.expected):
        return "with a regular expression"
    if not _is_word(rule.expected) or (not wrong and set(rule.patterns) - {rule.expected}):
        return "not about a word"
    return "with nothing to match" if rule.patterns and not wrong else ""


class _Importer:
    def __init__(self, read: Callable[[str], str]) -> None:
        self._read = read
        self._seen: set[Path] = set()

    def rules(self, text: str, file: str, *, follow: bool) -> list[_PrhRule]:
        """As in prh, an imported rule is dropped if an earlier one has the same `expected`."""
        self._seen.add(Path(file).resolve())
        root = read_yaml(text, file)
        if not (root.has("rules") or root.has("imports") or root.has("version")):
            remedy = "A prh.yml has a list under `rules:`. Give a list of words another extension, such as .txt"
            raise InputError("this is not a prh.yml", remedy, file)
        rules = [_prh_rule(each) for each in root["rules"].items()]
        for source in root["imports"].items() if follow else ():
            taken = {rule.expected for rule in rules}
            rules += [rule for rule in self._imported(source) if rule.expected not in taken]
        return rules

    def _imported(self, source: YamlValue) -> Iterator[_PrhRule]:
        name = (source["path"] if source.is_mapping else source).text()
        path = Path(source.file).parent / name
        if not is_regular_file(path):
            raise source.fault(f"cannot find the imported file {name!r}", "Its path starts from this file's folder")
        if path.resolve() in self._seen:
            return
        if len(self._seen) > MAX_FILES:
            raise source.fault(f"more than {MAX_FILES} files are imported", "Join some of them")
        ignored = source["ignoreRules"].items()
        expected = {each["expected"].text() for each in ignored}
        patterns = {_unescaped((each["pattern"] if each.is_mapping else each).text()) for each in ignored}
        follow = source["disableImports"].text().lower() != "true"
        for rule in self.rules(self._read(str(path)), str(path), follow=follow):
            if rule.expected not in expected and _unescaped("|".join(rule.patterns) or rule.expected) not in patterns:
                yield rule


def _prh_rule(value: YamlValue) -> _PrhRule:
    if not value.is_mapping:
        return _PrhRule(value.text(), (), value.file, value.line)
    if not value.has("expected"):
        raise value.fault("this rule has no `expected`", "Add the preferred spelling, and check the indentation")
    patterns = tuple(each.text() for each in value["pattern"].items() or value["patterns"].items())
    return _PrhRule(value["expected"].text(), patterns, value.file, value.line)


def _unescaped(pattern: str) -> str:
    """`ignoreRules` names a rule by the expression that prh makes of it: /[TtＴｔ]…/gmu or /(?:a|b)/gmu."""
    source = re.sub(r"^/(?:\(\?:)?|\)?/[a-z]*$|\\b?", "", pattern)
    return re.sub(r"\[(\w)\w+\]", r"\1", source).lower()
