import os
import resource
import subprocess
import sys

import pytest

from rulec.errors import InputError, StorageError
from rulec.files import rewriting
from rulec.files.rewriting import FileChange, rewrite_files

NOBODY = 65534


@pytest.fixture
def files(tmp_path):
    """a is an ordinary file, and b has a hard link."""
    for name in "ab":
        (tmp_path / name).write_bytes(b"earlier")
    (tmp_path / "hard").hardlink_to(tmp_path / "b")
    return [tmp_path / "a", tmp_path / "b"]


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


UNCHANGED = dict.fromkeys(["a", "b", "hard"], b"earlier")


@pytest.mark.parametrize("new", [b"new", b"a longer text"])
def test_a_file_keeps_its_owner_mode_attributes_and_links(tmp_path, files, new):
    for path in files:
        if os.getuid() == 0:
            os.chown(path, NOBODY, NOBODY)
        path.chmod(0o2750)
        os.utime(path, (0, 0))
    (tmp_path / "soft").symlink_to("a")

    def facts():
        return [(each.st_uid, each.st_gid, each.st_mode, each.st_nlink) for each in map(os.stat, files)]

    before = facts()
    rewrite_files([FileChange(tmp_path / name, b"earlier", new) for name in ("soft", "b")])
    assert contents(tmp_path) == dict.fromkeys(["a", "b", "hard", "soft"], new)
    assert facts() == before
    assert (tmp_path / "soft").is_symlink()
    assert all(path.stat().st_mtime for path in files)


def test_a_file_keeps_its_extended_attributes(files):
    try:
        for path in files:
            os.setxattr(path, "user.note", b"draft")
    except (AttributeError, OSError):
        pytest.skip("this file system has no extended attributes")
    rewrite_files([FileChange(path, b"earlier", b"new") for path in files])
    assert [(path.read_bytes(), os.getxattr(path, "user.note")) for path in files] == [(b"new", b"draft")] * 2


def test_a_read_only_file_stops_them_all_unless_the_user_may_write_it(tmp_path, files):
    for path in files:
        path.chmod(0o444)
    changes = [FileChange(path, b"earlier", b"new") for path in files]
    if os.getuid() == 0:
        rewrite_files(changes)
        assert [(path.read_bytes(), path.stat().st_mode & 0o777) for path in files] == [(b"new", 0o444)] * 2
    else:
        files[0].chmod(0o644)
        with pytest.raises(StorageError, match="read-only"):
            rewrite_files(changes)
        assert contents(tmp_path) == UNCHANGED


def test_a_file_that_changed_meanwhile_stops_them_all(tmp_path, files):
    with pytest.raises(InputError, match="changed while"):
        rewrite_files([FileChange(files[0], b"earlier", b"new"), FileChange(files[1], b"other", b"new")])
    assert contents(tmp_path) == UNCHANGED


@pytest.mark.parametrize("large", ["a", "b"])
def test_a_write_that_fails_part_way_leaves_every_file_as_it_was(tmp_path, files, large):
    names = sorted("ab", key=large.__eq__)
    program = f"""
from rulec.files.rewriting import FileChange, rewrite_files
rewrite_files([FileChange({names[0]!r}, b"earlier", b"new"), FileChange({names[1]!r}, b"earlier", b"x" * 200)])"""
    result = subprocess.run(
        [sys.executable, "-Bc", program],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)),
    )
    assert "cannot save the file: File too large" in result.stderr
    assert contents(tmp_path) == UNCHANGED


def test_an_interruption_puts_back_what_was_saved(tmp_path, files, monkeypatch):
    overwrite = rewriting._overwrite

    def interrupted(path, data):
        overwrite(path, data)
        if (path, data) == (files[1], b"new"):
            raise KeyboardInterrupt

    monkeypatch.setattr(rewriting, "_overwrite", interrupted)
    with pytest.raises(KeyboardInterrupt):
        rewrite_files([FileChange(path, b"earlier", b"new") for path in files])
    assert contents(tmp_path) == UNCHANGED
