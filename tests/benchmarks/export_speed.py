"""CPU time of each export, as a ratio to openpyxl writing the bare schedule in the same run.

python -m tests.benchmarks.export_speed
"""

import tempfile
import time
from pathlib import Path

import openpyxl

from tests.reports.plans import MONDAY, line_of, run_of
from workbench import export

FILES = (
    "a.json",
    "a.csv",
    "a.xlsx",
    "a.html",
    "a.pdf",
    "a.svg",
    "a.png",
    "lists.html",
    "lists.pdf",
)
MACHINES = 50


def peer(run, path):
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for placement in run.schedule.operations:
        sheet.append(placement)
    book.save(path)


def cpu_time(write, *arguments, **options):
    began = time.process_time()
    write(*arguments, **options)
    return time.process_time() - began


def main(folder):
    def times(operations):
        run = run_of(line_of(operations // MACHINES, MACHINES, **MONDAY | {"time_unit": "minute"}))
        return {"openpyxl": cpu_time(peer, run, folder / "peer.xlsx")} | {
            name: cpu_time(export, run, folder / name, work_lists=name.startswith("lists"))
            for name in FILES
        }

    times(MACHINES)  # Loads the libraries.
    small, large = times(10_000), times(100_000)
    print(f"{'':12}{'100,000 operations':>20}{'to openpyxl':>14}{'to 10,000':>12}")
    for name, seconds in large.items():
        ratios = f"{seconds / large['openpyxl']:14.1f}{seconds / small[name]:12.1f}"
        print(f"{name:12}{seconds:18.1f} s{ratios}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
