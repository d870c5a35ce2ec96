import hashlib
import json
import socket
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest
from typer.testing import CliRunner

from workbench.cli.library import app
from workbench.formats import library
from workbench.formats.examples import examples
from workbench.formats.library import catalogue
from workbench.formats.shops import read_shop
from workbench.model.errors import InputError, WorkbenchError

CONTENT = b"2 2\n0 3 1 2\n1 4 0 1\n"
TOY = library.Entry("toy1", "Lawrence1984/toy1.txt", hashlib.sha256(CONTENT).hexdigest(), 5, 6)


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass


@pytest.fixture(autouse=True)
def offline(monkeypatch):
    """No test here can reach the real host: the address is a loopback port that takes no calls."""
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        monkeypatch.setenv("WORKBENCH_LIBRARY_URL", f"http://127.0.0.1:{closed.getsockname()[1]}")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield


@pytest.fixture
def toy(monkeypatch):
    real = catalogue.entries()
    monkeypatch.setattr(catalogue, "entries", lambda: (*real, TOY))


@pytest.fixture
def served(tmp_path, monkeypatch, offline, toy):
    """The toy's file on a loopback server."""
    path = tmp_path / "mirror" / TOY.remote_path
    path.parent.mkdir(parents=True)
    path.write_bytes(CONTENT)
    handler = partial(QuietHandler, directory=tmp_path / "mirror")
    with HTTPServer(("127.0.0.1", 0), handler) as server:
        thread = threading.Thread(target=server.serve_forever, args=(0.01,))
        thread.start()
        monkeypatch.setenv("WORKBENCH_LIBRARY_URL", f"http://127.0.0.1:{server.server_port}/")
        yield path
        server.shutdown()
        thread.join()


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False).stdout


def test_the_catalogue_is_sound():
    entries = library.entries()
    assert len({e.name for e in entries}) == len({e.sha256 for e in entries}) == len(entries) == 380
    assert all(0 < e.lower_bound <= e.best_known and e.authors for e in entries)
    assert catalogue.entry_named("FT06").best_known == 55


def test_a_fetched_instance_opens_by_name_and_needs_no_server_again(served):
    path = library.fetch("toy1")
    served.unlink()
    assert library.fetch("toy1") == library.locate("Toy1") == path
    assert read_shop(path).name == "toy1"
    assert library.best_known(path) == 6


def test_a_download_with_the_wrong_checksum_is_not_kept(served):
    served.write_bytes(b"<html>Please log in</html>")
    with pytest.raises(WorkbenchError, match="wrong checksum"):
        library.fetch("toy1")
    assert not TOY.cached


def test_a_file_that_the_server_lacks(served):
    with pytest.raises(WorkbenchError, match="answered 404"):
        library.fetch("mk01")


def test_being_offline_points_to_the_other_way():
    with pytest.raises(WorkbenchError, match=r"cannot be reached.*workbench library add"):
        library.fetch("mk01")


def test_a_changed_copy_is_noticed_and_fetched_again(served):
    library.fetch("toy1").write_bytes(CONTENT.replace(b"3", b"9"))
    assert library.best_known(TOY.path) is None
    with pytest.raises(InputError, match="has been changed"):
        library.locate("toy1")
    assert library.fetch("toy1").read_bytes() == CONTENT


def test_copies_are_known_by_checksum_and_not_by_name(tmp_path, toy):
    folder = tmp_path / "copies" / "deep"
    folder.mkdir(parents=True)
    (folder / "mk01.txt").write_bytes(b"1 1\n0 1\n")
    (folder / "from windows").write_bytes(CONTENT.replace(b"\n", b"\r\n"))
    assert library.add(folder.parent) == [TOY]
    assert TOY.path.read_bytes() == CONTENT
    assert library.best_known(folder / "mk01.txt") is None


def test_no_record_is_claimed_without_a_file(tmp_path):
    assert [library.best_known(path) for path in ("", tmp_path, tmp_path / "gone")] == [None] * 3


def test_a_path_wins_over_a_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert library.locate("tiny") == examples()[1].path
    (tmp_path / "tiny").touch()
    assert library.locate("tiny").resolve() == (tmp_path / "tiny").resolve()
    assert str(library.locate("missing.json")) == "missing.json"


def test_names_that_do_not_open_say_what_to_do():
    with pytest.raises(InputError, match='Run "workbench library fetch mk01"'):
        library.locate("mk01")
    with pytest.raises(InputError, match='Did you mean "machine-shop"'):
        library.locate("machineshop")
    with pytest.raises(InputError, match="lists them"):
        library.fetch("../../nonsense")


def test_the_public_instances_are_taken_with_their_records(shared):
    added = {entry.name for entry in library.add(shared / "benchmarks")}
    assert {"mk01", "dpp18a", "behnke40", "ft10", "ta71"} <= added
    assert library.best_known(shared / "benchmarks/fjsp/mk01.fjs") == 40
    assert read_shop(library.locate("ft06")) == read_shop(shared / "benchmarks/jsp/ft06.txt")


def test_the_command_lists_every_name():
    names = [entry.name for entry in library.entries()]
    assert set(names) <= set(run().split())
    assert [row["name"] for row in json.loads(run("--json"))] == names


def test_the_command_fetches_and_adds(served):
    assert run("add", served.parent) == "Added 1: toy1\n"
    TOY.path.unlink()
    for arguments in (("fetch", "toy1", "--json"), ("--json", "fetch", "toy1")):
        assert [row["path"] for row in json.loads(run(*arguments))] == [str(TOY.path)]


def test_a_wrong_name_stops_the_command_before_any_download(served):
    with pytest.raises(InputError, match='Did you mean "mk10"'):
        run("fetch", "toy1", "mk-10")
    assert not TOY.cached


def test_adding_nothing_is_an_error(tmp_path):
    with pytest.raises(InputError, match="No file in it"):
        run("add", tmp_path)
    with pytest.raises(InputError, match="no such folder"):
        run("add", tmp_path / "gone")
