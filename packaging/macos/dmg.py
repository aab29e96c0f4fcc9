"""The disk image: cadesk.app beside a link to Applications, signed and notarised if credentials are set."""

import os
import platform
import subprocess
import tempfile
import time
from pathlib import Path

from product import VERSION

# hdiutil fails with "Resource busy" while the system's malware scanner or indexer reads the new volume.
RETRY_PAUSES_SECONDS = (5, 10, 20, 40, 60)


def _run(*command: str | Path) -> None:
    subprocess.run(command, check=True)


def run_patiently(*command: str | Path) -> None:
    for pause in RETRY_PAUSES_SECONDS:
        if subprocess.call(command) == 0:
            return
        time.sleep(pause)
    _run(*command)


def make_dmg(application: Path, folder: Path) -> Path:
    image = folder / f"cadesk-{VERSION}-macos-{platform.machine()}.dmg"
    with tempfile.TemporaryDirectory() as volume:
        _run("ditto", application, Path(volume, application.name))  # keeps links and signatures
        Path(volume, "Applications").symlink_to("/Applications")
        Path(volume).chmod(0o755)
        layout = ("-volname", f"cadesk {VERSION}", "-fs", "HFS+", "-format", "ULMO")
        run_patiently("hdiutil", "create", "-ov", *layout, "-srcfolder", volume, image)
    if identity := os.environ.get("CADESK_SIGNING_IDENTITY"):
        _run("codesign", "--timestamp", "--sign", identity, image)
        if profile := os.environ.get("CADESK_NOTARY_PROFILE"):
            _run("xcrun", "notarytool", "submit", image, "--keychain-profile", profile, "--wait")
            _run("xcrun", "stapler", "staple", image)  # fails unless Apple accepted the image
    return image
