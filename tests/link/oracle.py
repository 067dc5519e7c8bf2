"""A slow, plain version of the linking loop. It reads no stored row, uses no hashed key, and tries every run."""

import math
from functools import cache
from itertools import combinations, pairwise

from rulec.analyzers.base import place
from rulec.link.describing import gap
from rulec.link.linker import engine_of
from rulec.link.rulebook import Rulebook
from rulec.link.vocabulary import cut_apart
from rulec.matching.merges import last_forms, written
from rulec.ranking.keys import AGREEMENT_KEYS
from rulec.ranking.options import name_options, sound_of
from rulec.table import layout as at
from rulec.table.hashing import attribute, find, key_hash, mix


class Oracle:
    def __init__(self, linker):
        self.engine = engine_of(linker)
        self.rulebook = Rulebook(self.engine.table, self.engine.overrides)
        self.tokenizer = self.engine._new_tokenizer(self.rulebook)
        self.key = self.engine.table.index.folder.key

    def link(self, text):
        """The start, end, id, sense and confidence of each match's first entry. The text must need no preparing."""
        self.words, self.starts = self._words(text)
        self.records = [self.rulebook.describe(word, ".") for word in self.words]
        runs = [run for first, stop in combinations(range(1, len(self.words)), 2) for run in self._runs(first, stop)]

        @cache
        def best_from(first):
            if first == len(self.words) - 1:
                return 0, ()
            best = best_from(first + 1)
            for run in (run for run in runs if run[0] == first):
                worth, rest = best_from(run[1])
                best = max(best, (worth + run[2], (run, *rest)), key=lambda each: each[0])
            return best

        chosen = best_from(1)[1]
        found = [
            self._first_entry(self.starts[first], self.starts[stop], *judged)
            for first, stop, _, judged in chosen
            if judged[0][0][1].outputs
        ]
        for word in range(1, len(self.words) - 1):
            if not any(first <= word < stop for first, stop, *_ in chosen) and not self._has(word, at.GAP):
                found += self._word(word)
        return sorted(found)

    def _words(self, text):
        edge = gap("\n")._replace(base="")
        words, starts, end = [edge], [-1], 0
        for token in place(self.tokenizer.analyze(text), text):
            is_clump = self.rulebook.describe(token.morpheme, ".")[at.WORD_FLAGS] & at.SYMBOLS
            for word in [gap(text[end : token.start])] * (token.start > end) + (
                cut_apart(token.morpheme) if is_clump else [token.morpheme]
            ):
                words.append(word)
                starts.append(end)
                end += len(word.surface)
        rest = [gap(text[end:])] * (end < len(text))
        return [*words, *rest, edge], [*starts, *[end] * len(rest), len(text)]

    def _has(self, word, flag):
        return bool(self.records[word][at.WORD_FLAGS] & flag)

    def _word(self, word):
        length = len(self.words[word].surface)
        for number, (start, end, options) in enumerate(self.rulebook.word_block(self.words[word])):
            options = [each for each in options if not each.flags & at.FOR_TE_STEM or self._has(word, at.TE_STEM)]
            options = [each for each in options if not each.flags & at.FOR_NUMBERS or self._has(word - 1, at.NUMERAL)]
            hosts = at.CONTENT | at.NUMERAL | at.NAME_PART | at.STEM_WORD
            if not options or (
                self._has(word, at.NEEDS_HOST) and word + 2 < len(self.words) and not self._has(word + 1, hosts)
            ):
                continue
            judged, end = self._judge(word, word + 1, min(number, 2), options), min(end or length, length)
            if start < end and sum(share for share, _ in judged[0]) > 0.5:
                yield self._first_entry(self.starts[word] + start, self.starts[word] + end, *judged)

    def _runs(self, first, stop):
        for as_it_stands, judged in (*self._merges(first, stop), *((False, each) for each in self._names(first, stop))):
            linked, flags = sum(share for share, _ in judged[0]), max(judged[0], key=lambda each: each[0])[1].flags
            if linked > 0.5:
                worth = linked / (2 if flags & at.IS_UNKNOWN else 1) * (2 * (stop - first) - 1)
                yield first, stop, worth + 0.5 * bool(flags & at.TERM) + 0.1 * as_it_stands, judged

    def _merges(self, first, stop):
        run = range(first, stop)
        joiners = [word for word in run if self._has(word, at.JOINER)]
        if first in joiners or stop - 1 in joiners or any(b == a + 1 for a, b in pairwise(joiners)):
            return
        if any(self._has(word, at.GAP) for word in run if word not in joiners):
            return
        if any(self._has(edge - 1, at.NUMERAL) and self._has(edge, at.NUMERAL) for edge in (first, stop)):
            return
        is_list = any(not (self._has(w - 1, at.FOREIGN_END) or self._has(w + 1, at.FOREIGN_START)) for w in joiners)
        words = [self.words[word] for word in run if word not in joiners]
        for kind, text, reading in last_forms(words[-1]):
            if len(run) == 1 and not (kind == at.FROZEN and len(text) > 1):
                continue
            block = self.rulebook.key_block(self.key("".join(map(written, words[:-1])) + text), len(run) == 1)
            options = [
                option
                for option in (block[0].options if block else ())
                if (option.flags & at.JOINED or not is_list) and (option.flags & at.CONJUGATES or kind < at.INFLECTED)
            ]
            readings = [*(last_forms(word)[0][2] for word in words[:-1]), reading]
            sound = sum(map(sound_of, readings)) & at.SOUND_BITS if all(readings) else 0
            if options:
                yield kind < at.INFLECTED, self._judge(first, stop, kind, options, sound)

    def _names(self, first, stop):
        run = range(first, stop)
        if not all(self._has(word, at.NAME_PART) for word in run):
            return
        block = self.rulebook.word_block(self.words[first])
        if len(run) == 1 and block and block[0].options[0].flags & at.TERM:
            return
        kinds = find(
            self.engine.table.integers("names"), key_hash("".join(self.key(written(self.words[w])) for w in run))
        )
        katakana = [self._has(word, at.KATAKANA) for word in range(first - 1, stop + 1)]
        if any(katakana[1:-1]):
            blocks = [self.rulebook.word_block(self.words[word]) for word in run]
            kinds |= at.HAS_SPLIT * any(own[0].options[0].via == "split" for own in blocks if own)
            kinds |= at.ENDS_IN_WORD * bool(blocks[-1])
            proposed = katakana == [False, *[True] * len(run), False]
        else:
            signs = kinds or self._has(stop, at.HONORIFIC) or any(self._has(w, at.PERSON) for w in (first - 1, *run))
            proposed = signs and len(run) <= 4 and self.starts[stop] - self.starts[first] <= 6
        if proposed:
            yield self._judge(first, stop, kinds, name_options(or_unknown=katakana[1] and len(run) > 1))

    def _judge(self, first, stop, detail, options, sound=None):
        attributes = self._attributes(first, stop, detail)

        def score(option, attributes):
            agreement = 0 if not (sound and option.sound) else 1 if sound == option.sound else 2
            keys = [*option.keys, *[AGREEMENT_KEYS[agreement]] * (sound is not None)]
            return option.score + self._weigh(keys, attributes)

        scores = [*(score(option, attributes[: at.CLASS_BEFORE]) for option in options), 0]
        best, second = sorted(scores, reverse=True)[:2]
        is_open = best - second < (at.DECISIVE_LEAD if best else at.HOPELESS_LAG)
        is_alone = stop - first == len(self.words) - 2
        if is_open or is_alone or any(option.flags & at.BY_CONTEXT for option in options):
            for number, option in enumerate(options):
                if is_alone or option.flags & at.BY_CONTEXT or best - scores[number] < at.HOPELESS_LAG:
                    scores[number] = score(option, attributes)
        *shares, _ = _softmax(scores)
        return list(zip(shares, options, strict=True)), attributes

    def _weigh(self, keys, attributes):
        return sum(sum(self.rulebook.weights.weigh(key, attributes)) for key in keys)

    def _first_entry(self, start, end, shares, attributes):
        entries = {}
        for share, option in shares:
            keys = [option.senses[place : place + 3] for place in range(0, len(option.senses), 3)]
            scores = [
                -(10**6) if option.barred >> n & 1 else self._weigh(own, attributes) for n, own in enumerate(keys)
            ]
            alone = [
                -(10**6) if score < -1000 else self._weigh(own, attributes[: at.CLASS_BEFORE])
                for score, own in zip(scores, keys, strict=True)
            ]
            scores = [
                score if max(alone) - own < at.HOPELESS_LAG else -(10**6)
                for score, own in zip(scores, alone, strict=True)
            ]
            senses = _softmax(scores or [0])
            if option.flags & at.OWN_SENSES:
                meanings = [(option.outputs[0]._replace(meaning=senses.index(max(senses))), 1)]
            else:
                learned = _softmax([self._weigh([out.key, out.class_key], attributes) for out in option.outputs])
                votes = [
                    1e-3 + sum(a * b for a, b in zip(senses, out.affinities, strict=True)) for out in option.outputs
                ]
                votes = [a * b for a, b in zip(votes, learned, strict=True)]
                meanings = [(out, vote / sum(votes)) for out, vote in zip(option.outputs, votes, strict=True)]
            for output, part in meanings if share >= 0.01 else ():
                entry_id = self.engine.overrides.listing(output.listing).id
                entries.setdefault(entry_id, []).append((share * part, output.meaning, option.flags))
        entry_id, meanings = max(entries.items(), key=lambda each: sum(share for share, *_ in each[1]))
        _, meaning, flags = max(meanings, key=lambda each: each[0])
        confidence = int(100 * sum(share for share, *_ in meanings) + 0.5) / 100
        return start + bool(flags & at.AFTER_PREFIX), end, entry_id, meaning, confidence

    def _attributes(self, first, stop, detail):
        def field(word, name):
            return self.records[min(max(word, 0), len(self.records) - 1)][name]

        def folded(words, name):
            hashed = 0
            for word in words:
                hashed = mix(hashed, field(word, name))
            return hashed

        def edge(word):
            if word in (0, len(self.words) - 1):
                return 0
            return [*(self._has(word, flag) for flag in (at.FULL_STOP, at.HONORIFIC, at.NUMERAL)), True].index(True) + 1

        def nearby(words):
            found = []
            for word in words[:10]:
                if self._has(word, at.FULL_STOP):
                    break
                found += [field(word, at.BASE)] * self._has(word, at.CONTENT)
            return found[:4]

        run, last, before = range(first, stop), stop - 1, first - 1
        scripts = sum({bit for word in run for bit in (1, 2, 4, 8, 16, 32) if field(word, at.SHAPE) & bit})
        shortest = min(4, *(field(word, at.LENGTH) for word in run))
        familiarity = min(field(word, at.SHAPE) >> at.FAMILIARITY_SHIFT & 3 for word in run)
        opening, closing = field(first, at.CLASS), field(last, at.CLASS)
        values = [
            0,
            mix(folded(run, at.BASE), closing & 31),
            field(last, at.FINAL),
            folded(sorted({first, *run[-3:]}), at.CLASS),
            scripts << 8 | min(self.starts[stop] - self.starts[first], 8) << 4 | min(len(run), 4),
            mix(closing, detail),
            mix(opening, min(len(run), 3)),
            mix(scripts << 8 | shortest << 4 | familiarity, detail),
            mix(field(before, at.CLASS), opening),
            mix(closing, field(stop, at.CLASS)),
            field(before, at.SURFACE),
            field(stop, at.BASE),
            5 * edge(before) + edge(stop),
            mix(field(before, at.SURFACE), field(stop, at.BASE)),
            mix(field(before, at.CLASS), field(before, at.SHAPE)),
            mix(field(stop, at.CLASS), field(stop, at.SHAPE)),
            mix(field(before - 1, at.BASE), field(before, at.BASE)),
            mix(field(stop, at.BASE), field(stop + 1, at.BASE)),
            field(before - 1, at.BASE),
            field(stop + 1, at.BASE),
        ]
        around = nearby(range(before, -1, -1)) + nearby(range(stop, len(self.words)))
        return [*map(attribute, range(at.NEARBY), values), *(attribute(at.NEARBY, base) for base in around)]


def _softmax(scores):
    odds = [math.exp((score - max(scores)) / at.SCORE_UNIT) for score in scores]
    return [each / sum(odds) for each in odds]
