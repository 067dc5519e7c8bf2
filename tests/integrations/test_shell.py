import os
import subprocess
import sys
from importlib.resources import files
from pathlib import Path

import rulec


def test_bash_completes_commands_and_options():
    script = """
        eval "$(_RULEC_COMPLETE=bash_source rulec)"
        COMP_WORDS=(rulec loo); COMP_CWORD=1; _rulec_completion rulec; echo "${COMPREPLY[@]}"; COMPREPLY=()
        COMP_WORDS=(rulec lookup --format js); COMP_CWORD=3; _rulec_completion rulec; echo "${COMPREPLY[@]}"
    """
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    printed = subprocess.check_output(["bash", "-c", script], env=os.environ | {"PATH": path}, encoding="utf-8")
    assert printed.split() == ["lookup", "jsonl"]


def test_version(run):
    assert rulec.__version__ in run("--version").stdout


def test_the_package_declares_its_types():
    assert files("rulec").joinpath("py.typed").is_file()
