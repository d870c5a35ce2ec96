"""Where the workbench keeps things for this user."""

import os
from pathlib import Path

import platformdirs

_APPLICATION = "shop-workbench"


def data_folder() -> Path:
    """For the run store, settings and anything else that cannot be made again."""
    chosen = os.environ.get("WORKBENCH_HOME")
    return Path(chosen) if chosen else platformdirs.user_data_path(_APPLICATION, appauthor=False)


def cache_folder() -> Path:
    """For compiled kernels. Safe to delete."""
    chosen = os.environ.get("WORKBENCH_CACHE")
    return Path(chosen) if chosen else platformdirs.user_cache_path(_APPLICATION, appauthor=False)
