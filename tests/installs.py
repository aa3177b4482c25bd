"""Install from a wheel and from a git URL with each given Python, and use it outside the checkout.

`make installs PYTHONS="python3.11 python3.13"` runs this. Each install takes some minutes, so the
test suite only unpacks the wheel.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.dashboard import Dashboard
from tests.browser.harness import ROOT, chromium, serving

# The comparison runs all five models.
COMPARE = ("compare", "--lever", "interest_rate", "--change", "0.005")


def built_wheel(folder):
    command = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    subprocess.run(command, cwd=ROOT, check=True, capture_output=True)
    return next(folder.glob("*.whl"))


def check(python, source, folder, browser):
    subprocess.run([python, "-m", "venv", folder / "venv"], check=True)
    installed, command = (folder / "venv" / "bin" / name for name in ("python", "housedash"))
    subprocess.run([installed, "-m", "pip", "install", "--quiet", source], check=True)
    outside = {"cwd": folder, "env": os.environ | {"HOUSEDASH_HOME": str(folder)}}
    answer = json.loads(subprocess.check_output([command, *COMPARE], **outside))
    assert answer["summary"]["models"] == 5, answer["tables"]["readings"]

    with serving(
        [command, "serve", "--port", "0", "--no-browser"], folder, installed, folder
    ) as host:
        board = Dashboard(browser.new_page(), host.address)
        board.open("/#lesson=prevention")
        expect(board.page.locator("#lesson")).to_contain_text("A cap that is always there")
        expect(board.page.locator(".masthead")).to_have_css("position", "sticky")
        assert board.page.evaluate("[...document.fonts].every(font => font.status == 'loaded')")
        assert board.faults == []
        board.page.close()


def main(pythons):
    with tempfile.TemporaryDirectory() as wheels, chromium() as browser:
        for source in (built_wheel(Path(wheels)), f"git+{ROOT.as_uri()}"):
            for python in pythons:
                with tempfile.TemporaryDirectory() as folder:
                    check(python, source, Path(folder), browser)
                print(
                    f"{python}, {source}: serves the styled page and runs every model", flush=True
                )


if __name__ == "__main__":
    main(sys.argv[1:])
