"""Speed, each figure beside a baseline measured in the same run. `make bench` runs them all."""

import os
import warnings

os.environ["HOUSEDASH_WARM"] = "off"  # No server prepares pages while something else is timed.
os.environ.pop("HOUSEDASH_CACHE", None)  # Or else a new home folder would not mean empty caches.
warnings.simplefilter("ignore", UserWarning)  # A result's caveats would bury the figures.
