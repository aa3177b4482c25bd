"""Home folders for tests. They share compiled kernels, which take a minute to make."""

import os
from pathlib import Path

KERNELS = "HOUSEDASH_TEST_KERNELS"


def with_kernels(home):
    kernels = Path(os.environ[KERNELS])
    kernels.mkdir(parents=True, exist_ok=True)
    (home / "cache").mkdir(parents=True, exist_ok=True)
    (home / "cache" / "kernels").symlink_to(kernels, target_is_directory=True)
    return home
