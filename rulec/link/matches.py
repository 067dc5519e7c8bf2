"""From the loop's links, which are all numbers, to the `Match` records that the caller sees."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Sequence

from rulec.lexicon import POS_BY_NAME, Morpheme, Pos
from rulec.link.describing import is_gap, label_of
from rulec.link.inflection import inflection
from rulec.link.links import MERGE_SPAN, NAME_SPAN, UNKNOWN_SPAN, WORD_SPAN, Endings, Link, Pick
from rulec.link.preparing import Piece
from rulec.link.records import Finding, Inflection, Match, MatchedEntry, Selection
from rulec.link.rulebook import Rulebook
from rulec.link.vocabulary import Vocabulary
from rulec.matching.merges import written
from rulec.matching.reasons import shown
from rulec.memo import Memo
from rulec.table import layout
from rulec.table.records import Target

Explain = Callable[[Link], Sequence[str]]
"""The features that decided a link."""

_Attributes = dict[str, object]

_CACHED = 100_000
_POS_NAMES = {pos: pos.value for pos in Pos}
_new = tuple.__new__  # It makes a record in half the time that its class takes.


def reasons_of(ground: Sequence[str]) -> tuple[str, ...]:
    """A ranked option's ground has its scope after its kind."""
    return shown(reason for reason in ground[1:] if not reason.endswith(("-in-hiragana", "-in-other")))


def targets(rulebook: Rulebook, link: Link) -> tuple[Target, ...]:
    """A link's entries as the right side of a rule."""
    found = []
    for pick in link.picks:
        ground = rulebook.grounds[pick.ground]
        spelling = rulebook.table.index.spelling(pick.spelling).text if pick.spelling >= 0 else ""
        found.append(Target(pick.listing, spelling, ground[0], pick.confidence / 100, reasons_of(ground)))
    return tuple(found)


def is_name(link: Link, vocabulary: Vocabulary) -> bool:
    """Whether the ranker or the analyzer takes it for a name, which has no entry."""
    return link.kind == NAME_SPAN or (not link.picks and vocabulary.morpheme(link.words[0]).pos is Pos.NAME)


class MatchMaker:
    def __init__(self, vocabulary: Vocabulary, selection: Selection) -> None:
        self._vocabulary, self._rulebook = vocabulary, vocabulary.rulebook
        self.table, self.glosses, self._findings = self._rulebook.table, selection.glosses, selection.findings
        self._reasons = Memo[int, tuple[str, ...]](lambda number: reasons_of(self._rulebook.grounds[number]), _CACHED)
        self._entries = Memo[tuple[int, int, int, bool], MatchedEntry](lambda key: self.entry(*key), _CACHED)
        self._listings = Memo(self._rulebook.overrides.listing, _CACHED)
        self._senses = Memo(self.table.index.senses, _CACHED)
        self._facts = Memo(self._facts_of, _CACHED)
        self._inflections: dict[Endings, tuple[int, tuple[str, ...]] | None] = {}

    def matches(self, line: str, piece: Piece, links: Sequence[Link], explain: Explain | None = None) -> list[Match]:
        found = [self.match(line, piece, link, explain) for link in links]
        for at, finding in enumerate(found if self._findings else ()):
            is_later_part = at and links[at].first == links[at - 1].first
            vars(finding)["part"] = vars(found[at - 1])["part"] + 1 if is_later_part else 0
        return found

    def match(
        self, line: str, piece: Piece, link: Link, explain: Explain | None = None, *, is_sure: bool = False
    ) -> Match:
        """If it `is_sure`, it stands for many links, so it has confidences of 1 and no inflection."""
        own_start, own_end, _, numbers, kind, _, picks, endings, inner = link
        start, end = piece.in_line(own_start, own_end)
        surface = line[start:end]
        is_merge = kind == MERGE_SPAN and len(numbers) > 1
        attributes, base, pos, label, repair, respelled = self._facts[
            numbers, kind, picks[0][0] if is_merge and picks else -1
        ]
        via, entries = None, []
        if picks:
            is_folded = piece.starts is not None and surface != piece.text[own_start:own_end]
            entries = [self._picked(pick, is_folded, is_sure) for pick in picks]
            via = _via(picks[0].flags, is_merge, is_folded, respelled)
            if is_merge:
                label = layout.LABELS[picks[0].flags >> layout.LABEL_SHIFT & layout.LABEL_BITS]
            if explain:
                entries[0] = entries[0]._replace(reasons=(*entries[0].reasons, *explain(link)))
        words = tuple(self.matches(line, piece, inner, explain)) if inner else ()
        fields = start, end, surface, via, tuple(entries), base, pos, label, repair, words
        match = _new(Finding if self._findings else Match, fields)
        if attributes:
            match.__dict__ = attributes.copy()
        if explain and (known := self.known(piece, link)):
            match.reasons = known
        if endings and not is_sure and (inflected := self.inflection(numbers[-1], endings)):
            match.inflection = _new(Inflection, (piece.in_line(own_start, own_end + inflected[0])[1], inflected[1]))
        return match

    def known(self, piece: Piece, link: Link) -> tuple[str, ...]:
        """The evidence for the known names in a link that is a name."""
        uses = piece.names[bisect_left(piece.names, (link.start,)) : bisect_left(piece.names, (link.end,))]
        reasons = [reason for use in uses for reason in use.name.reasons]
        return tuple(dict.fromkeys(reasons)) if reasons and is_name(link, self._vocabulary) else ()

    def entry(self, number: int, meaning: int, ground: int | None = None, is_folded: bool = False) -> MatchedEntry:
        """A listing in one of its meanings, with confidences of 1. It has reasons if it is given a ground."""
        index, listing = self.table.index, self._listings[number]
        ids = names = glosses = reasons = tuple[str, ...]()
        attributes: dict[str, object] = {}
        if listing.classes:
            ids, names, _ = zip(*map(index.classes.__getitem__, listing.classes), strict=True)
        if listing.usual:
            attributes["usual"] = listing.usual
        # A meaning is a class where there are any. It is a sense as well if each sense has its class.
        if listing.senses > 1 and meaning >= 0 and len(ids) in (0, listing.senses):
            attributes["sense"] = meaning + 1
        if len(ids) == 1 or (ids and meaning >= 0):
            attributes["class_"] = ids[max(meaning, 0)]
        if "sense" in attributes or "class_" in attributes:
            attributes["sense_confidence"] = 1.0
        if self.glosses and (senses := self._senses[listing]):
            attributes["senses"], glosses = senses, tuple(["; ".join(sense.glosses) for sense in senses])
        if ground is not None:
            reasons = ("folded",) * is_folded + self._reasons[ground]
        entry = _new(MatchedEntry, (*listing[:4], ids, names, 1.0, reasons, glosses))
        entry.__dict__ = attributes
        return entry

    def _picked(self, pick: Pick, is_folded: bool, is_sure: bool) -> MatchedEntry:
        listing, meaning, confidence, sense_confidence, runner_up, _, ground, _, _ = pick
        sure = self._entries[listing, meaning, ground, is_folded]
        if is_sure or confidence == sense_confidence == 100:
            return sure
        fields, attributes = list(sure), sure.__dict__
        fields[6] = confidence / 100
        if sense_confidence < 100 and "sense_confidence" in attributes:
            attributes = attributes.copy()
            attributes["sense_confidence"], attributes["_runner_up"] = sense_confidence / 100, runner_up
        entry = _new(MatchedEntry, fields)
        entry.__dict__ = attributes
        return entry

    def _facts_of(self, key: tuple[tuple[int, ...], int, int]) -> tuple[_Attributes | None, str, str, str, str, bool]:
        """A finding's attributes, the link's base, POS, label and repair, and whether that changed their spelling.

        Only findings get the attributes, since the cycle collector skips a tuple of plain values.
        """
        numbers, kind, listing = key
        words = list(map(self._vocabulary.morpheme, numbers))
        is_word = kind == WORD_SPAN or (kind == MERGE_SPAN and len(words) == 1)
        word = words[0] if is_word else self._as_one(words, kind, listing)
        label = label_of(word) if is_word or kind != MERGE_SPAN else ""
        respelled = bool(word.repair) and (not is_word or written(word) != word.surface)
        attributes: _Attributes | None = None
        if self._findings:
            merged = tuple([each for each in words if not is_gap(each)]) if kind == MERGE_SPAN else (word,)
            attributes = {"word": word, "morphemes": merged}
        return attributes, word.base, _POS_NAMES[word.pos], label, word.repair, respelled

    def endings_length(self, link: Link) -> int:
        """How many characters its inflection adds."""
        inflected = link.endings and self.inflection(link.words[-1], link.endings)
        return inflected[0] if inflected else 0

    def inflection(self, stem: int, endings: Endings) -> tuple[int, tuple[str, ...]] | None:
        """How many characters the endings add to that word, and their names."""
        if endings not in self._inflections:
            if len(self._inflections) >= _CACHED:
                self._inflections.clear()
            word, *following = map(self._vocabulary.morpheme, (stem, *endings.words))
            self._inflections[endings] = inflection(word, following, endings.is_derived)
        return self._inflections[endings]

    def _as_one(self, words: Sequence[Morpheme], kind: int, listing: int) -> Morpheme:
        surface = "".join([word.surface for word in words])
        if kind != MERGE_SPAN:
            pos = Pos.NAME if kind == NAME_SPAN else Pos.NOUN
            return Morpheme(surface, surface, pos=pos, unknown=kind == UNKNOWN_SPAN)
        base = "".join(map(written, words[:-1])) + words[-1].base
        repair = next((word.repair for word in words if word.repair and not word.repair.startswith("mimetic")), "")
        pos = POS_BY_NAME[(listing >= 0 and self._listings[listing].pos) or words[-1].pos]
        return Morpheme(surface, base, "", pos, repair=repair)


def _via(flags: int, is_merge: bool, is_folded: bool, is_respelled: bool) -> str:
    via = layout.VIAS[flags & layout.VIA_BITS]
    if is_respelled and via != "override":
        return "informal"
    if via == "exact" or (via == "merge" and not is_merge):
        return "spelling" if is_folded else "exact"
    return via
