"""A policy's pictures and learning curves. A later snapshot keeps the page and the slider."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QSlider

from workbench.model.pictures import HeatMap, Lines, Picture, Slides
from workbench.model.policy import Curve
from workbench.ui.learn.heat_map import HeatMapChart
from workbench.ui.panels import column, holder, row, scrolling
from workbench.ui.simulate.line_chart import LineChart
from workbench.ui.solve.chooser import Chooser
from workbench.ui.text import ElidedLabel, label, wrapping


class Gallery(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self._pictures: Sequence[Picture] = ()
        self._slid: dict[str, int] = {}
        self.choice, self.title = Chooser("Picture", 12), wrapping("heading")
        self.heat_map, self.lines, self.lack = HeatMapChart(), LineChart(), wrapping("muted")
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setPageStep(1)
        self.slider.setMinimumWidth(90)
        self.slider_title, self.position = label(role="muted"), ElidedLabel(role="heading")
        sliding = row(self.slider_title, self.slider, self.position)
        policy = self.position.sizePolicy()
        # A fixed share, so that the slider keeps still under the pointer.
        policy.setHorizontalPolicy(policy.Policy.Ignored)
        self.position.setSizePolicy(policy)
        for index in (1, 2):
            sliding.setStretch(index, 1)
        self._sliding = holder(sliding)
        layout = column(self.title, self.choice, self._sliding, margin=8)
        layout.addWidget(scrolling(holder(column(self.heat_map, self.lines, self.lack))), 1)
        self.setProperty("role", "card")
        self.setLayout(layout)
        self.choice.activated.connect(self._show)
        self.slider.valueChanged.connect(self._slide)

    def display(self, pictures: Sequence[Picture], lack: str) -> None:
        """`lack` says why there are none, if so."""
        titles, chosen = [picture.title for picture in pictures], self.choice.currentText()
        if titles != [picture.title for picture in self._pictures]:
            self.choice.clear()
            self.choice.addItems(titles)
            self.choice.setCurrentText(chosen)
        self._pictures = pictures
        self.lack.setText(lack)
        self._show()

    def _slide(self, position: int) -> None:
        self._slid[self.choice.currentText()] = position
        self._show()

    def _show(self) -> None:
        picture = self._pictures[self.choice.currentIndex()] if self._pictures else None
        self.title.setText(picture.title if picture else "What it has learned")
        self.title.setVisible(len(self._pictures) < 2)
        self.choice.setVisible(len(self._pictures) > 1)
        self._sliding.setVisible(isinstance(picture, Slides) and bool(picture.frames))
        if isinstance(picture, Slides):
            picture = self._frame_of(picture)
        if isinstance(picture, HeatMap):
            self.heat_map.display(picture)
        elif picture:
            self.lines.display(picture)
        self.heat_map.setVisible(isinstance(picture, HeatMap))
        self.lines.setVisible(isinstance(picture, Lines))
        self.lack.setVisible(picture is None)

    def _frame_of(self, slides: Slides) -> HeatMap | Lines | None:
        if not slides.frames:
            return None
        self.slider.blockSignals(True)
        self.slider.setRange(0, len(slides.frames) - 1)
        self.slider.setEnabled(len(slides.frames) > 1)
        self.slider.setValue(self._slid.get(slides.title, slides.shown_first))
        self.slider.blockSignals(False)
        caption = list(slides.frames)[self.slider.value()]
        self.slider.setAccessibleName(slides.slider_title)
        self.slider_title.setText(slides.slider_title)
        self.position.setText(caption)
        return slides.frames[caption]


class Curves(QFrame):
    """Each has a chart of its own, as their scales differ."""

    def __init__(self) -> None:
        super().__init__()
        self.charts: list[LineChart] = []
        self._charts = column(spacing=4)
        layout = column(label("How the training went", "heading"), margin=8)
        layout.addWidget(scrolling(holder(self._charts)), 1)
        self.setProperty("role", "card")
        self.setLayout(layout)

    def display(self, curves: Mapping[str, Curve]) -> None:
        while len(self.charts) < len(curves):
            self.charts.append(LineChart())
            self._charts.addWidget(self.charts[-1])
        for number, chart in enumerate(self.charts):
            chart.setVisible(number < len(curves))
        for chart, (title, curve) in zip(self.charts, curves.items(), strict=False):
            series = {title: curve}
            chart.display(Lines(title=title, x_title="Step", y_title=title, series=series))
        self.setVisible(bool(curves))
