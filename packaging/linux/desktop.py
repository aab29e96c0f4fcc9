"""What a Linux desktop reads: the menu entry, the icons, the file type and the AppStream data."""

import os
import shutil
import time
from pathlib import Path
from string import Template

import icons
import product

_TEMPLATES = Path(__file__).resolve().parent
_PLACES = {
    "cadesk.desktop": "applications/cadesk.desktop",
    "mime.xml": "mime/packages/cadesk.xml",
    "metainfo.xml": f"metainfo/{product.IDENTIFIER}.metainfo.xml",
}


def _filled(template: str) -> str:
    built = time.gmtime(float(os.environ.get("SOURCE_DATE_EPOCH") or time.time()))
    text = (_TEMPLATES / template).read_text(encoding="utf-8")
    return Template(text).substitute(vars(product), DATE=time.strftime("%Y-%m-%d", built))


def _made_room_for(path: Path) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    return path


def write_desktop_files(share: Path) -> None:
    for template, place in _PLACES.items():
        _made_room_for(share / place).write_text(_filled(template), encoding="utf-8")
    theme = share / "icons" / "hicolor"
    shutil.copyfile(icons.SOURCE, _made_room_for(theme / "scalable/apps/cadesk.svg"))
    for size in icons.SIZES:
        icons.drawn(size).save(_made_room_for(theme / f"{size}x{size}/apps/cadesk.png"))
