import pytest

from workbench.formats.generator.classic import flexible_shop
from workbench.formats.generator.energy import with_generated_energy
from workbench.formats.generator.plant import plant_shop
from workbench.model.errors import InputError
from workbench.model.power import has_generated_energy

PLAIN = flexible_shop(100, 5, 6, 3, seed=1)


def modes_of(shop):
    return [mode for job in shop.jobs for operation in job.operations for mode in operation.modes]


def test_it_draws_1_to_100_kwh_and_changes_no_routing():
    shop = with_generated_energy(PLAIN, 1)
    assert {mode.energy for mode in modes_of(shop)} == set(range(1, 101))
    assert {machine.idle_power for machine in shop.machines} == {1}
    assert [(m.machine, m.duration) for m in modes_of(shop)] == [
        (m.machine, m.duration) for m in modes_of(PLAIN)
    ]
    assert has_generated_energy(shop)
    assert not has_generated_energy(PLAIN)


def test_the_seed_decides():
    assert with_generated_energy(PLAIN, 1) == with_generated_energy(PLAIN, 1)
    assert with_generated_energy(PLAIN, 1).jobs != with_generated_energy(PLAIN, 2).jobs


def test_real_data_is_never_replaced():
    with pytest.raises(InputError, match="has energy data already"):
        with_generated_energy(plant_shop(5, 1), 1)
