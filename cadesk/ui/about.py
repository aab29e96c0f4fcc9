"""The About box."""

from PySide6.QtWidgets import QMessageBox, QWidget

from cadesk.version import __version__


def show_about(parent: QWidget) -> None:
    text = f"cadesk {__version__}\n\nCorrespondence analysis, with constraints in plain words.\n"
    QMessageBox.about(
        parent, "About cadesk", text + "Built with Qt for Python (LGPL), NumPy, SciPy and pyqtgraph."
    )
