"""The foot of the window: what is under the pointer, and the progress of the running job."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QStatusBar, QWidget

from mastgui.app.controller import Controller
from mastgui.app.widgets.basic import ElidedLabel, button, row

_STEPS = 1000


class StatusBar(QStatusBar):
    def __init__(self, controller: Controller) -> None:
        super().__init__(sizeGripEnabled=False)
        self._controller = controller
        self.details = ElidedLabel("muted")
        self.details.setContentsMargins(10, 0, 0, 0)
        self.stage = ElidedLabel()
        self.stage.setMaximumWidth(440)
        self.bar = QProgressBar(textVisible=False)
        self.bar.setAccessibleName("Progress")
        self.bar.setFixedWidth(180)
        self.cancel_button = button("Cancel", controller.cancel, "link")
        self.progress = QWidget()
        self.progress.setLayout(row(self.stage, self.bar, self.cancel_button, margins=(8, 0)))
        self.addWidget(self.details, 1)
        self.addPermanentWidget(self.progress)
        self.setMinimumHeight(self.fontMetrics().height() + 14)
        self.progress.hide()
        # Polling costs the worker nothing, and a job that ends at once never flickers.
        self._timer = QTimer(self, interval=80)
        self._timer.timeout.connect(self._poll)
        controller.runner.changed.connect(self._follow_jobs)

    def _follow_jobs(self) -> None:
        if not self._controller.shown_jobs:
            self._timer.stop()
            self.progress.hide()
        elif not self._timer.isActive():
            self._timer.start()

    def _poll(self) -> None:
        if jobs := self._controller.shown_jobs:
            job = jobs[0]
            self.stage.setText(f"{job.control.stage or 'Working'}…")
            done = int(job.control.progress * _STEPS)
            self.bar.setMaximum(_STEPS if done else 0)
            self.bar.setValue(done)
            self.progress.show()
