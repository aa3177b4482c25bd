"""Models from outside the package, given to `register` or named by an installed entry point."""

import logging
import threading
from collections.abc import Callable, Collection, Sequence
from importlib.metadata import EntryPoint, entry_points
from typing import Any, NamedTuple

from housedash.core.errors import HousedashError, InputError
from housedash.core.model import Model
from housedash.models import MODELS
from housedash.plugins.checks import check_model
from housedash.plugins.guard import guarded, in_one_line
from housedash.plugins.stamps import Stamp

GROUP = "housedash.models"


class Plugin(NamedTuple):
    """An outside model.

    Attributes:
        given: The model as its author gave it.
        model: The guarded copy that runs.
        pages: The pages that its author declared. Only the web layer knows their type.
        stamp: What it adds to its cache keys.
    """

    given: Model
    model: Model
    pages: Sequence[Any]
    stamp: Stamp


class Follower(NamedTuple):
    """A layer above this one that has to know of every plug-in.

    Attributes:
        check: Raises `InputError` if the layer cannot take the plug-in. It changes nothing.
        update: Brings the layer into line with `PLUGINS`.
    """

    check: Callable[[Plugin], None]
    update: Callable[[], None]


PLUGINS: dict[str, Plugin] = {}
BROKEN: dict[str, str] = {}  # By the name of a plug-in that was left out, the message that says so.
_followers: list[Follower] = []
_lock = threading.RLock()
_has_searched = False


def register(model: Model, pages: Sequence[Any] = ()) -> None:
    """Check a model and add it, in place of any outside model of the same name."""
    check_model(model)
    if model.name in MODELS and model.name not in PLUGINS:
        raise name_taken(model.name)
    stamp = Stamp(model)
    plugin = Plugin(model, guarded(model, stamp), pages, stamp)
    with _lock:
        for follower in _followers:
            follower.check(plugin)
        PLUGINS[model.name], MODELS[model.name] = plugin, plugin.model
        BROKEN.pop(model.name, None)
        _update()


def unregister(name: str) -> None:
    """Take an outside model away again."""
    with _lock:
        del PLUGINS[name], MODELS[name]
        _update()


def stamps(name: str | None = None) -> list[str]:
    """What stands for one outside model's code, or for that of all. A built-in model has none."""
    return [each.stamp.current() for key, each in list(PLUGINS.items()) if name in (key, None)]


def follow(follower: Follower) -> None:
    """Keep a layer up to date from now on. An earlier plug-in that it refuses is left out."""
    with _lock:
        for name, plugin in list(PLUGINS.items()):
            try:
                follower.check(plugin)
            except InputError as error:
                unregister(name)
                _report(name, name, error)
        _followers.append(follower)
        follower.update()


def load_installed() -> None:
    """Register what the entry points name, once. A broken one is reported and passed over.

    No module calls this on import, since a plug-in imports housedash while it is itself imported.
    """
    global _has_searched
    with _lock:
        if not _has_searched:
            _has_searched, registered = True, set(PLUGINS)
            for entry in sorted(entry_points(group=GROUP), key=lambda each: each.name):
                try:
                    _load(entry, registered)
                except (Exception, SystemExit) as error:
                    _report(entry.name, f"{entry.name} ({entry.value})", error)


def name_taken(name: str) -> InputError:
    """Build the error for a model or a page whose name is in use."""
    return InputError(f"The name {name} is in use already. Choose another.")


def _load(entry: EntryPoint, registered: Collection[str]) -> None:
    """A model that the user has `registered` stays in place of an installed one of its name."""
    before = dict(PLUGINS)
    found = entry.load()
    if callable(found):
        found = found()
    if not isinstance(found, Model):
        if before == PLUGINS and entry.name not in PLUGINS:
            raise InputError(
                "Its entry point must name a Model, as in `my_model:MODEL`, or a function that "
                "calls housedash.register."
            )
    elif found.name not in PLUGINS:
        register(found)
    elif found.name not in registered and PLUGINS[found.name].given is not found:
        raise name_taken(found.name)


def _update() -> None:
    for follower in _followers:
        follower.update()


def _report(name: str, title: str, error: BaseException) -> None:
    cause = str(error) if isinstance(error, HousedashError) else in_one_line(error)
    BROKEN[name] = f"The plug-in {title} is broken, and was left out. {cause}"
    logging.getLogger(__name__).warning("%s", BROKEN[name])
