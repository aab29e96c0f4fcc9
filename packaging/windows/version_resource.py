"""The name and version that Explorer and Task Manager show for an executable."""

from PyInstaller.utils.win32 import versioninfo

from product import VERSION
from windows.setup import four_numbers

_US_ENGLISH, _UNICODE = 0x0409, 0x04B0


def version_resource(name: str) -> versioninfo.VSVersionInfo:
    texts = {
        "FileDescription": "cadesk",
        "ProductName": "cadesk",
        "FileVersion": VERSION,
        "ProductVersion": VERSION,
        "OriginalFilename": f"{name}.exe",
    }
    strings = [versioninfo.StringStruct(key, text) for key, text in texts.items()]
    return versioninfo.VSVersionInfo(
        ffi=versioninfo.FixedFileInfo(filevers=four_numbers(VERSION), prodvers=four_numbers(VERSION)),
        kids=[
            versioninfo.StringFileInfo(
                [versioninfo.StringTable(f"{_US_ENGLISH:04X}{_UNICODE:04X}", strings)]
            ),
            versioninfo.VarFileInfo([versioninfo.VarStruct("Translation", [_US_ENGLISH, _UNICODE])]),
        ],
    )
