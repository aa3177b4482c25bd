"""What there is to prepare before anybody asks: kernels, pages, lessons and previews."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from housedash import plugins
from housedash.core.errors import HousedashError, InputError, unknown
from housedash.core.model import Model
from housedash.lessons import files
from housedash.lessons.lesson import Lesson
from housedash.runner import ahead, warm_up
from housedash.runner.ahead import Pause, Piece
from housedash.runner.cache import shared_cache
from housedash.runner.scenario import Scenario
from housedash.web.declarations import Page
from housedash.web.lessons import STAGES
from housedash.web.pages import PAGES


class Chore(NamedTuple):
    """One line of the plan: results to put in the cache, or else a model's kernels to compile."""

    title: str
    pieces: Sequence[Piece] = ()
    model: Model | None = None


class Tally(NamedTuple):
    """How many results were prepared, and how many of those the cache has not kept."""

    prepared: int
    lost: int


def plan(names: Sequence[str] = ()) -> list[Chore]:
    """The chores for the named pages and lessons, or for all. What a visitor meets first leads."""
    plugins.load_installed()
    lessons = _lessons()
    for name in names:
        if name not in PAGES and name not in lessons:
            raise unknown("page or lesson", name, [*PAGES, *lessons])
    pages = [page for name, page in PAGES.items() if name in names or not names]
    taught = [lesson for name, lesson in lessons.items() if name in names or not names]
    used = [*pages, *(PAGES[step.page] for lesson in taught for step in lesson.steps)]

    opened = [(f"Page: {_title(page)}", page, Scenario.of(page.model), ()) for page in pages]
    shown = [*opened, *(each for lesson in taught for each in _steps(lesson))]
    chores = [Chore(f"Kernels: {model.title}", model=model) for model in models_of(used)]
    previews = []
    for title, page, scenario, quoted in shown:
        drawn = dict.fromkeys(name for part in page.parts for name in page.experiments_of(part))
        compares = bool(scenario.pinned and page.presets)
        chores.append(
            Chore(title, ahead.results_of(scenario, [*drawn, *quoted], compares=compares))
        )
        previews.append(
            Chore(
                f"Previews for {title[0].lower()}{title[1:]}",
                ahead.previews_of(scenario, drawn, page.levers),
            )
        )
    return list(_without_repeats([*chores, *previews]))


def carry_out(
    chores: Sequence[Chore],
    announce: Callable[[int, Chore], object] = lambda _number, _chore: None,
    pause: Pause = lambda: None,
) -> Tally:
    """Do what is not done yet. Where a model gives no result, its page will say why."""
    keys = []
    for number, chore in enumerate(chores, 1):
        announce(number, chore)
        pause()
        if chore.model:
            warm_up.in_background(chore.model).join()
            chore.model.compile_rest()
        for piece in chore.pieces:
            pause()
            with suppress(HousedashError):
                piece.prepare(pause)
                keys.append(piece.key)
    return Tally(len(keys), sum(shared_cache().get(key) is None for key in keys))


def models_of(pages: Iterable[Page]) -> list[Model]:
    """The models and studies behind some pages, each once."""
    return list(dict.fromkeys(page.model for page in pages))


def _title(page: Page) -> str:
    return f"{PAGES[page.parent].title}, {page.title}" if page.parent else page.title


def _lessons() -> dict[str, Lesson]:
    lessons = {}
    for name, path in files.paths().items():
        with suppress(InputError):  # The list of lessons shows the file's fault.
            lessons[name] = files.read(path, STAGES)
    return lessons


def _steps(lesson: Lesson) -> Iterator[tuple[str, Page, Scenario, Sequence[str]]]:
    """Each step before and after its move, with the experiments that its explanation quotes."""
    for number, step in enumerate(lesson.steps, 1):
        for is_before, moment in ((True, "question"), (False, "answer")):
            quoted = sorted(name for name, when in step.reads if when == is_before)
            title = f"Lesson: {lesson.title}, {moment} {number}"
            yield title, PAGES[step.page], step.scenario(is_before), quoted


def _without_repeats(chores: Iterable[Chore]) -> Iterator[Chore]:
    seen: set[str] = set()
    for chore in chores:
        new = {piece.key: piece for piece in chore.pieces if piece.key not in seen}
        seen.update(new)
        if new or chore.model:
            yield chore._replace(pieces=list(new.values()))
