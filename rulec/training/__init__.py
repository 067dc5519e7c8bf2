"""Learning the ranker's weights from labelled sentences.

`variations` makes more sentences of them, `labels` says what each teaches of a span, `examples` collects those,
`fitting` finds the weights, starting from `priors`, and `train` runs it all.
"""
