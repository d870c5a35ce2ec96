import pytest
import typer
from typer.testing import CliRunner

from workbench.cli.generate import generate
from workbench.formats.generator.classic import taillard_shop
from workbench.formats.shops import read_shop
from workbench.model.errors import InputError


def run(kind, path, options=""):
    app = typer.Typer()
    app.command()(generate)
    return CliRunner().invoke(app, [kind, str(path), *options.split()], catch_exceptions=False)


@pytest.mark.parametrize("kind", ["plant", "flexible", "taillard"])
def test_each_kind_needs_no_options(tmp_path, kind):
    assert "50 orders" in run(kind, tmp_path / "shop.json").stdout
    assert len(read_shop(tmp_path / "shop.json").jobs) == 50


def test_taillards_two_seeds_are_passed_on(tmp_path):
    run("taillard", tmp_path / "ta.fjs", "--orders 4 --machines 3 --seed 11 --machine-seed 987654")
    assert read_shop(tmp_path / "ta.fjs").jobs == taillard_shop(4, 3, 11, 987654).jobs


def test_what_the_file_cannot_hold_goes_to_standard_error(tmp_path):
    assert "due dates" in run("plant", tmp_path / "plant.fjs").stderr


def test_an_option_of_another_kind_is_not_ignored(tmp_path):
    with pytest.raises(InputError, match="--machines is only for flexible and taillard"):
        run("plant", tmp_path / "plant.json", "--machines 4")
    assert not (tmp_path / "plant.json").exists()


@pytest.mark.parametrize("suffix", [".json", ".xlsx"])
def test_generated_energy_is_named_as_such_in_every_shop_file(tmp_path, suffix):
    run("flexible", tmp_path / "plain.fjs", "--orders 3")
    run("energy", tmp_path / f"lit{suffix}", f"--shop {tmp_path / 'plain.fjs'} --seed 4")
    shop = read_shop(tmp_path / f"lit{suffix}")
    assert shop.name == "plain (generated energy, seed 4)"
    assert all(m.energy for job in shop.jobs for op in job.operations for m in op.modes)


def test_energy_needs_a_shop_and_never_writes_over_it(tmp_path):
    path = tmp_path / "plain.json"
    run("flexible", path)
    with pytest.raises(InputError, match="--shop mk01"):
        run("energy", tmp_path / "lit.json")
    with pytest.raises(InputError, match="own file"):
        run("energy", path, f"--shop {path}")
