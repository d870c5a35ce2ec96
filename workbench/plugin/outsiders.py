"""Precautions for plugins of other distributions, whose code also runs in the window's process."""

import hashlib
import json
import logging
import math
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import suppress
from importlib.metadata import EntryPoint
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from workbench.folders import cache_folder
from workbench.plugin import hooks
from workbench.plugin.apart import Lost, apart
from workbench.plugin.loading import error_text, parts_of
from workbench.plugin.solver import Solver
from workbench.plugin.switches import write_json

SECONDS_TO_IMPORT = 10.0
SECONDS_TO_ANSWER = 5.0


def import_fault(entry: EntryPoint) -> str:
    """Tries the import in another process. The verdict holds until the plugin's files change."""
    stamp = _stamp_of(entry)
    with suppress(OSError, ValueError, LookupError, TypeError):
        return str(json.loads(_verdict_file(entry).read_bytes())[stamp])
    fault = ""
    try:
        list(apart(f"{__name__}:try_import", entry.name, entry.value, seconds=SECONDS_TO_IMPORT))
    except Lost as lost:
        fault = f"Its import {lost}. Mend it, or switch it on to try again."
    except OSError:
        return ""  # No process can be started, which is not the plugin's fault.
    with suppress(OSError):
        write_json(_verdict_file(entry), {stamp: fault})
    return fault


def forget_verdict(entry: EntryPoint) -> None:
    with suppress(OSError):
        _verdict_file(entry).unlink()


def try_import(name: str, value: str) -> Iterator[None]:
    with suppress(Exception, SystemExit):  # These do no harm, and are met again by the caller.
        parts_of(EntryPoint(name, value, hooks.PROJECT))
    yield


def shield(solver: Solver) -> None:
    """Every solver is asked these for every search. One that raises or hangs is barred instead."""
    for method, kinds, instead in (
        ("missing", (str, type(None)), None),
        ("objection", (str, type(None)), None),
        ("strength", (int, float), -math.inf),
    ):
        if getattr(type(solver), method) is not getattr(Solver, method):
            vars(solver)[method] = _shielded(solver, method, kinds, instead)


def _shielded(
    solver: Solver, method: str, kinds: tuple[type, ...], instead: Any
) -> Callable[..., Any]:
    def ask(*arguments: Any) -> Any:
        answer: Future[Any] = Future()

        def find_out() -> None:
            try:
                given = getattr(type(solver), method)(solver, *arguments)
                given = float(given) if float in kinds else given or None
                if not isinstance(given, kinds):
                    raise TypeError(f"it gave {given!r}, not a sentence or None")
                answer.set_result(given)
            except BaseException as error:
                answer.set_exception(error)

        if solver._fault:
            return instead
        threading.Thread(target=find_out, daemon=True).start()
        try:
            if (error := answer.exception(SECONDS_TO_ANSWER)) is None:
                return answer.result()
            reason = error_text(error)
        except TimeoutError:
            reason = f"No answer in {SECONDS_TO_ANSWER:g} s"
        vars(solver)["_fault"] = f"{solver.name} failed in {method}(). {reason}."
        logging.getLogger(__name__).warning("Note: The solver %s", solver._fault)
        return instead

    return ask


def _stamp_of(entry: EntryPoint) -> str:
    """Of its source, and of what else is installed beside it: it may import any of that."""
    files = sorted(Path(str(entry.dist.locate_file(""))).glob("*.dist-info")) if entry.dist else []
    with suppress(ImportError, ValueError, AttributeError):
        spec = find_spec(entry.module.partition(".")[0])
        for folder in (spec and spec.submodule_search_locations) or ():
            files += sorted(Path(folder).rglob("*.py"))
        files += [Path(spec.origin)] if spec and spec.origin else []
    digest = hashlib.sha256(sys.version.encode())
    for file in files:
        with suppress(OSError):
            digest.update(ascii((file, file.stat().st_mtime_ns, file.stat().st_size)).encode())
    return digest.hexdigest()


def _verdict_file(entry: EntryPoint) -> Path:
    name = hashlib.sha256(ascii((sys.prefix, entry.name, entry.value)).encode()).hexdigest()
    return cache_folder() / "plugins" / f"{name[:16]}.json"
