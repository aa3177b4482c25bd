"""Where housedash keeps its files, and how it writes them."""

import os
import stat
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from platformdirs import user_cache_path, user_data_path

_UNFINISHED = ".part"
_ABANDONED_SECONDS = 3600


def cache_folder(name: str) -> Path:
    """A private folder for the named cache, under `HOUSEDASH_CACHE` or `HOUSEDASH_HOME` if set.

    Where the usual place cannot be written, a temporary folder stands in. If there is none of those
    either, the usual one is given all the same: caches only save time.
    """
    home = _named_by("HOUSEDASH_HOME")
    default = home / "cache" if home else user_cache_path("housedash", False).absolute()
    usual = (_named_by("HOUSEDASH_CACHE") or default) / name
    with suppress(OSError):
        return _writable(usual)
    with suppress(OSError):
        return _writable(_own_temporary_folder() / name)
    return usual


def data_folder(name: str) -> Path:
    """Where the named part of the user's data belongs, under `HOUSEDASH_HOME` if that is set.

    Nothing is created, and no temporary folder stands in: data must be there the next day.
    """
    return (_named_by("HOUSEDASH_HOME") or user_data_path("housedash", False).absolute()) / name


def files_in(folder: Path, pattern: str) -> list[Path]:
    """The matching files in order; none if the folder is missing, or closed to this user."""
    try:
        return sorted(folder.glob(pattern))
    except OSError:
        return []


def write_whole(path: Path, content: bytes, approve: Callable[[], None] = lambda: None) -> None:
    """Write a file whole or not at all. `approve` may raise once the bytes are on the disk.

    What a killed writer left behind in the folder is cleared away.
    """
    for left in files_in(path.parent, f"*{_UNFINISHED}"):
        with suppress(OSError):
            if time.time() - left.stat().st_mtime > _ABANDONED_SECONDS:
                left.unlink()
    handle, name = tempfile.mkstemp(dir=path.parent, suffix=_UNFINISHED)
    try:
        with os.fdopen(handle, "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(handle)
        approve()
        Path(name).replace(path)
    finally:
        Path(name).unlink(missing_ok=True)


def _named_by(variable: str) -> Path | None:
    folder = os.environ.get(variable)
    return Path(folder).expanduser().absolute() if folder else None


def _writable(folder: Path) -> Path:
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    tempfile.TemporaryFile(dir=folder).close()
    return folder


def _own_temporary_folder() -> Path:
    """The same for all of a user's processes, so that they share jobs and compile once.

    Anyone could have made a folder of that name, so it is used only if it is this user's alone.
    """
    if hasattr(os, "getuid"):
        folder = Path(tempfile.gettempdir(), f"housedash-{os.getuid()}")
        with suppress(FileExistsError):
            folder.mkdir(mode=0o700)
        found = folder.lstat()
        if (found.st_uid, found.st_mode) == (os.getuid(), stat.S_IFDIR | 0o700):
            return folder
    return Path(tempfile.mkdtemp(prefix="housedash-"))
