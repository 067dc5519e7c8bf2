# The twin of plain/senses.py.

cdef double LEAST_SHARE = 0.01

cdef struct Pick:
    int listing, meaning, confidence, place
    Option* option

cdef struct Tally:
    int entry
    double share, largest
    Pick pick


@cython.final
cdef class SensePicker:
    """It picks for the span that the scorer last judged."""

    cdef Scorer scorer
    cdef int top, least_percent
    cdef Tally tallies[MAX_MEANINGS]
    cdef int count
    cdef int scores[MAX_MEANINGS]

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
                self.tally_meanings(each[at].option, 1e-6 * each[at].share)
        for at in range(1, self.count):
            while at and self.tallies[at].share > self.tallies[at - 1].share:
                self.tallies[at - 1], self.tallies[at] = self.tallies[at], self.tallies[at - 1]
                at -= 1
        for at in range(min(self.count, self.top)):
            self.tallies[at].pick.confidence = min(100, <int>(100 * self.tallies[at].share + 0.5))
            if self.tallies[at].pick.confidence < self.least_percent:
                return at
        return min(self.count, self.top)

    cdef inline void tally(self, Option* option, Output* output, int meaning, double share) noexcept:
        cdef Pick pick = Pick(output.listing, meaning, 0, option - self.scorer.span.choice.options, option)
        cdef Tally* tally = self.tallies
        while tally < self.tallies + self.count and tally.entry != output.entry:
            tally += 1
        if tally < self.tallies + self.count:
            if tally.pick.option == option or not tally.pick.option.flags & FIXED:
                tally.share += share
                if share > tally.largest:
                    tally.largest, tally.pick = share, pick
        elif self.count < MAX_MEANINGS:
            tally[0] = Tally(output.entry, share, share, pick)
            self.count += 1

    cdef void tally_meanings(self, Option* option, double share) noexcept:
        cdef Output* outputs = option.outputs
        cdef double senses[MAX_MEANINGS]
        cdef double votes[MAX_MEANINGS]
        cdef double total = 0
        cdef int at, sense, best, sense_count = max(option.sense_count, 1)
        if option.output_count <= 1:
            if option.output_count:
                sense = self.score_senses(option) if option.flags & OWN_SENSES else outputs.meaning
                self.tally(option, outputs, sense, share)
            return
        best = self.scores[self.score_senses(option)]
        for sense in range(sense_count):
            senses[sense] = odds(best - self.scores[sense])
            total += senses[sense]
        best = -(1 << 30)
        for at in range(option.output_count):
            votes[at] = 1e-3
            for sense in range(sense_count):
                votes[at] += senses[sense] / total * outputs[at].affinities[sense]
            self.scores[at] = 0
            for of_context in range(1 + self.scorer.in_context):
                self.scorer.ask(&outputs[at].keys, of_context, &self.scores[at])
            self.scorer.answer()
            best = max(best, self.scores[at])
        total = 0
        for at in range(option.output_count):
            votes[at] *= odds(best - self.scores[at])
            total += votes[at]
        for at in range(option.output_count):
            self.tally(option, &outputs[at], outputs[at].meaning, share * votes[at] / total)

    cdef int score_senses(self, Option* option) noexcept:
        """Fills `scores`, and returns the likeliest sense."""
        cdef Keys* senses = option.senses
        cdef int at, best = BARRED, rivals = 0, likeliest = 0
        self.scores[0] = 0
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
        return likeliest
