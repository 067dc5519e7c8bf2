"""What the numbers in the loop's results stand for: entries, reasons, merged words and endings."""

from __future__ import annotations

import json
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from rulec.lexicon import Morpheme, Pos
from rulec.link.inflection import inflection
from rulec.link.records import MatchedEntry, Selection
from rulec.link.rulebook import Rulebook
from rulec.matching.merges import written
from rulec.matching.reasons import shown
from rulec.memo import Memo
from rulec.table import layout

if TYPE_CHECKING:
    from rulec.link.worker import Batch

_CACHED = 40_000
_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode
_quoted: Callable[[str], str] = json.encoder.encode_basestring
_POS_NAMES = {pos: pos.value for pos in Pos}
_CONFIDENCE = b'"confidence": '


def dumps(value: object) -> bytes:
    """One line of JSON. A lone surrogate, and what some readers take for a line end, are escaped."""
    return _encoded(_quoted(value) if isinstance(value, str) else _encode(value))


def _encoded(text: str) -> bytes:
    text = text.replace("\u2028", "\\u2028").replace("\u2029", "\\u2029").replace("\x85", "\\u0085")
    return text.encode(errors="backslashreplace")


def reasons_of(ground: Sequence[str]) -> tuple[str, ...]:
    """A ranked option's ground has its scope after its kind."""
    return shown(reason for reason in ground[1:] if not reason.endswith(("-in-hiragana", "-in-other")))


class Details:
    dumps = staticmethod(dumps)

    def __init__(self, rulebook: Rulebook, vocabulary: Any, selection: Selection) -> None:
        self._rulebook, self._vocabulary, self._glosses = rulebook, vocabulary, selection.glosses
        self._findings = selection.findings
        self._reasons = Memo[int, tuple[str, ...]](lambda number: reasons_of(rulebook.grounds[number]), _CACHED)

    def entry(self, number: int, meaning: int, ground: int, confidence: float, folded: bool) -> MatchedEntry:
        index, listing = self._rulebook.table.index, self._rulebook.overrides.listing(number)
        classes = list(map(index.classes.__getitem__, listing.classes))
        ids, names = tuple([each.id for each in classes]), tuple([each.name for each in classes])
        senses = index.senses(listing) if self._glosses else ()
        attributes: dict[str, object] = {}
        if listing.usual:
            attributes["usual"] = listing.usual
        # A meaning is a class where there are any. It is a sense as well if each sense has its class.
        if listing.senses > 1 and meaning >= 0 and len(ids) in (0, listing.senses):
            attributes["sense"] = meaning + 1
        if len(ids) == 1 or (ids and meaning >= 0):
            attributes["class_"] = ids[max(meaning, 0)]
        if senses:
            attributes["senses"] = senses
        reasons = ("folded", *self._reasons[ground]) if folded else self._reasons[ground]
        glosses = tuple(["; ".join(sense.glosses) for sense in senses]) if senses else ()
        entry = tuple.__new__(MatchedEntry, (*listing[:4], ids, names, confidence, reasons, glosses))
        if attributes:
            entry.__dict__ = attributes
        return entry

    def fragments(self, listing: int, meaning: int) -> tuple[bytes, bytes]:
        """An entry's JSON before and after its confidence."""
        own = self._rulebook.overrides.listing(listing)
        if own.classes or self._glosses:
            before, _, after = dumps(self.entry(listing, meaning, 0, 0, False).to_dict()).partition(_CONFIDENCE + b"0")
            return before + _CONFIDENCE, after
        # The same by hand, which saves a tenth of the time that linking takes.
        usual = f', "usual": {_quoted(own.usual)}' if own.usual else ""
        sense = f'"sense": {meaning + 1}, ' if own.senses > 1 and meaning >= 0 else ""
        text = (
            f'{{"id": {_quoted(own.id)}, "headword": {_quoted(own.headword)}, "reading": {_quoted(own.reading)}, '
            f'"pos": "{own.pos}"{usual}, "classes": [], {sense}"confidence": '
        )
        return _encoded(text), b"}"

    def facts(self, words: Sequence[Morpheme], kind: int, listing: int) -> tuple[Morpheme | None, str, str, str, bool]:
        """The words of a match as one morpheme, its base, POS and repair, and whether that changed their spelling.

        Only findings get the morpheme, since the cycle collector skips a tuple of plain values.
        """
        word = words[0] if kind == layout.WORD_SPAN else self._as_one(words, kind, listing)
        respelled = bool(word.repair) and (kind != layout.WORD_SPAN or written(word) != word.surface)
        return word if self._findings else None, word.base, _POS_NAMES[word.pos], word.repair, respelled

    def inflection(self, words: Sequence[Morpheme], derived: bool) -> tuple[int, tuple[str, ...], bytes] | None:
        found = inflection(words[0], words[1:], derived)
        return found and (*found, b', "steps": %s}}' % dumps(found[1]))

    def explained(self, entry: MatchedEntry, batch: Batch, match: int) -> MatchedEntry:
        from rulec.link.why import deciding_features

        features = deciding_features(self._rulebook.weights, self._vocabulary, batch, match)
        return entry._replace(reasons=(*entry.reasons, *features))

    def _as_one(self, words: Sequence[Morpheme], kind: int, listing: int) -> Morpheme:
        surface = "".join([word.surface for word in words])
        if kind != layout.MERGE_SPAN:
            pos = Pos.NAME if kind == layout.NAME_SPAN else Pos.NOUN
            return Morpheme(surface, surface, pos=pos, unknown=kind == layout.UNKNOWN_SPAN)
        base = "".join(map(written, words[:-1])) + words[-1].base
        repair = next((word.repair for word in words if word.repair and not word.repair.startswith("mimetic")), "")
        pos = Pos((listing >= 0 and self._rulebook.overrides.listing(listing).pos) or words[-1].pos)
        return Morpheme(surface, base, pos=pos, repair=repair)
