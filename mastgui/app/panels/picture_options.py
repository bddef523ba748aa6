"""The options that change only the look of the picture."""

from PySide6.QtWidgets import QWidget

from mastgui.app.controller import Controller
from mastgui.app.widgets.basic import column, form, label
from mastgui.app.widgets.fields import Choice, switch

_ORDERS = {"untangled": "Untangled", "file": "As in the files", "ladderized": "Ladderized"}
_CONNECTORS = {"all": "All", "conflicts": "Conflicts only", "none": "None"}
_ORDER_TIP = "Untangled turns clades so that the lines between agreeing taxa never cross."
SWITCHES = {
    "phylogram": ("Branch lengths", "Draw branches to scale, as a phylogram."),
    "supports": ("Support values", "Write each branch's support beside it."),
    "hide_unshared": ("Shared taxa only", "Hide the taxa that only one tree has."),
    "subtree_only": ("Agreement subtree only", "Hide all but the maximum agreement subtree."),
}


class PictureOptions(QWidget):
    def __init__(self, controller: Controller) -> None:
        super().__init__()
        self._controller = controller
        setter = controller.view_setter
        self.order = Choice("Order", _ORDERS, setter("Order", "order"), _ORDER_TIP)
        self.connectors = Choice("Connectors", _CONNECTORS, setter("Connectors", "connectors"))
        self.switches = {
            field: switch(text, setter(text.title(), field), tip)
            for field, (text, tip) in SWITCHES.items()
        }
        choices = form(("Order", self.order), ("Connectors", self.connectors))
        self.setLayout(column(label("Picture", "heading"), choices, *self.switches.values()))
        controller.state_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        view = self._controller.state.view
        self.order.show_value(view.order)
        self.connectors.show_value(view.connectors)
        for field, box in self.switches.items():
            box.setChecked(getattr(view, field))
