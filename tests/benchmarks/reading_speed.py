"""Times reading and writing 100,000 operations, against the standard library's JSON.

    python tests/benchmarks/reading_speed.py

The peer reads and writes the same shop as plain dictionaries, and checks nothing.
"""

import gc
import json
import tempfile
import time
from pathlib import Path

from workbench import read_shop, write_shop
from workbench.formats.generator.classic import taillard_shop


def cpu_seconds(action, *arguments):
    timings = []
    for _ in range(3):
        began = time.process_time()
        action(*arguments)
        timings.append(time.process_time() - began)
    return min(timings)


def main():
    gc.disable()  # the workbench pauses it, so the peer must not pay for it either
    shop = taillard_shop(1000, 100, 1, 2)
    document = shop.to_dict()
    peer_writes = cpu_seconds(json.dumps, document)
    peer_reads = cpu_seconds(json.loads, json.dumps(document))
    with tempfile.TemporaryDirectory() as folder:
        for name in ("shop.json", "shop.fjs"):
            path = Path(folder, name)
            writes, reads = cpu_seconds(write_shop, shop, path), cpu_seconds(read_shop, path)
            print(f"read {name}: {reads:.2f} s, {reads / peer_reads:.1f} times json.loads")
            print(f"write {name}: {writes:.2f} s, {writes / peer_writes:.1f} times json.dumps")


if __name__ == "__main__":
    main()
