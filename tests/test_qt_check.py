import subprocess
import sys

import pytest

from workbench import qt_check
from workbench.model.errors import WorkbenchError

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux may lack Qt's parts")


@pytest.fixture
def system(monkeypatch):
    """Pretends to be a system with one package manager, and without some libraries."""

    def become(manager="apt-get", without=(), x11=False, font=True, root=False):
        monkeypatch.setattr(qt_check.shutil, "which", lambda name: name == manager)
        monkeypatch.setattr(qt_check, "_library", lambda name: None if name in without else name)
        monkeypatch.setattr(qt_check, "_has_font", lambda: font)
        monkeypatch.setattr(qt_check, "_x11_answers", lambda display: x11)
        monkeypatch.setattr(qt_check, "is_root", lambda: root)
        monkeypatch.setenv("DISPLAY", ":0")
        monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
        monkeypatch.delenv("QT_QPA_PLATFORM", raising=False)

    return become


def complaint(screen):
    with pytest.raises(WorkbenchError) as caught:
        qt_check.require_qt(screen)
    return str(caught.value)


def test_debian_is_given_the_line_for_just_what_it_lacks(system):
    system(without=["libEGL.so.1"], font=False)
    line = "sudo apt-get install -y --no-install-recommends libegl1 fonts-dejavu-core"
    assert complaint(screen=False).endswith(f"sudo apt-get update && {line}")


def test_fedora_is_asked_for_the_library_itself(system):
    system("dnf", without=["libEGL.so.1"], root=True)
    assert complaint(screen=False).endswith("\n  dnf install -y 'libEGL.so.1()(64bit)'")


def test_an_unknown_system_is_told_the_libraries(system):
    system("other", without=["libGL.so.1"])
    assert "libGL.so.1" in complaint(screen=False)


def test_only_a_window_needs_the_libraries_of_x11(system):
    system(without=["libxcb-cursor.so.0"], x11=True)
    assert qt_check.missing_parts(screen=False) == []
    assert complaint(screen=True).endswith("libxcb-cursor0")


def test_a_display_that_does_not_answer_is_no_screen(system):
    system(x11=False)
    assert not qt_check.has_screen()
    assert "no screen" in complaint(screen=True)


def test_a_window_may_be_asked_for_offscreen(system, monkeypatch):
    system(x11=True)
    assert qt_check.has_screen()
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    assert not qt_check.has_screen()
    qt_check.require_qt(screen=True)


def test_the_check_agrees_with_qt_on_this_machine(qapp):
    from PySide6.QtGui import QFontDatabase

    assert qt_check.missing_parts(screen=False) == ([] if QFontDatabase.families() else ["a font"])


def test_it_needs_only_the_standard_library(pytestconfig):
    command = [sys.executable, "-S", "-c", "import workbench.qt_check"]
    assert subprocess.run(command, cwd=pytestconfig.rootpath).returncode == 0
