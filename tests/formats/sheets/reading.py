"""Shops from CSV text, and short forms of them to compare."""

from textwrap import dedent

import pytest

from workbench.formats.sheets import pasted_table, shop_from_tables
from workbench.model.errors import InputError


def tables(operations=None, **sheets):
    sheets = {"Operations": operations, **sheets} if operations else sheets
    return [pasted_table(dedent(text).lstrip("\n"), name) for name, text in sheets.items()]


def read(operations=None, *, mapping=None, start=None, notices=None, **sheets):
    heard = [] if notices is None else notices
    found = tables(operations, **sheets)
    return shop_from_tables(found, mapping=mapping, start=start, on_notice=heard.append)


def refusal(operations=None, **rest):
    with pytest.raises(InputError) as raised:
        read(operations, **rest)
    return raised.value


def places(error):
    return [fault.location for fault in error.faults]


def work(shop):
    """Like "A: 10 Saw=30, 20 Mill=45 Lathe=50; B: ..."."""

    def step(operation):
        return " ".join([operation.id, *(f"{m.machine}={m.duration}" for m in operation.modes)])

    return "; ".join(f"{job.id}: {', '.join(map(step, job.operations))}" for job in shop.jobs)
