"""The linking loop in plain Python: the one to read, and the one that runs where there is no C compiler.

`spans` finds the words that may belong together, `scoring` gives each of a span's options its share, `senses` turns
those shares into entries, and `loop` keeps the best spans that do not overlap. `compiled/` has a twin of each file.
"""
