"""Finding the words that an informal spelling may have broken."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from itertools import pairwise

from rulec.data import data_rows
from rulec.informal import mimetics
from rulec.informal.letters import SITES, SMALL, letter_of
from rulec.informal.lexicons import Confirm, Lexicons
from rulec.informal.words import WordRun, united
from rulec.japanese.kana import VOWEL_OF, is_hiragana, is_kanji, to_hiragana
from rulec.lexicon import GRAMMAR, INFLECTING, Morpheme, Pos
from rulec.memo import Memo

BROKEN, DOUBTFUL = "!", "?"
"""A broken token may be rewritten. A doubtful one is a word, so it may only turn out to be part of a longer one."""

_MEMO_SIZE = 30_000
_SPACES = re.compile(" +")
# Kana said twice. The first must be one that mimetics often start with and grammar seldom does.
_TWICE = re.compile("([き-ござじずぜぞちづどぬばぱひ-ぽむめもゆわ][ぁ-ん][ぁ-ん]??)\\1")
# あっつあつ and ぱりっぱり. The search starts at the っ, which is quick to find, and looks back.
_EMPHATIC = re.compile("[っッ](?:(?<=(\\S).)(\\S[ゃゅょャュョ]?)\\1[っッ]?\\2|(?<=(?P<half>[ぁ-ン]{2}).)(?P=half))")
_HELD_AS = {"あ": "あ", "い": "い", "う": "う", "え": "えい", "お": "おう"}
_ROWS = data_rows("kana-rows.tsv")
_VERB_ENDING = re.compile(".[らりるれろ]|ッ[たて]")  # グズ + る and サボッ + た, although these pass for grammar
_RARELY_KATAKANA = {Pos.ADJECTIVE, Pos.ADVERB, Pos.INTERJECTION, Pos.ADNOMINAL, Pos.CONJUNCTION, Pos.PRONOUN}
_NOT_PHRASE_STARTS = frozenset(")）」』】(（=＝")  # These come before a particle or a reading: 「犬」から, 裕(ひろ).


class Spotter:
    """Grades the tokens that a sound change or a mimetic may have shredded."""

    def __init__(self, lexicons: Lexicons, confirm: Confirm | None) -> None:
        self._lexicons = lexicons
        self.letter = partial(letter_of, lexicons, confirm)
        self.known_letter = Memo(self.letter, _MEMO_SIZE).__getitem__
        self._repeated = Memo(self._may_be_mimetic, _MEMO_SIZE)
        self._swapped = Memo(self._may_be_swapped, _MEMO_SIZE)
        self._held = Memo(self._grade_held, _MEMO_SIZE)
        self._clipped = Memo(self._may_be_clipped, _MEMO_SIZE)

    def stretches(self, text: str, letters: str, ends: Sequence[int]) -> list[tuple[int, int]]:
        """The ranges of words that may need repair. Each is graded alone just as it is within the whole text."""
        cuts = [0, *[bisect_right(ends, space.start()) for space in _SPACES.finditer(text)], len(letters)]
        repeats = defaultdict(list)
        for repeat in self._repeats(WordRun(text, letters, ends, 0, len(letters))):
            repeats[cuts[bisect_right(cuts, repeat[0]) - 1]].append(repeat)
        stretches = []
        for first, stop in pairwise(cuts):
            words = WordRun(text, letters, ends, first, stop)
            if first < stop and (sites := self._sites(words) + repeats.get(first, [])):
                stretches += united([_with_context(words, *around) for around in words.surroundings(sites)])
        return stretches

    def grades(self, words: WordRun, morphemes: Sequence[Morpheme]) -> dict[int, str]:
        """BROKEN or DOUBTFUL, by the index of the morpheme."""
        grades: dict[int, str] = {}
        for first, stop in self._sites(words):
            if words.letters[first] not in "mi":
                grades |= dict.fromkeys(range(first, stop), BROKEN)
                continue
            previous = morphemes[first - 1] if first else None
            if grade := self._held[previous, morphemes[first], words.surface(stop)]:
                grades[first] = grade
        for first, stop in self._repeats(words):
            grades |= dict.fromkeys(range(first, stop), BROKEN)
        return grades

    def _sites(self, words: WordRun) -> list[tuple[int, int]]:
        """The (first, stop) of each pattern of letters whose text is suspect too."""
        letters = "p" + words.letters[words.first : words.stop].replace("\n", "p") + "p"
        sites = []
        for site in SITES.finditer(letters):
            found, first = site[0], site.start() + words.first - 1
            stop = first + len(found)
            if found[0] == "p":
                first += 1
                is_suspect = (
                    self._clipped[words.joined(first, stop)] and words.surface(first - 1)[-1:] not in _NOT_PHRASE_STARTS
                )
            elif found[0] in "kK":
                katakana, following = words.joined(first, stop), words.surface(stop)
                goes_on = letters[site.end()] in "hanQvq" or (
                    found[0] == "K" and _VERB_ENDING.match(katakana[-1] + following)
                )
                is_suspect = self._swapped[katakana, following[:2] if goes_on else "", found]
            else:
                is_suspect = _is_suspect(words, first, letters[site.end()])
            if is_suspect:
                sites.append((first, stop))
        return sites

    def _repeats(self, words: WordRun) -> list[tuple[int, int]]:
        """The (first, stop) of each mimetic that was cut up: も, ちゃ, も and ちゃ are all known words."""
        text = words.text
        spans = [repeat.span() for repeat in _TWICE.finditer(text)]
        spans += [(it.start() - len(it["half"] or "."), it.end()) for it in _EMPHATIC.finditer(text)]
        sites = []
        for start, end in spans:
            if self._repeated[repeat := text[start:end]]:
                first, stop = words.covering(start, end)
                starts_a_word = words.ends[first] - len(words.surface(first)) == start
                if (starts_a_word and stop - first > 2) or mimetics.without_emphasis(repeat) != repeat:
                    sites.append((first, stop))
        return sites

    def _may_be_clipped(self, text: str) -> bool:
        """Whether a whole phrase could be an adjective without its い: やば."""
        return 1 < len(text) < 6 and Pos.ADJECTIVE in self._lexicons.pos_of(text + "い")

    def _grade_held(self, site: tuple[Morpheme | None, Morpheme, str]) -> str:
        """A word such as なー is in doubt only if it could be part of a longer one: かなーり, ていねー."""
        previous, word, following = site
        surface = word.surface
        is_cry = word.pos in (Pos.INTERJECTION, Pos.OTHER) and len(surface) == 2 and surface[0] in "あいうえおわ"
        if is_cry and previous and _is_short_kana(previous):
            return BROKEN  # こ + わっ, ひょ + えー
        if previous and previous.pos is Pos.VERB and previous.surface != previous.base and surface[0] == "ね":
            return BROKEN  # 知らねー
        if previous and previous.pos is Pos.AUXILIARY and Pos.ADJECTIVAL in self._lexicons.pos_of(previous.surface):
            return BROKEN  # まじ + かぁ
        if previous and surface[0] == "え" == VOWEL_OF.get(previous.surface[-1]):
            return BROKEN  # ね + えー
        stem, listings = surface[:-1], self._lexicons.listings
        sounds = {stem, *(stem + vowel for vowel in _HELD_AS.get(VOWEL_OF.get(stem[-1], ""), ""))}
        lead = previous.surface if previous and previous.pos not in (Pos.AUXILIARY, Pos.SYMBOL) else ""
        if is_hiragana(following[:1]) and following not in ("と", "とか", "って"):
            rest = following[:-1] if len(following) > 1 and following[-1] in SMALL else following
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
        lexicons, native = self._lexicons, to_hiragana(text)
        if any(self._inflects(native + ending[:length]) for length in range(1, len(ending) + 1)):
            return True  # ウトい, ハマって
        if native[-1] == "っ" and ending.startswith(("た", "て")) and Pos.VERB in lexicons.pos_of(native):
            return True  # サボッた
        if letters == "k" or len(text) < 3:
            return False
        if mimetics.is_repeated(text):
            return not lexicons.listed(text)
        plain = native.replace("っ", "").replace("ー", "")
        is_native = (
            any(row.morpheme.pos in _RARELY_KATAKANA for row in lexicons.model.words[native] or ())
            or ((len(letters) > 1 or lexicons.vocabulary.zipf(native)) and lexicons.pos_of(native))
            or (plain.endswith("い") and Pos.ADJECTIVE in lexicons.pos_of(plain))
        )
        return bool(is_native) and not lexicons.listed(text)

    def _inflects(self, spelling: str) -> bool:
        """Whether this is a verb or an adjective. JMdict is slow to ask, and adds only adjectives in い."""
        if spelling.endswith("い"):
            return not self._lexicons.pos_of(spelling).isdisjoint(INFLECTING)
        return any(row.morpheme.pos in INFLECTING for row in self._lexicons.model.words[spelling] or ())

    def _may_be_mimetic(self, word: str) -> bool:
        """Whether repeated kana are neither a listed word nor a plain one said twice (もっともっと)."""
        plain, half = mimetics.without_emphasis(word), word[: len(word) // 2]
        said_twice = plain != word == half * 2 and (self._lexicons.pos_of(half) or half[-1] in "てた")
        return not said_twice and not self._lexicons.pos_of(word) and mimetics.is_repeated(plain)


def _is_short_kana(word: Morpheme) -> bool:
    longest = 1 if word.pos in (Pos.INTERJECTION, Pos.OTHER) else 2
    return len(word.surface) <= longest and is_hiragana(word.surface[0]) and word.pos not in GRAMMAR


def _is_suspect(words: WordRun, index: int, next_letter: str) -> bool:
    """Whether the text around a site of one word bears out its letter."""
    surface, following = words.surface(index), words.surface(index + 1)
    match words.letters[index]:
        case "n":  # Neither a noun nor a verb in o can take た: もろ + た.
            return following == "た"
        case "v":  # It ends a phrase, or it draws out the vowel before it: たけ + え + な.
            return next_letter == "p" or surface[0] == "え" == VOWEL_OF.get(words.surface(index - 1)[-1])
        case "-":  # A wave between two nouns is a range: 東京〜大阪.
            is_followed = next_letter in ".kKL" or following[:1].isdecimal()
            return "ー" in surface or not (is_followed and is_kanji(words.surface(index - 1)[-1]))
        case "m" | "i":  # These are graded later, when their neighbours' morphemes are at hand.
            return True
    return surface[-1] != "っ" or not following.startswith(("た", "て", "ちゃ"))


def _with_context(words: WordRun, first: int, stop: int) -> tuple[int, int]:
    """Add a neighbour on each side, and more of them where a cut would make a sound word look suspect."""
    letters = words.letters
    while first > words.first and letters[first - 1] != "\n":
        first -= 1
        if letters[first] not in "kK":
            break
    while stop < words.stop and letters[stop] != "\n":
        stop += 1
        if letters[stop - 1] not in "kKqsvx-":
            break
    return first, stop


def unknown_grades(morphemes: Sequence[Morpheme]) -> dict[int, str]:
    """The published method's suspects: the unknown words that have kana in them."""
    return {
        index: BROKEN
        for index, morpheme in enumerate(morphemes)
        if morpheme.unknown and any("ぁ" <= char <= "ー" for char in morpheme.surface)
    }
