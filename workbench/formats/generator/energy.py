"""Made-up energy data for a shop that has none."""

import random

from workbench.model.errors import InputError
from workbench.model.power import GENERATED, has_energy
from workbench.model.run import shop_title
from workbench.model.shop import Shop


def with_generated_energy(shop: Shop, seed: int, source: str = "") -> Shop:
    """Each operation takes 1 to 100 kWh on each of its machines, and an idle machine draws 1 kW.

    That is about what fits the appendix of Naimi, Nouiri and Cardin (2021), whose own data is not
    published. The shop's name says that the data is generated.
    """
    if has_energy(shop):
        raise InputError("The shop has energy data already, and that is never replaced.", source)
    draw, document = random.Random(seed), shop.to_dict()
    document["name"] = f"{shop_title(shop, source)} ({GENERATED}, seed {seed})"
    document["idle_policy"] = "horizon"
    for machine in document["machines"]:
        machine["idle_power"] = 1
    for job in document["jobs"]:
        for operation in job["operations"]:
            for mode in operation["modes"]:
                # Only random() is promised to give the same numbers in every version of Python.
                mode["energy"] = 1 + int(draw.random() * 100)
    return Shop.from_dict(document)
