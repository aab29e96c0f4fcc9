import os
import sys

os.environ["QT_QPA_PLATFORM"] = "offscreen"

from hypothesis import settings

from tests.systems.fonts import lend_windows_fonts

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.register_profile("long", settings.get_profile("seeded"), max_examples=1000)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "seeded"))


def pytest_configure():
    if sys.platform == "win32":
        lend_windows_fonts()


def pytest_addoption(parser):
    parser.addoption("--mac-keys", action="store_true", help="on Linux, give the window the keys of macOS")
