"""The Debian package. It needs no scripts: dpkg's triggers refresh the menus, icons and file types."""

import hashlib
import os
import shutil
import subprocess
import textwrap
from pathlib import Path

from linux.desktop import write_desktop_files
from linux.elf import debian_relations
from product import BUILD, CONTENTS_FOLDER, DESCRIPTION, SUMMARY, VERSION

PROGRAM_FOLDER = "usr/lib/cadesk"
XZ_LEVEL = 3  # higher levels take several times as long, for a few MB

# What no library names. fontconfig brings a font, and the other two make the icon and file type known.
_ALSO_DEPENDS = "fontconfig, hicolor-icon-theme, shared-mime-info"
_ALSO_RECOMMENDS = "desktop-file-utils"


def deb_path(folder: Path) -> Path:
    return folder / f"cadesk_{VERSION}_{_architecture()}.deb"


def _architecture() -> str:
    return subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip()


def _stage(program: Path, tree: Path) -> None:
    shutil.copytree(program, tree / PROGRAM_FOLDER, symlinks=True)
    write_desktop_files(tree / "usr/share")
    for folder in ("DEBIAN", "usr/bin", "usr/share/doc/cadesk"):
        (tree / folder).mkdir(parents=True)
    (tree / "usr/bin/cadesk").symlink_to("../lib/cadesk/cadesk")
    (tree / "usr/share/doc/cadesk/copyright").write_text(
        "The libraries that come with cadesk have their own licences. Help > About cadesk shows them,\n"
        f"and they are in /{PROGRAM_FOLDER}/{CONTENTS_FOLDER}/cadesk/_bundled/resources/licences.\n"
    )


def _control(relations: dict[str, str], size: int) -> str:
    fields = {
        "Package": "cadesk",
        "Version": VERSION,
        "Architecture": _architecture(),
        "Maintainer": os.environ.get("CADESK_MAINTAINER") or "The cadesk project",
        "Installed-Size": size // 1024,
        "Depends": f"{relations['Depends']}, {_ALSO_DEPENDS}",
        "Recommends": f"{relations['Recommends']}, {_ALSO_RECOMMENDS}",
        "Section": "science",
        "Priority": "optional",
        "Description": "\n ".join([SUMMARY, *textwrap.wrap(DESCRIPTION, 76)]),
    }
    return "".join(f"{name}: {value}\n" for name, value in fields.items())


def _set_permissions(tree: Path) -> None:
    """Whatever the builder's umask, every user must be able to run the program."""
    for path in (tree, *tree.rglob("*")):
        if not path.is_symlink():
            path.chmod(0o755 if path.is_dir() or path == tree / PROGRAM_FOLDER / "cadesk" else 0o644)


def make_deb(program: Path, folder: Path) -> Path:
    # dpkg-shlibdeps works only in something laid out like a source package.
    source = BUILD / "deb"
    tree = source / "debian" / "cadesk"
    _stage(program, tree)
    (source / "debian/control").write_text("Source: cadesk\n\nPackage: cadesk\nArchitecture: any\n")
    files = sorted(path for path in tree.rglob("*") if path.is_file() and not path.is_symlink())
    relations = debian_relations(tree / PROGRAM_FOLDER, source)
    (tree / "DEBIAN/control").write_text(_control(relations, sum(path.stat().st_size for path in files)))
    (tree / "DEBIAN/md5sums").write_text(
        "".join(f"{hashlib.md5(path.read_bytes()).hexdigest()}  {path.relative_to(tree)}\n" for path in files)
    )
    _set_permissions(tree)
    command = ["dpkg-deb", "--root-owner-group", "-Zxz", f"-z{XZ_LEVEL}", "--build"]
    subprocess.run([*command, tree, deb_path(folder)], check=True, stdout=subprocess.DEVNULL)
    shutil.rmtree(source)
    return deb_path(folder)
