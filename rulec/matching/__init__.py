"""Finding and ranking the entries for a word or a run of words.

The compiler does this for the whole lexicon. The linker does it for what no lexicon holds: unknown words,
and merges in their context.
"""
