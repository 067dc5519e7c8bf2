"""Corpus rewrites as a source of candidates: the search, then the stored rules, then the search again."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from operator import attrgetter
from typing import NamedTuple

from rulec.analyzers import Analyzer
from rulec.files.text import StrPath
from rulec.informal.candidates import Candidate
from rulec.informal.repair import Repairer
from rulec.lexicon import Token
from rulec.method import is_full
from rulec.progress import SILENT, Progress
from rulec.rewrite.distance import distance, habits_between
from rulec.rewrite.index import MAX_FILLER, Reference, open_reference
from rulec.rewrite.score import PUBLISHED, RewriteWeights
from rulec.rewrite.search import STRETCH, FullSearch, PaperSearch, Site
from rulec.rewrite.store import RewriteRule, RuleStore

SOURCE = "corpus"
_MAX_CHAIN = 2  # stored rules applied to one span in one round


class SiteRewrite(NamedTuple):
    """The best rewrite of one site, and the rules that make it."""

    start: int
    end: int
    standard: str
    score: float
    rules: tuple[RewriteRule, ...]

    @property
    def name(self) -> str:
        return "+".join(f"{rule.informal}→{rule.standard}" for rule in self.rules)


class CorpusSource:
    """It belongs to one thread. It learns nothing by itself: only a rewrite that is applied may be stored."""

    def __init__(
        self,
        reference: Reference | None,
        analyzer: Analyzer,
        method: str = "full",
        weights: RewriteWeights = PUBLISHED,
        store: RuleStore | None = None,
    ) -> None:
        search = FullSearch if is_full(method) else PaperSearch
        judge = Repairer(analyzer, method=None)
        self.tokenizer, self.search = judge.plain, search(reference, judge)
        self._weights, self._store = weights, store or RuleStore()
        self._threshold = self.search.threshold if weights.threshold is None else weights.threshold
        self.proposed: list[SiteRewrite] = []  # what lies behind the latest candidates

    def propose(self, piece: str, tokens: Sequence[Token]) -> list[Candidate]:
        self.proposed = self.find(piece, tokens)
        return [Candidate(found.start, found.end, found.standard, SOURCE, found.name) for found in self.proposed]

    def find(self, piece: str, tokens: Sequence[Token]) -> list[SiteRewrite]:
        """The best rewrite of each site that has one, best first. They may overlap."""
        found = filter(None, (self._best(piece, site) for site in self.search.sites(piece, tokens)))
        return sorted(found, key=attrgetter("score"), reverse=True)

    def _best(self, piece: str, site: Site, depth: int = 1) -> SiteRewrite | None:
        best = max(self.search.rewrites(piece, site), key=self._weights.of, default=None)
        if best and (score := self._weights.of(best)) >= self._threshold:
            # What an unknown word teaches is the habits in it: ゎ → わ rather than ゎたる → わたる.
            habits = site.unknown and habits_between(best.informal, best.standard)
            example = (site.left + site.informal + site.right).strip()
            rules = (RewriteRule(*pair, score, example) for pair in habits or [(best.informal, best.standard)])
            return SiteRewrite(site.start, site.end, best.standard, score, tuple(rules))
        if len(site.informal) > MAX_FILLER:
            return None
        options = [
            finding
            for at, rule in self._store.matches(piece, site.start, site.end)
            if rule.score is not None and (rule.informal == site.informal or _mends_part(rule, site))
            for finding in self._reused(piece, site, at, rule, depth)
            # With no frequency to speak for it, a stored rule must read so much better that this pays for its
            # distance. By itself, it cannot overrule a search that found something and turned it down.
            if finding.score > 0 and (best is None or len(finding.rules) > 1)
        ]
        return max(options, key=attrgetter("score"), default=None)

    def _reused(self, piece: str, site: Site, at: int, rule: RewriteRule, depth: int) -> Iterator[SiteRewrite]:
        """A stored rule by itself, and with what can be found once it is applied: ゎナニし, わナニし, わたし."""
        changed = piece[:at] + rule.standard + piece[at + len(rule.informal) :]
        end = site.end + len(changed) - len(piece)
        change = self.search.cost_change(piece, at, at + len(rule.informal), rule.standard)
        score = self._weights.score(0, distance(rule.informal, rule.standard), change)
        if self.search.allows(piece, site, changed[site.start : end]):
            yield SiteRewrite(site.start, site.end, changed[site.start : end], score, (rule,))
        if not site.unknown or rule.informal == site.informal or depth >= _MAX_CHAIN:
            return
        for rest in self.search.sites(changed, self.tokenizer.tokenize(changed)):
            inside = rest.unknown and site.start <= rest.start and rest.end <= end
            if inside and (then := self._best(changed, rest, depth + 1)):
                standard = changed[site.start : then.start] + then.standard + changed[then.end : end]
                yield SiteRewrite(site.start, site.end, standard, score + then.score, (rule, *then.rules))


def _mends_part(rule: RewriteRule, site: Site) -> bool:
    """ゎ → わ may mend a part of an unknown word. But わ → は is no part of わたし, nor is the ー of スイーツ stray."""
    return site.unknown and not STRETCH.match(rule.informal)


def reference_source(
    path: StrPath, analyzer: Analyzer, *, encoding: str | None = None, progress: Progress = SILENT
) -> CorpusSource:
    """The rewrites that an index, or a plain text, offers to informal repair. Make one for each thread."""
    return CorpusSource(open_reference(path, encoding, progress), analyzer)
