"""The linking loop in plain Python: the one to read, and the one that runs where there is no C compiler.

`spans` finds the words that may belong together, `scoring` gives each of a span's options its share, `senses` turns
those shares into entries, and `loop` keeps the best spans that do not overlap. `compiled/` has a twin of each file.

What holds what, with the words of docs/glossary.md:

    Passage     the `Word`s of one piece. Each has a block: a `Choice`, or one for each part of its split
    Span        some of those words, with the `Choice` for them: its `Option`s, each with its `Output`s
    Case        what a span's own words say: its `Contender`s, which are the eligible options with their scores
    Judgement   a case in its context: each contender's share
    Link        a span that is kept, with a `Pick` for each entry to show
"""
