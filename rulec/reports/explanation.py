"""Rules as people read them: what links to what, how the spellings align, and why."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from rulec.files.cells import padded
from rulec.formats.text import describe
from rulec.japanese.align import align
from rulec.japanese.kana import all_kana, reading_key
from rulec.link.linker import Linker, engine_of, showing
from rulec.link.records import Match
from rulec.matching.reasons import declared
from rulec.reports.rules import Change, Rule, list_rules

_VOTES_SHOWN = 3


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
    yield from _sense_alignments(linker, dict.fromkeys(target.id for rule in rules for target in rule.targets), word)
    if not rules:
        yield f"No compiled rule has {word} on either side."
    yield f"\nAs a text, {word} links so:"
    for match in showing(linker, top=1, unlinked=True).link(word):
        yield _match_line(match)
        if match.entries and not rules:
            yield from (f"    {reason}: {meanings.get(reason, '')}" for reason in match.entries[0].reasons)


def _sense_alignments(linker: Linker, entry_ids: Iterable[str], word: str) -> Iterator[str]:
    """For each sense that JMdict gives the word, the meanings of these entries that it votes for."""
    index = engine_of(linker).table.index
    wanted = set(entry_ids)
    spellings = [each for each, _ in index.spelled(index.folder.key(word))] + index.read(reading_key(word))
    listings = {(each.pivot, index.listing(each.listing).id): index.listing(each.listing) for each in spellings}
    votes: dict[str, list[tuple[str, Sequence[int]]]] = {}
    for (pivot, entry_id), listing in listings.items():
        for place, affinities in enumerate(index.alignment(entry_id, pivot) if entry_id in wanted else ()):
            own = index.classes[listing.classes[place]] if listing.classes else None
            votes.setdefault(pivot, []).append(
                (f"{own.id} {own.name}".strip() if own else f"#{entry_id} sense {place + 1}", affinities)
            )
    if not votes:
        return
    from rulec.thesauri.jmdict import embedded_entries_spelled

    # Only the embedded edition's glosses are at hand, and another edition numbers its senses otherwise.
    embedded = () if "jmdict" in linker.info["options"] else embedded_entries_spelled([each.text for each in spellings])
    glosses = {entry.id: entry.glosses for entry in embedded}
    for pivot, meanings in votes.items():
        yield f"\nThe senses of JMdict's #{pivot} vote so:"
        for sense in range(len(meanings[0][1])):
            ranked = sorted(((affinities[sense] / 10, name) for name, affinities in meanings), reverse=True)[
                :_VOTES_SHOWN
            ]
            gloss = "; ".join(glosses[pivot][sense].split("; ")[:2]) if pivot in glosses else ""
            shares = ", ".join(f"{name} {share:.0f}%" for share, name in ranked if share >= 1)
            yield f"  {sense + 1:>2}. {padded(gloss[:38], 40)}{shares}"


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
