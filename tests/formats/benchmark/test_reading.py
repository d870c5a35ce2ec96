import runpy

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from workbench.formats import size
from workbench.formats.benchmark import lines
from workbench.formats.benchmark.reading import parse_benchmark
from workbench.formats.shops import read_shop
from workbench.model.errors import InputError

# One job shop, in every layout.
ROUTINGS = [
    [[("M1", 30)], [("M2", 20)], [("M3", 25)]],
    [[("M3", 40)], [("M1", 10)], [("M2", 15)]],
]
OR_LIBRARY = "2 3\n0 30 1 20 2 25\n2 40 0 10 1 15\n"
FLEXIBLE = "2 3 1\n3 1 1 30 1 2 20 1 3 25\n3 1 3 40 1 1 10 1 2 15\n"
TIMES, MACHINES = "30 20 25\n40 10 15\n", "1 2 3\n3 1 2\n"
TAILLARD = f"Nb of jobs, Nb of Machines\n2 3 8406 3981 75 75\nTimes\n{TIMES}Machines\n{MACHINES}"
LAYOUTS = {
    "OR-Library": OR_LIBRARY,
    "comments": "# a test\n\n2 3 # jobs, machines\n0 30 1 20 2 25\n# next\n2 40 0 10 1 15",
    "Da Col and Teppan": "2 3\n0 30 1 20 2 25 -1 -1\n2 40 0 10 1 15 -1 -1\n",
    "wrapped pairs": "2 3\n0 30 1 20\n2 25\n2 40 0 10\n1 15\n",
    "tabs and old line ends": OR_LIBRARY.replace(" ", "\t").replace("\n", "\t\r"),
    "flexible": FLEXIBLE,
    "decimal comma": FLEXIBLE.replace("2 3 1\n", "2 3 1,0\n"),
    "two header numbers": FLEXIBLE.replace("2 3 1\n", "2 3\n"),
    "from zero": "2 3\n3 1 0 30 1 1 20 1 2 25\n3 1 2 40 1 0 10 1 1 15\n",
    "a line per operation": "2 3 1\n3\n1 1 30\n1 2 20\n1 3 25\n3\n1 3 40\n1 1 10\n1 2 15\n",
    "Taillard": TAILLARD,
    "machines first": f"2 3\nMACHINES:\n{MACHINES}TIMES:\n{TIMES}",
    "no labels": f"2 3\n{TIMES}{MACHINES}",
    "no labels, machines first": f"2 3\n0 1 2\n2 0 1\n{TIMES}",
}


def routings_of(shop):
    return [
        [[(mode.machine, mode.duration) for mode in op.modes] for op in job.operations]
        for job in shop.jobs
    ]


def parse(text, dialect=None, on_notice=pytest.fail):
    return parse_benchmark(text, "test", dialect, on_notice)


@pytest.mark.parametrize("text", LAYOUTS.values(), ids=LAYOUTS)
def test_every_layout_gives_the_same_shop(tmp_path, text):
    (tmp_path / "instance").write_bytes(text.encode())
    shop = read_shop(tmp_path / "instance", on_notice=pytest.fail)
    assert routings_of(shop) == ROUTINGS
    assert [job.id for job in shop.jobs] == ["J1", "J2"]
    assert [op.id for op in shop.jobs[0].operations] == ["1", "2", "3"]


def test_jobs_may_differ_in_length_and_come_back_to_a_machine():
    shop = parse("2 4\n0 5\n1 6 0 0 1 7\n")
    assert routings_of(shop) == [[[("M1", 5)]], [[("M2", 6)], [("M1", 0)], [("M2", 7)]]]
    assert len(shop.machines) == 4


def test_a_file_that_fits_two_readings_needs_a_format():
    text = "1 3\n1 2 1 2 2 1\n"
    with pytest.raises(InputError, match="--format fjs or --format orlib"):
        parse(text)
    assert routings_of(parse(text, "fjs")) == [[[("M1", 2), ("M2", 1)]]]
    assert routings_of(parse(text, "fjs0")) == [[[("M2", 2), ("M3", 1)]]]
    assert routings_of(parse(text, "orlib")) == [[[("M2", 2)], [("M2", 2)], [("M3", 1)]]]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2 3\n1 30 2 20 3 25\n3 40 1 10 2 15\n", "numbered from 1"),
        (f" instance x\n +++++\n Test 2x3\n{OR_LIBRARY} ++++ EOF ++++\n", "passed over"),
        ("3 2\n0 30 1 20\n1 40 0 10\n0 5", "line 4 has 1 operations"),
    ],
)
def test_what_was_assumed_is_said(text, expected):
    notices = []
    assert routings_of(parse(text, on_notice=notices.append))[0][0] == [("M1", 30)]
    assert len(notices) == 1 and expected in notices[0]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (OR_LIBRARY + "1 5\n", "line 4: numbers are left over"),
        (FLEXIBLE + "7\n", "line 4: numbers are left over"),
        (FLEXIBLE.replace("25\n", "25 9\n"), "line 2: numbers are left over"),
        (FLEXIBLE.replace(" 25\n", "\n"), "line 2: the job ends within operation 3"),
        (OR_LIBRARY.replace(" 25\n", "\n"), "line 2: its 5 numbers do not make pairs"),
        (OR_LIBRARY.replace("2 3", "3 3", 1), "promises 3 jobs, but the file has 2"),
        (OR_LIBRARY.replace("2 40", "7 40"), "line 3: there is no machine 7"),
        (FLEXIBLE.replace("1 1 30", "1 0 30"), "there is no machine 3: they run from 0 to 2"),
        (OR_LIBRARY.replace("40", "4.5"), 'line 3: "4.5" is not a whole number'),
        (OR_LIBRARY.replace("40", "4.000"), "not a whole number"),
        (OR_LIBRARY.replace("40", "-40"), "not a whole number"),
        (OR_LIBRARY.replace("40", "9" * 5000), "too large"),
        ("1 2 1\n1 2 1 5 1 6\n", "names one machine twice"),
        ("1 2 1\n1 0\n", "names no machine"),
        ("1 2 1\n0\n", "has no operations"),
        ("0 0\n", "the header gives 0 jobs"),
        ("1 999999999\n0 5\n", "A shop has from 1 to 10,000"),
        ("0 30 1 20\n", "the header gives 0 jobs"),
        ("2 30 1 20\n", "the header has 4 numbers"),
        (TAILLARD * 2, "line 9: another instance begins here"),
        (TAILLARD.replace("40 10 15", "40 10"), "line 5: it has 2 numbers, for 3 machines"),
        (f"2 3\nTimes\n{TIMES}", 'no line "Machines"'),
        ("2 2\n1 2\n2 1\n2 1\n1 2\n", "cannot be told apart"),
        (f"3 2 8736 1278 1232\nprocessing times :\n{TIMES}", "flow shop"),
    ],
    ids=lambda text: text[-24:],
)
def test_a_damaged_file_is_refused_with_the_reason(text, expected):
    with pytest.raises(InputError, match=expected):
        parse(text)


def test_only_the_likely_layout_is_complained_of():
    with pytest.raises(InputError) as caught:
        parse(OR_LIBRARY.removesuffix(" 15\n"))
    assert [fault.place for fault in caught.value.faults] == [
        "read as an OR-Library job shop, line 3"
    ]


def test_limits_hold(monkeypatch):
    monkeypatch.setattr(size, "MOST_OPERATIONS", 5)
    with pytest.raises(InputError, match="6 operations"):
        parse(OR_LIBRARY)
    monkeypatch.setattr(lines, "MOST_NUMBERS", 11)
    with pytest.raises(InputError, match="limit of 11 numbers"):
        parse(OR_LIBRARY)


@settings(max_examples=300)
@given(st.sampled_from(sorted(LAYOUTS.values())), st.data())
def test_a_lost_or_extra_number_never_passes_unseen(text, data):
    rows = [row.split() for row in text.splitlines()]
    bodies = [row for row in rows[2:] if row and row[0].isdigit() and "#" not in row]
    row = data.draw(st.sampled_from(bodies))
    place = data.draw(st.integers(0, len(row) - 1))
    row[place : place + 1] = data.draw(st.sampled_from([[], [row[place], "1"]]))
    with pytest.raises(InputError):
        parse("\n".join(map(" ".join, rows)))


def test_public_instances_read_as_the_referee_reads_them(shared):
    referee = runpy.run_path(str(shared / "tools" / "referee.py"))
    paths = sorted((shared / "benchmarks").glob("*js*/*"))
    assert paths
    for path in paths:
        shop = read_shop(path, on_notice=pytest.fail).to_dict()
        assert shop == {"format": "workbench-shop/1", "name": path.stem} | referee["read_shop"](
            path
        )


@pytest.mark.parametrize(
    ("dialect", "twin"),
    [
        ("mk01-from-zero.txt", "fjsp/mk01.fjs"),
        ("mk02-tabs.fjs", "fjsp/mk02.fjs"),
        ("orb07-with-comments", "jsp/orb07.txt"),
        ("ta01-taillard.txt", "jsp/ta01.txt"),
    ],
)
def test_published_dialects_equal_their_twins(shared, dialect, twin):
    folder = shared / "benchmarks"
    shop, other = read_shop(folder / "dialects" / dialect), read_shop(folder / twin)
    assert (shop.jobs, shop.machines) == (other.jobs, other.machines)
