"""The events file: a JSON list."""

from workbench.formats import json_text
from workbench.formats.files import FilePath, blaming, read_bytes
from workbench.formats.shop_json import kind_of
from workbench.formats.text import decode
from workbench.model.errors import InputError
from workbench.model.events import Event, events_from
from workbench.model.shop import Shop


def read_events(path: FilePath, shop: Shop) -> list[Event]:
    # No notice of a code page: a name that was decoded wrongly is refused, by name.
    text = decode(read_bytes(path), str(path), lambda notice: None)
    with blaming(path):
        document = json_text.parse(text)
        if isinstance(document, dict) and "type" in document:
            document = [document]
        if not isinstance(document, list):
            cure = 'Choose a file with a list like [{"type": "advance", "time": 30}].'
            raise InputError(f"It holds {kind_of(document)}, not events. {cure}")
        return events_from(document, shop)
