"""The colours of the charts. They match the variables at the top of assets/style.css."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Theme:
    """Blue for the scenario, grey for the baseline, orange for danger: colour-blind safe."""

    name: str
    paper: str
    ink: str
    muted: str
    grid: str
    accent: str
    baseline: str
    danger: str
    others: tuple[str, ...] = ()  # For up to four lines beside the scenario's.

    def tint(self, colour: str, strength: float) -> str:
        """An opaque mix of a colour with the paper: shapes that overlap do not darken."""
        pairs = zip(_channels(colour), _channels(self.paper), strict=True)
        return "#" + "".join(f"{round(strength * c + (1 - strength) * p):02x}" for c, p in pairs)


def veil(colour: str, opacity: float) -> str:
    """A colour that lets through what lies beneath."""
    return "rgba({},{},{},{})".format(*_channels(colour), opacity)


def _channels(colour: str) -> bytes:
    return bytes.fromhex(colour.removeprefix("#"))


THEMES = {
    "light": Theme(
        "light",
        "#ffffff",
        "#1b2430",
        "#5a6472",
        "#eceef1",
        "#1560a8",
        "#7d838c",
        "#b4500f",
        ("#b4500f", "#0b7a5e", "#9a4a9c", "#5a6472"),
    ),
    "dark": Theme(
        "dark",
        "#181d25",
        "#e7ebf0",
        "#9ea8b5",
        "#272e39",
        "#6db3f7",
        "#8f969f",
        "#f0a05e",
        ("#f0a05e", "#4fc9a4", "#d99adb", "#b4bcc7"),
    ),
}
