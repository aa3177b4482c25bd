"""Stop before an install that cannot work, and say why. The Makefile runs this first.

It must run on the old Pythons that it refuses, so it uses no recent syntax.
"""

import platform
import sys

OLDEST, NEWEST = (3, 11), (3, 15)

if __name__ == "__main__":
    if not OLDEST <= sys.version_info[:2] <= NEWEST:
        sys.exit(
            "housedash needs Python 3.11 to 3.15, and this is " + platform.python_version() + ". "
            "Delete .venv if there is one, and name another: make run PYTHON=python3.13"
        )
    if (sys.platform, platform.machine()) == ("darwin", "x86_64"):
        sys.exit(
            "housedash cannot be installed on an Intel Mac, because numba has had no wheels for it "
            "since version 0.62.1. If this Mac has Apple Silicon, this Python was built for Intel: "
            "delete .venv if there is one, and name an arm64 Python with make run PYTHON=..."
        )
