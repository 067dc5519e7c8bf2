"""The context model: its features, its weights, and how they are learned.

A feature is a key and an attribute. A key says something of an option (which entry it is, or what kind of entry), and
an attribute says something of the span (its words, or their neighbours). A score is the sum of their weights.
"""
