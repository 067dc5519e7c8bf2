"""What a labelled sentence says of each span that the loop judged: which options are right, or that it cannot tell."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from rulec.files.gold import GoldLine, GoldWord
from rulec.japanese.kana import has_kanji, is_kanji, is_katakana, reading_key
from rulec.lexicon import GRAMMAR, INFLECTING, Morpheme, Pos, Trait
from rulec.link.links import MERGE_SPAN, NAME_SPAN, WORD_SPAN
from rulec.matching.words import is_made_of_words
from rulec.ranking.keys import OTHER_READING
from rulec.table import layout
from rulec.table.blocks import Option

PEOPLE = frozenset({"True", "person", "人名"})  # the types of name that are people's
PROPER = "proper"  # the part of another name that is no common word: the 毎日 of 毎日新聞
_UNLINKED = PEOPLE | {PROPER}
NO_NAME = frozenset({"any common word"})  # in place of a word's ids
_TAKE_ENDINGS = (*INFLECTING, Pos.ADJECTIVAL, Pos.AUXILIARY)
_WORDS_TO_A_READER = (Pos.CONJUNCTION, Pos.INTERJECTION, Pos.ADVERB, Pos.VERB)  # even if they are optional


class LabelledSet(NamedTuple):
    """Sentences that were labelled in one way."""

    lines: Sequence[GoldLine]
    weight: float = 1.0
    enough: int = 500  # examples of one choice with one answer; past this they are sampled, and weigh more
    has_every_name: bool = False  # even where a line has none
    is_sampled: bool = False  # A label is of a span that was shown alone, so it says nothing of a longer one.
    is_of_known_names: bool = False  # Its lines belong to documents, and only the known names are labelled.
    is_cues: bool = False  # Its phrases show which words go with a meaning, but not how often that is meant.


class SeenOption(NamedTuple):
    """An option, with what labels are compared with."""

    option: Option
    keys: tuple[int, ...]  # with that of its reading's agreement, for a merge
    ids: tuple[str, ...]  # of its outputs
    headword: str
    pos: str
    reading: str
    reasons: frozenset[str]
    ground: tuple[str, ...]


class SeenSpan(NamedTuple):
    """A span that the loop judged, with what labels are compared with."""

    kind: int
    start: int  # in the line
    end: int
    words: Sequence[Morpheme]
    is_known: bool  # it is spelled as a name that its document makes known
    is_shredded: bool  # one of its words is too short, and too rare a loanword, to be there by design
    options: Sequence[SeenOption]
    attributes: Callable[[], Sequence[int]]  # Most spans are never asked for theirs.
    sounds: Callable[[], Sequence[str]]  # how each option reads it from its first kanji to its last, if that fits


class Label(NamedTuple):
    right: tuple[bool, ...]  # for each option
    nothing: bool | None  # whether linking nothing is right, if the label says
    word: GoldWord | None = None  # the gold word that the right options are


class Sentence:
    def __init__(self, gold: GoldLine, spans: Sequence[SeenSpan], source: LabelledSet) -> None:
        self._text, self._spans, self._is_sampled = gold.text, spans, source.is_sampled
        self._words = [word for word in gold.words if word.ids or word.name]
        self._kinds = {word[:2]: word.kind for word in gold.words if not (word.ids or word.name)}
        self._at: list[GoldWord | None] = [None] * len(gold.text)
        for word in self._words:
            self._at[word.start : word.end] = [word] * (word.end - word.start)
        self._has_every_word, self._has_every_name = _completeness(gold, source)
        self._found: dict[int, int] = {}  # from the start of each gold word that has a right span, to its longest's end
        self._entries: dict[int, SeenOption] = {}  # and to what that span is
        for span in sorted(spans, key=lambda span: span.end):
            if span.kind != NAME_SPAN and (label := self._as_labelled(span)) and label.word:
                self._found[label.word.start] = span.end
                self._entries[label.word.start] = span.options[label.right.index(True)]
        self._listed_names = {span.start for span in spans if self._lists_a_name(span)}
        self._named = {at for span in spans if self._is_in_name(span) for at in range(span.start, span.end)}

    def labels(self) -> Iterator[tuple[SeenSpan, Label]]:
        for span in self._spans:
            judge = {WORD_SPAN: self._word, MERGE_SPAN: self._merge}.get(span.kind, self._name)
            if label := judge(span):
                yield span, label

    def unfitted(self) -> Iterator[GoldWord]:
        """The labels that no option of any span agrees with."""
        return (w for w in self._words if w.ids and not (w.forbidden or w.optional) and w.start not in self._found)

    def _as_labelled(self, span: SeenSpan) -> Label | None:
        """The options that are the gold word which starts here, if there are any."""
        for skipped in (0, 1) if span.end - span.start > 1 else (0,):
            word = self._at[span.start + skipped]
            if not word or word.forbidden or not word.is_spanned(self._text, span.start + skipped, span.end):
                continue
            right = [
                bool(each.option.flags & layout.AFTER_PREFIX) >= skipped and not word.ids.isdisjoint(each.ids)
                for each in span.options
            ]
            reading = reading_key(word.reading)
            read_so = [fits and each.reading == reading for fits, each in zip(right, span.options, strict=True)]
            if any(right):
                return Label(tuple(read_so if any(read_so) else right), False, word)
        return None

    def _lists_a_name(self, span: SeenSpan) -> bool:
        """Whether an option is an entry for the place or body whose name starts here: 東京, 石川 + 県."""
        word = self._at[span.start]
        if not (word and word.name) or word.name in PEOPLE:
            return False
        return span.start == word.start and span.end >= word.end and any(_proper(span))

    def _is_in_name(self, span: SeenSpan) -> bool:
        """Whether it is a name span that lies in a name which must have no link."""
        word = self._at[span.start]
        is_unlinked = word and word.name in _UNLINKED and word.start not in self._listed_names
        return bool(span.kind == NAME_SPAN and word and is_unlinked and span.end <= word.end)

    def _as_longer(self, span: SeenSpan) -> tuple[bool, ...]:
        word = self._at[span.start]
        return tuple([bool(word and not word.longer.isdisjoint(each.ids)) for each in span.options])

    def _covered(self, span: SeenSpan) -> list[GoldWord]:
        return list(dict.fromkeys(filter(None, self._at[span.start : span.end])))

    def _word(self, span: SeenSpan) -> Label | None:
        word, token, nothing = self._at[span.start], span.words[0], _nothing(span)
        if label := self._as_labelled(span):
            is_word = is_made_of_words(token) or (token.pos in _WORDS_TO_A_READER and Trait.BOUND not in token.traits)
            entry = span.options[label.right.index(True)]
            is_ending = token.base in ("の", "ん") or (token.pos is Pos.AUXILIARY and entry.pos in GRAMMAR)
            if not is_word and ((self._is_sampled and is_ending) or (label.word and label.word.optional)):
                return nothing
            plain = tuple(["potential" in each.reasons and "same-kanji" in each.reasons for each in span.options])
            # A sheet offers 言える beside 言う, but it is only a form of that verb.
            return (
                Label(plain, False) if self._is_sampled and "mere-potential" in entry.reasons and any(plain) else label
            )
        if not word and any(each.option.flags & layout.FOR_NUMBERS for each in span.options):
            return None  # the % of 5%
        if token.pos in GRAMMAR and not is_made_of_words(token) and not (word and word.forbidden):
            return nothing if word or self._has_every_word or self._has_every_name else None  # ない in 行かない
        if (
            word
            and word.start in self._found
            and span.end <= (end := self._found[word.start])
            and (span.start, span.end) != (word.start, end)
        ):
            return _inside(span, self._entries[word.start])
        if not word:
            return None
        if self._lists_a_name(span):
            return Label(_proper(span), False)
        if word.name in _UNLINKED:
            is_hidden = span.start in self._named and token.pos is not Pos.NAME
            is_initial = word.name == PROPER and word.end - word.start == 1  # the 米 of 日米
            return None if is_hidden or is_initial or word.start in self._listed_names else nothing
        if word.name:
            return None  # Such a label takes in common words too: 青山学院.
        if word.forbidden:
            return Label(tuple([word.ids.isdisjoint(each.ids) for each in span.options]), True)
        is_longer = word.start == span.start and span.end > word.end
        return Label(longer, False) if is_longer and any(longer := self._as_longer(span)) else None

    def _merge(self, span: SeenSpan) -> Label | None:
        covered, nothing = self._covered(span), _nothing(span)
        if any(word.name for word in covered):
            if self._lists_a_name(span):
                return Label(_proper(span), False)
            cuts_a_name = any(
                w.name == PROPER and (span.start, span.end) != (min(span.start, w.start), max(span.end, w.end))
                for w in covered
            )
            is_whole = covered[0].name == PROPER and covered[0][:2] == (span.start, span.end)
            return nothing if cuts_a_name or is_whole or any(word.name in PEOPLE for word in covered) else None
        if len(span.words) == 1 and not covered and (kind := self._kinds.get((span.start, span.end))):
            return nothing if kind in INFLECTING else Label((True,) * len(span.options), False)
        if not covered:
            return None
        if covered[0].forbidden:
            others = tuple([covered[0].ids.isdisjoint(each.ids) for each in span.options])
            return Label(others, True) if span.start == covered[0].start else None
        if (label := self._as_labelled(span)) and label.word:
            if span.end > label.word.end:
                return None
            has_ending = span.words[0].pos in _TAKE_ENDINGS or span.words[-1].base in ("だ", "です")
            is_ending = has_ending and all(word.pos in GRAMMAR for word in span.words[1:])
            if self._is_sampled and len(span.words) > 1 and (is_ending or span.words[0].surface.isdigit()):
                return label._replace(nothing=True)  # That ありそう or 3本 fits does not make it better than its words.
            # Two particles are grammar, but a longer phrase would be left in misleading pieces: に + つい + て.
            is_grammar = len(span.words) < 3 and (len(span.words) < 2 or all(w.pos in GRAMMAR for w in span.words))
            is_voice = span.words[0].base == "する" and len(span.words) == 2 and span.words[1].base in ("れる", "せる")
            return nothing if (label.word.optional and is_grammar) or is_voice else label
        head = covered[0].start, self._found.get(covered[0].start, covered[0].end)
        if head[0] <= span.start and span.end <= head[1] and (span.start, span.end) != head:
            return None  # A longer merge will hide it.
        if self._is_sampled and span.start <= covered[0].start and covered[-1].end <= span.end:
            return None
        if all("other-negative" in each.reasons for each in span.options):
            return None  # `longer` lists only the entries that are spelled as the text is.
        sound = [fits and _is_sound(span, at) for at, fits in enumerate(self._as_longer(span))]
        return Label(tuple(sound), False) if any(sound) else nothing

    def _name(self, span: SeenSpan) -> Label | None:
        """The first option is a name. A stretch of katakana has a second, one unknown word."""
        covered, size = self._covered(span), len(span.options)
        is_shredded = size > 1 and span.is_shredded
        inside = (
            covered[0] if len(covered) == 1 and covered[0].start <= span.start < span.end <= covered[0].end else None
        )
        if self._is_in_name(span):
            return Label((True, False)[:size], False)
        if inside and is_shredded:
            return Label((False, True), False)
        if inside and not inside.name and size > 1:
            return None  # The merge will hide it.
        if inside and inside.name and inside.start not in self._listed_names:
            return None
        if covered:
            return None if all(word.forbidden for word in covered) else _nothing(span)
        if self._has_every_name:
            return Label((False, is_shredded)[:size], True)
        return None


def labelled_characters(lines: Iterable[GoldLine], source: LabelledSet) -> dict[str, set[int]]:
    """Their offsets, for each text whose labels say nothing of the rest."""
    found, complete = dict[str, set[int]](), set()
    for line in lines:
        if any(_completeness(line, source)):
            complete.add(line.text)
        else:
            spans = [*(word[:2] for word in line.words), *(run[:2] for run in line.furigana)]
            found.setdefault(line.text, set()).update(*(range(start, end) for start, end in spans))
    return {text: offsets for text, offsets in found.items() if text not in complete}


def _completeness(gold: GoldLine, source: LabelledSet) -> tuple[bool, bool]:
    """Whether text without a label is no word, as where grammar is labelled too, and whether it is no name."""
    has_typed_name = any(word.name not in ("", "True") for word in gold.words)
    return any(word.optional for word in gold.words), source.has_every_name or has_typed_name


def _nothing(span: SeenSpan) -> Label:
    return Label((False,) * len(span.options), True)


def _proper(span: SeenSpan) -> tuple[bool, ...]:
    return tuple(["proper" in each.reasons and _is_as_listed(each) for each in span.options])


def _is_as_listed(option: SeenOption) -> bool:
    return option.option.via == "exact" or "own-spelling" in option.reasons


def _is_everyday(option: SeenOption) -> bool:
    return {"common-entry", "same-spelling"} <= option.reasons


def _inside(span: SeenSpan, merge: SeenOption) -> Label | None:
    """A word inside a merge is the option whose kanji and reading the merge's entry has: 依る in に依ると.

    With JMdict the merge hides it. A smaller thesaurus lacks the merge, and so needs the word.
    """
    if len(span.words[0].surface) < 2 and not has_kanji(span.words[0].surface) and span.words[0].pos not in INFLECTING:
        return None
    sounds = merge.reading[Trait.COUNTER in span.words[0].traits :]  # The ひと of 一人 belongs to its numeral.
    sounding = [
        each.reading[: -1 if each.option.flags & layout.CONJUGATES else None] in sounds for each in span.options
    ]
    right = [
        fits and has_kanji(each.headword) and all(char in merge.headword for char in each.headword if is_kanji(char))
        for fits, each in zip(sounding, span.options, strict=True)
    ]
    if not any(right) and not has_kanji(merge.headword) and span.words[0].pos in (Pos.VERB, Pos.ADVERB, Pos.ADJECTIVE):
        right = list(map(_is_everyday, span.options))
    return Label(tuple(right), False) if any(right) else None


def _is_sound(span: SeenSpan, option: int) -> bool:
    """Whether an entry that spells several gold words is a compound or an idiom, and not a chance sequence.

    `longer` lists both kinds: 経済成長 and 腹を立てる, but also 彼の and に + し.
    """
    words, reasons = span.words, span.options[option].reasons
    first, last, text = words[0], words[-1], "".join([word.surface for word in words])
    is_common = "common-entry" in reasons
    if (
        len(words) < 2
        or first.pos in (*GRAMMAR, Pos.SUFFIX)
        or (Trait.BOUND in first.traits and first.pos is not Pos.VERB)
    ):
        return False
    if not (has_kanji(text) or is_katakana(text[0])) or "in-kana" in reasons:
        return False
    if OTHER_READING in span.options[option].keys and not is_common and first.pos is not Pos.NUMBER:
        return False
    if first.pos is Pos.PRONOUN and last.pos in GRAMMAR:
        return False
    if not any(word.pos in GRAMMAR for word in words):
        is_phrase = first.pos in (Pos.ADNOMINAL, Pos.ADJECTIVE, Pos.ADVERB) or (
            first.pos in INFLECTING and first.surface == first.base
        )
        return not is_phrase or is_common or "opaque" in reasons
    if last.pos in GRAMMAR and last.base not in ("ない", "ぬ", "ん", "ず"):
        return is_common and first.pos not in INFLECTING and last.surface not in ("の", "は", "が", "を")
    is_one_word = all(word.pos in GRAMMAR for word in words[1:])
    return not is_one_word and (is_common or "transparent" not in reasons)
