"""Link a sentence. Usage: python examples/link.py TABLE"""

import sys

import rulec

linker = rulec.load(sys.argv[1], glosses=True)
for match in linker.link("輪なげで遊んだら、腹が減った。"):
    best = match.entries[0]
    print(match.surface, match.via, best.usual or best.headword, best.glosses[(best.sense or 1) - 1])
