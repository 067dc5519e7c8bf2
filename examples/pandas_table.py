"""Make a data frame with a row for each match, and count its words. Usage: python examples/pandas_table.py TABLE"""

import sys

import pandas as pd

import rulec
from rulec.formats import match_rows

linker = rulec.load(sys.argv[1], top=1)
texts = ["本当に腹が立った。", "駅でまち合わせた。", "駅が遠くて腹がたつ。"]
matches = pd.DataFrame(match_rows(linker, texts)).convert_dtypes()
print(matches[["line", "start", "end", "surface", "headword", "sense", "inflection"]].to_string())
print(matches.value_counts(["id", "headword"]).to_string())
