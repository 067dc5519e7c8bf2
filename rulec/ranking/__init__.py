"""The ranker's model: its keys, features and weights, and in `training` how those are learned.

A key says something of an option: which entry it is, or what kind of entry. A feature says something of the span: its
words, or their neighbours. A weight belongs to a key and one value of a feature, and a score is a sum of weights.
"""
