# The twin of plain/senses.py.

cdef double LEAST_SHARE = 0.01, LEAST_RUNNER_UP = 0.15, UNLIKELY = 1e-20, TRACE = 1e-30

cdef struct Pick:
    int listing, meaning, confidence, sense_confidence, runner_up, place
    Option* option

cdef struct Tally:
    int entry, meaning_count
    double share, largest
    double* meanings  # the share of each; one that is not known counts as the first
    Pick pick


cdef inline int as_percent(double share) noexcept:
    return min(100, <int>(100 * share + 0.5))


cdef inline void credit(Tally* tally, int meaning, double share) noexcept:
    while tally.meaning_count <= meaning:
        tally.meanings[tally.meaning_count] = 0
        tally.meaning_count += 1
    tally.meanings[meaning] += share


cdef inline void finish(Tally* tally) noexcept:
    cdef double* shares = tally.meanings
    cdef double total = 0
    cdef int at, rival = -1, meaning = max(tally.pick.meaning, 0)
    for at in range(tally.meaning_count):
        total += shares[at]
        if at != meaning and (rival < 0 or shares[at] > shares[rival]):
            rival = at
    tally.pick.confidence = as_percent(tally.share)
    tally.pick.sense_confidence = max(1, as_percent(shares[meaning] / total))
    tally.pick.runner_up = rival if rival >= 0 and shares[rival] >= LEAST_RUNNER_UP * total else -1


@cython.final
cdef class SensePicker:
    """It picks for the span that the scorer last judged."""

    cdef Scorer scorer
    cdef int top, least_percent
    cdef Tally tallies[MAX_MEANINGS]
    cdef int count
    cdef int scores[MAX_MEANINGS]
    cdef double chances[MAX_MEANINGS]  # of the senses of one option
    cdef double meanings[MAX_MEANINGS][MAX_MEANINGS + 1]  # a row for each tally

    def __init__(self, Scorer scorer):
        self.scorer = scorer

    cdef int pick(self) noexcept:
        """Puts the entries to show first among `tallies`, best first, and returns their number."""
        cdef Contender* each = self.scorer.contenders
        cdef int at
        self.count = 0
        for at in range(self.scorer.count):
            if each[at].share >= LEAST_SHARE or each[at].option.flags & FIXED:
                self.tally_meanings(each[at].option, each[at].share)
        for at in range(self.scorer.count if self.top != 1 or not self.count else 0):
            if each[at].share < LEAST_SHARE and each[at].option.flags & ALWAYS_SHOWN:
                self.tally_meanings(each[at].option, UNLIKELY * each[at].share)
        for at in range(1, self.count):
            while at and self.tallies[at].share > self.tallies[at - 1].share:
                self.tallies[at - 1], self.tallies[at] = self.tallies[at], self.tallies[at - 1]
                at -= 1
        for at in range(min(self.count, self.top)):
            finish(&self.tallies[at])
            if self.tallies[at].pick.confidence < self.least_percent:
                return at
        return min(self.count, self.top)

    cdef inline void tally(self, Option* option, Output* output, int meaning, double share) noexcept:
        cdef Pick pick = Pick(output.listing, meaning, 0, 0, 0, option - self.scorer.span.choice.options, option)
        cdef int sense
        cdef Tally* tally = self.tallies
        while tally < self.tallies + self.count and tally.entry != output.entry:
            tally += 1
        if tally < self.tallies + self.count:
            if tally.pick.option != option and tally.pick.option.flags & FIXED:
                return
            tally.share += share
            if share > tally.largest:
                tally.largest, tally.pick = share, pick
        elif self.count < MAX_MEANINGS:
            tally[0] = Tally(output.entry, 0, share, share, &self.meanings[self.count][0], pick)
            self.count += 1
        else:
            return
        if option.flags & OWN_SENSES and option.sense_count:
            for sense in range(option.sense_count):
                credit(tally, sense, max(share, TRACE) * self.chances[sense])
        else:
            credit(tally, max(meaning, 0), max(share, TRACE))

    cdef void tally_meanings(self, Option* option, double share) noexcept:
        cdef Output* outputs = option.outputs
        cdef double votes[MAX_MEANINGS]
        cdef double total = 0
        cdef int at, sense, best, sense_count = max(option.sense_count, 1)
        if option.output_count <= 1:
            if option.output_count:
                sense = self.score_senses(option) if option.flags & OWN_SENSES else outputs.meaning
                self.tally(option, outputs, sense, share)
            return
        self.score_senses(option)
        best = -(1 << 30)
        for at in range(option.output_count):
            votes[at] = 1e-3
            for sense in range(sense_count):
                votes[at] += self.chances[sense] * outputs[at].affinities[sense]
            self.scores[at] = 0
            for of_context in range(1 + self.scorer.in_context):
                self.scorer.ask(&outputs[at].keys, of_context, &self.scores[at])
            self.scorer.answer()
            best = max(best, self.scores[at])
        for at in range(option.output_count):
            votes[at] *= odds(best - self.scores[at])
            total += votes[at]
        for at in range(option.output_count):
            self.tally(option, &outputs[at], outputs[at].meaning, share * votes[at] / total)

    cdef int score_senses(self, Option* option) noexcept:
        """Fills `chances`, and returns the likeliest sense."""
        cdef Keys* senses = option.senses
        cdef int at, best = BARRED, rivals = 0, likeliest = 0
        cdef double total = 0
        self.chances[0] = 1
        if not option.sense_count:
            return 0
        if option.senses_scored_for != self.scorer.span.choice.scored_for:
            option.senses_scored_for = self.scorer.span.choice.scored_for
            for at in range(option.sense_count):
                senses[at].alone = BARRED if at < 31 and option.barred >> at & 1 else 0
                self.scorer.ask(NULL if senses[at].alone else &senses[at], False, &senses[at].alone)
            self.scorer.answer()
        for at in range(option.sense_count):
            best = max(best, senses[at].alone)
        for at in range(option.sense_count):
            rivals += best - senses[at].alone < HOPELESS_LAG
        for at in range(option.sense_count):
            self.scores[at] = BARRED
            if best - senses[at].alone < HOPELESS_LAG:
                self.scores[at] = senses[at].alone
                if rivals > 1 and self.scorer.in_context:
                    self.scorer.ask(&senses[at], True, &self.scores[at])
        self.scorer.answer()
        for at in range(option.sense_count):
            if self.scores[at] > self.scores[likeliest]:
                likeliest = at
        for at in range(option.sense_count):
            self.chances[at] = odds(self.scores[likeliest] - self.scores[at])
            total += self.chances[at]
        for at in range(option.sense_count):
            self.chances[at] /= total
        return likeliest
