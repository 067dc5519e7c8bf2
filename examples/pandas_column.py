"""Add a column of headwords to a data frame. Usage: python examples/pandas_column.py TABLE"""

import sys

import pandas as pd

import rulec

linker = rulec.load(sys.argv[1], top=1)
frame = pd.DataFrame({"text": ["本当に腹が立った。", None, "駅でまち合わせた。"]})
matches = frame["text"].fillna("").map(linker.link)
frame["headwords"] = [[entry.headword for match in row for entry in match.entries] for row in matches]
print(frame.to_string())
