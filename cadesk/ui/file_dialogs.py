"""Asking for a file, starting in the folder last used."""

from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QFileDialog, QWidget

from cadesk.tables.messages import quoted
from cadesk.ui.widgets import ask


def ask_open_path(parent: QWidget, title: str, filters: str) -> Path | None:
    folder = str(QSettings().value("folder", str(Path.home())))
    chosen, _ = QFileDialog.getOpenFileName(parent, title, folder, f"{filters};;All files (*)")
    if chosen:
        QSettings().setValue("folder", str(Path(chosen).parent))
    return Path(chosen) if chosen else None


def ask_save_path(parent: QWidget, title: str, name: str, filters: dict[str, str]) -> Path | None:
    """`filters` gives a description for each extension. The path always ends in one of them."""
    names = {f"{description} (*{extension})": extension for extension, description in filters.items()}
    safe = "".join("_" if character in '\\/:*?"<>|' else character for character in name)
    start = Path(str(QSettings().value("folder", str(Path.home())))) / safe
    chosen, kind = QFileDialog.getSaveFileName(parent, title, str(start), ";;".join(names))
    if not chosen:
        return None
    path = Path(chosen)
    QSettings().setValue("folder", str(path.parent))
    if path.suffix.lower() in filters:
        return path
    path = path.with_name(path.name + names.get(kind, next(iter(filters))))
    if path.exists() and ask(parent, f"{quoted(path.name)} already exists. Replace it?", "Replace") is None:
        return None
    return path
