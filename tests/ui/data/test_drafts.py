"""The tables against the readers: no way through the editor may change what a shop means."""

from datetime import datetime

import pytest

from tests.random_shops import random_document
from workbench.formats.examples import examples
from workbench.formats.shops import read_shop
from workbench.model.errors import InputError
from workbench.model.shop import Shop
from workbench.ui.data.checking import check
from workbench.ui.data.draft import draft_of, draft_to_mend
from workbench.ui.data.draft_file import About, read_draft, write_draft
from workbench.ui.data.spreadsheet import attempt, read_spreadsheet


def through_a_file(draft, folder):
    write_draft(draft, About("", "", datetime.now()), folder / "draft.jsonl")
    return read_draft(folder / "draft.jsonl")


def shops():
    yield from (read_shop(example.path) for example in examples())
    for seed in range(60):
        try:
            yield Shop.from_dict(random_document(seed))
        except InputError:
            continue


def test_tables_and_their_copies_give_the_shop_back(tmp_path):
    tried = list(shops())
    assert len(tried) > 40
    for shop in tried:
        assert check(through_a_file(draft_of(shop), tmp_path)).shop == shop


@pytest.mark.parametrize(
    "name", ["german.csv", "long.csv", "wide.csv", "plant-40.xlsx", "routings"]
)
def test_a_files_own_sheets_mean_what_the_file_does(shared, tmp_path, name):
    result = attempt(read_spreadsheet(shared / "sheets" / name), None)
    draft = draft_to_mend(result.spreadsheet.tables, result.mapping, result.spreadsheet.name)
    expected = read_shop(shared / "sheets" / name, on_notice=print)
    assert check(through_a_file(draft, tmp_path)).shop == expected
