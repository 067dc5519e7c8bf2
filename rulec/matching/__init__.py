"""Which entries a word or a run of words may be, each with its reasons. The ranker chooses among these proposals.

The compiler works this out for the analyzer's lexicon. The linker does so for unknown words and unusual cuts.
"""
