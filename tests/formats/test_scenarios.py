import re
from pathlib import Path

import pytest

from workbench import InputError, Scenario
from workbench.formats.scenarios import read_scenario
from workbench.plugin.registry import installed

EXAMPLE = Path(__file__).resolve().parents[2] / "instances" / "workshop.toml"
TEXT = EXAMPLE.read_text(encoding="utf-8")


def test_the_example_says_what_its_text_does():
    scenario = read_scenario(EXAMPLE)
    turning = scenario.products[0].steps[1]
    assert (turning.machine, turning.time.mean, turning.extra) == (("Lathe",), 110, {"Lathe 2": 15})
    assert [machine.mtbf for machine in scenario.machines] == [None, None, 4000, None, None]


def test_a_scenario_survives_its_document():
    for scenario in (read_scenario(EXAMPLE), *installed().scenarios.values()):
        assert Scenario.from_dict(scenario.to_dict()) == scenario


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_as_windows_saves_it(encoding, tmp_path):
    path = tmp_path / "saved.toml"
    unquoted_start = TEXT.replace('"2027-01-04T06:00"', "2027-01-04T06:00:00")
    path.write_text(unquoted_start, encoding=encoding, newline="\r\n")
    assert read_scenario(path) == read_scenario(EXAMPLE)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("scenario/1", "scenario/2", "upgrade"),
        ("format =", "# format =", '"format" is missing'),
        ("interarrival = 140", "interarrival = 140,5", "not valid TOML"),
        ("interarrival =", "inter_arrival =", 'Did you mean "interarrival"'),
        ('machine = "Furnace"', 'machine = "Furnance"', "Shaft, step 3: there is no machine or gr"),
        ('"uniform(20, 40)"', '"uniform(40, 20)"', "product Shaft, step 1, time"),
        ("time = 180", "time = -1", "out of range"),
        ("time = 180", "time = true", "no number or distribution"),
        ('"Lathe 2" = 15', "Saw = 15", "has an extra time, but cannot do it"),
        ("[30, 20, 50]", "[0, 0, 0]", "all shares are 0"),
        ('id = "Flange"', 'id = "Shaft"', "product Shaft: it is listed twice"),
        ('id = "Lathe 1"', 'id = "Saw"', "machine Saw: it is listed twice"),
        ('"two shifts" =', '"shifts" =', 'no calendar "two shifts"'),
        ('time_unit = "minute"', "", "need a start and a time unit"),
        ("mttr = 180", "", "both mtbf and mttr"),
        ("time = 35", "time = 1000, pausable = false", "Bracket, step 1: it fits in no shift"),
        ('"normal(90, 15)"', '"normal(90, 15)", pausable = false', "no upper limit"),
    ],
)
def test_a_fault_is_named_with_its_file_and_place(old, new, words, tmp_path):
    assert old in TEXT
    path = tmp_path / "mine.toml"
    path.write_text(TEXT.replace(old, new))
    with pytest.raises(InputError, match=re.escape(words)) as caught:
        read_scenario(path)
    assert str(caught.value).startswith(str(path))
