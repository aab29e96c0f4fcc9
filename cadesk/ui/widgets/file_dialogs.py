"""Asking for a file, starting in the folder last used."""

from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QFileDialog, QWidget

from cadesk.base.messages import quoted
from cadesk.ui.widgets.basic import confirm

_SPELLINGS = {".tif": ".tiff"}
_OTHER_FORMATS = (".tif", ".tiff", ".eps", ".jpg", ".jpeg", ".emf", ".doc", ".docx", ".xls", ".sav")


def _chosen(dialog: QFileDialog) -> tuple[Path | None, str]:
    """The file and the filter chosen.

    Within QFileDialog's static functions, PySide leaves an error in any override pending while other
    code runs, which can crash it. Within `exec`, the error is reported at once.
    """
    names = dialog.selectedFiles() if dialog.exec() else []
    path = Path(names[0]) if names else None
    kind = dialog.selectedNameFilter()
    dialog.deleteLater()
    if path:
        QSettings().setValue("folder", str(path.parent))
    return path, kind


def _last_folder() -> str:
    return str(QSettings().value("folder", str(Path.home())))


def ask_open_path(parent: QWidget, title: str, filters: str) -> Path | None:
    dialog = QFileDialog(parent, title, _last_folder(), f"{filters};;All files (*)")
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return _chosen(dialog)[0]


def ask_save_path(parent: QWidget, title: str, name: str, filters: dict[str, str]) -> Path | None:
    """`filters` gives a description for each extension. The path always ends in one of them."""
    names = {f"{description} (*{extension})": extension for extension, description in filters.items()}
    safe = "".join("_" if character in '\\/:*?"<>|' else character for character in name)
    dialog = QFileDialog(parent, title, str(Path(_last_folder()) / safe), ";;".join(names))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    path, kind = _chosen(dialog)
    if path is None or path.suffix.lower() in filters or _SPELLINGS.get(path.suffix.lower()) in filters:
        return path
    is_other_format = path.suffix.lower() in _OTHER_FORMATS
    path = path.with_name(path.name + names.get(kind, next(iter(filters))))
    shown = quoted(path.name)
    if is_other_format and not confirm(parent, f"cadesk cannot write that format. Save as {shown}?", "Save"):
        return None
    if path.exists() and not confirm(parent, f"{shown} already exists. Replace it?", "Replace"):
        return None
    return path
