"""`rulec unify` for pre-commit. Without a FILE, it reads the whole repository and not standard input."""

import sys

from rulec.cli import main

if __name__ == "__main__":
    main(["unify", *sys.argv[1:]], "rulec", default_map={"unify": {"files": ["."]}})
