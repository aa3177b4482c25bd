"""The errors that housedash raises on purpose. Each message is one line, fit to show a user."""

from collections.abc import Iterable
from difflib import get_close_matches
from numbers import Real


class HousedashError(Exception):
    """Base of every error whose message is meant for the user."""


class InputError(HousedashError, ValueError):
    """A value, name, link or file that cannot be used. The message says what is allowed."""


class NoConvergenceError(HousedashError):
    """The model has no solution here. The message says why, and which lever to move."""


class ModelError(HousedashError):
    """The code of an outside model raised an unexpected error, which is this error's cause."""


class HousedashWarning(UserWarning):
    """The category of every Python warning that housedash raises."""


def quote(value: object, limit: int = 40) -> str:
    """Show a user's value inside a message: on one line, and cut short if it is long."""
    try:
        text = " ".join((str(value) if isinstance(value, Real) else repr(value)).split())
    except ValueError:  # Python refuses to write out a very long integer.
        text = "a number that large"
    return text if len(text) <= limit else text[: limit - 3] + "..."


def unknown(kind: str, name: object, known: Iterable[str]) -> InputError:
    """Build the error for a name that does not exist, suggesting the nearest one that does."""
    names = list(known)
    nearest = get_close_matches(str(name)[:100], names, n=1)
    hint = f" Did you mean {nearest[0]}?" if nearest else ""
    return InputError(f"Unknown {kind} {quote(name)}.{hint} Allowed: {', '.join(names)}.")


def repeated(name: object) -> InputError:
    """Build the error for a name that is given two different values."""
    return InputError(f"{quote(name)} is given twice, with different values.")
