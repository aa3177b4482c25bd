"""`python -m housedash` is the same as `housedash`."""

from housedash.cli import main

main()
