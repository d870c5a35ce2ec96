from contextlib import ExitStack

import pytest

from tests.plugin.outsiders import on_path, write_distribution


@pytest.fixture
def install(tmp_path):
    """Takes each plugin's source by its name."""
    with ExitStack() as stack:

        def install(*, trusted=True, **sources):
            (folder := tmp_path / "site").mkdir()
            stack.enter_context(on_path(write_distribution(folder, **sources), trusted=trusted))
            return folder

        yield install
