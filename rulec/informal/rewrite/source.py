"""Corpus rewrites as a source of candidates: the search, then the stored rules, then the search again."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from operator import attrgetter
from typing import NamedTuple

from rulec.analyzers import Analyzer
from rulec.errors import InputError
from rulec.informal.candidates import Candidate
from rulec.informal.repair import Repairer
from rulec.informal.rewrite.distance import distance
from rulec.informal.rewrite.index import Reference, open_reference
from rulec.informal.rewrite.score import PUBLISHED, Weights
from rulec.informal.rewrite.search import FullSearch, PaperSearch, Site
from rulec.informal.rewrite.store import Rule, RuleStore
from rulec.lexicon import Token
from rulec.progress import SILENT, Progress
from rulec.text.files import StrPath

SOURCE = "corpus"
_SEARCHES = {"paper": PaperSearch, "full": FullSearch}
_MAX_CHAIN = 3  # stored rules applied to one span


class Finding(NamedTuple):
    """The best rewrite of one site, and the rules that make it."""

    start: int
    end: int
    standard: str
    score: float
    rules: tuple[Rule, ...]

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
        weights: Weights = PUBLISHED,
        store: RuleStore | None = None,
    ) -> None:
        if method not in _SEARCHES:
            raise InputError(f"there is no method {method!r}", "Use full or paper")
        judge = Repairer(analyzer, method=None)
        self.tokenizer, self.search = judge.plain, _SEARCHES[method](reference, judge)
        self._weights, self._store = weights, store or RuleStore()
        self._threshold = self.search.threshold if weights.threshold is None else weights.threshold
        self.proposed: list[Finding] = []  # what lies behind the latest candidates

    def propose(self, piece: str, tokens: Sequence[Token]) -> list[Candidate]:
        self.proposed = self.find(piece, tokens)
        return [Candidate(found.start, found.end, found.standard, SOURCE, found.name) for found in self.proposed]

    def find(self, piece: str, tokens: Sequence[Token]) -> list[Finding]:
        """What reaches the threshold at each site. Findings may overlap."""
        found = (self._searched(piece, site) or self._reused(piece, site) for site in self.search.sites(piece, tokens))
        return [finding for finding in found if finding]

    def _searched(self, piece: str, site: Site) -> Finding | None:
        best = max(self.search.rewrites(piece, site), key=self._weights.of, default=None)
        if best is None or (score := self._weights.of(best)) < self._threshold:
            return None
        rule = Rule(best.informal, best.standard, score, (site.left + site.informal + site.right).strip())
        return Finding(site.start, site.end, best.standard, score, (rule,))

    def _reused(self, piece: str, site: Site, depth: int = 1) -> Finding | None:
        options = [
            finding
            for at, rule in self._store.matches(piece, site.start, site.end)
            # ゎ → わ may mend a part of an unknown word, but わ → は never a part of わたし.
            if rule.score is not None and (site.unknown or rule.informal == site.informal)
            for finding in self._continued(piece, site, at, rule, depth)
        ]
        # With no frequency to speak for it, a stored rule must read so much better that this pays for its distance.
        return max((option for option in options if option.score > 0), key=attrgetter("score"), default=None)

    def _continued(self, piece: str, site: Site, at: int, rule: Rule, depth: int) -> Iterator[Finding]:
        """A stored rule by itself, and with what can be found once it is applied: ゎナニし, わナニし, わたし."""
        changed = piece[:at] + rule.standard + piece[at + len(rule.informal) :]
        end = site.end + len(changed) - len(piece)
        change = self.search.cost_change(piece, at, at + len(rule.informal), rule.standard)
        score = self._weights.score(0, distance(rule.informal, rule.standard), change)
        if self.search.allows(piece, site, changed[site.start : end]):
            yield Finding(site.start, site.end, changed[site.start : end], score, (rule,))
        if not site.unknown or depth >= _MAX_CHAIN:
            return
        for rest in self.search.sites(changed, self.tokenizer.tokenize(changed)):
            if not rest.unknown or rest.start < site.start or rest.end > end:
                continue
            if then := self._searched(changed, rest) or self._reused(changed, rest, depth + 1):
                standard = changed[site.start : then.start] + then.standard + changed[then.end : end]
                yield Finding(site.start, site.end, standard, score + then.score, (rule, *then.rules))


def reference_source(
    path: StrPath, analyzer: Analyzer, *, encoding: str | None = None, progress: Progress = SILENT
) -> CorpusSource:
    """The rewrites that an index, or a plain text, offers to informal repair. Make one for each thread."""
    return CorpusSource(open_reference(path, encoding, progress), analyzer)
