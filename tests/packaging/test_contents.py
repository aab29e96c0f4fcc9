import sys

import pytest

from contents import excluded_modules, frozen_libraries, pruned
from licences import gather


def is_kept(place: str, source: str = "/venv/site-packages/file") -> bool:
    return bool(pruned([(place, source, "BINARY")]))


@pytest.mark.parametrize(
    "place",
    [
        "PySide6/Qt/plugins/platforms/libqxcb.so",
        "PySide6/Qt/plugins/platforms/libqoffscreen.so",
        "PySide6/Qt/plugins/platforms/libqcocoa.dylib",
        "PySide6/plugins/platforms/qwindows.dll",
        "PySide6/Qt/lib/libQt6OpenGL.so.6",
        "PySide6/Qt/lib/QtPrintSupport.framework/Versions/A/QtPrintSupport",
        "scipy/stats/_stats.cpython-311-x86_64-linux-gnu.so",
    ],
)
def test_what_each_system_needs_is_kept(place: str) -> None:
    assert is_kept(place)


@pytest.mark.parametrize(
    "place",
    [
        "PySide6/Qt/plugins/platforms/libqvnc.so",
        "PySide6/plugins/imageformats/qpdf.dll",
        "PySide6/Qt/translations/qt_de.qm",
        "PySide6/opengl32sw.dll",
        "libQt6Network.so.6",
    ],
)
def test_unused_parts_of_qt_are_dropped(place: str) -> None:
    assert not is_kept(place)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has system libraries to leave")
def test_only_small_system_libraries_are_carried() -> None:
    names = ("libxcb-cursor.so.0", "libxcb.so.1", "libstdc++.so.6", "libfontconfig.so.1")
    assert [name for name in names if is_kept(name, f"/usr/lib/x86_64-linux-gnu/{name}")] == [names[0]]


def test_tools_stay_out_and_requirements_stay_in() -> None:
    excluded = set(excluded_modules())
    assert {"pytest", "hypothesis", "mypy"} <= excluded
    assert not {"cadesk", "numpy", "scipy", "PySide6", "narwhals", "python_calamine"} & excluded
    assert not {"docx", "pptx", "lxml", "PIL", "pandas"} & excluded  # for Office, SPSS and Stata files


def test_every_frozen_library_has_the_text_of_its_licence() -> None:
    notices = gather([])
    for library in frozen_libraries():
        text = notices[f"{library.name} {library.version}"]
        assert "warrant" in text.lower() or "the notice for Qt" in text, library.name
    assert any("PYTHON SOFTWARE FOUNDATION" in text for text in notices.values())
