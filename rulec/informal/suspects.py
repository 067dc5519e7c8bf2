"""Finding where an analysis looks broken, at almost no cost to text where it does not."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from rulec.data import data_rows
from rulec.informal import mimetics
from rulec.informal.lexicons import Lexicons
from rulec.informal.words import Words, united
from rulec.japanese.kana import HIRAGANA, KATAKANA, VOWEL_OF, has_kanji, is_hiragana, is_kanji, to_hiragana
from rulec.lexicon import GRAMMAR, Conjugation, Morpheme, Pos, Trait
from rulec.memo import Memo

BROKEN, DOUBTFUL = "!", "?"
"""A broken token may be rewritten. A doubtful one is a word, so it may only turn out to be part of a longer one."""

_MEMO_SIZE = 60_000
_SPACES = re.compile(" +")
_KANA = re.compile(f"[{HIRAGANA}{KATAKANA}]")
_KATAKANA = re.compile(f"[{KATAKANA}][{KATAKANA}ー]*")
_MARKS = re.compile("[ー〜～~]+")
_HELD = re.compile("[ぁ-ん][ーぁぃぅぇぉ]")
_SMALL = "ぁぃぅぇぉっゃゅょゎー"
# Only the kana that mimetics often start with and grammar seldom does.
_TWICE = re.compile("([き-ござじずぜぞちづどぬばぱひ-ぽむめもゆわ][ぁ-ん][ぁ-ん]??)\\1")
# あっつあつ and ぱりっぱり, from their っ.
_EMPHATIC = re.compile("[っッ](?:(?<=(.).)(.[ゃゅょャュョ]?)\\1[っッ]?\\2|(?<=(?P<half>[ぁ-ン]{2}).)(?P=half))")
_HELD_AS = {"あ": "あ", "い": "い", "う": "う", "え": "えい", "お": "おう"}
_ROWS = data_rows("kana-rows.tsv")
_VERB_ENDING = re.compile(".[らりるれろ]|ッ[たて]")  # グズ + る and サボッ + た, although these pass for grammar
_LONGEST_SWAP = 8
_RARELY_KATAKANA = {Pos.ADJECTIVE, Pos.ADVERB, Pos.INTERJECTION, Pos.ADNOMINAL, Pos.CONJUNCTION, Pos.PRONOUN}

# Each token is given one letter, and one expression runs over the letters of a piece:
#   x broken by itself        - a stray ー or 〜      q ends in っ (きっ)      i the same, but a word (あっ)
#   m has a held vowel (なー)  v a bare vowel (え)     s an adjective's stem (寒)
#   t starts like an ending that follows っ (た)      Q starts with っ         g other grammar     h other hiragana
#   a an adverb or a conjunction in hiragana, which may be a phrase by itself (まず)
#   k short katakana          K the same, unknown     L long katakana          . other Japanese    p all the rest
# Every branch starts with a plain letter, which lets the search skip the others at once.
_SITES = re.compile(
    "x|-(?<=[^pL]-)|q(?!t)|s(?=p)|v(?<=[^p]v)(?=p)|i(?=[hagqQ])|m(?:(?=[hagtqvmi])|(?<=[ha.]m))"
    "|K(?<![kKL]K)[kK]*+(?!L)|k(?<![kKL]k)(?:[kK]++(?!L)|(?=[haQvq]))"
    "|p(?!ap)[hagt]{1,3}(?=p)"
)


class Spotter:
    """Grades the tokens that a sound change or a mimetic may have shredded."""

    def __init__(self, lexicons: Lexicons, confirm: Callable[[Morpheme], float] | None) -> None:
        self._lexicons, self._confirm = lexicons, confirm
        self.letter_of = Memo(self.letter, _MEMO_SIZE).__getitem__
        self._repeated = Memo(self._may_be_mimetic, _MEMO_SIZE)
        self._swapped = Memo(self._may_be_swapped, _MEMO_SIZE)
        self._held = Memo(self._grade_held, _MEMO_SIZE)
        self._clipped = Memo(self._may_be_clipped, _MEMO_SIZE)

    def stretches(self, text: str, letters: str, ends: Sequence[int]) -> list[tuple[int, int]]:
        """The ranges of words that may need repair. Each is graded alone just as it is within the whole text."""
        cuts = [0, *(bisect_right(ends, space.start()) for space in _SPACES.finditer(text)), len(letters)]
        stretches = []
        for run in pairwise(cuts):
            words = Words(text, letters, ends, *run)
            if sites := [(first, stop) for first, stop, _ in self._sites(words)]:
                stretches += united([_with_context(words, *around) for around in words.surroundings(sites)])
        return stretches

    def grades(self, words: Words, morphemes: Sequence[Morpheme]) -> dict[int, str]:
        """BROKEN or DOUBTFUL, by the index of the morpheme."""
        grades: dict[int, str] = {}
        for first, stop, is_held in self._sites(words):
            if not is_held:
                grades |= dict.fromkeys(range(first, stop), BROKEN)
            elif grade := self._held[
                morphemes[first - 1] if first else None, morphemes[first].surface, words.surface(stop)
            ]:
                grades[first] = grade
        return grades

    def _sites(self, words: Words) -> Iterator[tuple[int, int, bool]]:
        """Yield (first, stop, is_held) for each suspect. A word with a held vowel is graded later, in context."""
        text, _, ends, first_word, stop_word = words
        if first_word == stop_word:
            return
        letters = "p" + words.letters[first_word:stop_word].replace("\n", "p") + "p"
        for site in _SITES.finditer(letters):
            found = site[0]
            letter, first = found[0], site.start() + first_word - 1
            stop = first + len(found)
            if letter == "p":
                if self._clipped[words.joined(first + 1, stop)]:
                    yield first + 1, stop, False
            elif letter in "kK":
                katakana, following = words.joined(first, stop), words.surface(stop)
                goes_on = letters[site.end()] in "haQvq" or (
                    letter == "K" and _VERB_ENDING.match(katakana[-1] + following)
                )
                if self._swapped[katakana, following[:2] if goes_on else "", found]:
                    yield first, stop, False
            elif letter in "mi":
                yield first, stop, True
            elif words.surface(first)[-1] != "っ" or not words.surface(stop).startswith(("た", "て", "ちゃ")):
                yield first, stop, False
        span = ends[first_word - 1] if first_word else 0, ends[stop_word - 1]
        repeats = [repeat.span() for repeat in _TWICE.finditer(text, *span)]
        repeats += [(it.start() - len(it["half"] or "."), it.end()) for it in _EMPHATIC.finditer(text, *span)]
        for start, end in repeats:
            if self._repeated[text[start:end]] and (site_words := _shredded_repeat(words, start, end)):
                yield *site_words, False

    def letter(self, morpheme: Morpheme) -> str:
        surface, pos = morpheme.surface, morpheme.pos
        if "一" <= surface[-1] <= "鿿" and "一" <= surface[0] <= "鿿" and pos is not Pos.ADJECTIVE:
            return "."  # half of all words
        if _MARKS.fullmatch(surface):
            return "-"
        if _KATAKANA.fullmatch(surface):
            if len(surface) > (_LONGEST_SWAP if morpheme.unknown else 3):
                return "L"
            return "K" if morpheme.unknown else "k"
        if not (is_kanji(surface[0]) or _KANA.search(surface) or has_kanji(surface)):
            return "p"
        if morpheme.unknown and (is_hiragana(surface[0]) or surface[0] == "ー"):
            return "x"
        if surface in _SMALL:
            return "x"
        if surface[-1] == "っ":
            return "i" if self._lexicons.listed(surface) else "q"  # あっ is a word; きっ needs its た
        if pos is Pos.ADJECTIVE and surface + "い" == morpheme.base:
            return "s"
        if _HELD.search(surface):
            unlinked = self._confirm and pos not in GRAMMAR and not self._confirm(morpheme)
            return "x" if unlinked else "m"
        if not is_hiragana(surface[0]):
            return "."
        if surface in ("え", "ええ") or (pos in (Pos.INTERJECTION, Pos.OTHER) and surface in ("あ", "い", "う", "お")):
            return "v"
        if pos is Pos.INTERJECTION:
            return "."
        if surface[0] == "っ":
            return "Q"
        if surface[0] in "たて" or (surface[0] in "ちと" and (pos in GRAMMAR or Trait.BOUND in morpheme.traits)):
            return "t"
        if pos in (Pos.ADVERB, Pos.CONJUNCTION):
            return "a"
        return "g" if pos in GRAMMAR or morpheme.conjugation is Conjugation.SURU else "h"

    def _may_be_clipped(self, text: str) -> bool:
        """Whether a whole phrase could be an adjective without its い: やば."""
        return 1 < len(text) < 6 and Pos.ADJECTIVE in self._lexicons.pos_of(text + "い")

    def _grade_held(self, site: tuple[Morpheme | None, str, str]) -> str:
        """A word such as なー is in doubt only if it could be part of a longer one: かなーり, ていねー."""
        previous, surface, following = site
        if previous and previous.pos is Pos.VERB and previous.surface != previous.base and surface[0] == "ね":
            return BROKEN  # 知らねー
        stem, listings = surface[:-1], self._lexicons.listings
        sounds = {stem, *(stem + vowel for vowel in _HELD_AS.get(VOWEL_OF.get(stem[-1], ""), ""))}
        lead = previous.surface if previous and previous.pos not in (Pos.AUXILIARY, Pos.SYMBOL) else ""
        if is_hiragana(following[:1]) and following not in ("と", "とか", "って"):
            rest = following[:-1] if len(following) > 1 and following[-1] in _SMALL else following
            if any(listings[start + sound + rest] is not None for sound in sounds for start in {"", lead}):
                return DOUBTFUL
        if lead and previous and previous.pos not in GRAMMAR:
            fused = [row[vowel] + "い" for row in _ROWS if row["え"] == stem for vowel in "あお"]  # きた + ねー
            if any(listings[lead + sound] for sound in (*sounds, *fused)):
                return DOUBTFUL
        return ""

    def _may_be_swapped(self, site: tuple[str, str, str]) -> bool:
        """Whether katakana, with the start of the hiragana after it, could be a mimetic or a native word."""
        text, ending, letters = site
        pos_of, native = self._lexicons.pos_of, to_hiragana(text)
        for length in range(1, len(ending) + 1):
            if not pos_of(native + ending[:length]).isdisjoint((Pos.ADJECTIVE, Pos.VERB)):
                return True  # ウトい, ハマって
        if native[-1] == "っ" and ending.startswith(("た", "て")) and Pos.VERB in pos_of(native):
            return True  # サボッた
        if letters == "k" or len(text) < 3:
            return False
        plain = native.replace("っ", "").replace("ー", "")
        if mimetics.is_repeated(text):
            return not self._lexicons.listed(text)
        usual = self._lexicons.vocabulary.zipf(native) or len(letters) > 1
        own = {word.morpheme.pos for word in self._lexicons.model.words[native] or ()} - {Pos.NAME}
        suspect = own & _RARELY_KATAKANA or (usual and pos_of(native))
        is_adjective = plain.endswith("い") and Pos.ADJECTIVE in pos_of(plain)
        return bool(suspect or is_adjective) and not self._lexicons.listed(text)

    def _may_be_mimetic(self, word: str) -> bool:
        """Whether repeated kana are neither a listed word nor a plain one said twice (もっともっと)."""
        plain, half = mimetics.without_emphasis(word), word[: len(word) // 2]
        said_twice = plain != word == half * 2 and (self._lexicons.pos_of(half) or half[-1] in "てた")
        return not said_twice and not self._lexicons.pos_of(word) and mimetics.is_repeated(plain)


def _shredded_repeat(words: Words, start: int, end: int) -> tuple[int, int] | None:
    """The words that a repeat was cut into, if they look like shreds: も, ちゃ, も and ちゃ are all known words."""
    first, stop = words.covering(start, end)
    repeat = words.text[start:end]
    if mimetics.without_emphasis(repeat) != repeat:
        return first, stop
    starts_a_word = words.ends[first] - len(words.surface(first)) == start
    return (first, stop) if starts_a_word and stop - first > 2 else None


def _with_context(words: Words, first: int, stop: int) -> tuple[int, int]:
    """Add a neighbour on each side, and more of them where a cut would make a sound word look suspect."""
    letters = words.letters
    while first > words.first and letters[first - 1] != "\n":
        first -= 1
        if letters[first] not in "kK":
            break
    while stop < words.stop and letters[stop] != "\n":
        stop += 1
        if letters[stop - 1] not in "kKqsvx":
            break
    return first, stop


def unknown_grades(morphemes: Sequence[Morpheme]) -> dict[int, str]:
    """The published method's suspects: the unknown words that have kana in them."""
    return {
        index: BROKEN
        for index, morpheme in enumerate(morphemes)
        if morpheme.unknown and any("ぁ" <= char <= "ー" for char in morpheme.surface)
    }
