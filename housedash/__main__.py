"""Where the command starts. `python -m housedash` is the same as `housedash`."""

import gc


def launch() -> None:
    """Run the command line. Imports make no garbage, so looking for it only delays the start."""
    gc.disable()
    from housedash.cli import main  # noqa: PLC0415

    gc.freeze()
    gc.enable()
    main()


if __name__ == "__main__":
    launch()
