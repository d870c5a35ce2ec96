import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from workbench.formats import size
from workbench.formats.examples import examples
from workbench.formats.shop_json import parse_shop, shop_text
from workbench.model.errors import InputError
from workbench.model.shop import Shop

TEXT = """{
  "format": "workbench-shop/1",
  "machines": [{"id": "Saw"}],
  "jobs": [{"id": "A", "due": 9,
    "operations": [{"id": "1", "modes": [{"machine": "Saw", "duration": 4}]}]}]
}"""


def complaint(text):
    with pytest.raises(InputError) as caught:
        parse_shop(text)
    return str(caught.value)


def test_a_shop_without_a_name_keeps_none():
    shop = parse_shop(TEXT)
    assert (shop.name, shop.jobs[0].due) == ("", 9)
    assert json.loads(shop_text(shop)) == json.loads(TEXT)


def test_null_is_the_same_as_leaving_a_key_out():
    nulls = '"due": 9, "weight": null, "after": null, "info": {"Part": null},'
    assert parse_shop(TEXT.replace('"due": 9,', nulls)) == parse_shop(TEXT)


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ('"due": 9', "line 5, column 5: a comma or a closing bracket should come before"),
        ('"due": 9, "due": 8,', 'line 4, column 34: the key "due" is given twice'),
        ('"due": 9, "d\\u0075e": null,', "line 4, column 34: the key"),
        ('"due": NaN,', "line 4, column 31: NaN is not a number"),
        ('"due": -Infinity,', "line 4, column 31: -Infinity is not a number"),
        ('"due": 1e999,', "order A, due: "),
        (f'"due": {"9" * 5000},', "line 4, column 31: this number has 5,000 digits"),
        (f'"weight": {"9" * 400},', "order A, weight: "),
        ('"family": "\\ud83d",', "line 4, column 34: this text holds half of a character"),
        ('"after": ["B",],', "line 4, column 37: a comma stands before a closing bracket"),
        ("// due soon", "line 4, column 24: JSON has no comments"),
        ("'due': 9,", "wrong kind of quotes"),
        ('"family": "C:\\parts",', "backslash"),
        ('"family": "steel,', "line 4, column 41: text in quotes holds a line break"),
        (f'"due": {"[" * 500}{"]" * 500},', "nested over 32 deep"),
        (f'"due": {"[" * 100_000}{"]" * 100_000},', "nested over 32 deep"),
        ('"dew": 9,', 'the key "dew" is not known. Did you mean "due"?'),
    ],
    ids=lambda text: text[:24],
)
def test_a_flaw_is_named_with_its_place(written, expected):
    assert expected in complaint(TEXT.replace('"due": 9,', written))


def test_a_character_written_as_two_escapes_is_whole():
    assert parse_shop(TEXT.replace('"A"', '"\\ud83d\\udee0"')).jobs[0].id == "🛠"


def test_a_file_cut_anywhere_is_refused():
    for length in range(len(TEXT)):
        assert complaint(TEXT[:length])


def test_a_missing_format_is_listed_with_the_other_faults():
    text = TEXT.replace('"format": "workbench-shop/1",', "")
    assert complaint(text) == '"format" is missing. Add "format": "workbench-shop/1".'
    assert "2 faults" in complaint(text.replace('"duration": 4', '"duration": -4'))


def test_a_newer_format_asks_for_an_upgrade():
    assert "upgrade" in complaint(TEXT.replace("shop/1", "shop/2"))


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ('{"format": "workbench-schedule/1", "operations": []}', "a schedule"),
        ('{"schedules": []}', "several schedules"),
        ('[{"type": "advance", "time": 3}]', "a list of events"),
        ('{"colour": "red"}', "other data"),
        ("7", "a single value"),
    ],
)
def test_another_kind_of_file_is_called_what_it_is(text, kind):
    assert f"It holds {kind}, not a shop" in complaint(text)


def test_too_many_operations_are_refused_before_they_are_looked_at(monkeypatch):
    monkeypatch.setattr(size, "MOST_OPERATIONS", 2)
    assert "the limit is 2" in complaint('{"jobs": [{"operations": [0, 0, 0]}]}')


def test_each_operation_is_written_on_a_line_of_its_own():
    shop = parse_shop(examples()[0].path.read_text(encoding="utf-8"))
    lines = [line for line in shop_text(shop).splitlines() if '"modes"' in line]
    written = [json.loads(line.rstrip(",")) for line in lines]
    assert written == [op for job in shop.to_dict()["jobs"] for op in job["operations"]]


@settings(max_examples=50)
@given(st.text(min_size=1) | st.sampled_from(["operations", "setups", "NaN", "007", "\\ud800"]))
def test_any_text_survives_as_an_id(name):
    operation = {"id": name, "modes": [{"machine": name, "duration": 1}], "info": {name: name}}
    shop = Shop.from_dict(
        {
            "name": name,
            "machines": [{"id": name, "setups": {name: {name: 2}}}],
            "jobs": [{"id": name, "family": name, "operations": [operation]}],
        }
    )
    assert parse_shop(shop_text(shop)) == shop
    assert json.loads(shop_text(shop)) == shop.to_dict()


def test_the_reference_shops_read_back_the_same(shared):
    for name in ("plant-40", "plant-200", "mk01-energy"):
        shop = parse_shop((shared / "shops" / f"{name}.json").read_text(encoding="utf-8"))
        assert parse_shop(shop_text(shop)) == shop
