"""Text with the differences of case, accents and punctuation taken out."""

import re
import unicodedata
from functools import lru_cache


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Write "Häuser_Preis (%)" as "hauser preis %"."""
    letters = unicodedata.normalize("NFKD", text[:500].casefold())
    unaccented = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+|%", unaccented))


def squeezed(text: str) -> str:
    """Write "First-time buyer" as "firsttimebuyer"."""
    return plain(text).replace(" ", "").replace("%", "")


def tidy(text: str, limit: int = 80) -> str:
    """A user's text as a name: printable, on one line, and cut to a length."""
    return " ".join("".join(c if c.isprintable() else " " for c in text[: 4 * limit]).split())[
        :limit
    ]
