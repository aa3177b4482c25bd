"""Check that every requirement has a wheel, for each supported Python on each system.

`make wheels` runs this, and `make wheels ARGS=3.15` checks one Python. It downloads about 2 GB in
all and keeps none of it, so it is no part of the test suite. It installs and runs nothing.
"""

import subprocess
import sys
import tempfile
import zipfile
from email import message_from_bytes
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import parse_wheel_filename

from check_python import NEWEST, OLDEST

ROOT = Path(__file__).parents[1]
PYTHONS = [f"3.{minor}" for minor in range(OLDEST[1], NEWEST[1] + 1)]
_MARKERS = ("sys_platform", "platform_system", "os_name", "platform_machine")
_GLIBC = ["manylinux2014_x86_64", *(f"manylinux_2_{minor}_x86_64" for minor in range(5, 29))]
# Each system's values of those markers, and the platform tags of the wheels that it can install.
SYSTEMS = {
    "Linux": (("linux", "Linux", "posix", "x86_64"), _GLIBC),
    "Windows": (("win32", "Windows", "nt", "AMD64"), ["win_amd64"]),
    "Apple Silicon": (("darwin", "Darwin", "posix", "arm64"), ["macosx_14_0_arm64"]),
}


def pins(name="requirements.txt"):
    lines = (ROOT / name).read_text(encoding="utf-8").splitlines()
    return [Requirement(line) for line in lines if not line.startswith("-r")]


def needed(requirements, python, system):
    """Those that apply there, without their markers, which pip would evaluate for this machine."""
    there = dict(zip(_MARKERS, SYSTEMS[system][0], strict=True))
    there |= {"python_version": python, "python_full_version": f"{python}.0", "extra": ""}
    return [
        Requirement(str(each).partition(";")[0])
        for each in requirements
        if not each.marker or each.marker.evaluate(there)
    ]


def requirements_of(wheel):
    with zipfile.ZipFile(wheel) as archive:
        name = next(name for name in archive.namelist() if name.endswith(".dist-info/METADATA"))
        return map(Requirement, message_from_bytes(archive.read(name)).get_all("Requires-Dist", []))


def download(python, system, folder):
    """Fetch the pinned wheels, and all that they need there. Gives their number."""
    command = [sys.executable, "-m", "pip", "download", "--quiet", "--only-binary=:all:"]
    command += ["--no-cache-dir", "--dest", folder, "--python-version", python]
    command += [f"--platform={tag}" for tag in SYSTEMS[system][1]]
    wanted, asked = set(needed(pins(), python, system)), set()
    while wanted != asked:
        asked = set(wanted)
        subprocess.run([*command, *map(str, asked)], check=True, capture_output=True)
        for wheel in folder.glob("*.whl"):
            wanted.update(needed(requirements_of(wheel), python, system))
    return len({parse_wheel_filename(wheel.name)[0] for wheel in folder.glob("*.whl")})


def main(pythons):
    failures = 0
    for python in pythons:
        for system in SYSTEMS:
            with tempfile.TemporaryDirectory() as folder:
                try:
                    outcome = f"all {download(python, system, Path(folder))} packages have wheels"
                except subprocess.CalledProcessError as error:
                    outcome = f"FAILED\n{error.stderr.decode(errors='replace')}"
                    failures += 1
            print(f"Python {python}, {system}: {outcome}", flush=True)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or PYTHONS))
