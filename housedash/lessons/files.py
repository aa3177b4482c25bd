"""Reading lessons from their files."""

import codecs
import math
import re
import tomllib
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from housedash.core.errors import InputError, quote, unknown
from housedash.core.folders import data_folder, files_in
from housedash.core.model import Model
from housedash.lessons.lesson import Lesson, Step
from housedash.runner.scenario import BASELINE, Scenario
from housedash.runner.scenario_files import check_format

T = TypeVar("T")

FORMAT = 1
MAX_BYTES, MAX_STEPS, MAX_OPTIONS = 100_000, 20, 6
_SHIPPED = Path(__file__).parent
EXAMPLE = _SHIPPED / "1-trend-following.toml"
_NUMBER = re.compile(r"^(\d+)[-_ ]+(?=.)")  # It orders the files, and is no part of the name.
_LESSON = ("format", "title", "summary", "minutes", "page", "start", "takeaway", "step")
_STEP = ("title", "page", "start", "setting", "question", "options", "answer", "set", "look_at")
_KINDS = {str: "text in quotes", int: "a whole number", list: "a list", dict: "a table"}


class Stage(NamedTuple):
    """What a lesson may use of a page."""

    model: Model
    panels: Collection[str]


def own_folder() -> Path:
    """Where a teacher puts her lessons."""
    return data_folder("lessons")


def paths() -> dict[str, Path]:
    """Every lesson's file by its name, in order. A teacher's replaces ours of the same name.

    Of two of hers with the same name, the later keeps its number.
    """
    found: dict[str, Path] = {}
    for folder in (_SHIPPED, own_folder()):
        named: dict[str, Path] = {}
        for path in sorted(files_in(folder, "[!.~]*.[tT][oO][mM][lL]"), key=_rank):
            name = _NUMBER.sub("", path.stem)
            named[path.stem if name in named else name] = path
        found |= named
    return found


def _rank(path: Path) -> float:
    number = _NUMBER.match(path.stem)
    return int(number[1]) if number else math.inf


def read(path: Path, stages: Mapping[str, Stage]) -> Lesson:
    """Read and validate a lesson, or say what is wrong and where. Nothing is computed."""
    try:
        entries = _parse(path)
        check_format(entries.get("format", FORMAT), FORMAT)
        _check_names(entries, _LESSON)
        steps = _take(entries, "step", list)
        if not 1 <= len(steps) <= MAX_STEPS:
            raise InputError(f"It has {len(steps)} steps, and must have 1 to {MAX_STEPS}.")
        shared: dict[str, Any] = {
            name: entries[name] for name in ("page", "start") if name in entries
        }
        return Lesson(
            title=_take(entries, "title", str),
            summary=_take(entries, "summary", str, ""),
            minutes=_take(entries, "minutes", int, 2 * len(steps)),
            takeaway=_take(entries, "takeaway", str, ""),
            steps=tuple(_step(n, step, shared, stages) for n, step in enumerate(steps, 1)),
            is_own=path.parent != _SHIPPED,
        )
    except InputError as error:
        raise InputError(f"Cannot use the lesson {quote(path.name, 120)}. {error}") from None


def _parse(path: Path) -> dict[str, Any]:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"{error.strerror}.") from None
    if len(content) > MAX_BYTES:
        raise InputError(f"It is larger than the limit of {MAX_BYTES // 1000} kB.")
    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = content.decode("utf-16" if is_wide else "utf-8-sig")
    except UnicodeDecodeError:
        text = content.decode("cp1252", errors="replace")
    try:
        entries = tomllib.loads(re.sub(r"\r\n?", "\n", text))
    except (ValueError, RecursionError) as error:
        hint = " Use straight quotes." if re.search(r"=\s*[\u201c\u201e]", text) else ""
        raise InputError(f"It is not valid TOML: {str(error)[:120]}.{hint}") from None
    _check_integers(entries)
    return entries


def _check_integers(entries: dict[str, Any]) -> None:
    """TOML's have 64 bits. Python reads longer ones, which it then cannot write in a message."""
    waiting: list[object] = [entries]
    while waiting:
        value = waiting.pop()
        if isinstance(value, dict | list):
            waiting += value.values() if isinstance(value, dict) else value
        elif isinstance(value, int) and value.bit_length() > 64:
            raise InputError("It is not valid TOML: a whole number has more than 64 bits.")


def _step(number: int, own: object, shared: dict[str, Any], stages: Mapping[str, Stage]) -> Step:
    try:
        if not isinstance(own, dict):
            raise InputError("It must be a table under [[step]].")
        _check_names(own, (*_STEP, "look_first", "explain", "off_chart", "expect"))
        entries = shared | own
        page, look_at = _take(entries, "page", str), _take(entries, "look_at", str, "")
        if page not in stages:
            raise unknown("page", page, stages)
        look_first = _take(entries, "look_first", str) if "look_first" in entries else None
        for panel in filter(None, (look_at, look_first)):
            if panel not in stages[page].panels:
                raise unknown("panel", panel, stages[page].panels)
        options, answer = _texts(entries, "options"), _take(entries, "answer", int)
        if not 2 <= len(options) <= MAX_OPTIONS:
            raise InputError(f"It must have 2 to {MAX_OPTIONS} options, not {len(options)}.")
        if not 1 <= answer <= len(options):
            raise InputError(
                f"answer cannot be {quote(answer)}: it must be from 1 to {len(options)}."
            )
        before, after = _scenarios(stages[page].model, entries)
        step = Step(
            title=_take(entries, "title", str),
            page=page,
            setting=_take(entries, "setting", str, ""),
            question=_take(entries, "question", str),
            options=options,
            answer=answer,
            before=before,
            after=after,
            look_at=look_at,
            explain=_take(entries, "explain", str),
            expect=_texts(entries, "expect") if "expect" in entries else (),
            look_first=look_first,
            off_chart=_take(entries, "off_chart", str, ""),
        )
        for experiment, _ in step.reads:
            before.model.experiment(experiment)
        return step
    except InputError as error:
        raise InputError(f"In step {number}: {error}") from None


def _scenarios(model: Model, entries: dict[str, Any]) -> tuple[Scenario, Scenario]:
    """Before and after. If a parameter moves and nothing is pinned, the start is pinned in grey."""
    start, moves = (_by_key(_take(entries, name, dict, {})) for name in ("start", "set"))
    preset, is_pinned = start.pop("preset", None), start.pop(BASELINE, None) is not None
    before = Scenario.of(model, preset, start, is_pinned)
    after = before.edited(moves)
    if after.parameters != before.parameters and not after.pinned:
        after = after.with_baseline(before.changes_in())
    return before, after


def _by_key(values: dict[str, Any]) -> dict[str, object]:
    """TOML reads `irf.start = ...` as a table within a table; this gives the link's keys back."""
    keyed: dict[str, object] = {}
    for name, value in values.items():
        inner = isinstance(value, dict)
        keyed |= {f"{name}.{k}": v for k, v in value.items()} if inner else {name: value}
    return keyed


def _check_names(entries: dict[str, Any], known: tuple[str, ...]) -> None:
    for name in entries:
        if name not in known:
            raise unknown("entry", name, known)


def _take(entries: dict[str, Any], name: str, kind: type[T], default: T | None = None) -> T:
    value = entries.get(name, default)
    if value is None:
        raise InputError(f"It has no {name}.")
    if type(value) is not kind:
        raise InputError(f"{name} must be {_KINDS[kind]}, not {quote(value)}.")
    return value


def _texts(entries: dict[str, Any], name: str) -> tuple[str, ...]:
    items = _take(entries, name, list)
    if not all(isinstance(item, str) for item in items):
        raise InputError(f"Each of {name} must be text in quotes.")
    return tuple(items)
