"""Downloads an instance. This is the only use that the workbench makes of the network."""

import os
import tempfile
from pathlib import Path

from workbench.formats.library.catalogue import Entry, entry_named
from workbench.formats.library.local import is_intact, keep
from workbench.model.errors import WorkbenchError

_COMMIT = "79f0edc1a2e95ed0e3cc105e79a6d03910a6d091"
_BASE_URL = f"https://raw.githubusercontent.com/ScheduleOpt/benchmarks/{_COMMIT}"
_PATIENCE_SECONDS = 20
_OTHER_WAY = (
    'Or copy github.com/ScheduleOpt/benchmarks to this computer, and run "workbench library add" '
    "on that folder."
)


def fetch(name: str) -> Path:
    """The instance's file, downloaded unless a sound copy is here already.

    WORKBENCH_LIBRARY_URL names a mirror to use instead of GitHub.
    """
    entry = entry_named(name)
    if not is_intact(entry):
        keep(entry, _download(entry))
    return entry.path


def _download(entry: Entry) -> bytes:
    import pooch
    import requests

    pooch.get_logger().setLevel("WARNING")
    base = os.environ.get("WORKBENCH_LIBRARY_URL") or _BASE_URL
    url = f"{base.rstrip('/')}/{entry.remote_path}"
    downloader = pooch.HTTPDownloader(timeout=_PATIENCE_SECONDS)
    try:
        with tempfile.TemporaryDirectory() as scratch:
            checksum = f"sha256:{entry.sha256}"
            path = pooch.retrieve(url, checksum, entry.name, scratch, downloader=downloader)
            return Path(path).read_bytes()
    except requests.HTTPError as error:
        status = getattr(error.response, "status_code", "with an error")
        problem = f"the server answered {status}. Try again later."
    except (requests.ConnectionError, requests.Timeout):
        problem = "the server cannot be reached. Check that you are online, and try again."
    except requests.RequestException as error:
        problem = f"the request failed ({error}). Check the address, and try again."
    except ValueError:
        problem = "what came has the wrong checksum, and was not kept. A proxy may be in the way."
    except OSError as error:
        problem = f"it could not be saved ({error.strerror}). Free some space, and try again."
    raise WorkbenchError(f"{entry.name} could not be fetched from {url}: {problem} {_OTHER_WAY}")
