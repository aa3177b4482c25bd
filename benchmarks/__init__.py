"""Speed, each figure beside a baseline measured in the same run. `make bench` runs them all."""

import os

os.environ["HOUSEDASH_WARM"] = "off"  # No server prepares pages while something else is timed.
