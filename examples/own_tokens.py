"""Link words that your own tokenizer cut. Usage: python examples/own_tokens.py TABLE"""

import sys

import rulec
from rulec import Morpheme, Pos, Token

tokens = [
    Token(0, 2, Morpheme("辞書", "辞書", "じしょ", Pos.NOUN)),
    Token(2, 3, Morpheme("を", "を", "を", Pos.PARTICLE)),
    Token(3, 5, Morpheme("読ん", "読む", "よむ", Pos.VERB)),
]
for match in rulec.load(sys.argv[1]).link_tokens("辞書を読んだ", tokens):
    print(match.start, match.end, match.entries[0].headword)
