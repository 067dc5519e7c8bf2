"""Keep `rulec lookup` open, and ask it about one text at a time. Usage: python examples/pipe.py TABLE"""

import json
import subprocess
import sys

command = [sys.executable, "-m", "rulec", "lookup", sys.argv[1], "--field", "text", "--encoding", "utf-8"]
with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8") as rulec:
    for text in ["雨が降った。\n傘を買う。", "", "輪なげで遊んだ。"]:
        print(json.dumps({"text": text}), file=rulec.stdin, flush=True)
        answer = json.loads(rulec.stdout.readline())
        print([match["entries"][0]["headword"] for match in answer["matches"]])
