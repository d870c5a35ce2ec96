"""The workshop draws 4 kW, but 2 from minute 120 and 6 from 150 to 180, and none overnight."""

from dataclasses import replace

from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QHelpEvent
from PySide6.QtWidgets import QApplication, QToolTip

from tests.reports.plans import run_of, workshop


def show_workshop(planner, **machine):
    document = workshop()
    document["machines"][0].update(machine)
    planner.show(replace(run_of(document), status="finished"))
    return planner.window.plan_tab.chart_panel.power


def test_the_curve_lies_on_the_charts_axis_also_after_zooming(planner):
    strip = show_workshop(planner)
    for _ in range(2):
        image = strip.grab().toImage()

        def filled(tick, share, image=image):
            y = round(strip.height() * (1 - 0.7 * share))
            colour = image.pixelColor(planner.point(tick, 0).x(), y)
            return colour.blue() > colour.red() + 30

        assert [filled(tick, 0.85) for tick in (60, 135, 160, 300)] == [False, False, True, False]
        assert [filled(tick, 0.5) for tick in (60, 135, 300, 500)] == [True, False, True, False]
        planner.turn_wheel(planner.point(0, 0), 3, target=strip)
    assert planner.chart.camera.span < 500


def test_hover_gives_power_price_and_peak(planner):
    strip = show_workshop(planner)
    at = QPoint(planner.point(135, 0).x(), 20)
    QApplication.sendEvent(strip, QHelpEvent(QEvent.Type.ToolTip, at, strip.mapToGlobal(at)))
    for words in ("<b>2 kW</b>", "0.5 a kWh", "The peak is 6 kW, at Mon 4 Jan 10:30."):
        assert words in QToolTip.text()


def test_it_can_be_switched_off_and_is_absent_without_energy(planner):
    strip, energy = show_workshop(planner), planner.window.plan_tab.energy
    planner.press("Ctrl+5")
    assert not strip.isVisible()
    planner.press("Ctrl+5")
    assert (strip.isVisible(), energy.isVisible()) == (True, True)
    planner.show()
    assert (strip.isVisible(), energy.isVisible()) == (False, False)


def test_energy_by_machine_is_split_into_processing_and_idle(planner):
    show_workshop(planner, idle_power=3)
    model = planner.window.plan_tab.energy.table.model()
    assert [model.index(row, 0).data() for row in range(3)] == ["Saw", "Drill", "Spare"]
    assert model.index(0, 1).data(Qt.ItemDataRole.AccessibleTextRole) == (
        "Processing: 32.0 kWh, Idle: 1.5 kWh, Cost: 16.75"
    )
