"""A synonyms file, as Solr, Elasticsearch and OpenSearch read it."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator

from rulec.export.equivalents import equivalents, spelling
from rulec.export.listed import Listed
from rulec.link.linker import Linker

_SPECIAL = re.compile(r"[\\,=#]")
_SETTINGS = "Parse this file with kuromoji in normal mode, or in search mode with discardCompoundToken=true."


class Synonyms:
    def __init__(self, linker: Linker) -> None:
        self._info, self._left_out = linker.info, set[str]()
        listed = Listed(linker)
        self._groups: dict[tuple[str, str], list[str]] = defaultdict(list)
        self._splits: list[tuple[str, str]] = []
        self._only_targets: dict[tuple[str, str], list[str]] = {}
        for entry_id, own in listed.entries().items() if listed.lists_synonyms else ():
            self._groups[entry_id, ""] = [each.text for each in own]
            self._only_targets[entry_id, ""] = [each.text for each in own if "unmatched" in each.profile.marks]
            self._left_out.update(each.text for each in own if len(own) > 1 and not _has_word(each.text))
        usual: dict[tuple[str, str], list[str]] = defaultdict(list)
        for rule in equivalents(linker, listed):
            text, target = spelling(rule), rule.targets[0]
            if not all(map(_survives, (text, *(each.headword for each in rule.targets)))):
                continue
            if len(rule.targets) > 1:
                self._splits.append((text, " ".join(each.spelling for each in rule.targets)))
                continue
            key = (target.id, "" if listed.lists_synonyms else target.headword)
            # A merge is also given as it is cut, for tokens that come from the analyzer.
            self._groups[key] += [target.headword, text, " ".join(rule.words)]
            if not listed.lists_synonyms and (normal_form := listed.normal_form(text, target)) != target.headword:
                usual[key].append(normal_form)
        for key, spellings in usual.items():
            # With expand=false, every term of a line is replaced by the first.
            self._groups[key].insert(0, listed.commonest(spellings))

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
