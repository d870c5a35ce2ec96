import gc

import pytest

from workbench.formats.examples import examples
from workbench.formats.shops import read_shop, write_shop
from workbench.model.errors import InputError

BENCHMARK = "2 2\n0 3 1 2\n1 4 0 1\n"


def saved(path, text, encoding="utf-8"):
    path.write_bytes(text.encode(encoding))
    return path


def durations(shop):
    return [[op.modes[0].duration for op in job.operations] for job in shop.jobs]


@pytest.mark.parametrize("name", ["shop.json", "shop.fjs", "shop.csv", "shop.xlsx", "shop"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_content_decides_and_not_the_extension(tmp_path, name, encoding):
    tiny = examples()[1].path
    as_json = saved(tmp_path / name, tiny.read_text(encoding="utf-8"), encoding)
    assert read_shop(as_json) == read_shop(tiny)
    benchmark = read_shop(saved(tmp_path / name, BENCHMARK, encoding))
    assert (benchmark.name, durations(benchmark)) == ("shop", [[3, 2], [4, 1]])


def test_a_table_of_numbers_under_headers_is_a_spreadsheet(tmp_path):
    table = saved(tmp_path / "export.txt", "Order\tMachine\tDuration\n1\t1\t5\n1\t2\t3\n2\t1\t4\n")
    assert durations(read_shop(table, on_notice=print)) == [[5, 3], [4]]


def test_the_code_page_of_a_table_is_mentioned_once(tmp_path):
    table = saved(tmp_path / "orders.csv", "Order,Machine,Duration\nA,Fräse,5\n", "cp1252")
    notices = []
    assert read_shop(table, on_notice=notices.append).machines[0].id == "Fräse"
    assert sum("Windows-1252" in notice for notice in notices) == 1


def test_notices_are_warnings_if_nobody_takes_them(tmp_path):
    with pytest.warns(UserWarning, match="passed over"):
        read_shop(saved(tmp_path / "titled.txt", f"A small instance\n{BENCHMARK}"))


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        (" \n", {}, "is empty"),
        ("jobs: 3", {}, "line 1, column 1"),
        (BENCHMARK, {"format": "json"}, "line 1, column 3"),
        (BENCHMARK, {"start": "2027-01-04"}, "takes no start"),
        (BENCHMARK, {"mapping": "columns.json"}, "takes no mapping"),
        ("PK\x03\x04", {"format": "fjs"}, "workbook or a folder"),
    ],
)
def test_a_refusal_names_the_file(tmp_path, text, options, expected):
    with pytest.raises(InputError, match=rf"shop\.json: .*{expected}"):
        read_shop(saved(tmp_path / "shop.json", text), **options)
    assert gc.isenabled()


def test_an_unknown_format_gets_the_nearest(tmp_path):
    with pytest.raises(InputError, match='Did you mean "taillard"'):
        read_shop(saved(tmp_path / "shop", BENCHMARK), format="tailard")


@pytest.mark.parametrize("name", ["copy.json", "COPY.JSON", "copy.xlsx"])
def test_a_written_shop_reads_back_the_same(tmp_path, name):
    shop = read_shop(examples()[0].path)
    write_shop(shop, tmp_path / name)
    assert read_shop(tmp_path / name, on_notice=print) == shop


def test_an_unknown_extension_leaves_the_old_file_alone(tmp_path):
    old = saved(tmp_path / "notes.txt", "keep me")
    with pytest.raises(InputError, match=r"\.json, \.xlsx or \.fjs"):
        write_shop(read_shop(examples()[1].path), old)
    assert old.read_text() == "keep me"
