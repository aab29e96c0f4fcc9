import sys
from importlib.metadata import version

from PySide6.QtWidgets import QLabel

from cadesk import __version__
from cadesk.bundled import notices
from tests.ui.user import User


def licence(user: User) -> str:
    return user.control("Licence").toPlainText()


def test_about_gives_the_version_and_each_licence(start) -> None:
    user = start()
    user.menu("Help", "About")
    assert f"cadesk {__version__}" in [one.text() for one in user.dialog.findChildren(QLabel)]
    user.pick("Libraries", f"numpy {version('numpy')}")
    assert "NumPy Developers" in licence(user)
    assert "OpenBLAS" in licence(user) or sys.platform == "darwin"
    user.pick("Libraries", "Qt")
    assert "GNU LESSER GENERAL PUBLIC LICENSE" in licence(user)
    assert "GNU GENERAL PUBLIC LICENSE" in licence(user)
    user.click("Close")
    assert user.dialog is None


def test_notices_follow_requirements_and_leave_out_tools() -> None:
    names = {title.split()[0].lower() for title in notices()}
    assert {"scipy", "pyreadstat", "narwhals", "shiboken6"} <= names
    assert not {"pytest", "hypothesis", "pyinstaller", "cadesk"} & names


def test_a_frozen_program_shows_only_the_notices_that_were_built_in(monkeypatch, tmp_path) -> None:
    (tmp_path / "licences").mkdir()
    (tmp_path / "licences" / "zlib 1.3.txt").write_text("© its authors", encoding="utf-8")
    monkeypatch.setattr("cadesk.bundled.RESOURCES", tmp_path)
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    assert notices() == {"zlib 1.3": "© its authors"}
