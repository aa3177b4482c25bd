"""What a parameter declares about itself. Controls, links, flags and tables derive from this."""

import math
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from numbers import Real
from typing import Any

from housedash.core.errors import InputError, quote
from housedash.core.quarters import quarter_text, read_quarter

Value = float | int | bool | str
OUR_CHOICE = "our choice"


@dataclass(frozen=True, kw_only=True)
class Field(ABC):
    """The declaration of one parameter or setting.

    Attributes:
        label: The name on screen.
        help: One sentence that says what it does.
        unit: The unit of the value in Python, links and files, such as "fraction a year".
        symbol: The paper's symbol, spelled out, such as "beta".
        source: Where the default comes from, such as a table of the paper.
        extension: Whether it is an addition to the paper's model. The page labels it so.
        needs: The name of another field, and the value that it must have for this one to matter.
        turns_on: Whether setting this parameter also turns on the switch that it `needs`, in both
            the scenario and its baseline. A switch that the user has set is left alone.
        resets: The names of fields that go back to their defaults when this one changes.
    """

    label: str
    help: str
    unit: str = ""
    symbol: str = ""
    source: str = OUR_CHOICE
    extension: bool = False
    needs: tuple[str, Value] | None = None
    turns_on: bool = False
    resets: tuple[str, ...] = ()

    @property
    @abstractmethod
    def allowed(self) -> str:
        """The allowed values, in words."""

    @abstractmethod
    def read(self, raw: object) -> Value | None:
        """Turn a Python value or its text into a valid value, or None if it is not one."""

    @abstractmethod
    def show(self, value: Value) -> str:
        """Write a value as the screen shows it."""

    @property
    def name_in_text(self) -> str:
        """The label as it stands inside a sentence: "the mortgage rate", "the LTV cap"."""
        first = self.label[0] if self.label[1:2].isupper() else self.label[0].lower()
        return f"the {first}{self.label[1:]}"

    def parse(self, name: str, raw: object) -> Value:
        """Like `read`, but raise an error that names the value and what is allowed."""
        value = self.read(raw)
        if value is None:
            raise InputError(f"{name} cannot be {quote(raw)}: it must be {self.allowed}.")
        return value

    def is_active(self, values: Mapping[str, Value]) -> bool:
        """Whether the field has any effect, given the values of its neighbours."""
        return self.needs is None or values[self.needs[0]] == self.needs[1]


@dataclass(frozen=True, kw_only=True)
class Number(Field):
    """A number between two limits, which the page shows as a slider.

    It also takes the arguments of `Field`, of which `label` and `help` are required.

    Attributes:
        low: The lowest value on the slider.
        high: The highest value on the slider.
        step: The slider's step, in powers of ten if `log` is set. Values need not lie on a step.
        limits: The lowest and highest value allowed, if that range is wider than the slider's.
        percent: Whether the value is a fraction that the screen shows in per cent.
        suffix: Text to show after the number, in place of the per cent sign.
        log: Whether the slider and the axes are logarithmic.
        whole: Whether only whole numbers are allowed.
    """

    low: float
    high: float
    step: float
    limits: tuple[float, float] | None = None
    percent: bool = False
    suffix: str | None = None
    log: bool = False
    whole: bool = False

    @property
    def bounds(self) -> tuple[float, float]:
        """The lowest and highest value allowed."""
        return self.limits or (self.low, self.high)

    @property
    def allowed(self) -> str:
        kind = "a whole number" if self.whole else "a number"
        unit = f" ({self.unit})" if self.unit else ""
        return f"{kind} from {self.bounds[0]:.10g} to {self.bounds[1]:.10g}{unit}"

    def read(self, raw: object) -> float | None:
        if isinstance(raw, bool) or not isinstance(raw, str | Real):
            return None
        try:
            if isinstance(raw, str) and self.percent and raw.rstrip().endswith("%"):
                number = float(raw.rstrip()[:-1]) / 100
            else:
                number = float(raw)
        except (ValueError, OverflowError):
            return None
        # Twelve digits make 0.1 + 0.2 the same scenario as 0.3; adding zero clears a minus zero.
        number = float(f"{number:.12g}") + 0.0
        if not self.bounds[0] <= number <= self.bounds[1]:
            return None
        if self.whole:
            return int(number) if number.is_integer() else None
        return number

    @property
    def sign(self) -> str:
        """What follows the number on screen."""
        return "%" * self.percent if self.suffix is None else self.suffix

    def on_screen(self, value: float) -> float:
        """A value in the screen's unit."""
        return value * (100 if self.percent else 1)

    def from_screen(self, shown: float) -> float:
        """The inverse of `on_screen`."""
        return shown / (100 if self.percent else 1)

    def position(self, value: float) -> float:
        """Where a value lies on the slider."""
        return math.log10(value) if self.log else value

    def value_at(self, position: float) -> float:
        """The inverse of `position`."""
        return 10**position if self.log else position

    def on_slider(self, value: Value) -> float:
        """The nearest value that the slider reaches."""
        return min(max(float(value), self.low), self.high)

    def slid_to(self, position: float) -> Value:
        """The value that the slider sets at a position."""
        return self.on_slider(self.rounded(self.value_at(position)))

    def digits(self, value: Value) -> str:
        """Write a value in the screen's unit, without the per cent sign."""
        shown = self.on_screen(float(value))
        return f"{shown:,.0f}" if abs(shown) >= 10_000 else f"{shown:,.5g}"

    def show(self, value: Value) -> str:
        return self.digits(value) + self.sign

    @property
    def bounds_shown(self) -> str:
        """The allowed range as the screen shows it, such as "60% to 110%"."""
        return " to ".join(map(self.show, sorted(self.bounds, key=self.on_screen)))

    def roughly(self, value: float) -> str:
        """Show a computed value to three digits, or to the slider's step if that is finer."""
        three_digits = float(f"{value:.3g}")
        return self.show(min(three_digits, self.rounded(value), key=lambda near: abs(near - value)))

    def rounded(self, value: float) -> float:
        """Round a computed value to the precision that the slider offers."""
        if self.log:
            return float(f"{value:.3g}")
        return round(float(value), len(f"{self.step:.10f}".rstrip("0").partition(".")[2]))


@dataclass(frozen=True, kw_only=True)
class BasisPoints(Number):
    """A fraction a year that the screen shows in basis points. As text it may end in "bp"."""

    def on_screen(self, value: float) -> float:
        return 10_000 * value

    def from_screen(self, shown: float) -> float:
        return shown / 10_000

    def read(self, raw: object) -> float | None:
        if isinstance(raw, str) and (text := raw.strip().lower()).endswith("bp"):
            with suppress(ValueError):
                return super().read(self.from_screen(float(text.removesuffix("bp"))))
        return super().read(raw)


@dataclass(frozen=True, kw_only=True)
class Limit(Number):
    """An upper limit, or one of `words` in place of a number. The slider's top sets the first."""

    words: tuple[str, ...] = ("off",)

    @property
    def allowed(self) -> str:
        return f"{super().allowed}, or {' or '.join(self.words)}"

    @property
    def bounds_shown(self) -> str:
        return f"{super().bounds_shown}, or {' or '.join(self.words)}"

    def read(self, raw: object) -> Any:
        word = str(raw).strip().lower() if isinstance(raw, str) else None
        return word if word in self.words else super().read(raw)

    def on_slider(self, value: Value) -> float:
        return self.high if isinstance(value, str) else super().on_slider(value)

    def slid_to(self, position: float) -> Value:
        value = super().slid_to(position)
        return self.words[0] if value == self.high else value

    def digits(self, value: Value) -> str:
        return value if isinstance(value, str) else super().digits(value)

    def show(self, value: Value) -> str:
        return value if isinstance(value, str) else super().show(value)


@dataclass(frozen=True, kw_only=True)
class Choice(Field):
    """One of a few options, which the page shows as a list.

    It also takes the arguments of `Field`, of which `label` and `help` are required.

    Attributes:
        options: For each allowed value, its label on screen.
    """

    options: Mapping[str, str] | Mapping[int, str]

    @property
    def allowed(self) -> str:
        return "one of " + ", ".join(map(str, self.options))

    def read(self, raw: object) -> Value | None:
        spellings: dict[str, Value] = {str(option).lower(): option for option in self.options}
        text = f"{raw:g}" if isinstance(raw, float) else str(raw)
        return spellings.get(text.strip().lower())

    def show(self, value: Value) -> str:
        return next(label for option, label in self.options.items() if option == value)


@dataclass(frozen=True, kw_only=True)
class Switch(Field):
    """A value that is on or off. It takes the arguments of `Field`."""

    @property
    def allowed(self) -> str:
        return "true or false"

    def read(self, raw: object) -> bool | None:
        text = str(raw).strip().lower()
        if text in {"true", "on", "yes", "1"}:
            return True
        return False if text in {"false", "off", "no", "0"} else None

    def show(self, value: Value) -> str:
        return "on" if value else "off"


@dataclass(frozen=True, kw_only=True)
class Quarter(Field):
    """A calendar quarter, or none."""

    @property
    def allowed(self) -> str:
        return "a quarter such as 1980Q1, or empty"

    def read(self, raw: object) -> str | None:
        number = read_quarter(str(raw))
        return quarter_text(number) if number else "" if str(raw).strip() == "" else None

    def show(self, value: Value) -> str:
        return str(value)


@dataclass(frozen=True, kw_only=True)
class Text(Field):
    """A short line of the user's own words."""

    @property
    def allowed(self) -> str:
        return "printable text of 1 to 120 characters"

    def read(self, raw: object) -> str | None:
        text = " ".join(raw.split()) if isinstance(raw, str) else ""
        return text if 0 < len(text) <= 120 and all(map(_is_printable, text)) else None

    def show(self, value: Value) -> str:
        return str(value)


def _is_printable(character: str) -> bool:
    """So are the joiners in Persian words and in emoji, and characters newer than this Python."""
    is_joiner = character in "\u200c\u200d"
    return is_joiner or character.isprintable() or unicodedata.category(character) == "Cn"


@dataclass(frozen=True, kw_only=True)
class Country(Text):
    """A country in the user's store. Whether it is there shows only when the experiment runs."""

    @property
    def allowed(self) -> str:
        return "the code or name of a stored country"
