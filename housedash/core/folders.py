"""Where housedash keeps its files."""

import os
import tempfile
from pathlib import Path

from platformdirs import user_cache_path, user_data_path


def cache_folder(name: str) -> Path:
    """A private, writable folder for the named cache, under `HOUSEDASH_HOME` if that is set.

    Where the usual place cannot be written, a temporary folder stands in: caches only save time.
    """
    home = os.environ.get("HOUSEDASH_HOME")
    root = Path(home).expanduser() / "cache" if home else user_cache_path("housedash", False)
    folder = root.absolute() / name
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return Path(tempfile.mkdtemp(prefix=f"housedash-{name}-"))
    return folder


def data_folder(name: str) -> Path:
    """Where the named part of the user's data belongs, under `HOUSEDASH_HOME` if that is set.

    Nothing is created, and no temporary folder stands in: data must be there the next day.
    """
    home = os.environ.get("HOUSEDASH_HOME")
    root = Path(home).expanduser() if home else user_data_path("housedash", False)
    return root.absolute() / name
