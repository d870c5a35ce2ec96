from datetime import date, datetime, time, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from workbench.formats.sheets import (
    CellError,
    Conventions,
    guarded,
    parse_duration,
    parse_moment,
    parse_number,
    unguarded,
)
from workbench.formats.sheets.dates import parse_time_of_day
from workbench.formats.sheets.tables import AmbiguousCellError
from workbench.formats.sheets.words import parse_days, parse_flag, parse_status


@pytest.mark.parametrize(
    "text",
    [
        "1234.5",
        "1234,5",
        "1,234.5",
        "1.234,5",
        "1 234,5",
        "1\u202f234,5",
        "1'234.5",
        "1.2345E+03",
        "€ 1.234,50",
    ],
)
def test_numbers_that_explain_themselves(text):
    assert parse_number(text) == parse_number(text, ",") == parse_number(text, ".") == 1234.5


def test_three_digits_after_a_mark_need_the_decimal_mark():
    with pytest.raises(AmbiguousCellError):
        parse_number("1.234")
    assert (parse_number("1.234", "."), parse_number("1.234", ",")) == (1.234, 1234)
    assert (parse_number("0.125"), parse_number("1.234.567")) == (0.125, 1_234_567)


@pytest.mark.parametrize("cell", ["1.2.3", "12 5", "inf", "1e999", "1_000", "5%", True, date.max])
def test_what_is_no_number(cell):
    with pytest.raises(CellError):
        parse_number(cell, ".")


@pytest.mark.parametrize(
    "cell",
    [
        *("1:30", "01:30:00", "1:30 h", "90 min", "90min.", "90m", "1.5 h", "1,5 Std.", "1h30"),
        *("1 h 30 min", "1 hour, 30 minutes", "5400 s", "PT1H30M", "90 minutos", "90:00 min"),
        *(time(1, 30), timedelta(minutes=90), datetime(1899, 12, 31, 1, 30)),
    ],
)
def test_ways_to_write_ninety_minutes(cell):
    amount, unit = parse_duration(cell)
    assert amount * {"s": 1, "min": 60, "h": 3600}[unit] == 5400


@pytest.mark.parametrize("cell", ["soon", "1:75", "30-40", "5 kg", "2 h or so", date(2027, 5, 1)])
def test_what_is_no_duration(cell):
    with pytest.raises(CellError):
        parse_duration(cell)


@pytest.mark.parametrize(
    "text",
    [
        *("2027-03-14", "2027/3/14", "14.03.2027", "14.3.27", "14/03/2027", "3/14/27", "14-MAR-27"),
        *("March 14, 2027", "Sun 14 Mar 2027", "14. März 2027", "So, 14.03.2027", "14 mars 2027"),
        *("14 de marzo de 2027", "Sunday, March 14th, 2027"),
    ],
)
def test_dates_with_and_without_a_time(text):
    assert parse_moment(text) == date(2027, 3, 14)
    for clock in (" 14:05", " 2:05 PM", ", 14:05:00", " 14h05", " 14:05 Uhr", " 2:05:00 p. m."):
        assert parse_moment(text + clock) == datetime(2027, 3, 14, 14, 5)


def test_midnight_and_noon():
    assert parse_moment("2027-03-14T00:00:00.000") == datetime(2027, 3, 14)
    assert parse_moment("2027-03-14 12:00 AM") == datetime(2027, 3, 14)
    assert parse_moment("2027-03-14 12 pm") == datetime(2027, 3, 14, 12)
    assert parse_moment("2027-03-14 24:00") == datetime(2027, 3, 15)


def test_day_or_month_first():
    with pytest.raises(AmbiguousCellError):
        parse_moment("01/02/2027")
    assert parse_moment("01/02/2027", "mdy") == date(2027, 1, 2)
    assert parse_moment("01/02/2027", "dmy") == parse_moment("01.02.2027") == date(2027, 2, 1)
    assert parse_moment("27/02/01", "ymd") == date(2027, 2, 1)


@pytest.mark.parametrize("text", ["31.02.2027", "14.03.", "KW 12", "2027-03-14 25:00", "46391"])
def test_what_is_no_date(text):
    with pytest.raises(CellError):
        parse_moment(text)


def test_cells_that_contradict_each_other_settle_nothing():
    assert Conventions.shown_by(["1.234", "0,5 h"], ["1/2/27", "1/13/27"]) == Conventions(
        ",", "mdy"
    )
    assert Conventions.shown_by(["1.5", "0,5"], ["13/1/27", "1/13/27"]) == Conventions()


@pytest.mark.parametrize(
    "cell", ["18:00", "6 PM", "18h", "18h00", "18.00", "18 Uhr", "1800", 18.0, 0.75, time(18)]
)
def test_times_of_day(cell):
    assert parse_time_of_day(cell) == "18:00"


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("Monday to Wednesday", "mon tue wed"),
        ("Mo–Mi", "mon tue wed"),
        ("Mo., Di., Do.", "mon tue thu"),
        ("du lundi au mercredi", "mon tue wed"),
        ("Ve-Di", "fri sat sun"),
        ("Sa-Di", None),
        ("lunes a miércoles", "mon tue wed"),
        ("Sat-Mon, Wed", "sat sun mon wed"),
        ("Mon Tue", "mon tue"),
        ("Wochenende", "sat sun"),
        ("1-5", None),
        ("Someday", None),
    ],
)
def test_days(text, days):
    if days:
        assert parse_days(text) == days.split()
    else:
        with pytest.raises(CellError):
            parse_days(text)


def test_flags_and_statuses_in_four_languages():
    assert all(map(parse_flag, ["Yes", "JA", "oui", "Sí", True, 1.0, "x"]))
    assert not any(map(parse_flag, ["no", "Nein", "FAUX", "falso", False, 0.0]))
    for status, words in {
        "done": ["Complete", "erledigt", "Terminée", "hecho", "CNF PRT REL"],
        "running": ["in progress", "In Arbeit", "laeuft", "en cours", "en curso", "PCNF REL"],
        "open": ["not started", "offen", "à faire", "pendiente", "PRT REL"],
    }.items():
        assert {parse_status(word, {}) for word in words} == {status}


@given(st.text("=+-@'a ", max_size=4))
def test_the_csv_guard_comes_off_again(text):
    assert not guarded(text).startswith(("=", "+", "-", "@"))
    assert unguarded(guarded(text)) == text


@given(st.text("0123456789 .,:-/hmTe²٣", max_size=20) | st.text(max_size=5))
def test_any_text_is_read_or_refused(text):
    for parse in (parse_number, parse_duration, parse_moment, parse_time_of_day, parse_days):
        try:
            assert parse(text) is not None
        except CellError as error:
            assert error.cure
