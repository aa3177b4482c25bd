"""The dashboard with one more page, whose heavy experiment the tests control through files."""

import os
import time
from pathlib import Path
from typing import Annotated

from housedash.core.errors import NoConvergenceError
from housedash.core.fields import Number
from housedash.core.model import Experiment, Model, Preview
from housedash.core.parameters import Parameters
from housedash.core.result import Result
from housedash.models import MODELS
from housedash.runner.cache import ResultCache
from housedash.web.app import create_app
from housedash.web.declarations import Page
from housedash.web.pages import PAGES

HOME = Path(os.environ["HOUSEDASH_HOME"])


class Levers(Parameters):
    task: Annotated[int, Number(label="Task", help="", low=0, high=99, step=1, whole=True)] = 0
    quick: Annotated[int, Number(label="Quick", help="", low=0, high=9, step=1, whole=True)] = 0


def said(words):
    return Result(verdict=words, summary={}, tables={}, units={})


def work(inputs):
    """Note each start and end, and go on until the file `go-TASK-QUICK` exists."""
    name = f"{inputs.parameters.task}-{inputs.parameters.quick}"

    def note(event):
        with (HOME / f"log-{name}").open("a") as log:
            log.write(f"{event} {os.getpid()}\n")

    note("start")
    if inputs.parameters.task == 7:
        inputs.interim(said("Half"))
    try:
        while not (HOME / f"go-{name}").exists():
            inputs.progress(1, 4)
            time.sleep(0.02)
    finally:
        note("end")
    if inputs.parameters.task == 13:
        raise NoConvergenceError("Markets did not clear.")
    return said(f"Exact {name}")


PREVIEW = Preview(
    ("quick",),
    lambda _: said("Rough"),
    lambda inputs, surface: said(f"{surface.verdict} {inputs.parameters.quick}"),
)
MODELS["toy"] = Model(
    name="toy",
    title="Toy",
    citation="",
    equations="",
    parameters=Levers,
    presets={},
    claims=(),
    experiments={"work": Experiment("", Parameters, work, heavy=True, preview=PREVIEW)},
)
PAGES["toy"] = Page(
    name="toy", title="Toy", model=MODELS["toy"], headline="work", tiles=(), panels=()
)
_compute = ResultCache.get_or_compute


def get_or_compute(self, key, compute):
    """Note each quick result that is really computed."""

    def noted():
        with (HOME / "log-quick").open("a") as log:
            log.write(f"{key} {os.getpid()}\n")
        return compute()

    return _compute(self, key, noted)


ResultCache.get_or_compute = get_or_compute
server = create_app().server
