# The one recipe for the frozen program on Linux, Windows and macOS. `dev.py installer` runs it.
import os
import sys

sys.path.insert(0, SPECPATH)

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

from contents import WITH_TEMPLATES, excluded_modules, pruned
from licences import write_notices
from macos.bundle import ENTITLEMENTS, info_plist
from product import BUILD, CONTENTS_FOLDER, ICONS, IDENTIFIER, PACKAGING, ROOT, VERSION

analysis = Analysis(
    [str(PACKAGING / "launcher.py")],
    pathex=[str(ROOT)],
    datas=[(str(ROOT / folder), f"cadesk/_bundled/{folder}") for folder in ("resources", "docs/images")]
    + [(str(ROOT / "docs" / "*.md"), "cadesk/_bundled/docs")]
    + [entry for package in WITH_TEMPLATES for entry in collect_data_files(package)],
    module_collection_mode=dict.fromkeys(WITH_TEMPLATES, "pyz+py"),
    # PyInstaller cannot see what pyreadstat's compiled modules import.
    hiddenimports=[name for one in ("cadesk", "pyreadstat", "narwhals") for name in collect_submodules(one)],
    excludes=excluded_modules(),
)
binaries = pruned(analysis.binaries)
notices = [
    (f"cadesk/_bundled/resources/licences/{path.name}", str(path), "DATA")
    for path in write_notices(binaries, BUILD / "licences")
]
modules = PYZ(analysis.pure)


def executable(name, console):
    options = {}
    if sys.platform == "win32":
        from windows.version_resource import version_resource

        options = {"icon": str(ICONS / "cadesk.ico"), "version": version_resource(name)}
    elif sys.platform == "darwin" and (identity := os.environ.get("CADESK_SIGNING_IDENTITY")):
        options = {"codesign_identity": identity, "entitlements_file": str(ENTITLEMENTS)}
    return EXE(
        modules,
        analysis.scripts,
        exclude_binaries=True,
        name=name,
        console=console,
        contents_directory=CONTENTS_FOLDER,
        upx=False,
        **options,
    )


executables = [executable("cadesk", console=sys.platform == "linux")]
if sys.platform == "win32":  # where a windowed program cannot print
    executables.append(executable("cadesk-cli", console=True))
folder = COLLECT(*executables, binaries, pruned(analysis.datas), notices, name="cadesk", upx=False)
if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="cadesk.app",
        icon=str(ICONS / "cadesk.icns"),
        bundle_identifier=IDENTIFIER,
        version=VERSION,
        info_plist=info_plist(),
    )
