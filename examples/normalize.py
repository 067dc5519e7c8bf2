"""Rewrite informal spellings, and show each edit. It needs no table. Usage: python examples/normalize.py"""

from rulec.rewrite import Normalizer

result = Normalizer().normalize("この景色はすごーーい(笑)")
print(result.normalized)
for edit in result.edits:
    print(edit.start, edit.end, repr(edit.replacement), edit.source)
