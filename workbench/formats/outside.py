"""Reads and writes the file formats of plugins. Our own extensions never load a plugin."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from workbench.formats.files import FilePath, blaming, read_bytes, replacing
from workbench.formats.notices import OnNotice, warn
from workbench.model.errors import InputError
from workbench.model.shop import Shop
from workbench.plugin.file_format import OWN_SUFFIXES, FileFormat, can

if TYPE_CHECKING:
    from workbench.model.run import Run

SECONDS_FOR_A_FILE = 60.0


def formats_with(method: str) -> list[FileFormat]:
    from workbench.plugin.registry import installed

    on = (plugin for plugin in installed().plugins if plugin.is_on)
    return [f for plugin in on for f in plugin.parts.get("format", {}).values() if can(f, method)]


def titles_of(method: str) -> dict[str, str]:
    """By extension, for menus."""
    return {each.suffix: each.summary or each.name for each in formats_with(method)}


def absentees() -> str:
    """For the end of a message about an unknown format."""
    from workbench.plugin.registry import installed

    return installed().absentees()


def format_of(path: FilePath, method: str) -> FileFormat | None:
    suffix = Path(path).suffix.lower()
    if not suffix or suffix in OWN_SUFFIXES[method]:
        return None
    return next((each for each in formats_with(method) if each.suffix == suffix), None)


def read_with(chosen: FileFormat, path: FilePath, notify: OnNotice) -> Shop:
    read_bytes(path)  # For the usual words on a file that is absent or too large.
    with blaming(path):
        shop: Shop = _call(chosen, "read_shop", [Path(path)], lambda n: notify(f"{path}: {n}"))
    return shop


def write_with(
    chosen: FileFormat, content: "Shop | Run", path: FilePath, notify: OnNotice = warn
) -> None:
    method = "write_shop" if isinstance(content, Shop) else "write_plan"
    with blaming(path), replacing(path) as scratch:
        _call(chosen, method, [content, scratch], notify)
        if not scratch.stat().st_size:
            raise InputError(f"The format {chosen.name} failed. It wrote nothing.")


def _call(chosen: FileFormat, method: str, arguments: list[Any], notify: OnNotice) -> Any:
    from workbench.plugin.apart import Lost, apart
    from workbench.plugin.registry import installed

    entry = installed().plugin_of(chosen).entry
    assert entry is not None
    task = ((entry.name, entry.value, entry.group), chosen.name, method, arguments)
    try:
        ((result, notices),) = apart(f"{__name__}:serve", *task, seconds=SECONDS_FOR_A_FILE)
    except Lost as lost:
        raise InputError(f"The format {chosen.name} {lost}.") from None
    if isinstance(result, InputError):
        raise result
    for notice in notices:
        notify(notice)
    return result


def serve(
    entry: tuple[str, str, str], name: str, method: str, arguments: list[Any]
) -> Iterator[tuple[Shop | InputError | None, list[str]]]:
    """In the other process."""
    from importlib.metadata import EntryPoint

    from workbench.plugin.loading import error_text, parts_of

    notices: list[str] = []
    notify: list[Callable[[object], None]] = [lambda notice: notices.append(str(notice))]
    result: Shop | InputError | None = None
    try:
        function = getattr(parts_of(EntryPoint(*entry))["format"][name], method)
        given = function(*arguments, *(notify if method != "write_plan" else ()))
        if method == "read_shop":
            if not isinstance(given, Shop):
                raise TypeError(f"read_shop gave {type(given).__name__}. Use Shop.from_dict.")
            result = given
    except InputError as error:
        result = InputError(error.faults)
    except (Exception, SystemExit) as error:
        result = InputError(f"The format {name} failed. {error_text(error)}")
    yield result, notices
