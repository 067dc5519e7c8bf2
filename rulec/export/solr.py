"""A synonyms file, as Solr, Elasticsearch and OpenSearch read it."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence

from rulec.export.equivalents import only_respells, safe_rules, spelling
from rulec.export.listed import Listed, Word
from rulec.link.linker import Linker
from rulec.reports.rules import Rule

_SPECIAL = re.compile(r"[\\,=#]")
_SETTINGS = "Parse this file with kuromoji in normal mode, or in search mode with discardCompoundToken=true."


class Synonyms:
    def __init__(self, linker: Linker) -> None:
        self._info, self._left_out = linker.info, set[str]()
        listed = Listed(linker)
        self._groups: dict[Word, list[str]] = defaultdict(list)
        self._splits: list[tuple[str, str]] = []
        self._only_targets: dict[Word, list[str]] = {}
        entries = listed.entries()
        for entry_id, own in entries.items() if listed.lists_synonyms else ():
            self._groups[entry_id, ""] = [each.text for each in own]
            self._only_targets[entry_id, ""] = [each.text for each in own if "unmatched" in each.profile.marks]
            self._left_out.update(each.text for each in own if len(own) > 1 and not _has_word(each.text))
        rules: dict[Word, list[Rule]] = defaultdict(list)
        spellings = () if listed.lists_synonyms else (each.text for own in entries.values() for each in own)
        for rule in safe_rules(linker, listed, spellings):
            if rule.kind == "split":
                self._add_split(spelling(rule), [each.spelling for each in rule.targets])
            elif only_respells(rule) and _survives(spelling(rule)):
                rules[listed.word_of(rule.targets[0])].append(rule)
        for word, own_rules in rules.items():
            self._groups[word] += _terms(own_rules, listed)

    def _add_split(self, word: str, parts: list[str]) -> None:
        if all(map(_survives, parts)):
            self._splits.append((word, " ".join(parts)))

    def comment(self) -> str:
        info = self._info
        origin = f"Spellings in {info['analyzer']['name']} of the words of {info['thesaurus']['name']}, by rulec."
        left_out = [f"Left out, because a tokenizer keeps nothing of it: {text}" for text in sorted(self._left_out)]
        return "".join(f"# {' '.join(line.split())}\n" for line in (origin, _SETTINGS, *info["notices"], *left_out))

    def rows(self) -> Iterator[str]:
        """Each entry's spellings, and then each split word mapped to itself and its parts."""
        lines = {synonym_line(group, self._only_targets.get(key, ())) for key, group in self._groups.items()}
        yield from sorted(filter(None, lines))
        yield from (f"{_term(word)} => {_term(word)}, {_term(parts)}\n" for word, parts in self._splits)


def _terms(rules: Sequence[Rule], listed: Listed) -> Iterator[str]:
    """The terms for one word. With expand=false, every one is replaced by the first, so that is the usual one."""
    texts = list(map(spelling, rules))
    if not listed.lists_synonyms:
        yield listed.commonest(listed.shared_form(spelling(rule), rule.targets[0], texts) for rule in rules)
    for rule, text in zip(rules, texts, strict=True):
        if rule.kind == "override":
            yield rule.targets[0].headword
        # A merge is also given as it is cut, for tokens that come from the analyzer.
        yield from (text, " ".join(rule.words))


def synonym_line(spellings: Iterable[str], only_targets: Collection[str]) -> str:
    """The line for one entry, or nothing if it has no synonyms. No query is expanded from `only_targets`."""
    terms = {_term(text): text in only_targets for text in spellings if _has_word(text)}
    sources = [term for term, is_only_target in terms.items() if not is_only_target]
    if len(terms) < 2 or not sources:
        return ""
    return ", ".join(sources) + ("" if len(sources) == len(terms) else f" => {', '.join(terms)}") + "\n"


def _is_kept(char: str) -> bool:
    """Tokenizers discard punctuation, symbols, spaces and control characters."""
    return unicodedata.category(char)[0] in "LN"


def _has_word(text: str) -> bool:
    """Lucene refuses the whole file if nothing is left of one term, such as ＆."""
    return any(map(_is_kept, text))


def _survives(text: str) -> bool:
    """Without its signs, Ｃ＋＋ would be a synonym of Ｃ."""
    return _is_kept(text[0]) and _is_kept(text[-1])


def _term(text: str) -> str:
    return _SPECIAL.sub(r"\\\g<0>", " ".join(text.split()))
