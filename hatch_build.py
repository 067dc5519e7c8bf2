"""Compiles the linking loop with Cython where there is a C compiler. Without one, its plain twin runs.

Run as a script, it compiles the loop in place. RULEC_NO_COMPILE=1 leaves it out.
"""

import os
import shutil
import sys
import tempfile
from contextlib import chdir
from pathlib import Path

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

ROOT = Path(__file__).resolve().parent
FOLDER = "rulec/link/compiled"
# Fused multiplication rounds otherwise than Python does, and the twins must agree.
FLAGS = [] if sys.platform == "win32" else ["-O3", "-g0", "-ffp-contract=off"]


def compile_loop(target):
    """Puts the extension module into the folder `target`, and returns its path, or None if it cannot be built."""
    from Cython.Build import cythonize
    from setuptools import Distribution, Extension

    with tempfile.TemporaryDirectory() as scratch, chdir(ROOT):
        extension = Extension("rulec.link.compiled.loop", [f"{FOLDER}/loop.pyx"], extra_compile_args=FLAGS)
        modules = cythonize([extension], build_dir=scratch, quiet=True)
        build = Distribution({"ext_modules": modules, "packages": []}).get_command_obj("build_ext")
        build.build_lib = build.build_temp = scratch
        try:
            build.ensure_finalized()
            build.run()
        except Exception as error:  # Each platform has its own errors for a missing compiler or Python.h.
            print(f"rulec's loop is left uncompiled: {error}", file=sys.stderr)
            return None
        (built,) = map(Path, build.get_outputs())
        return shutil.copy(built, target)


def compile_in_place():
    # Python prefers an extension module to a source file of its name, and a running process may have one mapped.
    for old in (ROOT / "rulec/link").rglob("*.so"):
        old.unlink()
    if not os.environ.get("RULEC_NO_COMPILE"):
        compile_loop(ROOT / FOLDER)


class CompileLoop(BuildHookInterface):
    def initialize(self, version, build_data):
        if version == "editable":
            compile_in_place()
        elif not os.environ.get("RULEC_NO_COMPILE"):
            self.folder = tempfile.TemporaryDirectory()
            if built := compile_loop(self.folder.name):
                build_data.update(pure_python=False, infer_tag=True)
                build_data["force_include"][built] = f"{FOLDER}/{Path(built).name}"


if __name__ == "__main__":
    compile_in_place()
