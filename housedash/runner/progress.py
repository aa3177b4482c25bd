"""A progress bar for terminals and notebooks."""

import sys

_WIDTH = 30
_MOST_DRAWINGS = 200  # A notebook keeps every one.


def draw_bar(done: int, total: int) -> None:
    """Draw a bar on stderr, over the last one."""
    if done == total or done % (total // _MOST_DRAWINGS + 1) == 0:
        filled = "#" * (_WIDTH * done // max(total, 1))
        end = "\n" if done == total else ""
        print(f"\r[{filled:<{_WIDTH}}] {done} of {total}", end=end, file=sys.stderr, flush=True)
