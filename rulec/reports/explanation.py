"""Rules as people read them: what links to what, how the spellings align, and why."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from rulec.files.cells import padded
from rulec.formats.text import describe
from rulec.japanese.align import align
from rulec.japanese.kana import all_kana, reading_key
from rulec.link.linker import Linker, engine_of, showing
from rulec.link.records import Match
from rulec.matching.reasons import declared
from rulec.reports.rules import Change, Rule, list_rules


def rule_line(rule: Rule) -> str:
    ids = " + ".join(f"#{target.id}" for target in rule.targets)
    return f"{rule.kind:<9}{padded(str(rule), 40)}{padded(rule.reading, 18)}{rule.pos:<13}{rule.confidence:.2f}  {ids}"


def change_line(change: Change) -> str:
    before, after = change
    if before and after:
        now = " + ".join(f"{target.spelling} #{target.id}" for target in after.targets)
        return f"~ {rule_line(before)}  ⇒ {after.kind} {now}"
    return f"- {rule_line(before)}" if before else f"+ {rule_line(after)}" if after else ""


def explain(linker: Linker, word: str, kinds: Iterable[str] = ()) -> Iterator[str]:
    """The rules that have `word` on either side, and then what the linker makes of it on its own."""
    meanings = {name: reason.meaning for name, reason in declared().items()}
    rules = [rule for rule in list_rules(linker, word, exact=True) if not kinds or rule.kind in kinds]
    for rule in rules:
        yield rule_line(rule)
        if rule.kind == "spelling":
            yield from _alignment(linker, rule.words[0], rule.reading, rule.targets[0].spelling)
        yield from (f"    {reason}: {meanings.get(reason, '')}" for reason in rule.reasons)
    if not rules:
        yield f"No compiled rule has {word} on either side."
    yield f"\nAs a text, {word} links so:"
    for match in showing(linker, top=1, unlinked=True).link(word):
        yield _match_line(match)
        if match.entries and not rules:
            yield from (f"    {reason}: {meanings.get(reason, '')}" for reason in match.entries[0].reasons)


def _match_line(match: Match) -> str:
    result = describe(match.entries[0]) if match.entries else f"no entry for the {match.pos} {match.base}"
    return f"  {padded(match.surface, 16)}{match.via or '-':<10}{result}"


def _alignment(linker: Linker, word: str, reading: str, spelling: str) -> Iterator[str]:
    key = reading_key(reading)
    furigana = engine_of(linker).table.index.furigana
    if (
        engine_of(linker).table.full
        and (ours := furigana.align(word, key))
        and (theirs := furigana.align(spelling, key))
    ):
        # Cut both where they are at the same point of the reading.
        cuts = sorted({ruby.end for ruby in ours} & {ruby.end for ruby in theirs})
        steps = [
            tuple("".join(r.text for r in side if start <= r.start < end) for side in (ours, theirs))
            for start, end in zip([0, *cuts], cuts, strict=False)
        ]
    else:
        steps = list(align(word, spelling) or ()) if not all_kana(spelling) or not all_kana(word) else []
    if steps:
        yield f"    alignment: {' '.join(f'{left}={right}' for left, right in steps)}"
