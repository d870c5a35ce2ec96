"""Times the opening of a large workbook, as a ratio to python-calamine reading only its cells.

    python tests/benchmarks/workbook_speed.py [ROWS]

Times are CPU seconds, the best of three. Each step has one machine, which makes the most
operations that so many rows can hold.
"""

import random
import sys
import time
from datetime import datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

import xlsxwriter
from python_calamine import CalamineWorkbook

from workbench.formats.shops import read_shop, write_shop

HEADERS = ["Order", "Step", "Machine", "Duration (min)", "Family", "Release", "Due", "Customer"]


def write_export(path, rows):
    """One sheet with the order's columns on every row, as an ERP system exports it."""
    draw, monday = random.Random(1), datetime(2027, 1, 4, 6)
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd hh:mm"}) as book:
        sheet = book.add_worksheet("Operations")
        sheet.write_row(0, 0, HEADERS)
        for row in range(rows):
            order, step = divmod(row, 5)
            work = [f"WO-{order}", 10 * step + 10, f"M{draw.randrange(80)}", draw.randint(5, 600)]
            dates = [monday + timedelta(hours=order // 9), monday + timedelta(hours=order + 200)]
            sheet.write_row(row + 1, 0, [*work, f"F{order % 12}", *dates, f"Buyer {order % 300}"])


def bare_cells(path):
    book = CalamineWorkbook.from_path(path)
    return [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]


def seconds(work):
    times = []
    for _ in range(3):
        began = time.process_time()
        work()
        times.append(time.process_time() - began)
    return min(times)


def compare(label, path):
    bare = seconds(lambda: bare_cells(path))
    whole = seconds(lambda: read_shop(path, on_notice=lambda _: None))
    print(f"{label:20} {whole:5.2f} s, {whole / bare:4.1f} times calamine's {bare:.2f} s")


def main(rows=50_000):
    with TemporaryDirectory() as folder:
        export, saved = Path(folder, "export.xlsx"), Path(folder, "saved.xlsx")
        write_export(export, rows)
        shop = read_shop(export, on_notice=lambda _: None)
        write_shop(shop, saved)
        print(f"{rows:,} rows, {len(shop.jobs):,} orders")
        del shop
        compare("an export", export)
        compare("a saved workbook", saved)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
