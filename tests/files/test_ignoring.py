import random
import subprocess
from itertools import product
from pathlib import Path

import pytest

from rulec.files.folders import text_files

FOLDERS = ["", "docs/", "docs/下書き/", "docs/build/", "build/", "build/docs/"]
NAMES = ["a.md", "b.txt", "原 稿.md"]
PATTERNS = [
    *("*.txt", "a.md", "/a.md", "build", "build/", "/build/", "docs/*", "**/docs", "docs/**", "下書き/", "原*"),
    *("[ab].*", "docs/**/a.md", "*", "*/", "/*", "*.md", "docs", "# a.md", "b.txt  ", "build\\"),
]


def made(root, files):
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_bytes(text.encode())


def found(folder):
    return {Path(path).as_posix() for path in text_files(folder, ignoring=True)}


def test_it_leaves_out_what_git_does(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    made(tmp_path, {folder + name: "" for folder, name in product(FOLDERS, NAMES)})
    subprocess.run(["git", "init", "-q"], check=True)
    listing = ["git", "ls-files", "-z", "--others", "--exclude-per-directory=.gitignore"]
    choices = random.Random(0)
    for _ in range(150):
        rules = {
            f"{folder}.gitignore": "\r\n".join(choices.choice(["", "!"]) + each for each in choices.sample(PATTERNS, 3))
            for folder in FOLDERS[:3]
        }
        made(tmp_path, rules)
        listed = subprocess.run(listing, check=True, capture_output=True, encoding="utf-8").stdout.split("\0")
        if expected := {name for name in listed if name.endswith((".md", ".txt"))}:
            assert found(".") == expected, rules


@pytest.mark.parametrize(
    ("folder", "expected"),
    [("docs", {"docs/a.md", "docs/other/b.txt"}), ("build", {"build/b.txt"})],
)
def test_the_rules_above_a_folder_hold_up_to_the_repository(tmp_path, monkeypatch, folder, expected):
    made(tmp_path, {".gitignore": "*.md"})
    root = tmp_path / "book"
    texts = ["docs/a.md", "docs/b.txt", "docs/c.md", "docs/other/b.txt", "docs/other/.git/a.md", "build/b.txt"]
    made(root, {".gitignore": "\ufeff*.txt\nbuild/", ".git/info/exclude": "c.md", **dict.fromkeys(texts, "")})
    monkeypatch.chdir(root)
    assert found(folder) == expected


def test_links_and_files_that_are_not_prose_are_left_out(tmp_path, monkeypatch):
    made(tmp_path, dict.fromkeys(["out.md", "d/a.md", "d/LICENSE.md", "d/CMakeLists.txt"], ""))
    (tmp_path / "d/link.md").symlink_to(tmp_path / "out.md")
    monkeypatch.chdir(tmp_path)
    assert found("d") == {"d/a.md"}
    assert len(text_files("d")) == 4
