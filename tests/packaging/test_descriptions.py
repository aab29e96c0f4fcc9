"""What the installers tell each system about cadesk."""

import configparser
import plistlib
from pathlib import Path
from xml.etree import ElementTree

import pytest
from PIL import Image

from cadesk import __version__
from cadesk.project.file import EXTENSION
from icons import SIZES, write_icons
from linux.desktop import write_desktop_files
from macos.bundle import ENTITLEMENTS, info_plist
from windows.setup import four_numbers


def test_icons_hold_every_size_with_clear_corners(tmp_path: Path) -> None:
    write_icons(tmp_path)
    with Image.open(tmp_path / "cadesk.ico") as windows, Image.open(tmp_path / "cadesk.icns") as macos:
        assert windows.info["sizes"] == {(size, size) for size in SIZES}
        assert macos.size == (1024, 1024)
        for icon in (windows.convert("RGBA"), macos.convert("RGBA")):
            assert icon.getpixel((0, 0))[3] == 0
            assert icon.getpixel((icon.width // 2, icon.height // 2))[3] == 255


def test_the_linux_files_agree_with_one_another(tmp_path: Path) -> None:
    write_desktop_files(tmp_path)
    component = ElementTree.parse(next((tmp_path / "metainfo").iterdir()))
    parser = configparser.ConfigParser(interpolation=None)
    parser.read(tmp_path / "applications" / component.findtext("launchable"), encoding="utf-8")
    entry, file_type = parser["Desktop Entry"], ElementTree.parse(tmp_path / "mime/packages/cadesk.xml")
    assert entry["MimeType"] == file_type.find("{*}mime-type").get("type") + ";"
    assert file_type.find(".//{*}glob").get("pattern") == f"*{EXTENSION}"
    assert (tmp_path / f"icons/hicolor/48x48/apps/{entry['Icon']}.png").exists()
    assert component.find("releases/release").get("version") == __version__


def test_the_macos_application_owns_the_type_that_it_declares() -> None:
    info = plistlib.loads(plistlib.dumps(info_plist()))
    (declared,) = info["UTExportedTypeDeclarations"]
    (owned,) = (kind for kind in info["CFBundleDocumentTypes"] if kind["LSHandlerRank"] == "Owner")
    assert owned["LSItemContentTypes"] == [declared["UTTypeIdentifier"]]
    assert declared["UTTypeTagSpecification"]["public.filename-extension"] == [EXTENSION[1:]]
    assert all(plistlib.loads(ENTITLEMENTS.read_bytes()).values())


@pytest.mark.parametrize(
    ("version", "numbers"),
    [("1.2.3", (1, 2, 3, 0)), ("1.2rc1", (1, 2, 0, 0)), ("0.10.1.dev4", (0, 10, 1, 0))],
)
def test_windows_gets_four_numbers(version: str, numbers: tuple[int, ...]) -> None:
    assert four_numbers(version) == numbers
