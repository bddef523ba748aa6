"""The options that can change the result."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from mastgui.analysis.options import Options
from mastgui.app.controller import Controller
from mastgui.app.widgets.basic import (
    STRETCH,
    ElidedLabel,
    button,
    column,
    form,
    label,
    row,
    tooltip,
)
from mastgui.app.widgets.fields import Choice, Threshold, join_names, split_names, switch
from mastgui.common.wording import counted, names_or_count

_ROOTINGS = {"auto": "Automatic", "rooted": "Rooted", "unrooted": "Unrooted"}
_ROOTS = {
    "file": "As in the files",
    "midpoint": "Midpoint",
    "outgroup": "Outgroup",
    "branch": "A branch I pick",
}
_LABELS = {"leaves": "Leaf names", "all": "Inner names too", "shape": "Shape only"}
_POLYTOMY = " A polytomy agrees only with a polytomy, so collapsing can lower the agreement."
_TIPS = {
    "rooting": "Whether the place of the root counts. Automatic compares the trees as rooted only "
    "if both are.",
    "root": "Reroot both trees before comparing them.",
    "labels": "What must match. Inner names and shapes are always compared as rooted.",
    "support": "Up to 1 the number is a share (0.95); above that, a percentage (70)." + _POLYTOMY,
    "length": "With 0, this collapses the zero-length branches that many programs write in place "
    "of a polytomy." + _POLYTOMY,
    "exact": "Do not pair names that differ in case or punctuation. An underscore still equals a "
    "space.",
    "table": "A CSV or TSV file with two names in each row, which then count as one taxon.",
}


class Removable(QWidget):
    """A line that appears while an option holds something, with a link to clear it."""

    def __init__(self, controller: Controller, field: str, edit: str) -> None:
        super().__init__()
        self.text = ElidedLabel()
        self.clear = button("Clear", lambda: controller.set_options(edit, **{field: ()}), "link")
        self.clear.setAccessibleName(edit)
        self.setLayout(row(self.text, STRETCH, self.clear))

    def show_text(self, text: str, *, used: bool) -> None:
        self.text.setText(text)
        self.setVisible(used)


class ComparisonOptions(QWidget):
    table_asked = Signal()

    def __init__(self, controller: Controller) -> None:
        super().__init__()
        self._controller = controller
        self._shown: Options | None = None
        self._make_rooting_fields()
        self._make_collapsing_fields()
        self._make_name_fields()
        self._form = form(
            ("Treat as", self.rooting),
            ("Root", self.root),
            ("Outgroup", self.outgroup),
            ("Match", self.labels),
        )
        table = row(self.table_button, STRETCH)
        self.setLayout(
            column(
                *(label("Comparison", "heading"), self._form, self.kept, self.dropped, 8),
                *(label("Collapse weak branches", "heading"), self.support, self.length, 8),
                *(label("Names", "heading"), self.exact, self.links, table),
            )
        )
        controller.state_changed.connect(self._refresh)
        self._refresh()

    def _make_rooting_fields(self) -> None:
        setter = self._controller.option_setter
        self.rooting = Choice("Rooting", _ROOTINGS, setter("Rooting", "rooting"), _TIPS["rooting"])
        self.root = Choice("Root", _ROOTS, self._choose_root, _TIPS["root"])
        self.outgroup = QLineEdit(placeholderText="Name, name…")
        self.outgroup.setAccessibleName("Outgroup")
        self.outgroup.editingFinished.connect(self._root_on_outgroup)
        self.labels = Choice("What to match", _LABELS, self._choose_labels, _TIPS["labels"])

    def _make_collapsing_fields(self) -> None:
        setter, edit = self._controller.option_setter, "Collapse Branches"
        self.support = Threshold("Support below", 70, setter(edit, "min_support"), _TIPS["support"])
        self.length = Threshold("Length at most", 0, setter(edit, "min_length"), _TIPS["length"])

    def _make_name_fields(self) -> None:
        controller = self._controller
        exact = controller.option_setter("Exact Names", "exact_names")
        self.exact = switch("Exact names only", exact, _TIPS["exact"])
        self.table_button = button("Open a name table…", self.table_asked.emit)
        self.table_button.setToolTip(tooltip(_TIPS["table"]))
        self.links = Removable(controller, "links", "Remove Name Table")
        self.kept = Removable(controller, "keep", "Clear Kept Taxa")
        self.dropped = Removable(controller, "drop", "Restore Dropped Taxa")

    def _choose_labels(self, labels: str) -> None:
        options = self._controller.state.options.changed({"labels": labels})
        rooting = (
            "auto" if options.needs_root and options.rooting == "unrooted" else options.rooting
        )
        self._controller.set_options("What to Match", labels=labels, rooting=rooting)

    def _choose_root(self, root: str) -> None:
        controller = self._controller
        self._form.setRowVisible(self.outgroup, root == "outgroup")
        if root == "outgroup":
            self.outgroup.setFocus()
        elif root == "branch":
            self._show_root(controller.state.options)
            controller.told.emit("Right-click a branch in either tree and choose Reroot Here.")
        else:
            controller.edit("Reroot", controller.state.rooted_on(midpoint=root == "midpoint"))

    def _root_on_outgroup(self) -> None:
        if self.outgroup.isModified():
            self.outgroup.setModified(False)
            state = self._controller.state.rooted_on(outgroup=split_names(self.outgroup.text()))
            self._controller.edit("Reroot", state)

    def _show_root(self, options: Options) -> None:
        if options.root_first is not None or options.root_second is not None:
            root = "branch"
        else:
            root = "outgroup" if options.outgroup else "midpoint" if options.midpoint else "file"
        # A mistyped outgroup stays there to be put right.
        self.root.show_value(root)
        self._form.setRowVisible(self.outgroup, root == "outgroup" or self.outgroup.hasFocus())
        if options.outgroup and not self.outgroup.hasFocus():
            self.outgroup.setText(join_names(options.outgroup))

    def _refresh(self) -> None:
        options = self._controller.state.options
        if options is self._shown:
            return
        self._shown = options
        self.rooting.show_value(options.rooting)
        self.rooting.setEnabled(not options.needs_root)
        self._show_root(options)
        self.labels.show_value(options.labels)
        self.support.show_value(options.min_support)
        self.length.show_value(options.min_length)
        self.exact.setChecked(options.exact_names)
        rows = counted(len(options.links), "row")
        self.links.show_text(f"Name table of {rows}", used=bool(options.links))
        self.kept.show_text(f"Keeping {names_or_count(options.keep)}", used=bool(options.keep))
        self.dropped.show_text(f"Dropping {names_or_count(options.drop)}", used=bool(options.drop))
