"""Link in other processes: a linker pickles as its table's path. Usage: python examples/process_pool.py TABLE"""

import sys
from concurrent.futures import ProcessPoolExecutor

import rulec

if __name__ == "__main__":
    linker = rulec.load(sys.argv[1], top=1)
    with ProcessPoolExecutor(2) as pool:
        for matches in pool.map(linker.link, ["戦後の經濟を学ぶ。", "新しい課題に取組む。"]):
            print([entry.headword for match in matches for entry in match.entries])
